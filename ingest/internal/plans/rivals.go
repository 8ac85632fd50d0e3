package plans

import (
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

const (
	// mostSeats is more than any chamber has.
	mostSeats = 500
	// mostUnequal is how far from the ideal a district may be in a real plan that was moved to whole precincts.
	mostUnequal = 0.3
)

// checkOnlyPlan asks which column is the plan, if another than the one that was found divides the units
// differently, into districts of about equal size. It refuses a column that only tells the rows apart.
func (a *assignment) checkOnlyPlan() error {
	f := a.file
	repeats := slices.ContainsFunc(a.placed, func(p placement) bool { return p.repeats != nil })
	if f.IsGiven(heading.District) || repeats { // a unit that is listed twice has its own error
		return nil
	}
	known := append(slices.Concat(a.keys.Parts, f.Notes()), a.column, a.keys.StateColumn, f.Peek(heading.County))
	rivals := lists.Filter(f.Others(known), func(c *frame.Column) bool {
		_, counts := heading.Classify(c.Heading)
		_, votes := heading.ClassifyParty(c.Heading)
		if counts || votes || !c.HasAtMost(mostSeats) || !rule.Repeats(len(c.Values()), f.Rows) {
			return false
		}
		isLike := source.Most(c, isLabel) || len(c.Values()) == len(a.column.Values())
		return isLike && a.isBalanced(c) && !dividesAlike(c, a.column)
	})
	if rivals != nil {
		return f.Log.Errorf("%s could each be the plan: choose one with --column district=HEADER",
			source.List(slices.Concat([]*frame.Column{a.column}, rivals)))
	}
	if f.Rows > mostSeats && len(a.labels) == f.Rows {
		return f.Log.Errorf("%q differs in every row, so it names the units and no districts: "+
			"name the plan with --column district=HEADER", a.column.Name())
	}
	return nil
}

func isLabel(cell *table.Cell) bool { return label.IsNumbered(label.Parse(cell.String()).Name) }

// isBalanced reports whether a column cuts some state into several parts, and no state into unequal ones.
func (a *assignment) isBalanced(c *frame.Column) (divides bool) {
	for i, s := range a.states {
		people, all := map[frame.Code]float64{}, 0.0
		for j, unit := range a.matches[i].Units {
			if unit >= 0 && units.People(s.List[unit]) > 0 && !c.Missing(int(a.matches[i].Rows[j])) {
				people[c.Code(int(a.matches[i].Rows[j]))] += units.People(s.List[unit])
				all += units.People(s.List[unit])
			}
		}
		for _, size := range people {
			if math.Abs(size*float64(len(people))/all-1) > mostUnequal {
				return false
			}
		}
		divides = divides || len(people) > 1
	}
	return divides
}

// dividesAlike reports whether two columns differ only in what they call their parts.
func dividesAlike(a, b *frame.Column) bool {
	pairs := map[[2]frame.Code]bool{}
	for row := range a.Rows() {
		pairs[[2]frame.Code{a.Code(row), b.Code(row)}] = true
	}
	return len(pairs) == len(a.Values()) && len(pairs) == len(b.Values())
}
