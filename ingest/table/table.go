// Package table turns the bytes of a file into rows of cells. It judges the
// container, format, encoding, delimiter and header by content, and streams.
// It knows nothing of what the columns mean.
//
// It reads delimited text, .xlsx workbooks, Parquet files and partitioned
// folders, dBASE tables and so a shapefile's attributes, the Census Bureau's
// P.L. 94-171 archive, and JSON (objects or arrays, in a list or one a line, a map
// of identifiers to values, the nodes of a NetworkX graph, or GeoJSON's
// properties), any of them inside gzip or zip.
package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/container"
	"github.com/seatbound/seatbound/internal/lists"
)

// Limits, past which a file is refused.
const (
	maxCellBytes     = 4 << 20
	maxRowBytes      = 16 << 20
	maxMapBytes      = 256 << 20 // a JSON map of identifiers
	maxColumns       = 16_384
	maxRows          = 50_000_000
	maxWorkbookBytes = 2 << 30 // unpacked; a workbook is held in memory
)

var (
	errTooManyRows    = fmt.Errorf("more rows than the limit of %d million", maxRows/1_000_000)
	errTooManyColumns = fmt.Errorf("more columns than the limit of %d", maxColumns)
	errCellSize       = fmt.Errorf("a cell or a row is too long: the limits are %d MiB a cell and %d MiB a row",
		maxCellBytes>>20, maxRowBytes>>20)
)

// How much of a table is looked at before the first row is returned.
const (
	sampleRows  = 1000
	sampleBytes = 8 << 20
	cellBytes   = 40 // what a cell takes besides its text
)

// Options adjusts Open. The zero value is ready to use.
type Options struct {
	// Stdin is read when the path is "-". Nil means os.Stdin.
	Stdin io.Reader
	// IsHeader reports whether a cell is a column name that the caller knows.
	// It helps to tell a header from a title or from data. It may be nil.
	IsHeader func(name string) bool
	// Records makes a row of every JSON object, even of one that maps identifiers to values.
	Records bool
}

// Error is a fault in a file.
type Error struct {
	File   string
	Line   int    // the line of a text file, or else the row; 0 for the whole file
	Column string // the column's name, or ""
	Err    error
}

func (e *Error) Error() string {
	where := e.File
	if e.Line > 0 {
		where = fmt.Sprintf("%s:%d", e.File, e.Line)
	}
	if e.Column != "" {
		return fmt.Sprintf("%s: column %q: %v", where, e.Column, e.Err)
	}
	return fmt.Sprintf("%s: %v", where, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// ErrRowLength is wrapped by the error for a row with too many or too few
// cells. It is the only error after which reading may go on.
var ErrRowLength = errors.New("the row does not fit the header")

// Column is a column's heading. Both fields are empty if the table has no header.
type Column struct {
	Group string // from the upper header rows, spread over merged cells and joined by " / "
	Name  string
}

func (c Column) String() string {
	if c.Group == "" {
		return c.Name
	}
	return c.Group + " / " + c.Name
}

// Summary says what was read.
type Summary struct {
	Format          string // such as "zip, comma-separated text"
	SHA256          string // of the file as it was given
	Rows            int    // returned by Read
	BlankRows       int    // skipped, below the header
	RepeatedHeaders int    // skipped
	Notices         []string
	// Records is how many a format with records has. It is more than Rows if some
	// are marked as deleted, and 0 for text and workbooks.
	Records int
}

// source yields a format's raw rows. A row is valid until the next call.
type source interface {
	next() (row []Cell, line int, err error)
}

// record is a row that has been copied, to be kept.
type record struct {
	cells []Cell
	line  int
}

// Reader reads the rows of one table.
type Reader struct {
	ctx     context.Context
	name    string
	input   *input
	layout  layout
	sample  []record
	replay  int
	ended   error // what the source returned last, once that was not a row
	seen    int   // rows taken from the source
	line    int
	padded  []Cell
	summary Summary
}

// Open opens a file, a folder of Parquet files, or "-" for standard input. A
// sheet of a workbook or a member of an archive is named as "file#part".
func Open(ctx context.Context, path string, opts Options) (*Reader, error) {
	r := &Reader{ctx: ctx, name: path}
	if path == "-" {
		r.name = container.StdinName
	}
	opened, err := container.Open(ctx, "reading", path, opts.Stdin)
	if err != nil {
		return nil, r.locate(err, 0)
	}
	r.input = &input{Input: opened, isHeader: opts.IsHeader, records: opts.Records}
	err = container.Guard(func() error {
		if err := r.input.open(); err != nil {
			return err
		}
		return r.start()
	})
	if err != nil {
		r.Close()
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		return nil, r.locate(err, 0)
	}
	return r, nil
}

func (r *Reader) start() error {
	var blanks []int
	for size := 0; len(r.sample) < sampleRows && size < sampleBytes; {
		row, line, err := r.pull()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return r.locate(err, line)
		}
		if r.input.columns == nil && filled(row) == 0 {
			r.summary.BlankRows++
			if len(blanks) < sampleRows {
				blanks = append(blanks, line)
			}
			continue
		}
		row = slices.Clone(row)
		for i := range row {
			row[i].text = slices.Clone(row[i].text)
			size += len(row[i].text) + cellBytes
		}
		r.sample = append(r.sample, record{row, line})
	}
	if r.input.columns != nil {
		r.layout = layout{columns: r.input.columns, rawWidth: len(r.input.columns), named: len(r.input.columns)}
		return nil
	}
	if len(r.sample) == 0 {
		return errors.New("the file is empty")
	}
	r.layout = findLayout(r.sample, r.input.text, r.input.isHeader)
	if r.layout.start > 0 {
		above, _ := slices.BinarySearch(blanks, r.sample[r.layout.start-1].line)
		r.summary.BlankRows -= above
	}
	r.sample = r.sample[r.layout.start:]
	r.summary.Notices = r.layout.notices
	return nil
}

// pull takes a row from the source, within the limits.
func (r *Reader) pull() (row []Cell, line int, err error) {
	if r.ended != nil {
		return nil, 0, r.ended
	}
	row, line, err = r.input.source.next()
	r.seen++
	switch {
	case err != nil:
	case r.seen > maxRows:
		err = errTooManyRows
	case len(row) > maxColumns:
		err = errTooManyColumns
	case r.seen%4096 == 0:
		err = r.ctx.Err()
	}
	r.ended = err
	return row, line, err
}

// Name returns the table's name as messages give it.
func (r *Reader) Name() string { return r.name }

// Format names the containers and the format, as [Summary] will.
func (r *Reader) Format() string { return strings.Join(r.input.layers, ", ") }

// Member returns the member of an archive that is being read, or "". For a
// shapefile's attributes it is the .shp.
func (r *Reader) Member() string { return r.input.member }

// Columns returns the headings.
func (r *Reader) Columns() []Column { return r.layout.columns }

// Title returns the cells of the row above a table that has no header, or nil.
func (r *Reader) Title() []string { return r.layout.title }

// Sample returns up to the first thousand rows, for judging what the columns
// hold, and does not consume them. It leaves out rows that do not fit the header.
func (r *Reader) Sample() [][]Cell {
	var rows [][]Cell
	for _, rec := range r.sample {
		if !r.layout.repeats(rec.cells) && r.layout.fit(rec.cells) == nil {
			rows = append(rows, slices.Clone(r.pad(rec.cells)))
		}
	}
	return rows
}

// Select promises that only these columns will be looked at. The others may
// then be blank, which spares decoding them.
func (r *Reader) Select(columns []int) {
	if p, ok := r.input.source.(*parquetSource); ok {
		for i := range p.skipped {
			p.skipped[i] = !slices.Contains(columns, i)
		}
	}
}

// Read returns the next row, one cell for each column, or io.EOF. The row is
// valid until the next call. Any other error is an [*Error]; with
// [ErrRowLength] the row is returned too.
func (r *Reader) Read() ([]Cell, error) {
	for {
		var row []Cell
		if r.replay < len(r.sample) {
			row, r.line = r.sample[r.replay].cells, r.sample[r.replay].line
			r.replay++
		} else {
			var err error
			if row, r.line, err = r.pull(); err != nil {
				return nil, r.locate(err, r.line)
			}
		}
		switch {
		case r.input.columns != nil:
			r.summary.Rows++
			return row, nil
		case (len(row) == 0 || row[0].Blank()) && filled(row) == 0:
			r.summary.BlankRows++
		case r.layout.repeats(row):
			r.summary.RepeatedHeaders++
		case len(row) == len(r.layout.columns):
			r.summary.Rows++
			return row, nil
		default:
			r.summary.Rows++
			return r.pad(row), r.locate(r.layout.fit(row), r.line)
		}
	}
}

func (r *Reader) pad(row []Cell) []Cell {
	width := len(r.layout.columns)
	if len(row) >= width {
		return row[:width]
	}
	r.padded = append(append(r.padded[:0], row...), make([]Cell, width-len(row))...)
	return r.padded
}

// Line returns the line on which the last row read began or, in a format
// without lines, its number.
func (r *Reader) Line() int { return r.line }

// Summary completes the file's digest and says what was read. Call it after
// Read has returned io.EOF.
func (r *Reader) Summary() (Summary, error) {
	s := r.summary
	s.Format = r.Format()
	s.Notices = slices.Concat(r.input.notices, s.Notices)
	if r.input.text != nil && r.input.text.legacyLine > 0 {
		s.Notices = append(s.Notices,
			fmt.Sprintf("text that is not UTF-8 (first on line %d) was read as Windows-1252",
				r.input.text.legacyLine))
	}
	if d, ok := r.input.source.(*dbase); ok {
		s.Records = d.records
	} else if r.input.columns != nil {
		s.Records = s.Rows
	}
	var err error
	s.SHA256, err = r.input.digest()
	return s, r.locate(err, 0)
}

// Close releases the file and any temporary copy of it.
func (r *Reader) Close() { r.input.Close() }

func (r *Reader) locate(err error, line int) error {
	if err == nil || err == io.EOF { //nolint:errorlint // only a bare EOF is the end of the table
		return err
	}
	if _, located := errors.AsType[*Error](err); located {
		return err
	}
	if pathErr, ok := err.(*fs.PathError); ok && pathErr.Path == r.name { //nolint:errorlint // the path would be said twice
		err = pathErr.Err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) { // which must not pass for the table's end
		err = fmt.Errorf("the file is truncated (%w)", io.ErrUnexpectedEOF)
	}
	return &Error{File: r.name, Line: line, Err: err}
}

func filled(row []Cell) int { return lists.Count(row, func(c Cell) bool { return !c.Blank() }) }
