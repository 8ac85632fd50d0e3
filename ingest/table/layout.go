package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
)

// layout says where the data starts in a grid of cells, and what its columns are.
type layout struct {
	columns  []Column
	start    int      // the first data row of the sample
	headers  [][]Cell // the header rows, to recognise them when repeated
	named    int      // columns up to the last with a name
	rawWidth int      // cells in the header, trailing blanks included
	full     bool     // rows have all their cells, so a short one has lost some
	title    []string
	notices  []string
}

// findLayout examines the first rows. text is nil for a workbook, where a
// cell's column is never in doubt.
func findLayout(rows []record, text *delimited, isHeader func(string) bool) layout {
	g := newGrid(rows, isHeader)
	var l layout
	top, found := g.findHeader()
	l.start = top
	if found {
		top, l.start = g.spanHeader(top, text != nil)
		for _, rec := range rows[top:l.start] {
			l.headers = append(l.headers, rec.cells)
			l.rawWidth = max(l.rawWidth, len(rec.cells))
		}
		l.columns = joinHeaders(l.headers, l.rawWidth)
	}
	if top > 0 && !found {
		l.title = lists.Map(rows[top-1].cells, func(c Cell) string { return c.String() })
	}
	if top > 0 {
		l.notices = append(l.notices, fmt.Sprintf("skipped the title above line %d", rows[top].line))
	}
	if len(l.headers) > 1 {
		l.notices = append(l.notices, fmt.Sprintf("lines %d to %d are the header",
			rows[top].line, rows[l.start-1].line))
	}

	body := rows[l.start:]
	usualWidth := median(body, func(row []Cell) int { return len(row) })
	if !found {
		l.rawWidth = usualWidth
		l.notices = append(l.notices, "the table has no header")
	}
	if found && text != nil && hasRowNumbers(body, l.rawWidth) {
		l.columns, l.rawWidth = slices.Insert(l.columns, 0, Column{}), l.rawWidth+1
	}
	for i, c := range l.columns {
		if c.Name != "" {
			l.named = i + 1
		}
	}
	width := l.named
	for _, rec := range body {
		for i := width; i < len(rec.cells) && (text == nil || i < l.rawWidth); i++ {
			if !rec.cells[i].Blank() {
				width = i + 1
			}
		}
	}
	l.columns = append(l.columns, make([]Column, width)...)[:width]
	if !found {
		l.named = width
	}
	if text == nil {
		l.rawWidth = maxColumns
	} else {
		l.full = text.separator == ' ' || usualWidth >= width
	}
	return l
}

// fit checks a row's length. Extra cells mean that an unquoted separator, as
// in 1,234, has shifted the values to its right.
func (l *layout) fit(row []Cell) error {
	switch width := len(l.columns); {
	case len(row) > l.rawWidth && filled(row[l.named:]) > 0:
		return fmt.Errorf("%w: it has %d cells, not %d; a value that holds the separator needs quotes",
			ErrRowLength, len(row), width)
	case len(row) < width && l.full:
		return fmt.Errorf("%w: it has %d cells, not %d", ErrRowLength, len(row), width)
	}
	return nil
}

func (l *layout) repeats(row []Cell) bool {
	return slices.ContainsFunc(l.headers, func(header []Cell) bool {
		return len(row) == len(header) && bytes.Equal(row[0].text, header[0].text) &&
			slices.EqualFunc(row, header, func(a, b Cell) bool { return bytes.Equal(a.text, b.text) })
	})
}

// joinHeaders names each column by its lowest heading, in the group of those
// above. A blank above a heading continues the merged cell to its left.
func joinHeaders(headers [][]Cell, width int) []Column {
	columns, spread := make([]Column, width), make([]string, len(headers))
	for i := range columns {
		lowest, name := 0, ""
		for level, row := range headers {
			if i >= len(row) {
				continue
			}
			text := strings.Join(strings.Fields(string(row[i].text)), " ")
			if text == "" || text == name {
				continue
			}
			lowest, name = level, text
			if text != spread[level] {
				clear(spread[level:])
				spread[level] = text
			}
		}
		clear(spread[lowest:])
		groups := lists.Filter(spread, func(text string) bool { return text != "" })
		columns[i] = Column{Group: strings.Join(groups, " / "), Name: name}
	}
	return columns
}

func median(rows []record, measure func([]Cell) int) int {
	if len(rows) == 0 {
		return 0
	}
	values := lists.Map(rows, func(rec record) int { return measure(rec.cells) })
	slices.Sort(values)
	return values[len(values)/2]
}
