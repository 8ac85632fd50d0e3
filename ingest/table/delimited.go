package table

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// delimited splits text into rows. encoding/csv cannot serve: it takes neither
// a lone CR nor runs of spaces, and with LazyQuotes one stray quote silently
// swallows the rows below it.
type delimited struct {
	r          io.Reader
	separator  byte // ' ' stands for any run of spaces and tabs
	buffer     []byte
	rest       []byte // the part of buffer not yet parsed
	eof        bool
	line       int // lines consumed
	width      int // cells in the previous row
	cells      []Cell
	stops      [256]bool // bytes that interrupt the scan of a plain cell
	legacyLine int       // the first line that was not UTF-8
}

func newDelimited(r io.Reader, separator byte) *delimited {
	d := &delimited{r: r, separator: separator, buffer: make([]byte, 1<<18)}
	for b := range d.stops {
		d.stops[b] = b <= ' ' || b >= utf8.RuneSelf || b == '"' || b == int(separator)
	}
	return d
}

func (d *delimited) next() ([]Cell, int, error) {
	line := d.line + 1
	for len(d.rest) > 0 || !d.eof {
		size, breaks := d.parseRow(d.rest)
		if size == 0 && len(d.cells) <= maxColumns {
			if err := d.fill(); err != nil {
				return nil, line, err
			}
			continue
		}
		if size > maxCellBytes && slices.ContainsFunc(d.cells, isTooLong) {
			return nil, line, errCellSize
		}
		d.rest, d.line, d.width = d.rest[size:], line+breaks, len(d.cells)
		return d.cells, line, nil
	}
	return nil, line, io.EOF
}

func isTooLong(c Cell) bool { return len(c.text) > maxCellBytes }

func (d *delimited) fill() error {
	if len(d.rest) == len(d.buffer) {
		if len(d.buffer) >= maxRowBytes {
			return errCellSize
		}
		d.buffer = make([]byte, 2*len(d.buffer))
	}
	n := copy(d.buffer, d.rest)
	for n < len(d.buffer) && !d.eof {
		read, err := d.r.Read(d.buffer[n:])
		d.eof = errors.Is(err, io.EOF)
		if err != nil && !d.eof {
			return err
		}
		n += read
	}
	d.rest = d.buffer[:n]
	return nil
}

// parseRow fills d.cells from the row at the start of text. It returns the
// bytes used, which are 0 if text ends too soon, and the line breaks inside cells.
func (d *delimited) parseRow(text []byte) (size, breaks int) {
	if size := d.parsePlainRow(text); size > 0 {
		return size, 0
	}
	d.cells = d.cells[:0]
	for i := 0; len(d.cells) <= maxColumns; i++ {
		start := i
		for i < len(text) && !d.stops[text[i]] {
			i++
		}
		cell := text[start:i]
		if i < len(text) && !d.ends(text[i]) || d.separator == ' ' {
			var inside int
			cell, i, inside = d.parseCell(text, start)
			breaks += inside
		}
		if i+1 >= len(text) && !d.eof { // one more byte shows whether LF follows CR
			return 0, 0
		}
		d.cells = append(d.cells, Cell{text: cell})
		switch {
		case i == len(text):
			return i, breaks
		case text[i] == '\r' && i+1 < len(text) && text[i+1] == '\n':
			return i + 2, breaks
		case text[i] == '\n' || text[i] == '\r':
			return i + 1, breaks
		}
	}
	return 0, 0
}

// parsePlainRow is parseRow for the usual row, which is no wider than the last,
// and has no quote, space or accent. It returns 0 for any other.
func (d *delimited) parsePlainRow(text []byte) (size int) {
	cells, stops, separator := d.cells, &d.stops, d.separator
	start, column := 0, 0
	for i, b := range text {
		if !stops[b] {
			continue
		}
		if column == len(cells) || separator == ' ' {
			return 0
		}
		cells[column].text = text[start:i]
		start, column = i+1, column+1
		switch {
		case b == separator:
		case b == '\n':
			d.cells = cells[:column]
			return start
		case b == '\r' && start < len(text) && text[start] == '\n':
			d.cells = cells[:column]
			return start + 1
		default:
			return 0
		}
	}
	return 0
}

func (d *delimited) ends(b byte) bool {
	return b == d.separator || b == '\n' || b == '\r' || b == '\t' && d.separator == ' '
}

func (d *delimited) skipSpace(text []byte, i int) int {
	for i < len(text) && (text[i] == ' ' || text[i] == '\t' && d.separator != '\t') {
		i++
	}
	return i
}

// parseCell is the slow path, for a cell with quotes, spaces or accents. It
// returns the position of the byte that ends the cell.
func (d *delimited) parseCell(text []byte, start int) (cell []byte, end, breaks int) {
	start = d.skipSpace(text, start)
	quoted := false
	if start < len(text) && text[start] == '"' {
		cell, end, breaks, quoted = d.parseQuoted(text, start)
	}
	if !quoted {
		for end = start; end < len(text) && !d.ends(text[end]); {
			end++
		}
		cell = text[start:end]
		if bytes.Count(cell, []byte(`"`)) == 1 {
			cell = bytes.Trim(cell, `"`)
		}
	}
	if d.separator == ' ' {
		if after := d.skipSpace(text, end); after == len(text) || text[after] == '\n' || text[after] == '\r' {
			end = after
		}
	}
	if !utf8.Valid(cell) && (end < len(text) || d.eof) {
		cell, _ = charmap.Windows1252.NewDecoder().Bytes(cell) // every byte has a meaning
		if d.legacyLine == 0 {
			d.legacyLine = d.line + 1
		}
	}
	return trim(cell), end, breaks
}

// parseQuoted reads the cell whose quote is at text[open], unless that quote
// turns out to be a stray one.
func (d *delimited) parseQuoted(text []byte, open int) (cell []byte, end, breaks int, ok bool) {
	lone := 0
	for i := open + 1; i < len(text); i++ {
		switch b := text[i]; {
		case b == '"' && i+1 < len(text) && text[i+1] == '"' && (text[i-1] != '\\' || lone%2 == 0):
			i++
		case b == '"':
			end = i + 1
			if d.separator != ' ' {
				end = d.skipSpace(text, end)
			}
			if end == len(text) || d.ends(text[end]) {
				if breaks > 0 && d.looksLikeRows(text[open:i], breaks) {
					return nil, 0, 0, false
				}
				return unescape(text[open+1 : i]), end, breaks, true
			}
			lone++
			if breaks > 0 {
				return nil, 0, 0, false
			}
		case b == '\n' || b == '\r':
			if lone > 0 || i-open > maxCellBytes {
				return nil, 0, 0, false
			}
			if b == '\r' || text[i-1] != '\r' {
				breaks++
			}
		case b == d.separator && lone%2 == 1:
			return nil, 0, 0, false
		}
	}
	return nil, len(text), 0, !d.eof
}

// looksLikeRows recognises what two stray quotes in one column enclose: the rest
// of this row and whole rows after it, with no space after a separator as in prose.
func (d *delimited) looksLikeRows(text []byte, breaks int) bool {
	separator, firstLine := []byte{d.separator}, text[:bytes.IndexAny(text, "\r\n")]
	return d.width > 1 && bytes.Count(text, separator) == breaks*(d.width-1) &&
		bytes.Count(firstLine, separator) == d.width-1-len(d.cells) &&
		!bytes.Contains(text, []byte{d.separator, ' '})
}

func unescape(cell []byte) []byte {
	if bytes.IndexByte(cell, '"') < 0 {
		return cell
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`)), []byte(`\"`), []byte(`"`))
}
