package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/words"
)

// Lead is by how many votes a rule's party passes its share of the two parties' votes.
// It adds up over units. A tie is just below 0, whatever the rounding.
func Lead(r Rule, v district.Votes) float64 {
	own := v.Dem
	if r.Party == Republican {
		own = v.Rep
	}
	return own - (r.Share+1e-11)*(v.Dem+v.Rep)
}

func leaning(r Rule, p *measure.Plan) *float64 {
	if slices.ContainsFunc(p.Districts, func(d district.District) bool { return d.Votes == nil }) {
		return nil
	}
	return new(float64(lists.Count(p.Districts, func(d district.District) bool { return Lead(r, *d.Votes) > 0 })))
}

func leaningWords(r Rule, districts float64) string {
	party := "Democratic"
	if r.Party == Republican {
		party = "Republican"
	}
	if r.Share == 0.5 {
		return words.Count(int(districts), party+"-leaning district")
	}
	return words.Count(int(districts), "district") + " over " + words.PercentDown(r.Share) + " " + party
}

func leaningDemands(r Rule, g measure.Geography, seats int) []demand.Demand {
	return []demand.Demand{leadDemand(r, g.Units, seats, int(r.Limit), 1)}
}

func splitDemands(r Rule, g measure.Geography, seats int) []demand.Demand {
	return append(leaningDemands(r, g, seats), leadDemand(r, g.Units, seats, seats-int(r.Limit), -1))
}

// leadDemand asks for so many districts in which the rule's party leads or, with a sign of −1, does not.
func leadDemand(r Rule, units *district.Units, seats, districts int, sign float64) demand.Demand {
	votes := max(lists.Sum(units.Votes, func(v district.Votes) float64 { return v.Dem + v.Rep }), 1)
	leads := lists.Map(units.Votes, func(v district.Votes) float64 { return sign * Lead(r, v) })
	least := 0.0
	if sign > 0 {
		least = 1e-13 * votes // a district with no votes does not lead
	}
	d := demand.Reaching(districts, leads, least, votes/float64(seats)/2)
	d.Soft = true
	return d
}

func tooManyLeaning(r Rule, others List, units *district.Units, seats int) string {
	asked, most := "at least "+leaningWords(r, r.Limit), seats
	for _, other := range others {
		if other.Name == Tolerance {
			most = mostLeaning(r, units, seats, other.Limit)
		}
		if r.Limit > float64(most) {
			return fmt.Sprintf("the rules ask for %s, and the votes allow at most %d", asked, most)
		}
		isRival := other.Name == PartySeats && r.Party != other.Party && r.Share+other.Share >= 1
		if isRival && r.Limit+other.Limit > float64(seats) {
			return fmt.Sprintf("%s cannot have %s and at least %s",
				words.Count(seats, "seat"), asked, leaningWords(other, other.Limit))
		}
	}
	return ""
}

// mostLeaning bounds the districts in which a rule's party leads. Together they have a lead too, so they
// hold no more people than the best units do, wherever those lie, up to the one that spends the lead.
func mostLeaning(r Rule, units *district.Units, seats int, tolerance float64) int {
	leadIn := func(u int) float64 { return Lead(r, units.Votes[u]) }
	perPerson := func(u int) float64 { return leadIn(u) / max(units.List[u].Population, 1e-9) }
	order := lists.Sequence(len(units.List))
	slices.SortFunc(order, func(u, v int) int { return cmp.Compare(perPerson(v), perPerson(u)) })
	var sum, people float64
	for _, u := range order {
		if sum+leadIn(u) < 0 {
			people += units.List[u].Population * sum / -leadIn(u)
			break
		}
		sum, people = sum+leadIn(u), people+units.List[u].Population
	}
	least := (1 - tolerance) * units.Population / float64(seats)
	return int(min(people/least+1e-9, float64(seats)))
}

// A party's floor is its share in its closest seat, less floorStep, and is from a half to highestFloor.
const floorStep, highestFloor = 0.02, 0.6

// Matching returns the rules that hold maps to a plan's party split and, if safe is set, to a floor
// under each party's seats. Every district must have votes.
func Matching(districts []district.District, safe bool) List {
	split := Rule{Name: MatchParty, From: FromPlan, Party: Democratic, Share: 0.5}
	floors := []Rule{
		{Name: MatchSafety, From: FromPlan, Party: Democratic, Share: highestFloor},
		{Name: MatchSafety, From: FromPlan, Party: Republican, Share: highestFloor},
	}
	for _, d := range districts {
		floor, own := &floors[1], d.Votes.Rep
		if d.Votes.Dem > d.Votes.Rep {
			floor, own = &floors[0], d.Votes.Dem
		}
		floor.Limit++
		floor.Share = max(min(floor.Share, own/cmp.Or(d.Votes.Dem+d.Votes.Rep, 1)-floorStep), 0.5)
	}
	split.Limit = floors[0].Limit
	return append(List{split}, lists.Filter(floors, func(r Rule) bool { return safe && r.Limit > 0 })...)
}

// Lowered returns the list with each floor that some of the plans miss a step lower, if it can be.
func (l List) Lowered(plans []*measure.Plan) List {
	return lists.Map(l, func(r Rule) Rule {
		if r.Name == MatchSafety && r.Share > 0.5 && lists.Without(plans, List{r}.MetBy) != nil {
			r.AskedShare, r.Share = cmp.Or(r.AskedShare, r.Share), max(r.Share-floorStep, 0.5)
		}
		return r
	})
}
