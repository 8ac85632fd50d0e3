package verify

import (
	"errors"
	"fmt"

	"github.com/seatbound/seatbound/ingest/district"
)

// PartySeats asks for at least Count districts that give a party more than Share of the two parties' votes.
type PartySeats struct {
	Republican bool // or else Democratic
	Count      int
	Share      float64
}

// Limit is a rule as solution.json states it. Party and Share are set for a rule on parties.
type Limit struct {
	Name, Party  string
	Limit, Share float64
}

// limits returns all the rules by name.
func (r *Rules) limits() []Limit {
	all := append([]Limit{{Name: "incumbents"}}, r.Limits...)
	if r.MaxCutEdges != nil {
		all = append(all, Limit{Name: "max-cut-edges", Limit: float64(*r.MaxCutEdges)})
	}
	if r.MaxCountySplits != nil {
		all = append(all, Limit{Name: "max-county-splits", Limit: float64(*r.MaxCountySplits)})
	}
	for _, want := range r.PartySeats {
		party := map[bool]string{false: "dem", true: "rep"}[want.Republican]
		all = append(all, Limit{"party-seats", party, float64(want.Count), want.Share})
	}
	if r.Cores != nil && r.MinCore > 0 {
		all = append(all, Limit{Name: "min-core", Limit: r.MinCore})
	}
	return all
}

func (r *Rules) checkLimit(l Limit, units *district.Units, assignment []int32, plan *Plan) error {
	switch l.Name {
	case "max-cut-edges":
		return checkCount(&plan.CutEdges, l, "cut edges")
	case "max-county-splits":
		return checkCount(plan.CountySplits, l, "county splits")
	case "party-seats":
		return checkParty(plan.Votes, l)
	case "incumbents":
		return checkIncumbents(units, assignment)
	case "min-core":
		return r.checkCores(units.List, assignment, l.Limit)
	}
	return fmt.Errorf("the rule %q cannot be checked", l.Name)
}

func checkCount(n *int, l Limit, things string) error {
	switch {
	case n == nil:
		return fmt.Errorf("%s are limited, but the units have no counties", things)
	case float64(*n) > l.Limit:
		return fmt.Errorf("the plan has %d %s, and may have %v", *n, things, l.Limit)
	}
	return nil
}

// checkParty takes the districts' votes, which are nil if the units have none.
func checkParty(votes []district.Votes, l Limit) error {
	won := 0
	for _, v := range votes {
		own := v.Dem
		if l.Party == "rep" {
			own = v.Rep
		}
		if own > l.Share*(v.Dem+v.Rep) {
			won++
		}
	}
	if float64(won) < l.Limit {
		return fmt.Errorf("the party has its share in %s, and must in %v", count(won, "district"), l.Limit)
	}
	return nil
}

func checkIncumbents(units *district.Units, assignment []int32) error {
	taken := map[int32]bool{}
	for _, u := range units.Incumbents {
		if u < 0 || int(u) >= len(assignment) {
			return errors.New("an incumbent lives in none of the units")
		}
		if taken[assignment[u]] {
			return fmt.Errorf("district %d has two incumbents", assignment[u]+1)
		}
		taken[assignment[u]] = true
	}
	return nil
}

// checkCores looks for a district of its own for each core, by augmenting paths.
func (r *Rules) checkCores(units []district.Unit, assignment []int32, share float64) error {
	if len(r.Cores) != len(units) {
		return errors.New("the plan whose cores are kept is of other units")
	}
	people, kept := map[int32]float64{}, map[[2]int32]float64{}
	for u, old := range r.Cores {
		people[old] += units[u].Population
		kept[[2]int32{old, assignment[u]}] += units[u].Population
	}
	keeper := map[int32]int32{}
	var place func(old int32, tried map[int32]bool) bool
	place = func(old int32, tried map[int32]bool) bool {
		for d := range int32(r.Seats) {
			if tried[d] || kept[[2]int32{old, d}] < (share-1e-9)*people[old] {
				continue
			}
			tried[d] = true
			if other, taken := keeper[d]; !taken || place(other, tried) {
				keeper[d] = old
				return true
			}
		}
		return false
	}
	for old := range int32(r.Seats) {
		if !place(old, map[int32]bool{}) {
			return fmt.Errorf("district %d of the first plan does not keep its core in a district of its own", old+1)
		}
	}
	return nil
}
