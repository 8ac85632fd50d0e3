package solve

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/words"
)

const blockRows = 4096

// block is a run of rows on its way from the reader to the solver.
type block struct {
	text []byte // the rows as CSV, without their values
	rows []batchRow
}

type batchRow struct {
	Problem
	line, end int // end is the row's end in text
	err       error
}

// Batch solves each row of a table, and writes the rows back as CSV with a last
// column, value. defaults supplies the columns that the table lacks, of which
// given names those that the user set. A row that cannot be solved keeps its
// place with a blank value, and is reported in the error.
func Batch(
	ctx context.Context, path string, stdin io.Reader,
	defaults Problem, given []string, out io.Writer, notice func(string),
) error {
	names := []string{"link", "beta", "beta0", "seats", "share", "min", "max", "value"}
	r, columns, err := openRows(ctx, path, stdin, names...)
	if err != nil {
		return err
	}
	defer r.Close()
	for i, name := range names[:7] {
		switch optional := name == "link" || name == "min" || name == "max"; {
		case columns[i] >= 0 && slices.Contains(given, name):
			notice(fmt.Sprintf("the column %s takes the place of --%[1]s", name))
		case columns[i] >= 0 || slices.Contains(given, name):
		case optional:
			notice(fmt.Sprintf("the table has no column %s, so every row takes the default of --%[1]s", name))
		default:
			return r.errorf("the table has no column %s: it needs link, beta, beta0, seats, share, min and max, "+
				"or flags for those it lacks", name)
		}
	}
	header := lists.Map(r.Columns(), func(c table.Column) table.Cell { return table.Text(c.Name) })
	if _, err := out.Write(append(appendRow(nil, header, columns[7], r.mark), "value\n"...)); err != nil {
		return err
	}

	// Two blocks go round: one is filled while the other is solved and written.
	full, empty, done := make(chan *block, 2), make(chan *block, 2), make(chan error, 1)
	empty <- &block{}
	empty <- &block{}
	go func() { done <- parallel.Guard(func() error { return r.solveBlocks(full, empty, out) }) }()
	var readErr error
	for readErr == nil {
		select {
		case b := <-empty:
			readErr = r.fill(b, columns, defaults)
			full <- b
		case err := <-done:
			return err
		}
	}
	close(full)
	if errors.Is(readErr, io.EOF) {
		readErr = nil
	}
	writeErr := <-done
	return errors.Join(r.failure(), readErr, writeErr)
}

func (r *rows) fill(b *block, columns []int, defaults Problem) error {
	b.text, b.rows = b.text[:0], b.rows[:0]
	for len(b.rows) < blockRows && len(b.text) < 1<<20 {
		row, err := r.Read()
		if err != nil && !errors.Is(err, table.ErrRowLength) {
			return err
		}
		p, seats := defaults, float64(defaults.Seats)
		if columns[0] >= 0 && !row[columns[0]].Blank() {
			p.Link = linkName(row[columns[0]].Bytes())
		}
		err = cmp.Or(err,
			r.number(row, columns[1], &p.Beta, false), r.number(row, columns[2], &p.Beta0, false),
			r.number(row, columns[3], &seats, false), r.number(row, columns[4], &p.Share, false),
			r.number(row, columns[5], &p.Min, true), r.number(row, columns[6], &p.Max, true))
		p.Seats = int(seats)
		if err == nil && (seats != math.Trunc(seats) || seats > 1<<53) {
			err = fmt.Errorf("seats must be a whole number up to 2^53, not %v", seats)
		}
		b.text = appendRow(b.text, row, columns[7], r.mark)
		b.rows = append(b.rows, batchRow{p, r.Line(), len(b.text), err})
	}
	return nil
}

// linkName spares an allocation for each row.
func linkName(text []byte) string {
	for _, name := range [...]string{"probit", "logit", "cauchit"} {
		if strings.EqualFold(string(text), name) {
			return name
		}
	}
	return words.Clip(string(text), 60)
}

// appendRow writes every cell but one, each followed by a comma. Decimal commas
// become points, to match the value.
func appendRow(text []byte, row []table.Cell, skip int, mark byte) []byte {
	for i := range row {
		if i == skip {
			continue
		}
		cell := row[i].Bytes()
		if len(cell) > 0 && (mark == ',' || cell[0] < '0' || cell[0] == '=' || cell[0] == '@') {
			if n, percent, ok := row[i].Number(mark); !ok {
				cell = []byte(words.SheetSafe(string(cell)))
			} else if mark == ',' && bytes.ContainsAny(cell, ",.") {
				cell = strconv.AppendFloat(nil, n, 'f', -1, 64)
				if percent {
					cell = append(cell, '%')
				}
			}
		}
		if slices.ContainsFunc(cell, needsQuotes) {
			text = append(append(append(text, '"'), bytes.ReplaceAll(cell, []byte(`"`), []byte(`""`))...), '"')
		} else {
			text = append(text, cell...)
		}
		text = append(text, ',')
	}
	return text
}

func needsQuotes(b byte) bool { return b <= ',' && (b == ',' || b == '"' || b == '\n' || b == '\r') }

func (r *rows) solveBlocks(full <-chan *block, empty chan<- *block, out io.Writer) error {
	var text []byte
	for b := range full {
		start := 0
		text = text[:0]
		for i := range b.rows {
			row := &b.rows[i]
			text, start = append(text, b.text[start:row.end]...), row.end
			if value, err := row.value(); err != nil {
				r.fail(row.line, err)
			} else {
				text = strconv.AppendFloat(text, value, 'g', -1, 64)
			}
			text = append(text, '\n')
		}
		if _, err := out.Write(text); err != nil {
			return err
		}
		empty <- b
	}
	return nil
}

func (row *batchRow) value() (float64, error) {
	if row.err != nil {
		return 0, row.err
	}
	solver, err := row.prepare()
	if err != nil {
		return 0, err
	}
	result, err := row.run(&solver)
	return result.Value, err
}
