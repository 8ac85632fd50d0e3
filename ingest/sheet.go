package ingest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/data"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	shownErrors   = 25      // for each file; the rest are counted
	countedErrors = 100_000 // reading stops here
	shownLines    = 10      // for each reason to leave rows out
	shownKeys     = 12      // in a message that lists keys
)

// Reasons to leave a row out, where several readers share them.
const (
	totalRow      = "total or summary"
	unassignedRow = "unassigned or ZZ"
	delegateRow   = "non-voting delegate"
)

// rowReader is a table.Reader, or a reshaping of one.
type rowReader interface {
	Read() ([]table.Cell, error)
	Line() int
}

// sheet is one file being read, and the account of its rows.
type sheet struct {
	job      *job
	siblings int // files of its kind, itself included
	bundled  bool
	input    Input
	warnings []string

	table   *table.Reader
	rows    rowReader
	columns []table.Column
	sample  [][]table.Cell
	needed  []int // columns to decode
	mark    byte  // the decimal mark, once some column has shown it
	weight  int   // source rows behind the current row

	line     int
	errs     []error
	faults   int
	finished bool // the file was read to its end
}

// read opens the file, hands it to work, and returns all the errors found.
func (s *sheet) read(work func() error) error {
	opts, path := table.Options{Stdin: s.job.opts.Stdin, IsHeader: s.isHeader}, s.input.Path
	if s.bundled {
		text, err := data.Files.ReadFile(string(s.input.Kind) + ".csv")
		if err != nil {
			return err
		}
		opts.Stdin, path = bytes.NewReader(text), "-"
	}
	r, err := table.Open(s.job.ctx, path, opts)
	if err != nil {
		return err
	}
	defer r.Close()
	s.table, s.rows, s.columns, s.sample, s.weight = r, r, r.Columns(), r.Sample(), 1
	if len(s.sample) == 0 { // every row is malformed, if there are any
		return s.each(func([]table.Cell) {})
	}
	if err := s.foldCVAP(); err != nil {
		return err
	}
	return work()
}

// each visits the rows, and completes the account of the file.
func (s *sheet) each(visit func(row []table.Cell)) error {
	if s.rows == rowReader(s.table) {
		s.table.Select(append(s.needed, 0))
	}
	for s.faults < countedErrors {
		row, err := s.rows.Read()
		s.line = s.rows.Line()
		switch {
		case err == nil && (len(row) == 1 || !row[1].Blank()):
			visit(row)
		case errors.Is(err, io.EOF):
			return s.finish()
		case err != nil && !errors.Is(err, table.ErrRowLength):
			return errors.Join(s.failure(), err)
		case isNote(row):
			s.leave("note")
		case err == nil:
			visit(row)
		case isTotal(row[0].String()):
			s.leave(totalRow)
		default:
			s.record(err)
		}
	}
	return s.failure()
}

var noteStart = regexp.MustCompile(`(?i)^([#*†(]|(sources?|notes?|generated|exported|prepared|downloaded|retrieved|data|end of|page|updated)\b)`)

// isNote recognises a footnote: prose in the first cell, and no numbers after it.
func isNote(row []table.Cell) bool {
	text, rest := row[0].String(), 0
	for i := range row[1:] {
		if !row[i+1].Blank() {
			rest++
		}
	}
	if noteStart.MatchString(text) {
		return rest == 0 || rest < len(row)-1 && (text[0] == '#' || strings.Contains(text, ": "))
	}
	state, _ := parseDistrict(text)
	return rest == 0 && state == "" && strings.Count(text, " ") >= 3
}

func (s *sheet) finish() error {
	if s.finished { // these were the rows of a reshaped table
		return s.failure()
	}
	summary, err := s.table.Summary()
	if err != nil {
		return err
	}
	if summary.Rows == 0 {
		return s.errorf("the table has no rows below its header")
	}
	s.finished, s.input.SHA256, s.input.Format = true, summary.SHA256, summary.Format
	s.input.Notices = append(summary.Notices, s.input.Notices...)
	s.input.RowsRead = summary.Rows + summary.BlankRows + summary.RepeatedHeaders
	s.leaveAt("blank", 0, summary.BlankRows)
	s.leaveAt("repeated header", 0, summary.RepeatedHeaders)
	return s.failure()
}

func (s *sheet) account() Input {
	in := s.input
	in.RowsUsed = in.RowsRead - in.RowsLeftOut
	in.LeftOut, in.Notices = append([]LeftOut{}, in.LeftOut...), append([]string{}, in.Notices...)
	return in
}

// leave counts the current row as left out.
func (s *sheet) leave(reason string) { s.leaveAt(reason, s.line, s.weight) }

func (s *sheet) leaveAt(reason string, line, rows int) {
	if rows == 0 {
		return
	}
	i := slices.IndexFunc(s.input.LeftOut, func(l LeftOut) bool { return l.Reason == reason })
	if i < 0 {
		i, s.input.LeftOut = len(s.input.LeftOut), append(s.input.LeftOut, LeftOut{Reason: reason})
	}
	l := &s.input.LeftOut[i]
	l.Rows += rows
	s.input.RowsLeftOut += rows
	if line > 0 && len(l.Lines) < shownLines {
		l.Lines = append(l.Lines, line)
	}
}

// fail records a fault in a column of the current row, or in none if column is absent.
func (s *sheet) fail(column int, format string, args ...any) {
	s.failAt(s.line, column, format, args...)
}

func (s *sheet) failAt(line, column int, format string, args ...any) {
	if s.faults >= shownErrors {
		s.faults++
		return
	}
	e := &table.Error{File: s.name(), Line: line, Err: fmt.Errorf(format, args...)}
	if column != absent {
		e.Column = s.heading(column)
	}
	s.record(e)
}

func (s *sheet) record(err error) {
	if s.faults++; s.faults <= shownErrors {
		s.errs = append(s.errs, err)
	}
}

// failure returns the faults recorded so far, or nil.
func (s *sheet) failure() error {
	more := words.Count(s.faults-shownErrors, "more error")
	switch {
	case s.faults >= countedErrors:
		return errors.Join(append(s.errs, s.errorf("and %s, at which reading stopped", more))...)
	case s.faults > shownErrors:
		return errors.Join(append(s.errs, s.errorf("and %s", more))...)
	}
	return errors.Join(s.errs...)
}

// errorf returns an error about the whole file.
func (s *sheet) errorf(format string, args ...any) error {
	return &table.Error{File: s.name(), Err: fmt.Errorf(format, args...)}
}

func (s *sheet) notice(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(s.input.Notices, text) {
		s.input.Notices = append(s.input.Notices, text)
	}
}

func (s *sheet) warn(format string, args ...any) {
	s.warnings = append(s.warnings, filepath.Base(s.name())+": "+fmt.Sprintf(format, args...))
}

func (s *sheet) name() string {
	if s.input.Path == "-" {
		return "standard input"
	}
	return s.input.Path
}

var extension = regexp.MustCompile(`(?i)(\.[a-z][a-z0-9]{0,6})?(\.gz|\.zip)?$`)

// stem is the file's name without folder and extension, or the name of its part.
func (s *sheet) stem() string {
	if s.input.Path == "-" {
		return "stdin"
	}
	file, part := table.Split(s.input.Path)
	if part != "" {
		file = part
	}
	base := strings.ToValidUTF8(filepath.Base(file), "\uFFFD")
	if stem := extension.ReplaceAllString(base, ""); stem != "" {
		return stem
	}
	return base
}

var leadingCode = regexp.MustCompile(`^([A-Za-z]{2})([^A-Za-z]|$)`)

// stateHint is the state for a file that names none, and where it came from.
func (s *sheet) stateHint() (code, source string) {
	if s.job.opts.State != "" {
		return s.job.opts.State, "--state"
	}
	for _, name := range []string{s.stem(), filepath.Base(s.input.Path)} {
		if m := leadingCode.FindStringSubmatch(name); m != nil {
			if state, ok := usa.Find(m[1]); ok {
				return state.Code, "the file's name"
			}
		}
	}
	return "", ""
}

// fallbackState takes the hint, aloud.
func (s *sheet) fallbackState() (string, error) {
	code, source := s.stateHint()
	if code == "" {
		return "", s.errorf("the file names no state: give --state, or --column state=HEADER")
	}
	s.notice("the state is %s, from %s", code, source)
	return code, nil
}

// show quotes a cell for a message.
func show(cell *table.Cell) string { return fmt.Sprintf("%q", words.Clip(cell.String(), 60)) }
