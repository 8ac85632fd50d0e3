package redraw

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/optimize/redraw/internal/chain"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

// Sampler is a way to step from one plan to the next.
type Sampler string

const (
	// ReCom merges two districts and cuts a minimum spanning tree under random
	// weights, as GerryChain does. Its distribution has no known form.
	ReCom Sampler = "recom"
	// MergeSplit gives each legal plan that it can reach a probability
	// proportional to the product of its districts' numbers of spanning trees.
	// Where counties are kept, a tree counts 1/32 for each edge between counties.
	MergeSplit Sampler = "merge-split"
)

const (
	defaultChains = 4
	burnInPerSeat = 50
	leastBurnIn   = 200
	// A chain is stuck if a smaller share of its steps than this change the plan.
	leastMobility = 0.01
)

// Sampling says how to draw a sample.
type Sampling struct {
	// Plans is the total over the chains, at least 1.
	Plans int
	// Chains is the number of independent chains. Zero means 4. No more run than
	// there are plans.
	Chains int
	// Sampler is ReCom if empty.
	Sampler Sampler
	// KeepCounties prefers whole counties, and needs Problem.County. A limit on
	// county splits implies it.
	KeepCounties bool
	Seed         uint64
}

// Lengths returns how many plans each chain draws. They differ by one at most.
func (s Sampling) Lengths() []int {
	lengths := make([]int, max(0, min(cmp.Or(s.Chains, defaultChains), s.Plans)))
	for i := range lengths {
		lengths[i] = s.Plans / len(lengths)
		if i < s.Plans%len(lengths) {
			lengths[i]++
		}
	}
	return lengths
}

// Draw is one plan of a sample. The next step overwrites it and its slices,
// which must not be changed.
type Draw struct {
	Chain  int // from 0
	Step   int // its place in the chain, from 0 after the burn-in
	Number int // its place in the sample, from 0, with the chains end to end
	// Changed lists the districts that differ from the chain's previous draw: all
	// of them at step 0, and afterwards two, or none if the plan is repeated.
	Changed      []int
	Plan         []int32   // each unit's district
	Units        [][]int32 // each district's units, in no order
	Population   []float64 // by district
	CutEdges     int
	CountySplits int // 0 without counties
}

// Chain says how freely a chain moved, over its burn-in and its plans.
type Chain struct {
	Plans  int
	BurnIn int // steps before the first plan: 50 for each seat, and at least 200
	Moves  int // steps that changed the plan
	Frozen int // districts that never changed; 0 for a single seat
	// Stuck is whether under 1% of the steps changed the plan. A single seat has
	// only one plan, and is not called stuck.
	Stuck bool
}

// Sample runs independent chains, each from its own random first plan, and calls
// visit with every plan after the burn-in. One chain's calls come in order, but
// different chains call at the same time. An error from visit ends the sample.
// The other errors are those of [FirstPlan].
func Sample(ctx context.Context, p Problem, s Sampling, visit func(*Draw) error) ([]Chain, error) {
	return SampleUntil(ctx, p, s, visit, func(plans int) int { return plans })
}

// SampleUntil is [Sample], but whenever the chains have drawn their plans it asks how many are
// wanted in all, and goes on if that is more. The chains are those that a Sample of the final size
// would have, except that a Draw's Number means nothing once they have gone on.
func SampleUntil(
	ctx context.Context, p Problem, s Sampling, visit func(*Draw) error, wanted func(plans int) int,
) ([]Chain, error) {
	chains, err := p.chains(ctx, s, func(c *chain.Chain, from []int32) error {
		if from == nil {
			return p.start(ctx, c)
		}
		c.Set(from)
		return nil
	})
	if err != nil {
		return nil, err
	}
	burnIn, number := max(leastBurnIn, burnInPerSeat*p.Seats), 0
	walkers := make([]walker, len(chains))
	for i, length := range s.Lengths() {
		walkers[i] = walker{
			chain: chains[i], index: i, first: number, step: -burnIn,
			moved: make([]bool, p.Seats), report: Chain{BurnIn: burnIn},
		}
		number += length
	}
	for drawn := -burnIn * len(walkers); s.Plans > drawn; s.Plans = wanted(drawn) {
		if err := walk(ctx, walkers, s, s.Plans-drawn, visit); err != nil {
			return nil, err
		}
		drawn = s.Plans
	}
	return lists.Map(walkers, func(w walker) Chain { return w.report }), nil
}

// Approach returns a plan for each chain of a sample. It meets the rules, or else is the nearest
// that was found. Its errors are those that show no plan to exist.
func Approach(ctx context.Context, p Problem, s Sampling) ([][]int32, error) {
	defer progress.Start(ctx, "steering to the rules", 0).Done()
	s.Seed = ^s.Seed ^ 1 // so that the sample does not go on to reuse these draws
	chains, err := p.chains(ctx, s, func(c *chain.Chain, from []int32) error { return c.Approach(ctx, from) })
	if err != nil {
		return nil, err
	}
	return lists.Map(chains, func(c *chain.Chain) []int32 { return c.Plan }), nil
}

// chains gives every chain its first plan before any is visited, so that a failure
// to find one is reported at once, and is the same on any number of cores.
func (p *Problem) chains(
	ctx context.Context, s Sampling, start func(c *chain.Chain, from []int32) error,
) ([]*chain.Chain, error) {
	if err := s.validate(p); err != nil {
		return nil, err
	}
	g, rules, err := p.prepare()
	if err != nil {
		return nil, err
	}
	chains := make([]*chain.Chain, len(s.Lengths()))
	return chains, parallel.For(ctx, len(chains), func(i int) error {
		chains[i] = chain.New(g, rules, s.KeepCounties, random.New(s.Seed, uint64(i)))
		if len(p.Starts) == 0 {
			return start(chains[i], nil)
		}
		return start(chains[i], g.Mend(p.Starts[i%len(p.Starts)], p.Seats, -1))
	})
}

func (s Sampling) validate(p *Problem) error {
	switch {
	case s.Plans < 1:
		return fmt.Errorf("a sample needs at least one plan, not %d", s.Plans)
	case s.Chains < 0:
		return fmt.Errorf("a sample needs at least one chain, not %d", s.Chains)
	case s.Sampler != "" && s.Sampler != ReCom && s.Sampler != MergeSplit:
		return fmt.Errorf("the sampler must be %s or %s, not %q", ReCom, MergeSplit, s.Sampler)
	case s.KeepCounties && p.County == nil:
		return errors.New("keeping counties whole needs each unit's county")
	}
	return nil
}

// walker runs one chain of a sample.
type walker struct {
	chain        *chain.Chain
	index, first int    // its number, and that of its first draw
	step         int    // the next; negative during the burn-in
	moved        []bool // by district
	report       Chain
}

// walk takes the chains to the lengths of s, which is so many steps in all.
func walk(ctx context.Context, walkers []walker, s Sampling, steps int, visit func(*Draw) error) error {
	task := progress.Start(ctx, "sampling plans", int64(steps))
	defer task.Done()
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	s.Chains = len(walkers)
	lengths := s.Lengths()
	err := parallel.For(running, len(walkers), func(i int) error {
		walkers[i].report.Plans = lengths[i]
		err := walkers[i].run(running, s.Sampler, task, visit)
		if err != nil {
			stop(err)
		}
		return err
	})
	if err != nil {
		return cmp.Or(ctx.Err(), context.Cause(running), err)
	}
	return nil
}

func (w *walker) run(ctx context.Context, s Sampler, task *progress.Task, visit func(*Draw) error) error {
	c, report := w.chain, &w.report
	advance := c.ReCom
	if s == MergeSplit {
		advance = c.MergeSplit
	}
	var draw Draw
	for ; w.step < report.Plans; w.step++ {
		if err := cmp.Or(ctx.Err(), c.Step(ctx, advance, w.step < 0)); err != nil {
			return err
		}
		task.Add(1)
		report.Moves += min(len(c.Changed), 1)
		for _, d := range c.Changed {
			w.moved[d] = true
		}
		if w.step < 0 {
			continue
		}
		draw = Draw{
			Chain: w.index, Step: w.step, Number: w.first + w.step,
			Changed: c.Changed, Plan: c.Plan, Units: c.Units, Population: c.Population,
			CutEdges: c.CutEdges, CountySplits: c.CountySplits(),
		}
		if w.step == 0 {
			draw.Changed = lists.Sequence(len(c.Units))
		}
		if err := visit(&draw); err != nil {
			return err
		}
	}
	if len(w.moved) > 1 {
		report.Frozen = lists.Count(w.moved, func(moved bool) bool { return !moved })
		report.Stuck = float64(report.Moves) < leastMobility*float64(report.BurnIn+report.Plans)
	}
	return nil
}
