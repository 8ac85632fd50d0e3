// Package anneal searches for the plan of highest score.
//
// Its one tool is the cycle: merge units into ever larger clusters, then anneal
// moves of single nodes at each level on the way back down. Large clusters
// settle where the districts lie, and units settle their borders. Population,
// cut edges and county splits may break their limits on the way, at prices that
// adapt until the limits just hold.
//
// Cycles are run in jobs, a few to a generation. A job starts from nothing, or
// reworks some districts of a plan from the pool of earlier results. What a job
// does depends only on the seed and its number, so a greater effort repeats a
// lesser one and then goes on.
package anneal

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/optimize/redraw/internal/chain"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

// A search ends if it has missed a demand for so many generations, and come no nearer.
const hopelessAfter = 6

// Problem is what to search. Members is nil unless majorities come first.
// Sums of the counts must be exact: see graph.Summable.
type Problem struct {
	Graph                 *graph.Graph
	Rules                 graph.Rules
	MaxCut                int
	Weight, Size, Members []float64
	Curve                 func(ratio float64) float64
	Gate                  *Gate // may be nil
}

// Gate is as in package redraw.
type Gate struct {
	Weight    []float64
	Chance    func(ratio float64) float64
	Otherwise float64
}

// search holds what jobs share. They only read it.
type search struct {
	Problem
	seed  uint64
	units *level
	score task // the caller's objective
	guide task // what ranks the pool: the same, or a smooth stand-in for a count
	aims  aims
	pool  pool
	best  *candidate // by score
}

// Run returns the best plan that it finds. Its districts are contiguous; if no
// plan met the other rules, it is the one that came nearest.
func Run(
	ctx context.Context, p Problem, starts [][]int32, effort float64, seed uint64,
) ([]int32, error) {
	if p.Rules.Seats == 1 {
		return make([]int32, p.Graph.Len()), ctx.Err()
	}
	s := newSearch(p, seed)
	if err := s.run(ctx, starts, effort); err != nil {
		return nil, err
	}
	return s.best.plan, nil
}

func (s *search) run(ctx context.Context, starts [][]int32, effort float64) error {
	budget := newBudget(s.Graph.Len(), s.Gate != nil || s.Members != nil, effort)
	bar := progress.Start(ctx, "searching for the best plan", int64(budget.jobs))
	defer bar.Done()
	if err := s.admitStarts(ctx, starts); err != nil {
		return err
	}
	nearest, since := s.best.unmet, 0
	for first := 0; first < budget.jobs && (s.best.unmet == 0 || since < hopelessAfter); first += jobsPerGeneration {
		plans := make([][]int32, halves*min(jobsPerGeneration, budget.jobs-first))
		err := parallel.For(ctx, len(plans), func(i int) (err error) {
			defer bar.Add(i % halves)
			number := first + i/halves
			plans[i], err = s.runJob(ctx, number, i%halves, budget.steps(number))
			return err
		})
		if err == nil && first == (shortGenerations-1)*jobsPerGeneration && s.wantsPreview() {
			err = s.preview(ctx, budget.jobSteps/2)
		}
		if err != nil {
			return err
		}
		for _, plan := range plans {
			if plan != nil {
				s.admit(plan)
			}
		}
		since++
		if s.best.unmet < 0.9*nearest {
			nearest, since = s.best.unmet, 0
		}
	}
	return nil
}

func newSearch(p Problem, seed uint64) *search {
	g := p.Graph
	tallies := make([]tally, g.Len())
	for u := range tallies {
		tallies[u] = tally{weight: p.Weight[u], size: p.Size[u]}
		if p.Gate != nil {
			tallies[u].gate = p.Gate.Weight[u]
		}
	}
	for u, members := range p.Members {
		tallies[u].members = members
	}
	s := &search{Problem: p, seed: seed, units: unitLevel(g, tallies)}
	s.score = task{
		goal:      newGoal(tallies, p.Rules.Seats, p.Curve, false),
		rules:     p.Rules,
		limitsCut: p.MaxCut < len(g.Edges),
		maxCut:    p.MaxCut,
		maxParts:  graph.Unlimited,
		luck:      newLuck(),
	}
	if p.Rules.MaxSplits != graph.Unlimited {
		s.score.counties = g.Counties
		s.score.maxParts = g.Counties + min(p.Rules.MaxSplits, g.Len())
	}
	if p.Gate != nil {
		s.score.goal.setGate(newTable(p.Gate.Chance, tally.gateRatio, tallies, p.Rules.Seats), p.Gate.Otherwise)
	}
	for i, d := range p.Rules.Demands {
		s.score.constraints = append(s.score.constraints, constraint{Demand: d, layer: i})
		s.units.layers = append(s.units.layers, d.Layer)
	}
	s.guide = s.score
	if p.Members != nil {
		s.score.goal.bonus = s.score.goal.scale // more than a district can gain without it
		s.guide.goal = newApproach(tallies, p.Rules.Seats)
	}
	s.aims = newAims(s.guide.goal, s.units, p.Rules.Seats)
	if s.aims.most > 0 {
		s.units.layers = append(s.units.layers, demand.Reaching(0, s.aims.lead, 0, 1).Layer)
	}
	return s
}

// admitStarts admits the caller's plans, and a first plan, which is legal
// more surely than the result of a short job.
func (s *search) admitStarts(ctx context.Context, starts [][]int32) error {
	for _, start := range starts {
		if err := ctx.Err(); err != nil {
			return err
		}
		if plan := s.Graph.Mend(start, s.Rules.Seats, -1); plan != nil {
			s.admit(plan)
		}
	}
	c := chain.New(s.Graph, s.Rules, false, random.New(s.seed, math.MaxUint64))
	miss, err := c.Start(ctx)
	switch {
	case err != nil:
		return err
	case miss != nil:
		s.admit(miss.Plan)
	default:
		s.admit(slices.Clone(c.Plan))
	}
	return nil
}

func (s *search) admit(plan []int32) {
	s.best = s.combine(&s.score, s.judge(&s.score, plan), s.best)
	c := s.judge(&s.guide, plan)
	if len(s.pool) > 0 {
		s.pool.admit(s.combine(&s.guide, c, s.pool[0]), s.Graph)
	}
	s.pool.admit(c, s.Graph)
}

// combine returns a plan that is as good as both a and b, which may be nil.
func (s *search) combine(t *task, a, b *candidate) *candidate {
	switch {
	case b == nil:
		return a
	case a.beats(b.merit):
		return s.graft(t, a, b.plan)
	}
	return s.graft(t, b, a.plan)
}

// candidate is a plan of all the units, judged without tables.
type candidate struct {
	merit
	plan       []int32
	cut, parts int
}

func (s *search) judge(t *task, plan []int32) *candidate {
	c := &candidate{plan: plan, cut: s.Graph.CutEdges(plan)}
	if t.counties > 0 {
		c.parts = t.counties + s.Graph.CountySplits(plan)
	}
	c.extraCut, c.extraParts = max(c.cut-t.maxCut, 0), max(c.parts-t.maxParts, 0)
	for _, d := range s.Rules.Demands {
		c.unmet += d.Miss(graph.Tabulate(&d.Layer, d.Width, s.Graph.Edges, plan, t.rules.Seats))
	}
	totals := s.units.totals(plan, t.rules.Seats)
	for d, population := range graph.Totals(s.Graph.Population, plan, t.rules.Seats) {
		c.excess += t.rules.Excess(population)
		c.majorities += lists.OneIf(totals[d].isMajority())
		c.value += t.goal.exactly(totals[d])
	}
	return c
}

const (
	// A job that starts from the pool runs in two halves, so a generation can use up to eight cores.
	jobsPerGeneration, halves = 4, 2
	jobsPerEffort             = 104
	mostJobs                  = 1 << 30
	// The first generations are short, so that a small effort is quick.
	shortGenerations = 3

	// A job's steps grow with the units, up to about a state's precincts.
	stepsPerUnit = 2_500
	usualSteps   = 4_250_000
	// With fewer steps than this, building the levels would take most of a cycle.
	leastStepsPerUnit = 100
)

// budget is how much work a search does. A step is one proposed move.
type budget struct{ jobs, jobSteps int }

// newBudget gives more jobs to a steep goal, with a gate or majorities, whose plans fall into more kinds.
func newBudget(units int, steep bool, effort float64) budget {
	const mostJobsPerEffort, steepShare = 256, 1.24
	steps := max(min(stepsPerUnit*units, usualSteps), leastStepsPerUnit*units)
	jobs := jobsPerEffort * math.Sqrt(usualSteps/float64(steps)) // long jobs are fewer
	if steep {
		jobs *= steepShare
	}
	jobs = effort * min(jobs, mostJobsPerEffort)
	return budget{jobs: int(min(max(math.Ceil(jobs), jobsPerGeneration), mostJobs)), jobSteps: steps}
}

// steps returns the steps of a job, which double with each short generation.
func (b budget) steps(job int) int {
	return b.jobSteps >> max(shortGenerations-job/jobsPerGeneration, 0)
}
