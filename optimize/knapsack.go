package optimize

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/internal/prove"
	"github.com/seatbound/seatbound/optimize/internal/stats"
	"github.com/seatbound/seatbound/optimize/snk"
)

// bounds are one state's knapsack problem, but for the curve.
type bounds struct {
	seats           int
	share, min, max float64
	// source is as [Options.Bounds].
	source string
	// infeasible names the bound that the share breaks, if any.
	infeasible string
}

func settleBounds(p *place.Place, opts Options) (bounds, error) {
	b := bounds{seats: p.Seats, share: p.Share, min: opts.Min, max: opts.Max, source: opts.Bounds}
	switch opts.Bounds {
	case boundsObserved:
		if len(p.Plans) == 0 {
			return b, fmt.Errorf("--bounds observed needs a scored plan with %s", words.Count(p.Seats, "district"))
		}
		b.min, b.max = 1, 0
		for _, plan := range p.Plans {
			for _, d := range plan.Districts {
				b.min, b.max = min(b.min, d.Share), max(b.max, d.Share)
			}
		}
	case boundsUnits:
		const needs = "--bounds units needs units with populations"
		if p.Units == nil {
			return b, errors.New(needs + ": give --units")
		}
		if obstacle := prove.Of(p).Check(); obstacle != nil {
			return b, fmt.Errorf("%s: %w", needs, obstacle)
		}
		// The state itself is a mix of legal districts, so only rounding could leave its share out.
		lo, hi := prove.Of(p).ShareRange()
		b.min, b.max = min(lo, p.Share), max(hi, p.Share)
	}
	// An average that is exactly on a bound may have been rounded past it.
	if inside := min(max(b.share, b.min), b.max); math.Abs(inside-b.share) < 1e-12 {
		b.share = inside
	}
	b.infeasible = b.broken(p.ShareName())
	return b, nil
}

func (b bounds) broken(shareName string) string {
	side, flag, bound := "below", "min", b.min
	if b.share > b.max {
		side, flag, bound = "above", "max", b.max
	} else if b.share >= b.min {
		return ""
	}
	name := "--" + flag
	if b.source != "" {
		name = "the " + b.source + " " + flag
	}
	share, limit := words.Percents(b.share, bound)
	return fmt.Sprintf("%s %s is %s %s %s", shareName, share, side, name, limit)
}

// solve is for bounds that hold the share.
func (b bounds) solve(line snk.Curve, goal snk.Goal) snk.Result {
	solver, err := snk.Prepare(line, b.min, b.max, goal)
	if err != nil {
		panic(err)
	}
	result, err := solver.Solve(b.seats, b.share)
	if err != nil {
		panic(err)
	}
	return result
}

// ceiling is the most expected seats under one set of coefficients.
func (b bounds) ceiling(d curve.Draw, covariates []float64) float64 {
	seats := float64(b.seats)
	return min(b.solve(d.ForKnapsack(covariates), snk.Maximize).Value+seats*d.AboveKnapsack(b.min, b.max), seats)
}

// knapsack is what one state's bounds allow. All but levels is nil if they are infeasible.
type knapsack struct {
	ceiling stats.Series
	floor   *float64 // nil too under two stages, where a share gives no least chance
	// levels reach the ceiling. They have a shape, and chances of each number of seats.
	levels  []Level
	shape   string
	chances []float64
}

func solveKnapsack(l *curve.Local, b bounds) knapsack {
	k := knapsack{levels: []Level{}}
	if b.infeasible != "" {
		return k
	}
	for _, d := range l.Draws {
		k.ceiling = append(k.ceiling, b.ceiling(d, l.Values))
	}
	line := l.Draws[0].ForKnapsack(l.Values)
	best, above := b.solve(line, snk.Maximize), l.Draws[0].AboveKnapsack(b.min, b.max)
	var chances []float64
	for _, level := range best.Levels() {
		k.levels = append(k.levels, Level{level.X, level.Count})
		chances = append(chances, slices.Repeat([]float64{min(line.Value(level.X)+above, 1)}, level.Count)...)
	}
	k.shape, k.chances = string(best.Case), stats.SeatChances(chances)
	if l.Model.Party == nil {
		k.floor = new(min(b.solve(line, snk.Minimize).Value, best.Value)) // rounding can cross them
	}
	return k
}

// varyBounds moves each bound in steps of two points, where the other allows.
func varyBounds(l *curve.Local, b bounds) Sensitivity {
	s := Sensitivity{[]BoundPoint{}, []BoundPoint{}}
	for percent := 0; percent <= 100; percent += 2 {
		bound, raised, lowered := float64(percent)/100, b, b
		raised.min, lowered.max = bound, bound
		if bound <= b.share && b.share <= b.max {
			s.Min = append(s.Min, BoundPoint{bound, raised.ceiling(l.Draws[0], l.Values)})
		}
		if b.min <= b.share && b.share <= bound {
			s.Max = append(s.Max, BoundPoint{bound, lowered.ceiling(l.Draws[0], l.Values)})
		}
	}
	return s
}
