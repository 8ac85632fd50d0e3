package chain

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/optimize/redraw/internal/tree"
)

// A hard wall would cut a chain off from the plans on the far side of it. So a chain may miss its
// soft demands, under a weight of exp(−miss/heat), and only the plans that meet them count. Those all
// have the weight 1, so a reversible chain keeps its target. Giving up a long excursion keeps it
// too, since the same excursion backwards is given up as well.

const (
	// mostHeat is about one point of a party's share of the vote.
	mostHeat = 0.02
	// The heat is tuned so that a plan which counts takes usualSteps, by a factor of e^tuning for each step off.
	usualSteps, tuning = 2, 0.01
	longestExcursion   = 100
)

// Step takes steps of one kind, until the plan meets every rule again. Changed then lists all the districts
// that they touched. If tune is set it also adjusts the heat, and so leaves the target: that is for the burn-in.
func (c *Chain) Step(ctx context.Context, step func(context.Context) error, tune bool) error {
	if !slices.ContainsFunc(c.rules.Demands, func(d demand.Demand) bool { return d.Soft }) {
		return step(ctx)
	}
	c.home = append(c.home[:0], c.Plan...)
	var changed []int
	steps := 0
	for ; steps == 0 || c.astray > 0 && steps < longestExcursion; steps++ {
		if err := step(ctx); err != nil {
			return err
		}
		if len(c.Changed) > 0 {
			c.astray = c.softMiss(c.tables)
			changed = append(changed, c.Changed...)
		}
	}
	if c.astray > 0 {
		c.Set(c.home)
		c.astray, changed = 0, nil
	}
	slices.Sort(changed)
	c.Changed = slices.Compact(changed)
	if tune {
		c.heat = min(c.heat*math.Exp(tuning*float64(usualSteps-steps)), mostHeat)
	}
	return nil
}

// allows makes s the trial, and decides whether its demands let the chain take it.
func (c *Chain) allows(s *tree.Split) bool {
	c.tabulateTrial(s)
	for i := range c.rules.Demands {
		if d := &c.rules.Demands[i]; !d.Soft && d.Miss(c.trial[i]) > 0 {
			return false
		}
	}
	miss := c.softMiss(c.trial)
	return miss <= c.astray || miss <= c.astray+c.heat*c.rng.Exponential()
}

func (c *Chain) softMiss(tables []demand.Table) (miss float64) {
	for i := range c.rules.Demands {
		if d := &c.rules.Demands[i]; d.Soft {
			miss += d.Miss(tables[i])
		}
	}
	return miss
}
