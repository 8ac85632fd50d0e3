package optimize

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
)

// demandsOf states a rule as the sampler and the search steer by it. Both keep
// the tolerance and the county splits by themselves.
func demandsOf(r Rule, ground measure.Geography, o *measure.Outlines, seats int) []demand.Demand {
	units := ground.Units
	switch r.Name {
	case rules.CutEdges:
		return []demand.Demand{cutEdgesDemand(units, seats, r.Limit)}
	case rules.PolsbyPopper:
		cost := func(s demand.Sums) float64 { return 1 - measure.PolsbyPopper(s.Count, s.Length) }
		return []demand.Demand{demand.Shaping(seats, o.Area, o.Perimeter, o.Border, cost, float64(seats)*(1-r.Limit+1e-12))}
	case rules.PartySeats:
		return []demand.Demand{leadDemand(units, seats, r, int(r.Limit), 1)}
	case rules.MatchParty:
		return []demand.Demand{leadDemand(units, seats, r, int(r.Limit), 1), leadDemand(units, seats, r, seats-int(r.Limit), -1)}
	case rules.Incumbents:
		room := make([]float64, len(units.List))
		for _, u := range units.Incumbents {
			room[u]--
		}
		const scale = 5 // incumbents are parted in one move, and not by degrees
		return []demand.Demand{demand.Reaching(seats, room, -1, scale)}
	case rules.Core:
		people := lists.Map(units.List, func(u district.Unit) float64 { return u.Population })
		return []demand.Demand{demand.Keeping(ground.Reference, people, seats, r.Limit)}
	}
	return nil
}

// cutEdgesDemand gives each edge a border of 1, so that the districts' perimeters count each cut edge twice.
func cutEdgesDemand(units *district.Units, seats int, most float64) demand.Demand {
	degrees, scale := make([]float64, len(units.List)), 2*max(most, 1)/float64(seats)
	for _, edge := range units.Graph.Edges {
		degrees[edge[0]]++
		degrees[edge[1]]++
	}
	cost := func(s demand.Sums) float64 { return s.Length / scale }
	borders := slices.Repeat([]float64{1}, len(units.Graph.Edges))
	return demand.Shaping(seats, degrees, degrees, borders, cost, (2*most+1)/scale)
}

// leadDemand asks for so many districts in which the rule's party leads or, with a sign of −1, does not.
func leadDemand(units *district.Units, seats int, r Rule, districts int, sign float64) demand.Demand {
	votes := max(lists.Sum(units.Votes, func(v district.Votes) float64 { return v.Dem + v.Rep }), 1)
	leads := lists.Map(units.Votes, func(v district.Votes) float64 { return sign * rules.Lead(r, v) })
	least := 0.0
	if sign > 0 {
		least = 1e-13 * votes // a district with no votes does not lead
	}
	return demand.Reaching(districts, leads, least, votes/float64(seats)/2)
}
