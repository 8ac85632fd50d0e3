// Package frame holds a table in memory, a column at a time, so that a reader
// can judge each column by all of its rows. A Frame never changes once it is built.
package frame

import (
	"slices"
	"sort"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// Frame is a table's columns, and where in the file each row was.
type Frame struct {
	Columns []*Column
	Rows    int

	runs    []run
	weights []int32 // nil if every row stands for one row of the file
}

// run is a row from which the lines count up by one.
type run struct{ row, line int }

// Line returns the line, or the record, on which a row began.
func (f *Frame) Line(row int) int {
	r := f.runs[sort.Search(len(f.runs), func(i int) bool { return f.runs[i].row > row })-1]
	return r.line + row - r.row
}

// Weight returns how many rows of the file a row was made from.
func (f *Frame) Weight(row int) int {
	if f.weights == nil {
		return 1
	}
	return int(f.weights[row])
}

// Weights adds up the Weight of some rows.
func (f *Frame) Weights(rows []int32) int {
	if f.weights == nil {
		return len(rows)
	}
	return lists.Sum(rows, func(row int32) int { return int(f.weights[row]) })
}

// Headings returns the columns' headings.
func (f *Frame) Headings() []table.Column {
	return lists.Map(f.Columns, func(c *Column) table.Column { return c.Heading })
}

// Others returns the columns that are not among these.
func (f *Frame) Others(known []*Column) []*Column {
	return lists.Without(f.Columns, func(c *Column) bool { return slices.Contains(known, c) })
}

// Subset returns a frame of these rows alone.
func (f *Frame) Subset(rows []int) *Frame {
	b := NewBuilder(f.Headings())
	cells := make([]table.Cell, len(f.Columns))
	for _, row := range rows {
		for i, c := range f.Columns {
			cells[i] = *c.Cell(row)
		}
		b.Add(cells, f.Line(row), f.Weight(row))
	}
	return b.Frame()
}

// Builder gathers rows into a Frame.
type Builder struct {
	frame    Frame
	nextLine int
}

// NewBuilder starts a frame with these headings.
func NewBuilder(headings []table.Column) *Builder {
	columns := lists.Times(len(headings), func(i int) *Column { return newColumn(headings[i], i) })
	return &Builder{frame: Frame{Columns: columns}}
}

// Add copies a row, which was made from weight rows of the file, the first on line.
func (b *Builder) Add(cells []table.Cell, line, weight int) {
	f := &b.frame
	for i, c := range f.Columns {
		c.add(&cells[i])
	}
	if line != b.nextLine || f.Rows == 0 {
		f.runs = append(f.runs, run{f.Rows, line})
	}
	if weight != 1 && f.weights == nil {
		f.weights = slices.Repeat([]int32{1}, f.Rows)
	}
	if f.weights != nil {
		f.weights = append(f.weights, int32(weight))
	}
	f.Rows++
	b.nextLine = line + 1
}

// Rows returns how many rows have been added.
func (b *Builder) Rows() int { return b.frame.Rows }

// Frame ends the building.
func (b *Builder) Frame() *Frame {
	for _, c := range b.frame.Columns {
		c.seal()
	}
	return &b.frame
}

// Derive makes a column that belongs to no frame, such as two others joined.
func Derive(heading string, rows int, text func(row int) string) *Column {
	c := newColumn(table.Column{Name: heading}, -1)
	for row := range rows {
		c.add(new(table.Raw([]byte(text(row)))))
	}
	c.seal()
	return c
}
