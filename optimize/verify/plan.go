package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
)

// rounding lets a district be exactly at the tolerance, which a float may just miss.
const rounding = 1e-11

// Rules are what a found plan must meet, and the curve that scores it:
// Link(Beta·share − Beta0 + Σ Terms), or the two-stage curve that Party makes of it.
type Rules struct {
	Seats     int
	Tolerance float64
	// A limit that is nil does not apply.
	MaxCutEdges, MaxCountySplits *int
	PartySeats                   []PartySeats
	// Cores is the assignment of a plan, each of whose districts must keep MinCore of its people
	// together, in a district of its own. No district may have two of the units' Incumbents either.
	Cores   []int32
	MinCore float64
	// Limits are further rules, by name. One that this package cannot check is refused.
	Limits []Limit

	Link        string
	Beta, Beta0 float64
	Terms       []Term
	Party       *Party
}

// Plan is what an assignment comes to.
type Plan struct {
	Districts    []district.Unit  // the sums of their units
	Votes        []district.Votes // nil if the units have none
	Chances      []float64
	Democratic   []float64 // under two stages, the chances that a Democrat wins
	Expected     float64
	Majority     int // districts above 50%
	CutEdges     int
	CountySplits *int // nil if the units have no counties
}

// Check scores a plan that gives each unit a district from 0. It returns an
// error unless the plan is contiguous and meets the rules.
func (r *Rules) Check(units *district.Units, assignment []int32) (*Plan, error) {
	least, most, err := legalSize(units.List, r.Seats, r.Tolerance)
	if err != nil {
		return nil, err
	}
	if err := checkGraph(units); err != nil {
		return nil, err
	}
	outside := func(d int32) bool { return d < 0 || int(d) >= r.Seats }
	if len(assignment) != len(units.List) || slices.ContainsFunc(assignment, outside) {
		return nil, fmt.Errorf("the plan does not give each unit one of %s", count(r.Seats, "district"))
	}
	plan, err := r.score(units, assignment)
	if err != nil {
		return nil, err
	}
	for d, pieces := range countPieces(units.Graph, assignment, r.Seats) {
		population := plan.Districts[d].Population
		if population < least*(1-rounding) || population > most*(1+rounding) {
			return nil, fmt.Errorf("district %d has %.0f people, and must have from %.2f to %.2f",
				d+1, population, least, most)
		}
		if pieces != 1 {
			return nil, fmt.Errorf("district %d is in %d pieces", d+1, pieces)
		}
	}
	for _, edge := range units.Graph.Edges {
		if assignment[edge[0]] != assignment[edge[1]] {
			plan.CutEdges++
		}
	}
	plan.CountySplits = countSplits(units.Counties, assignment)
	var errs []error
	for _, limit := range r.limits() {
		errs = append(errs, r.checkLimit(limit, units, assignment, plan))
	}
	return plan, errors.Join(errs...)
}

func (r *Rules) score(units *district.Units, assignment []int32) (*Plan, error) {
	plan := &Plan{Districts: make([]district.Unit, r.Seats)}
	for i, u := range units.List {
		sum := &plan.Districts[assignment[i]]
		sum.Population += u.Population
		sum.VAP += u.VAP
		sum.BVAP += u.BVAP
	}
	terms := make([]float64, r.Seats)
	for _, term := range r.Terms {
		counts, err := countsOf(units, term)
		if err != nil {
			return nil, err
		}
		for i, count := range counts {
			terms[assignment[i]] += term.Coefficient * count
		}
	}
	if len(units.Votes) == len(units.List) {
		plan.Votes = make([]district.Votes, r.Seats)
		for i, v := range units.Votes {
			plan.Votes[assignment[i]].Dem += v.Dem
			plan.Votes[assignment[i]].Rep += v.Rep
		}
	} else if r.Party != nil {
		return nil, errors.New("the curve has two stages, but the units have no votes")
	}
	for d, sum := range plan.Districts {
		p := chance(r.Link, (r.Beta*sum.BVAP+terms[d])/sum.VAP-r.Beta0)
		if r.Party != nil {
			wins := chance(r.Link, r.Party.Gamma*(plan.Votes[d].Dem-plan.Votes[d].Rep)/sum.VAP-r.Party.Gamma0)
			p, plan.Democratic = wins*p+(1-wins)*r.Party.OtherChance, append(plan.Democratic, wins)
		}
		if sum.VAP == 0 || !finite(p) {
			return nil, fmt.Errorf("district %d has no adults, or the curve gives it no chance", d+1)
		}
		plan.Chances = append(plan.Chances, p)
		plan.Expected += p
		if 2*sum.BVAP > sum.VAP {
			plan.Majority++
		}
	}
	return plan, nil
}

// countPieces starts with each unit as a piece, and joins pieces along uncut edges.
func countPieces(graph *district.Graph, assignment []int32, seats int) []int {
	pieces, parent := make([]int, seats), make([]int32, len(assignment))
	for u, d := range assignment {
		parent[u] = int32(u)
		pieces[d]++
	}
	root := func(u int32) int32 {
		for parent[u] != u {
			parent[u] = parent[parent[u]]
			u = parent[u]
		}
		return u
	}
	for _, edge := range graph.Edges {
		a, b := root(edge[0]), root(edge[1])
		if a != b && assignment[a] == assignment[b] {
			parent[a] = b
			pieces[assignment[a]]--
		}
	}
	return pieces
}

func countSplits(counties, assignment []int32) *int {
	if len(counties) != len(assignment) {
		return nil
	}
	whole, parts := map[int32]bool{}, map[[2]int32]bool{}
	for u, county := range counties {
		whole[county] = true
		parts[[2]int32{county, assignment[u]}] = true
	}
	return new(len(parts) - len(whole))
}
