// Package ledger keeps the account of one file: what became of each row, what
// was wrong with it, and what the user must be told.
package ledger

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	shownErrors = 25 // for each file; the rest are counted
	shownLines  = 10 // for each reason to leave rows out
	// ShownKeys is how many items a message lists.
	ShownKeys = 12
)

// Reasons to leave a row out, where several readers share them.
const (
	Total      = "total or summary"
	Unassigned = "unassigned or ZZ"
	Delegate   = "non-voting delegate"
)

// Ledger is one file's account. It is not safe for concurrent use.
type Ledger struct {
	// Plan names the plan that the warnings are about, if the file holds just one.
	Plan string
	// States are those that a file in a folder is about.
	States []string

	input   district.Input
	noticed map[string]bool
	notes   note.List
	errs    []*table.Error
	faults  int
}

// New returns the empty account of a file that is yet to be read.
func New(kind district.Kind, path string) *Ledger {
	return &Ledger{input: district.Input{Kind: kind, Path: path}, noticed: map[string]bool{}}
}

// Name is the file as messages give it.
func (l *Ledger) Name() string {
	if l.input.Path == "-" {
		return "standard input"
	}
	return l.input.Path
}

// Read records what the table reader found, once it has reached the end.
func (l *Ledger) Read(s table.Summary) {
	l.input.SHA256, l.input.Format = s.SHA256, s.Format
	l.input.Notices = append(s.Notices, l.input.Notices...)
	l.input.RowsRead = s.Rows + s.BlankRows + s.RepeatedHeaders
	l.Leave("blank", 0, s.BlankRows)
	l.Leave("repeated header", 0, s.RepeatedHeaders)
}

// Use counts rows that went into the result.
func (l *Ledger) Use(rows int) { l.input.RowsUsed += rows }

// Leave counts rows that were left out, the first of them on line, which may be 0.
func (l *Ledger) Leave(reason string, line, rows int) {
	if rows == 0 {
		return
	}
	i := slices.IndexFunc(l.input.LeftOut, func(out district.LeftOut) bool { return out.Reason == reason })
	if i < 0 {
		i = len(l.input.LeftOut)
		l.input.LeftOut = append(l.input.LeftOut, district.LeftOut{Reason: reason})
	}
	out := &l.input.LeftOut[i]
	out.Rows += rows
	l.input.RowsLeftOut += rows
	if line > 0 && len(out.Lines) < shownLines {
		out.Lines = append(out.Lines, line)
	}
}

// Role records that a column serves a role.
func (l *Ledger) Role(role, header string) {
	if c := (district.Column{Role: role, Header: header}); !slices.Contains(l.input.Columns, c) {
		l.input.Columns = append(l.input.Columns, c)
	}
}

// Units records a state's totals, for a file of units.
func (l *Ledger) Units(units district.Units) { l.input.Units = append(l.input.Units, units) }

// Notice says, once, how the file was understood.
func (l *Ledger) Notice(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !l.noticed[text] {
		l.noticed[text] = true
		l.input.Notices = append(l.input.Notices, text)
	}
}

// Warn says, once, something that bears on the results.
func (l *Ledger) Warn(format string, args ...any) { l.Advise(fmt.Sprintf(format, args...), "") }

// Advise is Warn, with what the operator can do about it.
func (l *Ledger) Advise(fact, advice string) {
	n := district.Note{Kind: district.AboutData, File: filepath.Base(l.Name()), Fact: fact, Advice: advice}
	if !l.noticed[n.String()] {
		l.noticed[n.String()] = true
		l.notes = append(l.notes, n)
	}
}

// Fail records a fault. The line may be 0 and the column "".
func (l *Ledger) Fail(line int, column, format string, args ...any) {
	l.faults++
	if l.faults <= shownErrors {
		err := fmt.Errorf(format, args...)
		l.errs = append(l.errs, &table.Error{File: l.Name(), Line: line, Column: column, Err: err})
	}
}

// Faults returns how many faults have been recorded.
func (l *Ledger) Faults() int { return l.faults }

// Err returns the faults in the order of their lines, or nil.
func (l *Ledger) Err() error {
	slices.SortStableFunc(l.errs, func(a, b *table.Error) int { return compareLines(a.Line, b.Line) })
	errs := lists.Map(l.errs, func(err *table.Error) error { return err })
	if l.faults > shownErrors {
		errs = append(errs, l.Errorf("and %s", words.Count(l.faults-shownErrors, "more error")))
	}
	return errors.Join(errs...)
}

// compareLines puts 0, which stands for the whole file, last.
func compareLines(a, b int) int { return cmp.Compare(cmp.Or(a, math.MaxInt), cmp.Or(b, math.MaxInt)) }

// Errorf returns an error about the whole file, without recording it.
func (l *Ledger) Errorf(format string, args ...any) error {
	return &table.Error{File: l.Name(), Err: fmt.Errorf(format, args...)}
}

// Close returns the account and the warnings.
func (l *Ledger) Close() (district.Input, note.List) {
	l.input.States = l.States
	in := l.input
	in.Notices = append([]string{}, in.Notices...)
	in.LeftOut = append([]district.LeftOut{}, in.LeftOut...)
	firstLine := func(out district.LeftOut) int {
		if len(out.Lines) == 0 {
			return 0
		}
		return slices.Min(out.Lines)
	}
	slices.SortStableFunc(in.LeftOut, func(a, b district.LeftOut) int {
		return compareLines(firstLine(a), firstLine(b))
	})
	for i := range l.notes {
		l.notes[i].Plan = l.Plan
	}
	return in, l.notes
}
