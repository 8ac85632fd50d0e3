package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/snk"
)

const mostDistricts = 10_000

var totalLabel = regexp.MustCompile(`(?i)^((grand |state )?totals?|sum|statewide)$`)

// Allocation is the best found for districts with limits of their own.
type Allocation struct {
	Value float64 `json:"value"`
	// One of the bounds is set, according to the goal.
	UpperBound *float64  `json:"upper_bound,omitempty"`
	LowerBound *float64  `json:"lower_bound,omitempty"`
	Gap        float64   `json:"gap"`
	Closed     bool      `json:"closed"`
	Nodes      int       `json:"nodes"`
	Shares     []float64 `json:"shares"`
}

// Limits solves p for the districts in a table with the columns min, max and
// perhaps vap. p's own bounds serve for blank cells, and its Seats may be 0.
// effort holds the gap and the limit on work.
func Limits(
	ctx context.Context, path string, stdin io.Reader, p Problem, effort snk.Unequal, notice func(string),
) (*Allocation, error) {
	curve, err := snk.NewCurve(p.Link, p.Beta, p.Beta0)
	if err := cmp.Or(err, p.checkShares()); err != nil {
		return nil, err
	}
	if effort.Items, err = readLimits(ctx, path, stdin, p, notice); err != nil {
		return nil, err
	}
	if p.Seats != 0 && p.Seats != len(effort.Items) {
		return nil, fmt.Errorf("--seats is %d, but the table has %s",
			p.Seats, words.Count(len(effort.Items), "district"))
	}
	effort.Mean, effort.Goal = p.Share, p.Goal
	defer progress.Start(ctx, "searching", 0).Done()
	best, err := snk.SolveUnequal(ctx, curve, effort)
	if errors.Is(err, snk.ErrInfeasible) {
		var vap, least, most float64
		for _, item := range effort.Items {
			vap, least, most = vap+item.Weight, least+item.Weight*item.Min, most+item.Weight*item.Max
		}
		side, name, limit := "below", "min", least/vap
		if p.Share > limit {
			side, name, limit = "above", "max", most/vap
		}
		share, bound := words.Percents(p.Share, limit)
		return nil, fmt.Errorf("%w: share %s is %s the districts' average %s, %s",
			snk.ErrInfeasible, share, side, name, bound)
	} else if err != nil {
		return nil, err
	}
	a := &Allocation{
		Value: best.Value, UpperBound: &best.Bound, Gap: best.Bound - best.Value,
		Closed: best.Closed, Nodes: best.Nodes, Shares: best.X,
	}
	if p.Goal == snk.Minimize {
		a.UpperBound, a.LowerBound, a.Gap = nil, &best.Bound, best.Value-best.Bound
	}
	if !a.Closed {
		notice(fmt.Sprintf("the search stopped at its limit with a gap of %.2g: raise --max-nodes to go on", a.Gap))
	}
	return a, nil
}

func readLimits(
	ctx context.Context, path string, stdin io.Reader, p Problem, notice func(string),
) ([]snk.Item, error) {
	r, columns, err := openRows(ctx, path, stdin, "min", "max", "vap", "totalvap", "cvap", "weight")
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if columns[0] < 0 || columns[1] < 0 {
		return nil, r.errorf("the table needs the columns min and max, and may have vap")
	}
	vap := -1
	if i := slices.IndexFunc(columns[2:], func(column int) bool { return column >= 0 }); i >= 0 {
		vap = columns[2+i]
	} else if len(r.Columns()) > 2 {
		notice("the table has no column vap, so the districts are taken to be of equal size")
	}

	var items []snk.Item
	for len(items) <= mostDistricts {
		row, err := r.Read()
		if errors.Is(err, io.EOF) && len(items) == 0 {
			return nil, r.errorf("the table has no rows below its header")
		} else if errors.Is(err, io.EOF) {
			return items, r.failure()
		} else if err != nil && !errors.Is(err, table.ErrRowLength) {
			return nil, err
		}
		if slices.ContainsFunc(row, func(c table.Cell) bool { return totalLabel.Match(c.Bytes()) }) {
			notice(fmt.Sprintf("line %d is a total, and is left out", r.Line()))
			continue
		}
		d, weight := p, 1.0
		err = cmp.Or(err, r.number(row, columns[0], &d.Min, true), r.number(row, columns[1], &d.Max, true),
			r.number(row, vap, &weight, false))
		switch err = cmp.Or(err, d.checkShares()); {
		case err != nil:
			r.fail(r.Line(), err)
		case d.Min > d.Max:
			lo, hi := words.Percents(d.Min, d.Max)
			r.fail(r.Line(), fmt.Errorf("%w: min %s is above max %s", snk.ErrInfeasible, lo, hi))
		case weight <= 0:
			r.fail(r.Line(), fmt.Errorf("vap must be positive, not %v", weight))
		}
		items = append(items, snk.Item{Min: d.Min, Max: d.Max, Weight: weight})
	}
	return nil, r.errorf("more districts than the limit of %s", words.Number(mostDistricts))
}

// String is the allocation for a terminal.
func (a *Allocation) String() string {
	var b strings.Builder
	side, bound := "upper", a.UpperBound
	if bound == nil {
		side, bound = "lower", a.LowerBound
	}
	fmt.Fprintf(&b, "value        %.6f\n%s bound  %.6f\ngap          %.1e\n\nrow  share\n",
		a.Value, side, *bound, a.Gap)
	for i, share := range a.Shares {
		fmt.Fprintf(&b, "%-4d %.6f\n", i+1, share)
	}
	return b.String()
}
