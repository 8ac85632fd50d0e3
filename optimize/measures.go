package optimize

import (
	"context"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/place"
)

// strayIDs is how many of a stray piece's units are listed.
const strayIDs = 20

func describeGraph(p *place.Place) *Graph {
	if !p.HasGraph() {
		return nil
	}
	units := p.Units
	g := &Graph{Units: len(units.List), Edges: len(units.Graph.Edges), Pieces: len(measure.GraphPieces(units))}
	g.Joined = [][2]string{}
	for _, pair := range units.Graph.Joined {
		g.Joined = append(g.Joined,
			[2]string{measure.UnitID(units, int(pair[0])), measure.UnitID(units, int(pair[1]))})
	}
	return g
}

// against sets a plan against each rule. Its measures may be nil, and then its districts say what they can.
func against(list rules.List, districts []district.District, m *measured) []RuleResult {
	var plan measure.Plan
	if m != nil {
		plan = *m.Plan
	}
	plan.Districts = districts
	_, plan.Deviation = measure.Deviations(districts)
	return lists.Map(list, func(r Rule) RuleResult {
		result := RuleResult{Name: r.Name, Value: rules.Value(r, &plan)}
		if miss := rules.Miss(r, &plan); miss != nil {
			result.Met = new(*miss == 0)
		}
		return result
	})
}

// withMeasures returns a plan with its measures, which may be nil.
func withMeasures(plan Plan, units *district.Units, m *measured) Plan {
	if m == nil {
		return plan
	}
	plan.Measures = Measures{
		CutEdges: m.CutEdges, CountySplits: m.CountySplits, PolsbyPopper: m.PolsbyPopper, Reock: m.Reock,
		IncumbentsPaired: m.IncumbentsPaired, Core: m.Core,
	}
	plan.Districts = slices.Clone(plan.Districts)
	for i, shape := range m.Compactness {
		plan.Districts[i].PolsbyPopper, plan.Districts[i].Reock = new(shape.PolsbyPopper), new(shape.Reock)
	}
	if units.Graph == nil {
		return plan
	}
	plan.Contiguous = new(m.Strays == nil)
	for i := range plan.Districts {
		plan.Districts[i].Pieces = 1
	}
	for _, piece := range m.Strays {
		d := &plan.Districts[piece.District]
		d.Pieces++
		plan.Strays = append(plan.Strays,
			Stray{d.District, len(piece.Units), piece.Population, piece.IDs(units, strayIDs)})
	}
	return plan
}

// measured is a plan on the units, and the districts that only units in several parts hold together.
type measured struct {
	*measure.Plan
	bridges []measure.Bridge
}

func withBridges(ctx context.Context, p *Problem, plan *measure.Plan) *measured {
	return &measured{plan, measure.Bridges(ctx, p.place.Units, plan)}
}

// measureGiven returns nil unless a plan's assignment is known. It lets go of the districts'
// shapes, which for a thousand plans would take most of the memory.
func measureGiven(ctx context.Context, p *Problem, i int) *measured {
	plan := &p.place.Plans[i]
	switch {
	case plan.Assignment(p.State) == nil:
		return nil
	case i == 0:
		return withBridges(ctx, p, p.reference)
	}
	m := withBridges(ctx, p, p.geography.MeasureGiven(plan, p.Seats))
	m.Shapes = nil
	return m
}
