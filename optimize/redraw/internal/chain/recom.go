package chain

import (
	"context"

	"github.com/seatbound/seatbound/optimize/redraw/internal/tree"
)

const (
	treesPerPair = 50
	pairsPerStep = 20
	// After so many fruitless steps in a row a chain tries one tree a step, so
	// that being stuck takes no longer than moving.
	failuresWhenStuck = 10
)

// ReCom takes a step of DeFord, Duchin and Solomon's chain: it merges the
// districts at a random cut edge, and draws minimum spanning trees until one can
// be cut legally. If the demands refuse that cut, the plan repeats. It fails only if ctx is cancelled.
func (c *Chain) ReCom(ctx context.Context) error {
	c.Changed = c.Changed[:0]
	if c.rules.Seats == 1 {
		return nil
	}
	pairs, trees := pairsPerStep, treesPerPair
	if c.failures >= failuresWhenStuck {
		pairs, trees = 1, 1
	}
	for range pairs {
		c.merge(c.cutEdge())
		for range trees {
			if err := ctx.Err(); err != nil {
				return err
			}
			c.region.DrawMinimum(c.rng)
			split, found := c.balancedSplit()
			if found && c.splitsAfter(&split) <= c.rules.MaxSplits {
				if c.allows(&split) {
					c.applyTrial(&split)
				}
				c.failures = 0
				return nil
			}
		}
	}
	c.failures++
	return nil
}

// balancedSplit cuts the tree at a random edge that leaves both parts within
// the tolerance. Where counties are kept, it takes a county line if one will do.
func (c *Chain) balancedSplit() (tree.Split, bool) {
	c.cuts = c.region.Balanced(c.cuts[:0], c.rules.Low, c.rules.High)
	if len(c.cuts) == 0 {
		return tree.Split{}, false
	}
	cuts := c.cuts
	if c.keepCounties {
		cuts = c.preferCountyLines(cuts)
	}
	return c.region.Split(cuts[c.rng.Below(len(cuts))]), true
}

// preferCountyLines narrows cuts, in place, to those on county lines, if any are.
func (c *Chain) preferCountyLines(cuts []int32) []int32 {
	lines := cuts[:0]
	for _, cut := range cuts {
		if c.region.OnCountyLine(cut) {
			lines = append(lines, cut)
		}
	}
	if len(lines) == 0 {
		return cuts
	}
	return lines
}
