package anneal

import (
	"context"
	"math"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

// On a map as fine as blocks a cycle is dear, and too few are run to learn where the districts should lie.
// So the search is first run on clusters of about a precinct's size, and its best plans are refined.
const (
	fineUnits, previewUnits = 40_000, 2_500
	// A border's cut edges grow with the root of the number of units, and by this power with their neighbours.
	degreePower = 1.2
	// previewEffort is the same at any effort, so that a greater one still repeats a lesser.
	previewEffort = 0.6
)

// wantsPreview leaves out searches with demands, whose numbers depend on the units' own edges.
func (s *search) wantsPreview() bool {
	return s.Graph.Len() > fineUnits && s.Rules.Seats < previewUnits/coarseUnits && len(s.Rules.Demands) == 0
}

// preview admits plans that come of a search on clusters.
func (s *search) preview(ctx context.Context, steps int) error {
	ladder := s.cluster()
	coarse := newSearch(s.problemOn(ladder[len(ladder)-1].level), s.seed)
	if err := coarse.run(ctx, nil, previewEffort); err != nil {
		return err
	}
	plans := make([][]int32, 2*jobsPerGeneration)
	err := parallel.For(ctx, len(plans), func(i int) (err error) {
		plan := coarse.pool[min(i/2, len(coarse.pool)-1)].plan
		for k := len(ladder) - 1; k > 0; k-- {
			plan = project(plan, ladder[k].groups, ladder[k-1].len())
		}
		j := job{search: s, rng: random.New(^s.seed, uint64(i))}
		sch := j.schedule(steps, false)
		sch.grain = j.rng.Between(0.3, 3) * previewUnits / float64(s.Rules.Seats)
		plans[i], err = s.guide.cycle(ctx, s.units, plan, sch, j.rng)
		return err
	})
	for i := 0; i < len(plans) && err == nil; i++ {
		s.admit(plans[i])
	}
	return err
}

// cluster returns the levels up to one of round clusters, whatever they hold.
func (s *search) cluster() []rung {
	const anyContrast = 1e3
	sch := schedule{grain: previewUnits / float64(s.Rules.Seats), contrast: anyContrast}
	ladder, _ := s.guide.coarsen(s.units, make([]int32, s.Graph.Len()), sch, random.New(^s.seed, math.MaxUint64))
	return ladder
}

// problemOn returns the problem with a level's nodes for units.
func (s *search) problemOn(l *level) Problem {
	p, county := s.Problem, []int(nil)
	if s.Graph.HasCounties {
		county = lists.Map(l.county, func(c int32) int { return int(c) })
	}
	p.Graph = graph.New(l.people, l.pairs(), county)
	p.Weight = lists.Map(l.tallies, func(t tally) float64 { return t.weight })
	p.Size = lists.Map(l.tallies, func(t tally) float64 { return t.size })
	if p.Members != nil {
		p.Members = lists.Map(l.tallies, func(t tally) float64 { return t.members })
	}
	if p.Gate != nil {
		p.Gate = &Gate{
			lists.Map(l.tallies, func(t tally) float64 { return t.gate }), p.Gate.Chance, p.Gate.Otherwise,
		}
	}
	if s.guide.limitsCut {
		units := float64(l.len()) / float64(s.Graph.Len())
		degree := float64(len(l.edges)) / float64(len(s.Graph.Edges)) / units
		p.MaxCut = int(float64(p.MaxCut) * math.Sqrt(units) * math.Pow(degree, degreePower))
	}
	return p
}
