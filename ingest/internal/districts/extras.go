package districts

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
)

// Extras are a table's numeric and yes/no columns. They are all kept, because
// which will serve as covariates is not known until a model is fitted.
type Extras []extra

type extra struct {
	name    string
	numbers frame.Numbers
}

// FindExtras takes every such column but those that are used. mark is the file's decimal mark, or 0.
func FindExtras(f *source.File, mark byte, used ...*frame.Column) Extras {
	var found Extras
	taken, headerless := map[string]bool{}, f.Headerless()
	for _, c := range f.Others(used) {
		e := extra{c.Name(), source.AnyNumbers(c, mark)}
		if c.Heading.Name == "" && !headerless || !source.Most(c, e.isValue) {
			continue
		}
		squashed := heading.Squash(e.name)
		// That name is for a share, which a count of people must not pass for.
		isHeadcount := squashed == district.Hispanic && e.numbers.Spread().AboveCent > 0
		if taken[squashed] || isHeadcount {
			e.name = fmt.Sprintf("%s #%d", e.name, c.Index+1)
		}
		taken[squashed] = true
		found = append(found, e)
	}
	return found
}

func (e extra) isValue(cell *table.Cell) bool {
	_, ok := e.parse(cell)
	return ok
}

func (e extra) parse(cell *table.Cell) (float64, bool) {
	value, percent, ok := cell.Number(cmp.Or(e.numbers.Mark, '.'))
	if percent {
		return value / 100, ok
	}
	if ok {
		return value, !source.IsCensusSentinel(value)
	}
	answer, _ := source.ParseYesNo(cell)
	if answer == source.Yes {
		return 1, true
	}
	return 0, answer == source.No
}

// Read appends a row's values to those that a district has. A cell that is no
// number is left out here, and is an error only if a model asks for it.
func (x Extras) Read(row int, has []district.Covariate) []district.Covariate {
	all := slices.Grow(has, len(x))
	for _, e := range x {
		value, ok := e.parse(e.numbers.Cell(row))
		if ok && !slices.ContainsFunc(has, func(c district.Covariate) bool { return c.Name == e.name }) {
			all = append(all, district.Covariate{Name: e.name, Value: value})
		}
	}
	return all
}
