// Package redraw divides a graph of units into contiguous districts of nearly
// equal population.
//
// [FirstPlan] draws one plan. [Sample] draws many, from populations, neighbours
// and counties alone. [Search] looks for the plan with the highest score.
//
// A plan is a slice that gives each unit's district, from 0. Work is counted in
// steps, so the same arguments give the same result on any number of cores.
package redraw

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/chain"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

// Problem is the units to divide, numbered from 0, and the rules for a plan.
type Problem struct {
	// Population has a count for each unit, which may be fractional or zero.
	Population []float64
	// Edges are the pairs of neighbours, in any order. A pair counts once, however
	// often it is listed. They must connect all the units.
	Edges [][2]int
	// County has any number for each unit's county, or is nil.
	County []int
	// Seats is the number of districts, at least 1.
	Seats int
	// Tolerance is how far a district's population may be from the mean, as a
	// share of the mean: 0.005 is 0.5%. A further 10⁻¹² allows for rounding.
	Tolerance float64
	// MaxCountySplits caps the sum, over counties, of the districts that a county
	// is in, less one. It needs County.
	MaxCountySplits Limit

	// Steering is for package optimize. Other callers leave it empty.
	demand.Steering
}

// Limit is the most that a count may be. The zero Limit is no limit.
type Limit struct {
	most int
	set  bool
}

// AtMost returns the limit n, which must not be negative.
func AtMost(n int) Limit { return Limit{most: n, set: true} }

func (l Limit) value() int {
	if !l.set {
		return graph.Unlimited
	}
	return min(l.most, graph.Unlimited-1)
}

// FirstPlan draws a random plan that meets the rules. If the problem rules every
// plan out, the error is a [*SeatsError], [*PiecesError], [*LargeUnitError] or
// [*CountySplitsError]. If a bounded effort finds no plan, it is a [*NotFoundError].
func FirstPlan(ctx context.Context, p Problem, seed uint64) ([]int32, error) {
	g, rules, err := p.prepare()
	if err != nil {
		return nil, err
	}
	c := chain.New(g, rules, false, random.New(seed, 0))
	if err := p.start(ctx, c); err != nil {
		return nil, err
	}
	return c.Plan, nil
}

// Check draws nothing, and returns the error that [FirstPlan] would if the problem rules every plan out.
func (p *Problem) Check() error {
	_, _, err := p.prepare()
	return err
}

func (p *Problem) start(ctx context.Context, c *chain.Chain) error {
	miss, err := c.Start(ctx)
	switch {
	case miss == nil:
		return err
	case miss.Balanced:
		return p.missedSplits(miss.Splits)
	}
	return p.missedTolerance(miss.Deviation)
}

func (p *Problem) prepare() (*graph.Graph, graph.Rules, error) {
	if err := p.validate(); err != nil {
		return nil, graph.Rules{}, err
	}
	g := graph.New(p.Population, p.Edges, p.County)
	rules := g.Rules(p.Seats, p.Tolerance, p.MaxCountySplits.value())
	rules.Demands, rules.LooseSplits = lists.Map(p.Demands, graph.Exactly), p.LooseSplits
	return g, rules, p.obstacle(g, rules)
}

func (p *Problem) validate() error {
	n := len(p.Population)
	switch {
	case p.Seats < 1:
		return fmt.Errorf("a plan needs at least one seat, not %d", p.Seats)
	case !isFinite(p.Tolerance) || p.Tolerance < 0:
		return fmt.Errorf("the tolerance must be a number from 0 up, not %v", p.Tolerance)
	case p.County != nil && len(p.County) != n:
		return fmt.Errorf("%d units have populations, but %d have counties", n, len(p.County))
	case p.MaxCountySplits.value() < 0:
		return fmt.Errorf("the limit on county splits is negative: %d", p.MaxCountySplits.most)
	case p.MaxCountySplits.set && p.County == nil:
		return errors.New("a limit on county splits needs each unit's county")
	}
	if err := checkCounts("population", p.Population, n, 0); err != nil {
		return err
	}
	for _, e := range p.Edges {
		if min(e[0], e[1]) < 0 || max(e[0], e[1]) >= n {
			return fmt.Errorf("units %d and %d are neighbours, but there are %d units", e[0], e[1], n)
		}
	}
	return nil
}

// checkCounts requires a finite count of at least least for each of n units.
func checkCounts(name string, counts []float64, n int, least float64) error {
	if len(counts) != n {
		return fmt.Errorf("there are %d units, but %d have a %s", n, len(counts), name)
	}
	var size float64
	for u, count := range counts {
		if !isFinite(count) || count < least {
			return fmt.Errorf("unit %d has a %s of %v", u, name, count)
		}
		size += math.Abs(count)
	}
	if !isFinite(size) {
		return fmt.Errorf("the units' total %s is too large to hold", name)
	}
	return nil
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// obstacle returns a reason why no plan can be drawn, if there is a plain one.
func (p *Problem) obstacle(g *graph.Graph, rules graph.Rules) error {
	if p.Seats > g.Len() {
		return &SeatsError{Seats: p.Seats, Units: g.Len()}
	}
	piece, sizes := g.Pieces(make([]int32, g.Len()))
	if len(sizes) > 1 {
		smallest := int32(slices.Index(sizes, slices.Min(sizes)))
		return &PiecesError{Pieces: len(sizes), Unit: slices.Index(piece, smallest)}
	}
	largest := slices.Index(g.Population, slices.Max(g.Population))
	if g.Population[largest] > rules.High {
		return &LargeUnitError{
			Unit:       largest,
			Population: p.Population[largest],
			Most:       rules.Ideal * (1 + p.Tolerance),
			Tolerance:  g.Population[largest]/rules.Ideal - 1,
		}
	}
	least := 0
	for _, population := range graph.Totals(g.Population, g.County, g.Counties) {
		if population > rules.High {
			least += int(math.Ceil(population/rules.High)) - 1
		}
	}
	least = max(least, p.Seats-g.Counties) // every district has part of some county
	if least > rules.MaxSplits && !p.LooseSplits {
		return &CountySplitsError{Limit: rules.MaxSplits, Least: least}
	}
	return nil
}
