package solve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

const shownErrors = 25

// rows is a table whose columns are found by their exact names.
type rows struct {
	*table.Reader
	mark   byte
	errs   []error
	faults int
}

func normal(heading string) string {
	return strings.NewReplacer(" ", "", "_", "", "β", "beta", "₀", "0").Replace(strings.ToLower(heading))
}

// openRows finds each of names, or −1, and the decimal mark of those columns.
func openRows(ctx context.Context, path string, stdin io.Reader, names ...string) (*rows, []int, error) {
	isHeader := func(cell string) bool { return slices.Contains(names, normal(cell)) }
	reader, err := table.Open(ctx, path, table.Options{Stdin: stdin, IsHeader: isHeader})
	if err != nil {
		return nil, nil, err
	}
	r, columns := &rows{Reader: reader, mark: '.'}, slices.Repeat([]int{-1}, len(names))
	votes, sample := 0, reader.Sample()
	for i, c := range reader.Columns() {
		role := slices.Index(names, normal(c.Name))
		if role < 0 {
			continue
		}
		if columns[role] >= 0 {
			reader.Close()
			return nil, nil, r.errorf("two columns are named %s", names[role])
		}
		columns[role] = i
		for _, row := range sample {
			// In a coefficient or a share, 6,826 is no thousand.
			if mark, sure := row[i].Mark(); mark != 0 && (sure || !isCount(names[role])) {
				votes += int(mark) - int('.'+',')/2
			}
		}
	}
	if votes < 0 {
		r.mark = ','
	}
	return r, columns, nil
}

func isCount(name string) bool {
	return name == "seats" || strings.HasSuffix(name, "vap") || name == "weight"
}

func (r *rows) errorf(format string, args ...any) error {
	return &table.Error{File: r.Name(), Err: fmt.Errorf(format, args...)}
}

// number reads a cell into value, unless the column is absent or, where that is
// allowed, the cell is blank.
func (r *rows) number(row []table.Cell, column int, value *float64, optional bool) error {
	if column < 0 || optional && row[column].Blank() {
		return nil
	}
	cell, name := &row[column], r.Columns()[column].Name
	n, percent, ok := cell.Number(r.mark)
	if ok && (n >= 1000 || n <= -1000) && !isCount(normal(name)) {
		mark, _ := cell.Mark()
		ok = mark == 0 || mark == r.mark
	}
	if !ok {
		text := words.Clip(cell.String(), 60)
		err := fmt.Errorf("%q is not a finite number with the decimal mark '%c'", text, r.mark)
		return &table.Error{File: r.Name(), Line: r.Line(), Column: name, Err: err}
	}
	*value = n
	if percent {
		*value = words.FromPercent(n)
	}
	return nil
}

func (r *rows) fail(line int, err error) {
	r.faults++
	if r.faults > shownErrors {
		return
	}
	if _, located := errors.AsType[*table.Error](err); !located {
		err = &table.Error{File: r.Name(), Line: line, Err: err}
	}
	r.errs = append(r.errs, err)
}

func (r *rows) failure() error {
	if r.faults > shownErrors {
		return errors.Join(append(r.errs, r.errorf("and %s", words.Count(r.faults-shownErrors, "more error")))...)
	}
	return errors.Join(r.errs...)
}
