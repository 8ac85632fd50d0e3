package rules

import (
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/words"
)

// The rules' names.
const (
	Tolerance    = "tolerance"
	CutEdges     = "max-cut-edges"
	CountySplits = "max-county-splits"
	PolsbyPopper = "min-polsby-popper"
	PartySeats   = "party-seats"
	Incumbents   = "incumbents"
	Core         = "min-core"
	MatchParty   = "match-party"
	MatchSafety  = "match-safety"
)

// The parties, as a rule names them.
const (
	Democratic = "dem"
	Republican = "rep"
)

// side is where a plan's measure must lie, from a rule's limit.
type side int

const (
	atMost side = iota
	atLeast
	exactly
)

// Need is what a rule must know of a place, besides its people and their neighbours.
type Need int

// The zero Need is nothing more.
const (
	Votes Need = iota + 1
	Shapes
	Reference // the first plan's assignment
)

// kind is all that differs from one rule to another.
type kind struct {
	name, title string
	side        side
	need        Need
	// ofShape is set if --like-plan takes the limit from the first plan. isShare is set if the limit is at most 1.
	ofShape, isShare bool
	// rounding is by how much a measure that is exactly on its limit may seem to pass it.
	rounding float64
	// asks words the rule, and has words a plan's measure.
	asks func(r Rule) string
	has  func(r Rule, value float64) string
	// of returns the measure, or nil if it is not known.
	of func(r Rule, p *measure.Plan) *float64
	// demands states the rule as the sampler and the search steer by it. It is nil if they keep it by themselves.
	demands func(r Rule, g measure.Geography, seats int) []demand.Demand
	// impossible, if not nil, says why plain arithmetic shows that no plan meets the rule among the others, or is "".
	impossible func(r Rule, others List, units *district.Units, seats int) string
}

// kinds are in the order in which a list is worded.
var kinds = []kind{
	{
		name: Tolerance, title: "equal population", rounding: 1e-15,
		asks: func(r Rule) string {
			return "each within " + words.PercentUp(r.Limit) + " of the ideal population"
		},
		has: func(_ Rule, x float64) string { return "a district " + words.FinePercentUp(x) + " from the ideal" },
		of:  func(_ Rule, p *measure.Plan) *float64 { return p.Deviation },
	},
	{
		name: CutEdges, title: "cut edges", ofShape: true, demands: cutEdgesDemands,
		asks: func(r Rule) string { return "at most " + words.Count(int(r.Limit), "cut edge") },
		has:  func(_ Rule, x float64) string { return words.Count(int(x), "cut edge") },
		of:   func(_ Rule, p *measure.Plan) *float64 { return asFloat(p.CutEdgesWhenWhole) },
	},
	{
		name: CountySplits, title: "county splits", ofShape: true,
		asks: func(r Rule) string { return "at most " + words.Count(int(r.Limit), "county split") },
		has:  func(_ Rule, x float64) string { return words.Count(int(x), "county split") },
		of:   func(_ Rule, p *measure.Plan) *float64 { return asFloat(p.CountySplits) },
	},
	{
		name: PolsbyPopper, title: "Polsby-Popper", side: atLeast, need: Shapes, ofShape: true, isShare: true,
		rounding: 1e-11, demands: polsbyPopperDemands,
		asks: func(r Rule) string { return "a mean Polsby-Popper score of at least " + fourPlacesDown(r.Limit) },
		has:  func(_ Rule, x float64) string { return "a mean Polsby-Popper score of " + fourPlacesDown(x) },
		of:   func(_ Rule, p *measure.Plan) *float64 { return p.PolsbyPopper },
	},
	{
		name: PartySeats, title: "party seats", side: atLeast, need: Votes,
		asks: func(r Rule) string { return "at least " + leaningWords(r, r.Limit) },
		has:  leaningWords, of: leaning, demands: leaningDemands, impossible: tooManyLeaning,
	},
	{
		name: MatchParty, title: "the party split", side: exactly, need: Votes,
		asks: func(r Rule) string { return "exactly " + leaningWords(r, r.Limit) },
		has:  leaningWords, of: leaning, demands: splitDemands,
	},
	{
		name: MatchSafety, title: "safe seats", side: atLeast, need: Votes,
		asks: func(r Rule) string {
			r.Share = math.Floor(r.Share*1000+1e-6) / 1000
			return leaningWords(r, r.Limit)
		},
		has: leaningWords, of: leaning, demands: leaningDemands,
	},
	{
		name: Incumbents, title: "incumbents", demands: incumbentsDemands, impossible: inseparable,
		asks: func(Rule) string { return "no two incumbents in one district" },
		has:  func(_ Rule, x float64) string { return words.Count(int(x), "incumbent") + " paired" },
		of:   func(_ Rule, p *measure.Plan) *float64 { return asFloat(p.IncumbentsPaired) },
	},
	{
		name: Core, title: "cores", side: atLeast, need: Reference,
		isShare: true, rounding: 1e-9, demands: coreDemands,
		asks: func(r Rule) string {
			return "at least " + words.PercentDown(r.Limit) + " of each of the first plan's districts kept together"
		},
		has: func(_ Rule, x float64) string {
			return "a district that keeps " + words.PercentDown(x) + " of its core"
		},
		of: func(_ Rule, p *measure.Plan) *float64 { return p.Core },
	},
}

func asFloat(count *int) *float64 {
	if count == nil {
		return nil
	}
	return new(float64(*count))
}

func fourPlacesDown(x float64) string { return fmt.Sprint(math.Floor(x*1e4+1e-9) / 1e4) }

// cutEdgesDemands gives each edge a border of 1, so that the districts' perimeters count each cut edge twice.
func cutEdgesDemands(r Rule, g measure.Geography, seats int) []demand.Demand {
	edges := g.Units.Graph.Edges
	degrees, scale := make([]float64, len(g.Units.List)), 2*max(r.Limit, 1)/float64(seats)
	for _, edge := range edges {
		degrees[edge[0]]++
		degrees[edge[1]]++
	}
	cost := func(s demand.Sums) float64 { return s.Length / scale }
	borders := slices.Repeat([]float64{1}, len(edges))
	return []demand.Demand{demand.Shaping(seats, degrees, degrees, borders, cost, (2*r.Limit+1)/scale)}
}

func polsbyPopperDemands(r Rule, g measure.Geography, seats int) []demand.Demand {
	o, allowed := g.Outlines(), float64(seats)*(1-r.Limit+1e-12)
	cost := func(s demand.Sums) float64 { return 1 - measure.PolsbyPopper(s.Count, s.Length) }
	return []demand.Demand{demand.Shaping(seats, o.Area, o.Perimeter, o.Border, cost, allowed)}
}

func incumbentsDemands(_ Rule, g measure.Geography, seats int) []demand.Demand {
	room := make([]float64, len(g.Units.List))
	for _, u := range g.Units.Incumbents {
		room[u]--
	}
	const scale = 5 // incumbents are parted in one move, and not by degrees
	return []demand.Demand{demand.Reaching(seats, room, -1, scale)}
}

func inseparable(_ Rule, _ List, units *district.Units, seats int) string {
	homes := slices.Sorted(slices.Values(units.Incumbents))
	if len(homes) > seats {
		return words.Count(len(homes), "incumbent") + " cannot each have one of " + words.Count(seats, "district")
	}
	for i := 1; i < len(homes); i++ {
		if homes[i] == homes[i-1] {
			return "two incumbents live in the unit " + measure.UnitID(units, int(homes[i]))
		}
	}
	return ""
}

func coreDemands(r Rule, g measure.Geography, seats int) []demand.Demand {
	people := lists.Map(g.Units.List, func(u district.Unit) float64 { return u.Population })
	return []demand.Demand{demand.Keeping(g.Reference, people, seats, r.Limit)}
}
