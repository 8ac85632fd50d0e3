package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// ground is all that a state's units give.
type ground struct {
	// measured has an entry for each plan, which is nil unless its assignment is known.
	measured []*measure.Plan
	rules    rules.List
	// same is the sample that has the first plan's party split.
	sample, same sample
	ceilings     ceilings
	search       search
	bridges      []bridge
	// shapesErr says why the units' shapes could not be used.
	shapesErr error
}

func solveGround(ctx context.Context, p *place.Place, l *curve.Local, opts Options) (ground, error) {
	b, shapesErr := newBoard(ctx, p, opts)
	if err := checkRuleData(p, b.ground, opts); err != nil {
		return ground{}, cmp.Or(ctx.Err(), err)
	}
	measured := measurePlans(p, b.ground)
	f, err := findFooting(ctx, b, askedRules(p, measured, opts), opts)
	if err != nil {
		return ground{}, err
	}
	drawn, same, err := drawSamples(ctx, b, l, f, opts)
	if err != nil {
		return ground{}, err
	}
	list := withCutEdges(f.rules, p, measured, drawn.summary, opts)
	var proved ceilings
	var best search
	err = parallel.Do(ctx, func() (err error) {
		proved, err = proveCeilings(ctx, p, l, list, opts)
		return err
	}, func() (err error) {
		best, err = searchPlans(ctx, b, l, list, startingPlans(p, f, list, drawn, same), opts)
		return err
	})
	bridges := findBridges(ctx, p, measured, best.plan)
	return ground{measured, list, drawn, same, proved, best, bridges, shapesErr}, cmp.Or(err, ctx.Err())
}

// newBoard leaves the shapes alone unless some plan will be measured. Its error says why they cannot be used.
func newBoard(ctx context.Context, p *place.Place, opts Options) (b board, err error) {
	b = board{Place: p, ground: measure.Geography{Units: p.Units}}
	if len(p.Plans) > 0 {
		b.ground.Reference = p.Plans[0].Assignment(p.State)
	}
	isAssigned := func(plan district.Plan) bool { return plan.Assignment(p.State) != nil }
	drawing := opts.Search || opts.Sample.wanted()
	if drawing || opts.MinPolsbyPopper != nil || slices.ContainsFunc(p.Plans, isAssigned) {
		b.ground, err = b.ground.WithShapes(ctx)
	}
	if drawing {
		b.outlines = b.ground.Outlines()
	}
	return b, err
}

func measurePlans(p *place.Place, on measure.Geography) []*measure.Plan {
	measured := make([]*measure.Plan, len(p.Plans))
	for i, plan := range p.Plans {
		if plan.Assignment(p.State) != nil {
			measured[i] = on.MeasureGiven(&plan, p.Seats)
		}
	}
	return measured
}

// describe returns a state's results with the ground's added.
func (g ground) describe(ctx context.Context, st State, s scored, opts Options) (State, error) {
	p := s.place
	st.Graph, st.Held, st.Sample = describeGraph(p), s.local.Held(), g.sample.summary
	st.PartySample, st.NotSampled = g.same.summary, cmp.Or(g.sample.failure.reason, g.same.failure.reason)
	st.Rules, st.MaxCutEdges = g.rules, g.rules.Count(rules.CutEdges)
	st.MaxCutEdgesFrom = cutEdgesFrom(g.rules, p, opts)
	st = g.ceilings.describe(st, p)

	st.Plans = slices.Clone(st.Plans)
	for i, plan := range p.Plans {
		out := withMeasures(st.Plans[i], p.Units, g.measured[i])
		score, known := s.local.Rows(plan.Districts).LikeUnits()
		if known {
			out = g.ranked(out, score)
		}
		if finer := plan.FinerIn(p.State); finer != nil {
			out.CountySplits = cmp.Or(out.CountySplits, finer.CountySplits)
		}
		out.AgainstRules = against(g.rules, plan.Districts, g.measured[i])
		alike := known && math.Abs(score-*out.Expected) <= stats.Tie
		out.UnderUnitCeiling = st.UnitCeiling != nil && alike && isCovered(p, s.local, plan)
		out.UnderCompactCeiling = out.UnderUnitCeiling && st.CompactCeiling != nil &&
			g.measured[i] != nil && g.rules.Only(rules.CutEdges).MetBy(g.measured[i])
		st.Plans[i] = out
	}

	st.NotFound = g.search.failure.reason
	if g.search.plan == nil {
		return st, nil
	}
	var err error
	st.Found, err = g.describeFound(ctx, st, s, opts)
	return st, err
}

func (g ground) ranked(plan Plan, score float64) Plan {
	plan.SamplePercentile, plan.SampleTies = g.sample.rank(score)
	plan.PartySamplePercentile, plan.PartySampleTies = g.same.rank(score)
	return plan
}

// describeFound scores and measures the search's plan as any other is.
func (g ground) describeFound(ctx context.Context, st State, s scored, opts Options) (*Found, error) {
	best := g.search.plan
	plan, err := s.score(ctx, district.Plan{Name: "found", Districts: best.Districts})
	found := &Found{
		Objective: cmp.Or(opts.Objective, MostExpected), Plan: withMeasures(plan.Plan, s.place.Units, best),
		Rules: g.rules.Words(), MaxCountySplits: g.rules.Count(rules.CountySplits), Effort: cmp.Or(opts.Effort, 1),
		Differences: []Difference{}, Assignment: best.Assignment, Shapes: best.Shapes,
	}
	for _, other := range s.plans {
		found.Differences = append(found.Differences, plan.minus(other))
	}
	found.Plan = g.ranked(found.Plan, *plan.Expected)
	found.AgainstRules = against(g.rules, best.Districts, best)
	found.UnderUnitCeiling, found.UnderCompactCeiling = st.UnitCeiling != nil, st.CompactCeiling != nil
	found.ProvenOptimal = st.MajorityCeiling != nil && found.MajorityBlack == *st.MajorityCeiling
	return found, err
}
