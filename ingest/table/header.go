package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

const (
	headerSearchRows = 50 // how far down a header may stand, blank rows apart
	maxHeaderRows    = 3
)

// layout says where the data starts in a grid of cells, and what its columns are.
type layout struct {
	columns  []Column
	start    int      // the first data row of the sample
	headers  [][]Cell // the header rows, to recognise them when repeated
	named    int      // columns up to the last with a name
	rawWidth int      // cells in the header, trailing blanks included
	full     bool     // rows have all their cells, so a short one has lost some
	notices  []string
}

// grid is the sample of a table whose header is not yet known.
type grid struct {
	rows     []record
	isHeader func(string) bool
	typical  int    // filled cells in a typical row
	numeric  []bool // by column
}

// findLayout examines the first rows. text is nil for a workbook, where a
// cell's column is never in doubt.
func findLayout(rows []record, text *delimited, isHeader func(string) bool) layout {
	g := newGrid(rows, isHeader)
	var l layout
	top, found := g.findHeader()
	if l.start = top; found {
		top, l.start = g.spanHeader(top, text != nil)
		for _, rec := range rows[top:l.start] {
			l.headers = append(l.headers, rec.cells)
			l.rawWidth = max(l.rawWidth, len(rec.cells))
		}
		l.columns = joinHeaders(l.headers, l.rawWidth)
	}
	if top > 0 {
		l.notices = append(l.notices, fmt.Sprintf("skipped the title above line %d", rows[top].line))
	}
	if len(l.headers) > 1 {
		l.notices = append(l.notices, fmt.Sprintf("lines %d to %d are the header", rows[top].line, rows[l.start-1].line))
	}

	body := rows[l.start:]
	if !found {
		l.rawWidth = median(body, func(row []Cell) int { return len(row) })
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
		l.full = text.separator == ' ' || median(body, func(row []Cell) int { return len(row) }) >= width
	}
	return l
}

// fit checks a row's length. Extra cells mean that an unquoted separator, as
// in 1,234, has shifted the values to its right.
func (l *layout) fit(row []Cell) error {
	switch width := len(l.columns); {
	case len(row) > l.rawWidth && filled(row[l.named:]) > 0:
		return fmt.Errorf("%w: it has %d cells, not %d; a value that holds the separator needs quotes", ErrRowLength, len(row), width)
	case len(row) < width && l.full:
		return fmt.Errorf("%w: it has %d cells, not %d", ErrRowLength, len(row), width)
	}
	return nil
}

func (l *layout) repeats(row []Cell) bool {
	for _, header := range l.headers {
		if len(row) == len(header) && bytes.Equal(row[0].text, header[0].text) &&
			slices.EqualFunc(row, header, func(a, b Cell) bool { return bytes.Equal(a.text, b.text) }) {
			return true
		}
	}
	return false
}

func newGrid(rows []record, isHeader func(string) bool) *grid {
	g := &grid{rows: rows, isHeader: isHeader, typical: median(rows, filled)}
	if wide := slices.DeleteFunc(slices.Clone(rows), func(r record) bool { return filled(r.cells) < 2 }); len(wide) > 1 {
		rows, g.typical = wide, median(wide, filled) // titles and footnotes may outnumber a short table's rows
	}
	var balance []int
	for _, rec := range rows[len(rows)/2:] {
		for i := range rec.cells {
			if i == len(balance) {
				balance = append(balance, 0)
			}
			if cell := &rec.cells[i]; cell.isNumber() {
				balance[i]++
			} else if !cell.Missing() {
				balance[i]--
			}
		}
	}
	for _, b := range balance {
		g.numeric = append(g.numeric, b > 0)
	}
	return g
}

// findHeader returns the header's row or, if there is none, the first data row.
func (g *grid) findHeader() (row int, found bool) {
	hasNumbers := slices.Contains(g.numeric, true)
	firstData, best, bestScore := -1, -1, []int{0, 0}
	for i, rec := range g.rows[:min(len(g.rows), headerSearchRows)] {
		names, size := known(rec.cells, g.isHeader), filled(rec.cells)
		if size < min(g.typical, 2) {
			continue
		}
		data := g.isData(i)
		if !hasNumbers { // only its names or its place can mark a header
			data = size >= g.typical && (best >= 0 && bestScore[1] >= size && names < 2 || names == 0 && g.isHeader != nil)
		}
		if data && firstData >= 0 {
			break
		}
		// One row that looks like data may yet be a title, or the years above a header.
		if score := []int{names, size}; data {
			firstData = i
		} else if (firstData < 0 || names >= 2) && (names > 0 || 2*size > g.typical && !g.recurs(i)) && slices.Compare(score, bestScore) > 0 {
			best, bestScore = i, score
		} else if firstData < 0 && best < 0 && size >= g.typical {
			firstData = i
		}
	}
	if best < 0 {
		return max(firstData, 0), false
	}
	return best, true
}

// tally counts a row's numbers and words in the numeric columns.
func (g *grid) tally(row int) (numbers int, text []Cell) {
	for i, cell := range g.rows[row].cells {
		switch {
		case i >= len(g.numeric) || !g.numeric[i] || cell.Missing():
		case cell.isNumber():
			numbers++
		default:
			text = append(text, cell)
		}
	}
	return numbers, text
}

func (g *grid) isData(row int) bool {
	numbers, text := g.tally(row)
	return numbers > 0 && known(text, g.isHeader) == 0 && (numbers >= len(text) || g.recurs(row)) && !g.numbersColumns(row)
}

// numbersColumns recognises the header 0,1,2,… or 1,2,3,… above fractions.
func (g *grid) numbersColumns(row int) bool {
	cells := g.rows[row].cells
	if len(cells) < 2 || row+1 == len(g.rows) || len(g.rows[row+1].cells) != len(cells) {
		return false
	}
	first, _ := cells[1].Plain()
	if n, ok := cells[0].Plain(); ok && n != first-1 || !ok && len(cells) == 2 {
		return false
	}
	whole := 0
	for i := 1; i < len(cells); i++ {
		if n, ok := cells[i].Plain(); !ok || first > 2 || n != first+float64(i-1) {
			return false
		}
		if _, ok := g.rows[row+1].cells[i].Plain(); ok {
			whole++
		}
	}
	return whole < len(cells)-1 && g.rows[row+1].cells[len(cells)-1].isNumber()
}

// recurs reports whether a word in the row appears again lower in its column,
// as values do and headings do not.
func (g *grid) recurs(row int) bool {
	cells := g.rows[row].cells
	self := layout{headers: [][]Cell{cells}}
	for _, rec := range g.rows[row+1:] {
		for i := range min(len(cells), len(rec.cells)) {
			if !cells[i].Blank() && bytes.Equal(cells[i].text, rec.cells[i].text) && !self.repeats(rec.cells) {
				return true
			}
		}
	}
	return false
}

// spanHeader returns the rows, from top up to end, of the header that has this row in it.
func (g *grid) spanHeader(row int, padded bool) (top, end int) {
	top, end = row, row+1
	if top > 0 && g.isUpper(top-1, padded) {
		top--
	}
	for end-top < maxHeaderRows && end < len(g.rows) && g.isLower(end) {
		end++
	}
	// Higher still, only a known name tells a heading from a title.
	if top > 0 && top < row && end-top < maxHeaderRows && g.isUpper(top-1, padded) && known(g.rows[top-1].cells[1:], g.isHeader) > 0 {
		top--
	}
	return top, end
}

// isUpper reports whether the row above the header groups its columns.
func (g *grid) isUpper(row int, padded bool) bool {
	upper, lower := g.rows[row], g.rows[row+1]
	if padded && len(upper.cells) < len(lower.cells) {
		return false
	}
	return filled(upper.cells[1:]) > 0 && (upper.line+1 == lower.line || filled(lower.cells) < len(lower.cells))
}

// isLower reports whether the row below the header is more of it.
func (g *grid) isLower(row int) bool {
	numbers, text := g.tally(row)
	upper := g.rows[row-1].cells
	return numbers == 0 && (len(text) > 1 || len(text) == 1 && filled(upper) < len(upper)-1) && !g.recurs(row)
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
			text := string(bytes.Join(bytes.Fields(row[i].text), []byte(" ")))
			if text == "" || text == name {
				continue
			}
			if lowest, name = level, text; text != spread[level] {
				clear(spread[level:])
				spread[level] = text
			}
		}
		clear(spread[lowest:])
		groups := slices.DeleteFunc(slices.Clone(spread), func(text string) bool { return text == "" })
		columns[i] = Column{Group: strings.Join(groups, " / "), Name: name}
	}
	return columns
}

// hasRowNumbers recognises R's write.table, which leaves its row numbers out of the header.
func hasRowNumbers(body []record, width int) bool {
	for i, rec := range body {
		if n, _ := rec.cells[0].Plain(); n != float64(i+1) || len(rec.cells) != width+1 || rec.cells[width].Blank() {
			return false
		}
	}
	return len(body) > 1
}

func known(row []Cell, isHeader func(string) bool) int {
	n := 0
	for i := range row {
		if isHeader != nil && len(row[i].text) < 200 && isHeader(row[i].String()) {
			n++
		}
	}
	return n
}

func median(rows []record, measure func([]Cell) int) int {
	if len(rows) == 0 {
		return 0
	}
	values := make([]int, len(rows))
	for i, rec := range rows {
		values[i] = measure(rec.cells)
	}
	slices.Sort(values)
	return values[len(values)/2]
}
