package frame

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"iter"
	"math"
	"strconv"
	"sync"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// exactDigits is how many digits a float64 always holds.
const exactDigits = 15

// Column is a heading and its cells. It is safe for concurrent use.
type Column struct {
	Heading table.Column
	Index   int // in its frame, or −1

	rows       int
	codes      codes
	dictionary dictionary
	values     func() []Value
}

// Value is one of a column's different cells.
type Value struct {
	Row  int // the first that holds it
	Rows int
}

func newColumn(heading table.Column, index int) *Column {
	c := &Column{Heading: heading, Index: index}
	c.dictionary = dictionary{entries: []byte{textEntry}, ends: []int{1}, seed: maphash.MakeSeed()}
	c.values = sync.OnceValue(c.countValues)
	return c
}

func (c *Column) add(cell *table.Cell) {
	c.rows++
	if cell.Typed() {
		number, _ := cell.Plain()
		if number >= 0 && number < 1<<53 && number == math.Trunc(number) {
			c.codes.add(Code(number) << 1)
			return
		}
	} else if code, ok := DigitsCode(cell.Bytes()); ok {
		c.codes.add(code)
		return
	}
	if cell.Blank() {
		c.codes.add(blank)
		return
	}
	c.codes.add(Code(c.dictionary.intern(cell))<<1 | 1)
}

func (c *Column) seal() {
	c.codes.pack()
	c.codes.filling, c.dictionary.slots = nil, nil
}

// Name is the heading as --column would take it.
func (c *Column) Name() string { return cmp.Or(c.Heading.String(), "#"+strconv.Itoa(c.Index+1)) }

// Rows returns the number of cells.
func (c *Column) Rows() int { return c.rows }

// Code returns the code of a row's cell.
func (c *Column) Code(row int) Code { return c.codes.at(row) }

// Cell returns a row's cell.
func (c *Column) Cell(row int) *table.Cell { return new(c.decode(c.Code(row))) }

func (c *Column) decode(code Code) table.Cell {
	switch {
	case !code.IsDigits():
		return c.dictionary.cell(int(code >> 1))
	case code < Code(powersOfTen[exactDigits])<<1:
		return table.Float(float64(code.Number()))
	}
	return table.Raw(code.Append(nil))
}

// Text returns a row's cell as the file spelt it.
func (c *Column) Text(row int) string { return c.Cell(row).String() }

// Append adds a row's cell to text.
func (c *Column) Append(text []byte, row int) []byte {
	if code := c.Code(row); code.IsDigits() {
		return code.Append(text)
	}
	return append(text, c.Cell(row).Bytes()...)
}

// Quote writes a row's cell for a message.
func (c *Column) Quote(row int) string { return fmt.Sprintf("%q", words.Clip(c.Text(row), 60)) }

// Missing reports whether a row's cell is blank, or a word such as NA.
func (c *Column) Missing(row int) bool { return !c.Code(row).IsDigits() && c.Cell(row).Missing() }

// Values returns the column's different cells, in the order of their first rows.
func (c *Column) Values() []Value { return c.values() }

func (c *Column) countValues() []Value {
	var values []Value
	// By code, the value's place plus one. Most codes are small.
	small, large := make([]int32, min(4*c.rows, 1<<16)), map[Code]int32{}
	for row := range c.rows {
		code := c.Code(row)
		var place int32
		isSmall := code < Code(len(small))
		if isSmall {
			place = small[code]
		} else {
			place = large[code]
		}
		if place == 0 {
			values = append(values, Value{Row: row})
			place = int32(len(values))
			if isSmall {
				small[code] = place
			} else {
				large[code] = place
			}
		}
		values[place-1].Rows++
	}
	return values
}

// HasAtMost reports whether the column has no more than n different cells.
// Unlike Values, it gives up early on a column of identifiers.
func (c *Column) HasAtMost(n int) bool {
	seen := map[Code]bool{}
	for row := 0; row < c.rows && len(seen) <= n; row++ {
		if code := c.Code(row); row == 0 || code != c.Code(row-1) {
			seen[code] = true
		}
	}
	return len(seen) <= n
}

// Texts yields each different cell that is neither digits alone nor blank, with its code.
func (c *Column) Texts() iter.Seq2[Code, *table.Cell] {
	return func(yield func(Code, *table.Cell) bool) {
		for place := 1; place < len(c.dictionary.ends); place++ {
			if !yield(Code(place)<<1|1, new(c.dictionary.cell(place))) {
				return
			}
		}
	}
}

// AllDigits reports whether every cell is digits alone.
func (c *Column) AllDigits() bool { return !c.codes.hasText }

// Equal reports whether two columns spell every row alike.
func Equal(a, b *Column) bool {
	for row := range a.rows {
		x, y := a.Code(row), b.Code(row)
		if x.IsDigits() && x != y || !x.IsDigits() && a.Text(row) != b.Text(row) {
			return false
		}
	}
	return true
}

// Memo returns a function that gives work's result for a row, and does the work
// once for each different cell of the column. It is not safe for concurrent use.
func Memo[T any](c *Column, work func(row int) T) func(row int) T {
	results := map[Code]T{}
	var last T
	lastCode := Code(math.MaxUint64)
	return func(row int) T {
		if code := c.Code(row); code != lastCode {
			result, known := results[code]
			if !known {
				result = work(row)
				results[code] = result
			}
			last, lastCode = result, code
		}
		return last
	}
}
