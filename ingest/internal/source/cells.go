package source

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
)

// MaxCount is far above any population, and keeps sums exact and finite.
const MaxCount = 1e12

// Tally counts a column's cells, and those that pass a test. It passes over
// missing cells and words such as "Total", which say nothing of the column.
func Tally(c *frame.Column, test func(*table.Cell) bool) (pass, total int) {
	for _, v := range c.Values() {
		if cell := c.Cell(v.Row); isTelling(cell) {
			total += v.Rows
			if test(cell) {
				pass += v.Rows
			}
		}
	}
	return pass, total
}

// Most reports whether most of the cells that Tally counts pass a test.
func Most(c *frame.Column, test func(*table.Cell) bool) bool {
	pass, total := Tally(c, test)
	return 2*pass > total
}

// All reports whether there are cells that Tally counts, and each passes a test.
func All(c *frame.Column, test func(*table.Cell) bool) bool {
	// Most columns fail at once, which spares listing their values.
	if first := c.Cell(0); isTelling(first) && !test(first) {
		return false
	}
	pass, total := Tally(c, test)
	return total > 0 && pass == total
}

func isTelling(cell *table.Cell) bool {
	return cell.Typed() || !cell.Missing() && !label.SoundsLikeTotal(cell.String())
}

// IsNumber reports whether a cell is a number with a decimal point, if it has any mark.
func IsNumber(cell *table.Cell) bool {
	_, _, ok := cell.Number('.')
	return ok
}

// IsNumeral is IsNumber under either decimal mark.
func IsNumeral(cell *table.Cell) bool {
	_, _, byComma := cell.Number(',')
	return byComma || IsNumber(cell)
}

// Numbers decides a column's decimal mark, given that of the file's counts or 0.
func Numbers(c *frame.Column, ofFile byte, counts bool) frame.Numbers {
	return frame.Numbers{Column: c, Mark: rule.DecimalMark(c.Notation(), ofFile, counts)}
}

// AnyNumbers serves a column that may hold anything: with nothing else to go by,
// 23,665 is taken for thousands and 23.665 for a decimal.
func AnyNumbers(c *frame.Column, ofFile byte) frame.Numbers {
	return Numbers(c, ofFile, c.Notation().Doubtful() == ',')
}

// IsCount reports whether a row's cell is one that Count would accept.
func IsCount(n frame.Numbers, row int) bool {
	value, percent, ok := n.Parse(row)
	return ok && !percent && value >= 0 && value <= MaxCount
}

// Count returns a count, or records why the cell is not one.
func (f *File) Count(n frame.Numbers, row int) (float64, bool) {
	if code := n.Code(row); code.IsDigits() && code.Number() <= MaxCount {
		return float64(code.Number()), true
	}
	value, percent, ok := f.Amount(n, row)
	if ok && (percent || value > MaxCount) {
		f.Fail(row, n.Column, "%s is not a count of people", n.Quote(row))
		return 0, false
	}
	return value, ok
}

// Amount returns a number that is not negative, or records why the cell is not one.
func (f *File) Amount(n frame.Numbers, row int) (value float64, percent, ok bool) {
	value, percent, ok = n.Parse(row)
	switch {
	case ok && value >= 0:
		return math.Abs(value), percent, true // which makes 0 of −0
	case n.Cell(row).Blank():
		f.Fail(row, n.Column, "the value is blank")
	case !ok && IsNumeral(n.Cell(row)):
		f.Fail(row, n.Column, "%s is not a number in this column's notation, whose decimal mark is '%c'",
			n.Quote(row), cmp.Or(n.Mark, '.'))
	case !ok:
		f.Fail(row, n.Column, "%s is not a number", n.Quote(row))
	case IsCensusSentinel(value):
		f.Fail(row, n.Column, "%s is the Census Bureau's code for a missing estimate", n.Quote(row))
	default:
		f.Fail(row, n.Column, "%s is negative", n.Quote(row))
	}
	return 0, false, false
}

// IsCensusSentinel recognises -222222222, -666666666 and their like.
func IsCensusSentinel(value float64) bool {
	return value < 0 && value >= -999999999 && math.Mod(value, 111111111) == 0
}

// States returns a function that gives each row's state, or the zero State.
func States(c *frame.Column) func(row int) usa.State {
	return frame.Memo(c, func(row int) usa.State {
		state, _ := usa.Find(c.Text(row))
		return state
	})
}

// StateCodes is States for their postal codes.
func StateCodes(c *frame.Column) func(row int) string {
	states := States(c)
	return func(row int) string { return states(row).Code }
}

// DistrictNames returns a function that gives the name in each row's label.
func DistrictNames(c *frame.Column) func(row int) string {
	return frame.Memo(c, func(row int) string { return label.Parse(c.Text(row)).Name })
}

// FailState records that a cell names no state.
func (f *File) FailState(row int, c *frame.Column) {
	f.Fail(row, c, "%s is not a state's name, postal code or FIPS code", c.Quote(row))
}

// FailRounded records that an identifier has lost its last digits.
func (f *File) FailRounded(row int, c *frame.Column) {
	f.Fail(row, c, "%s is an identifier that a spreadsheet has rounded: export the column again as text",
		c.Quote(row))
}

// SaysTotal reports whether any cell of a row sounds like a total, in a column
// where most rows say something else.
func (f *File) SaysTotal(row int) bool {
	return slices.ContainsFunc(f.Columns, func(c *frame.Column) bool {
		if c.Code(row).IsDigits() || !label.SoundsLikeTotal(c.Text(row)) {
			return false
		}
		same := lists.First(c.Values(), func(v frame.Value) bool { return c.Code(v.Row) == c.Code(row) })
		return 2*same.Rows <= f.Rows
	})
}

// Answer is what a cell of a yes/no column says.
type Answer int

// A blank cell, or one such as "vacant", is Unanswered.
const (
	Unanswered Answer = iota
	No
	Yes
)

var noAnswer = regexp.MustCompile(`^(vacan(t|cy)\b.*|open( seat)?|unknown|unk|undecided|uncalled|pending|tbd|` +
	`missing|not (available|reported|stated|known)|declined?\b.*)$`)

// SaysNothing reports whether text in lower case stands for the lack of an answer.
func SaysNothing(text string) bool { return noAnswer.MatchString(text) }

// ParseYesNo reads a cell that says yes or no, in any of the usual ways.
func ParseYesNo(cell *table.Cell) (Answer, bool) {
	switch text := strings.ToLower(cell.String()); text {
	case "1", "1.0", "1.00", "1,0", "1,00", "yes", "y", "true", "t", "won":
		return Yes, true
	case "0", "0.0", "0.00", "0,0", "0,00", "no", "n", "false", "f", "lost":
		return No, true
	default:
		return Unanswered, cell.Missing() || SaysNothing(text)
	}
}

// IsYesOrNo reports whether ParseYesNo can read a cell.
func IsYesOrNo(cell *table.Cell) bool {
	_, ok := ParseYesNo(cell)
	return ok
}

// IsYes reports whether a cell says yes.
func IsYes(cell *table.Cell) bool {
	answer, _ := ParseYesNo(cell)
	return answer == Yes
}
