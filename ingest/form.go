package ingest

import (
	"math"

	"github.com/seatbound/seatbound/ingest/table"
)

// form is whether a column holds counts of people or shares.
type form int

const (
	formCount form = iota
	formShare
	formEither // the values do not settle it
)

// formOf judges a measure from the sample. vap is the column of totals, or absent.
func (s *sheet) formOf(m measure, vap int) form {
	if m.share {
		return formShare
	}
	if len(m.columns) > 1 {
		return formCount
	}
	// Looking must not settle the notation of the whole sheet.
	scratch := &sheet{sample: s.sample, mark: s.mark}
	var totals *numberColumn
	if vap != absent {
		totals = scratch.newCounts(vap)
	}
	values := scratch.newNumbers(m.columns[0], s.most(m.columns[0], isNotPointed))

	var largest, largestTotal float64
	leastTotal, large := math.Inf(1), 0
	var fractional, signed, exceeds bool
	for _, row := range s.sample {
		value, percent, _ := values.parse(&row[values.index])
		largest, large = max(largest, value), large+oneIf(value > 100)
		fractional, signed = fractional || value != math.Trunc(value), signed || percent
		if totals != nil {
			if total, _, _ := totals.parse(&row[vap]); total > 0 {
				leastTotal, largestTotal, exceeds = min(leastTotal, total), max(largestTotal, total), exceeds || value > total
			}
		}
	}
	blocks := s.input.Kind == UnitsFile && leastTotal <= 1000 // any count of theirs may look like a percent
	switch {
	case signed || fractional && largest <= 1:
		return formShare
	case totals != nil && totals.mark == 0 && leastTotal >= 10_000 && !fractional && largest <= 100_000 && s.all(values.index, isDoubtful):
		return formEither // 25,609 beside 557535
	case largest == 0 || large > 0 && (!fractional || blocks || 10*large > len(s.sample)):
		return formCount
	case fractional && !blocks && !exceeds && vap != absent && largestTotal <= 100:
		return formEither
	case fractional && (!blocks || exceeds):
		return formShare
	case !fractional && vap != absent && (blocks || largestTotal <= 100):
		return formCount
	}
	return formEither
}

// isNotPointed serves a column that may hold anything: with nothing else to go
// by, 23,665 is taken for thousands and 23.665 for a decimal.
func isNotPointed(cell *table.Cell) bool {
	mark, _ := cell.Mark()
	return mark != '.'
}

func isDoubtful(cell *table.Cell) bool {
	mark, sure := cell.Mark()
	return mark != 0 && !sure
}
