package chain

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/optimize/redraw/internal/tree"
)

const (
	steerAttempts = 4
	// A step may add about this share of the miss, and this much more, to get out of a dead end.
	missLeeway, leastLeeway = 0.02, 0.001
	// splitMiss is what one county split too many counts for, beside a demand's miss.
	splitMiss = 0.1
	// firmness is how many times more a miss counts if its rule may not be loosened.
	firmness = 20
	// Patience runs out haste times as fast while a plan is farMiss from rules that will give way anyway.
	farMiss, haste = 0.25, 8
	coolingSteps   = 3000
)

// Approach moves the chain to a plan that meets the rules and their demands, or else to the nearest that
// a bounded effort finds. It starts from a plan of contiguous districts, or from nothing if that is nil.
// It fails only if ctx is cancelled.
func (c *Chain) Approach(ctx context.Context, from []int32) error {
	var nearest *Miss
	for try := 0; try < steerAttempts || try < attempts && !nearest.Balanced; try++ {
		if from != nil {
			c.Set(from)
		} else if err := c.Sketch(ctx); err != nil {
			return err
		}
		miss, err := c.repair(ctx)
		if err != nil {
			return err
		}
		if miss != nil {
			c.Set(miss.Plan)
		}
		if miss == nil || miss.Balanced {
			if miss, err = c.steer(ctx); miss == nil {
				return err
			}
		}
		if miss.nearerThan(nearest) {
			nearest = miss
		}
		c.Set(nearest.Plan)
		if nearest.Balanced && c.softMiss(c.tables) > 0 {
			break // the annealer does better there than another try
		}
	}
	return nil
}

// steer redraws pairs of districts, keeping them within the tolerance, until the plan
// meets every rule. If it gives up, it returns its nearest miss.
func (c *Chain) steer(ctx context.Context) (*Miss, error) {
	_, now := c.misses(c.tables, c.CountySplits())
	nearest := &Miss{Plan: slices.Clone(c.Plan), Balanced: true, Distance: now}
	if now > 0 && c.rules.Seats == 1 { // there is no pair to redraw
		return nearest, nil
	}
	for step, idle := 0, 0; now > 0 && idle < c.patience(); step, idle = step+1, idle+c.work()*c.hurry() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.merge(c.edgeNear(c.lagging()))
		allowed := now + c.leeway(now, step)*c.rng.Exponential()
		for range treesPerRepair {
			c.region.DrawMinimum(c.rng)
			split, found := c.balancedSplit()
			if !found {
				continue
			}
			if then := c.missAfter(&split); then <= allowed {
				c.applyTrial(&split)
				now = then
				break
			}
		}
		if now < nearest.Distance {
			if now < 0.99*nearest.Distance {
				idle = 0
			}
			nearest.Distance = now
			copy(nearest.Plan, c.Plan)
		}
	}
	if now == 0 {
		return nil, nil
	}
	return nearest, nil
}

// leeway is how much a step may add to the miss, on average. While a soft demand is missed, it falls
// to a tenth and then starts again, since a greedy walk seldom gathers a party's voters.
func (c *Chain) leeway(miss float64, step int) float64 {
	if c.softMiss(c.tables) == 0 {
		return missLeeway*miss + leastLeeway
	}
	return firmness * mostHeat * math.Pow(0.1, float64(step%coolingSteps)/coolingSteps)
}

func (c *Chain) hurry() int {
	if firm, total := c.misses(c.tables, c.CountySplits()); firm == 0 && total > farMiss {
		return haste
	}
	return 1
}

// lagging returns the districts that fall short of a post. Half of the time it
// returns none, since the others may have to make way.
func (c *Chain) lagging() (districts []int32) {
	if c.rng.Below(2) == 0 {
		return nil
	}
	for i, d := range c.rules.Demands {
		held, _ := d.Fill(c.tables[i])
		for district, kind := range held {
			if d.Allowed == 0 && kind != demand.Vacant && d.Short(c.tables[i][district*d.Width+int(kind)]) > 0 {
				districts = append(districts, int32(district))
			}
		}
	}
	return districts
}

// misses has a total of 0 for a balanced plan that meets every rule.
// The firm part is of rules which may not be loosened.
func (c *Chain) misses(tables []demand.Table, splits int) (firm, total float64) {
	add := func(miss float64, loose bool) {
		if !loose {
			miss *= firmness
			firm += miss
		}
		total += miss
	}
	add(splitMiss*float64(max(splits-c.rules.MaxSplits, 0)), c.rules.LooseSplits)
	for i := range c.rules.Demands {
		add(c.rules.Demands[i].Miss(tables[i]), c.rules.Demands[i].Loose)
	}
	return firm, total
}

// missAfter makes s the trial.
func (c *Chain) missAfter(s *tree.Split) float64 {
	c.tabulateTrial(s)
	_, total := c.misses(c.trial, c.splitsAfter(s))
	return total
}

// tabulateTrial works out the sums that the plan would have after s.
func (c *Chain) tabulateTrial(s *tree.Split) {
	districts := [2]int{int(c.pair.a), int(c.pair.b)}
	for i := range c.tables {
		c.trial[i] = append(c.trial[i][:0], c.tables[i]...)
		d, table := &c.rules.Demands[i], c.trial[i]
		for _, district := range districts {
			clear(table[district*d.Width:][:d.Width])
		}
		for x, u := range c.region.Units {
			cell := &table[districts[s.Side[x]]*d.Width+int(d.Kind(u))]
			*cell = cell.Plus(d.Sums[u])
			if d.Borders == nil {
				continue
			}
			borders, length, side := d.Borders[c.graph.FirstEdge(u):], cell.Length, s.Side[x]
			for k, v := range c.graph.Later(u) {
				if y := c.region.Node(v); y >= 0 && s.Side[y] == side {
					length -= 2 * borders[k]
				}
			}
			cell.Length = length
		}
	}
}
