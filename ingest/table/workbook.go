package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/seatbound/seatbound/ingest/internal/container"
	"github.com/seatbound/seatbound/internal/words"
)

// mergeLimit is the largest workbook whose merged cells are looked up, which
// takes parsing the whole sheet at once.
const mergeLimit = 4 << 20

type sheet struct {
	rows   *excelize.Rows
	line   int
	cells  []Cell
	merges []merge
	// special holds, by row, the cells whose stored text is not their meaning.
	special map[int][]placedCell
	texts   map[int][]int16
}

// merge is a cell that spans the rows below it too.
type merge struct {
	column, top, bottom int
	value               Cell
}

func (in *input) openWorkbook(archive *container.Archive) error {
	options := excelize.Options{RawCellValue: true, UnzipSizeLimit: maxWorkbookBytes}
	book, err := excelize.OpenReader(archive.Packed, options)
	if err != nil {
		return fmt.Errorf("cannot open the workbook: %w", err)
	}
	in.OnClose(book.Close)
	name, err := in.pickSheet(book)
	if err != nil {
		return err
	}
	s := &sheet{texts: map[int][]int16{}}
	if s.special, err = specialCells(archive.FS, book, name, s.texts); err != nil {
		return fmt.Errorf("cannot read the sheet %q: %w", name, err)
	}
	if s.rows, err = book.Rows(name); err != nil {
		return err
	}
	in.OnClose(s.rows.Close)
	in.source, in.layers = s, append(in.layers, "workbook")
	if book.SheetCount > 1 {
		in.notices = append(in.notices, fmt.Sprintf("read the sheet %q", name))
	}
	if archive.Packed.Size() > mergeLimit {
		return nil
	}
	merged, err := book.GetMergeCells(name, true)
	for _, m := range merged {
		left, top, err1 := excelize.CellNameToCoordinates(m.GetStartAxis())
		_, bottom, err2 := excelize.CellNameToCoordinates(m.GetEndAxis())
		if err1 == nil && err2 == nil && bottom > top {
			s.merges = append(s.merges, merge{column: left - 1, top: top, bottom: bottom})
		}
	}
	return err
}

// pickSheet takes the sheet asked for, or the only one with a table in it.
func (in *input) pickSheet(book *excelize.File) (string, error) {
	names := book.GetSheetList()
	if in.Part != "" {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, in.Part) }); i >= 0 {
			return names[i], nil
		}
		return "", fmt.Errorf("there is no sheet %q; there are %s", in.Part, words.List(names, 20))
	}
	var byMerit [4][]string // empty, notes, a table, a table with known names
	for _, name := range names {
		rows, err := book.Rows(name)
		if err != nil {
			continue // a chart
		}
		s, merit := &sheet{rows: rows}, 0
		for range 4 * headerSearchRows {
			row, _, err := s.next()
			if err != nil {
				break
			}
			merit = max(merit, min(filled(row), 2))
			if known(row, in.isHeader) >= 2 {
				merit = 3
			}
		}
		byMerit[merit] = append(byMerit[merit], name)
		if err := rows.Close(); err != nil {
			return "", err
		}
	}
	for _, tables := range slices.Backward(byMerit[1:]) {
		if len(tables) == 1 {
			return tables[0], nil
		} else if len(tables) > 1 {
			return "", severalTables("sheet", tables)
		}
	}
	return "", errors.New("the workbook is empty")
}

func (s *sheet) next() ([]Cell, int, error) {
	s.line++
	var values []string
	err := container.Guard(func() (err error) {
		if !s.rows.Next() {
			return cmp.Or(s.rows.Error(), io.EOF)
		}
		values, err = s.rows.Columns(excelize.Options{RawCellValue: true})
		return err
	})
	s.cells = s.cells[:0]
	for column, value := range values {
		if len(value) > maxCellBytes {
			return nil, s.line, errCellSize
		}
		// A stored number has no notation, so its point is a decimal point.
		cell := Text(value)
		if strings.Contains(value, ".") && !slices.Contains(s.texts[s.line], int16(column)) {
			if number, err := strconv.ParseFloat(value, 64); err == nil && number != math.Trunc(number) {
				cell = Float(number)
			}
		}
		s.cells = append(s.cells, cell)
	}
	for _, c := range s.special[s.line] {
		s.set(c.column, c.value)
	}
	for i := range s.merges {
		m := &s.merges[i]
		if s.line == m.top && m.column < len(s.cells) {
			m.value = s.cells[m.column]
		} else if s.line > m.top && s.line <= m.bottom && len(values) > 0 {
			s.set(m.column, m.value)
		}
	}
	return s.cells, s.line, err
}

func (s *sheet) set(column int, value Cell) {
	s.cells = append(s.cells, make([]Cell, max(column+1-len(s.cells), 0))...)
	s.cells[column] = value
}
