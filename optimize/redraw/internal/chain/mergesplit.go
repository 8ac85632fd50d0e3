package chain

import (
	"context"

	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/tree"
)

// MergeSplit takes a Metropolis-Hastings step under which a legal plan's
// probability is proportional to the product of its districts' weighted numbers
// of spanning trees. It fails only if ctx is cancelled.
//
// That target is the marginal of forests F, a tree to a district, with
// probability proportional to w(F), the product of their edges' weights. A step
// picks a cut edge e with probability w(e)/W, where W is the weight of all cut
// edges, and draws the two districts' trees afresh, so that with e they make a
// tree with m balanced cuts. It proposes a tree of the merged districts, and one
// of its m′ balanced cuts, e′. The flow forwards is
//
//	w(F) · w(e)/W · w(F′)·w(e′)/Z · 1/m′
//
// where Z, which allows for the trees thrown away, depends only on what the step
// leaves alone. The flow backwards swaps the primes, so the step is accepted with
// probability min(1, W·m′ / (W′·m)), and no trees need be counted.
func (c *Chain) MergeSplit(ctx context.Context) error {
	c.Changed = c.Changed[:0]
	if c.rules.Seats == 1 {
		return nil
	}
	bridge := c.weightedCutEdge()
	c.merge(bridge)
	for range treesPerPair {
		if err := c.region.DrawUniform(ctx, c.rng); err != nil {
			return err
		}
		c.cuts = c.region.Balanced(c.cuts[:0], c.rules.Low, c.rules.High)
		if len(c.cuts) == 0 {
			continue
		}
		split := c.region.Split(c.cuts[c.rng.Below(len(c.cuts))])
		if c.splitsAfter(&split) > c.rules.MaxSplits {
			continue
		}
		if !c.allows(&split) {
			return nil
		}
		return c.decide(ctx, bridge, &split, len(c.cuts))
	}
	return nil
}

// decide accepts or rejects the trial split, which was one of so many choices.
func (c *Chain) decide(ctx context.Context, bridge graph.Edge, s *tree.Split, choices int) error {
	if err := c.region.DrawLinked(ctx, c.rng, len(c.Units[c.pair.a]), bridge); err != nil {
		return err
	}
	c.cuts = c.region.Balanced(c.cuts[:0], c.rules.Low, c.rules.High)
	before := weigh(c.CutEdges, c.cutPreferred)
	after := before + weigh(s.Border, s.Preferred) - weigh(c.pair.border, c.pair.preferred)
	if c.rng.Float()*after*float64(len(c.cuts)) < before*float64(choices) {
		c.applyTrial(s)
	}
	return nil
}

// weigh returns the weight of some edges. Unless counties are kept, all are
// preferred, and the weight cancels.
func weigh(edges, preferred int) float64 {
	return float64(edges + (tree.CountyWeight-1)*preferred)
}

// weightedCutEdge returns a cut edge with probability proportional to its weight.
func (c *Chain) weightedCutEdge() graph.Edge {
	for {
		e := c.cutEdge()
		if c.isPreferred(e) || c.rng.Below(tree.CountyWeight) == 0 {
			return e
		}
	}
}
