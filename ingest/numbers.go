package ingest

import (
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/table"
)

// maxCount is far above any population, and keeps sums exact and finite.
const maxCount = 1e12

func isNumber(cell *table.Cell) bool {
	_, _, ok := cell.Number('.')
	return ok
}

// numberColumn reads one column in one notation.
type numberColumn struct {
	sheet  *sheet
	index  int
	counts bool // of people, so 1.234 is more likely a thousand than a fraction
	mark   byte // the decimal mark; 0 until a cell shows it
}

func (s *sheet) newCounts(column int) *numberColumn { return s.newNumbers(column, true) }

// newNumbers judges a column's decimal mark from the sample: by its own cells
// if any settles it, else by the columns before it, else by what it holds.
func (s *sheet) newNumbers(column int, counts bool) *numberColumn {
	c := &numberColumn{sheet: s, index: column, counts: counts}
	votes, doubtful, ungrouped := 0, byte(0), false
	for _, row := range s.sample {
		switch mark, sure := row[column].Mark(); {
		case sure && mark == '.':
			votes++
		case sure:
			votes--
		case mark != 0:
			doubtful = mark
		default:
			value, plain := row[column].Plain()
			ungrouped = ungrouped || plain && value >= 10_000
		}
	}
	switch {
	case votes > 0 || doubtful == '.' && ungrouped:
		c.setMark('.')
	case votes < 0:
		c.setMark(',')
	case doubtful != 0:
		c.resolve(doubtful)
	}
	return c
}

// resolve decides what the separator in a number like 1,234 is.
func (c *numberColumn) resolve(separator byte) {
	switch {
	case c.sheet.mark != 0:
		c.setMark(c.sheet.mark)
	case c.counts:
		c.setMark('.' + ',' - separator)
	default:
		c.setMark(separator)
	}
}

func (c *numberColumn) setMark(mark byte) {
	if c.mark = mark; c.sheet.mark == 0 {
		c.sheet.mark = mark
	}
	if mark == ',' && slices.Contains(c.sheet.needed, c.index) {
		c.sheet.notice("numbers are read with a decimal comma, and a point between thousands")
	}
}

// parse reads a cell without judging its value.
func (c *numberColumn) parse(cell *table.Cell) (value float64, percent, ok bool) {
	if value, ok := cell.Plain(); ok {
		return value, false, true
	}
	if c.mark == 0 {
		switch mark, sure := cell.Mark(); {
		case sure:
			c.setMark(mark)
		case mark != 0:
			c.resolve(mark)
		default:
			return cell.Number('.')
		}
	}
	return cell.Number(c.mark)
}

// read returns a count, or records why the cell is not one.
func (c *numberColumn) read(row []table.Cell) (float64, bool) {
	cell := &row[c.index]
	if value, ok := cell.Plain(); ok && value >= 0 && value <= maxCount {
		return value, true
	}
	value, percent, ok := c.nonNegative(cell)
	if ok && (percent || value > maxCount) {
		c.sheet.fail(c.index, "%s is not a count of people", show(cell))
		return 0, false
	}
	return value, ok
}

func (c *numberColumn) nonNegative(cell *table.Cell) (value float64, percent, ok bool) {
	value, percent, ok = c.parse(cell)
	switch {
	case cell.Blank():
		c.sheet.fail(c.index, "the value is blank")
	case !ok:
		c.sheet.fail(c.index, "%s is not a number%s", show(cell), c.notationHint(cell))
	case isCensusSentinel(value):
		c.sheet.fail(c.index, "%s is the Census Bureau's code for a missing estimate", show(cell))
	case value < 0:
		c.sheet.fail(c.index, "%s is negative", show(cell))
	default:
		return value + 0, percent, true
	}
	return 0, false, false
}

// isCensusSentinel recognises -222222222, -666666666 and their like.
func isCensusSentinel(value float64) bool {
	return value < 0 && value >= -999999999 && math.Mod(value, 111111111) == 0
}

func (c *numberColumn) notationHint(cell *table.Cell) string {
	if _, sure := cell.Mark(); sure {
		return " in this column's notation, whose decimal mark is '" + string(c.mark) + "'"
	}
	return ""
}
