// Package source is one input file as its readers see it: its rows in a frame,
// its account in a ledger, and what the user said about it.
package source

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
)

// Request is what the user said about all the files.
type Request struct {
	Columns []*Override
	Where   []*Condition
	Bases   map[district.Kind]district.Basis
	State   string // postal code
	Year    int
	Shares  string
	Stdin   io.Reader
	Files   int
}

// Override is a --column flag, and whether it has fitted any file.
type Override struct {
	district.Column
	Applied atomic.Bool
}

// Condition is a --where flag, and whether it has fitted any file.
type Condition struct {
	district.Filter
	Applied atomic.Bool
}

// File is one input. Its Frame is nil until it is loaded.
type File struct {
	*frame.Frame
	Log     *ledger.Ledger
	Request *Request
	Kind    district.Kind
	Path    string
	// ReadFrom is the member of an archive to read in place of Path, as FILE#part, or "".
	ReadFrom string
	// Folder is the one in which the file was found, or "" if the user named it.
	Folder string
	// Siblings counts the files of its kind, itself included.
	Siblings int
	// Bundled holds the text of a file that is built into the program. No flag applies to it.
	Bundled []byte
	// LastResort is the state to take if nothing else gives one, or "".
	LastResort string
	// Pooled is set for a file of a history that has several chambers.
	Pooled bool
	// Format and Member are as the table reader gives them.
	Format, Member string
	// Title is as the table reader gives it.
	Title []string
	// Records is how many records the file has, kept or not, in a format that has them.
	Records int
}

// New returns a file that is yet to be loaded.
func New(request *Request, kind district.Kind, path string) *File {
	return &File{Log: ledger.New(kind, path), Request: request, Kind: kind, Path: path, Siblings: 1}
}

// With returns the same file, sharing its ledger, with other rows.
func (f *File) With(rows *frame.Frame) *File {
	other := *f
	other.Frame = rows
	return &other
}

// Silent returns the same file with a ledger that nobody reads.
func (f *File) Silent() *File {
	other := *f
	other.Log = ledger.New(f.Kind, f.Path)
	return &other
}

// Keep returns the file with only the rows for which why gives "". The others
// are left out for the reasons that it gives.
func (f *File) Keep(why func(row int) string) *File {
	var kept []int
	for row := range f.Rows {
		if reason := why(row); reason != "" {
			f.Leave(row, reason)
		} else {
			kept = append(kept, row)
		}
	}
	if len(kept) == f.Rows {
		return f
	}
	return f.With(f.Subset(kept))
}

// Use counts a row as used.
func (f *File) Use(row int) { f.Log.Use(f.Weight(row)) }

// Leave counts a row as left out.
func (f *File) Leave(row int, reason string) { f.Log.Leave(reason, f.Line(row), f.Weight(row)) }

// Fail records a fault in a row. The column may be nil.
func (f *File) Fail(row int, column *frame.Column, format string, args ...any) {
	name := ""
	if column != nil {
		name = column.Name()
	}
	f.Log.Fail(f.Line(row), name, format, args...)
}

var extension = regexp.MustCompile(`(?i)(\.[a-z][a-z0-9]{0,6})?(\.gz|\.zip)?$`)

// Stem is the file's name without folder and extension, or the name of its part.
func (f *File) Stem() string {
	if f.Path == "-" {
		return "stdin"
	}
	file, part := table.Split(f.Path)
	base := strings.ToValidUTF8(filepath.Base(cmp.Or(part, file)), "\uFFFD")
	return cmp.Or(extension.ReplaceAllString(base, ""), base)
}

var leadingCode = regexp.MustCompile(`^([A-Za-z]{2})([^A-Za-z]|$)`)

// leadingState returns the state with whose postal code a name begins.
func leadingState(name string) (usa.State, bool) {
	m := leadingCode.FindStringSubmatch(name)
	if m == nil {
		return usa.State{}, false
	}
	return usa.Find(m[1])
}

// Hint returns the state that --state or the file's name gives, and which did.
// The state's code is "" if neither does.
func (f *File) Hint() (state usa.State, from string) {
	if state, given := usa.Find(f.Request.State); given {
		return state, "--state"
	}
	for _, name := range []string{f.Stem(), filepath.Base(f.Path)} {
		if state, ok := leadingState(name); ok {
			return state, "the file's name"
		}
	}
	return usa.State{}, ""
}

// FallbackState returns, aloud, the state of a file whose rows name none.
func (f *File) FallbackState() (usa.State, error) {
	state, from := f.Hint()
	if state.Code == "" && f.LastResort != "" {
		state, _ = usa.Find(f.LastResort)
		from = "the units"
	}
	if state.Code == "" {
		return state, f.Log.Errorf("the file names no state: give --state, or --column state=HEADER")
	}
	f.Log.Notice("the state is %s, from %s", state.Code, from)
	return state, nil
}

// Declare applies --basis to what the file says of itself, and says the result.
func (f *File) Declare(own district.Basis) district.Basis {
	bases := f.Request.Bases
	basis := FillBasis(FillBasis(bases[f.Kind], own), bases[""])
	f.Log.Notice("counts %s", basis)
	if stated := f.StatedBasis().Black; stated != "" && own.Black != "" && stated != own.Black {
		f.Log.Advise(fmt.Sprintf("by its headings or its sums it counts %s, and not what --basis says. "+
			"It is taken for %s.", own, basis),
			"Name another column with --column bvap=HEADER, or leave --basis out.")
	}
	return basis
}

// StatedBasis is what --basis says of the file.
func (f *File) StatedBasis() district.Basis {
	return FillBasis(f.Request.Bases[f.Kind], f.Request.Bases[""])
}

// FillBasis completes what b does not know from other.
func FillBasis(b, other district.Basis) district.Basis {
	b.Population = cmp.Or(b.Population, other.Population)
	b.Black = cmp.Or(b.Black, other.Black)
	return b
}

// WithColumn returns the same file with a column in the place of another, or added if that is nil.
func (f *File) WithColumn(old, c *frame.Column) *File {
	rows := *f.Frame
	rows.Columns, c.Index = slices.Clone(f.Columns), len(f.Columns)
	if old != nil {
		c.Index = old.Index
		rows.Columns[c.Index] = c
	} else {
		rows.Columns = append(rows.Columns, c)
	}
	return f.With(&rows)
}
