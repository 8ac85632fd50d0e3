// Package solve puts the knapsack solver in the terms of seats and shares, for
// one problem, a table of problems, or a table of districts' limits.
package solve

import (
	"fmt"
	"math"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/snk"
)

// Problem is one knapsack, and how to solve it.
type Problem struct {
	Link            string
	Beta, Beta0     float64
	Seats           int
	Share, Min, Max float64
	Goal            snk.Goal
	// Algorithm is "constant", "scan" or "enumerate".
	Algorithm string
}

// mostSeats keeps the slow algorithms to a few seconds.
func mostSeats(algorithm string) int {
	switch algorithm {
	case "scan":
		return 100_000_000
	case "enumerate":
		return 20_000
	}
	return math.MaxInt
}

func (p *Problem) checkShares() error {
	for i, share := range [...]float64{p.Share, p.Min, p.Max} {
		if !(share >= 0 && share <= 1) {
			name := [...]string{"share", "min", "max"}[i]
			return fmt.Errorf("%s must be from 0 to 1, as in 0.35 or 35%%, not %v", name, share)
		}
	}
	return nil
}

// prepare names the constraint that a problem breaks, if any.
func (p *Problem) prepare() (snk.Solver, error) {
	curve, err := snk.NewCurve(p.Link, p.Beta, p.Beta0)
	if err == nil {
		err = p.checkShares()
	}
	broken := func(format string, a, b float64) error {
		first, second := words.Percents(a, b)
		return fmt.Errorf("%w: "+format, snk.ErrInfeasible, first, second)
	}
	switch {
	case err != nil:
	case p.Seats < 1:
		err = fmt.Errorf("seats must be at least 1, not %d", p.Seats)
	case p.Seats > mostSeats(p.Algorithm):
		err = fmt.Errorf("--algorithm %s takes at most %s seats",
			p.Algorithm, words.Number(mostSeats(p.Algorithm)))
	case p.Min > p.Max:
		err = broken("min %s is above max %s", p.Min, p.Max)
	case p.Share < p.Min:
		err = broken("share %s is below min %s", p.Share, p.Min)
	case p.Share > p.Max:
		err = broken("share %s is above max %s", p.Share, p.Max)
	default:
		return snk.Prepare(curve, p.Min, p.Max, p.Goal)
	}
	return snk.Solver{}, err
}

func (p *Problem) run(solver *snk.Solver) (snk.Result, error) {
	switch p.Algorithm {
	case "scan":
		return solver.Scan(p.Seats, p.Share)
	case "enumerate":
		return solver.Enumerate(p.Seats, p.Share)
	}
	return solver.Solve(p.Seats, p.Share)
}

// Answer is the optimum of one problem.
type Answer struct {
	Value   float64      `json:"value"`
	Levels  []level      `json:"levels"`
	Case    snk.Case     `json:"case"`
	Explain *explanation `json:"explain,omitempty"`
}

type level struct {
	Share float64 `json:"share"`
	Count int     `json:"count"`
}

type explanation struct {
	// Zero and One are the shares that the ends of the unit scale stand for.
	Zero         float64     `json:"zero"`
	One          float64     `json:"one"`
	M            float64     `json:"m"`
	C            float64     `json:"c"`
	D0           float64     `json:"d0"`
	TangentShare float64     `json:"tangent_share"`
	Candidates   []candidate `json:"candidates"`
	Relaxation   float64     `json:"relaxation"`
}

type candidate struct {
	Case   snk.Case `json:"case"`
	Value  *float64 `json:"value"` // nil if infeasible
	Levels []level  `json:"levels"`
}

func levelsOf(r snk.Result) []level {
	return lists.Map(r.Levels(), func(l snk.Level) level { return level{l.X, l.Count} })
}

// One solves a problem and, if asked, shows the working.
func One(p Problem, explain bool) (*Answer, error) {
	solver, err := p.prepare()
	if err != nil {
		return nil, err
	}
	result, err := p.run(&solver)
	if err != nil {
		return nil, err
	}
	a := &Answer{Value: result.Value, Levels: levelsOf(result), Case: result.Case}
	if !explain {
		return a, nil
	}
	candidates, _ := solver.Candidates(p.Seats, p.Share) // the problem has passed once
	relaxed, _ := solver.Relax(p.Seats, p.Share)
	a.Explain = &explanation{
		Zero:         solver.FromUnit(0),
		One:          solver.FromUnit(1),
		M:            float64(p.Seats) * solver.ToUnit(p.Share),
		C:            max(min(solver.Center(), math.MaxFloat64), -math.MaxFloat64),
		D0:           solver.D0(),
		TangentShare: solver.FromUnit(solver.D0()),
		Relaxation:   relaxed.Value,
	}
	for _, c := range candidates {
		shown := candidate{Case: c.Case, Levels: levelsOf(c.Result)}
		if c.Feasible {
			shown.Value = &c.Value
		}
		a.Explain.Candidates = append(a.Explain.Candidates, shown)
	}
	return a, nil
}

func describe(levels []level) string {
	parts := lists.Map(levels, func(l level) string { return fmt.Sprintf("%d at %.6f", l.Count, l.Share) })
	return strings.Join(parts, ", ")
}

// String is the answer for a terminal.
func (a *Answer) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "value   %.6f\nshares  %s\ncase    %s\n", a.Value, describe(a.Levels), a.Case)
	if e := a.Explain; e != nil {
		fmt.Fprintf(&b, "\nOn the unit scale, where 0 is a share of %v and 1 is %v:\n", e.Zero, e.One)
		fmt.Fprintf(&b, "  M  = %.6f\n  c  = %.6f\n", e.M, e.C)
		fmt.Fprintf(&b, "  d0 = %.6f (a share of %.6f)\n\nCandidates:\n", e.D0, e.TangentShare)
		for _, c := range e.Candidates {
			if c.Value == nil {
				fmt.Fprintf(&b, "  %-3s  infeasible\n", c.Case)
			} else {
				fmt.Fprintf(&b, "  %-3s  %.6f  %s\n", c.Case, *c.Value, describe(c.Levels))
			}
		}
		fmt.Fprintf(&b, "With fractional seats the optimum would be %.6f.\n", e.Relaxation)
	}
	return b.String()
}
