package source

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	// batchCells is how much of a file that streams is held at once.
	batchCells = 1 << 19
	// mostFaults is where the reading of a malformed file stops.
	mostFaults = 100_000
)

// Load reads the whole file into its Frame.
func (f *File) Load(ctx context.Context) error {
	return f.read(ctx, math.MaxInt, func(rows *frame.Frame) error {
		f.Frame = rows
		return nil
	})
}

// Stream hands the file to visit a batch of rows at a time, so that its length
// costs no memory. A reading that is chosen from one batch must be checked on the next.
func (f *File) Stream(ctx context.Context, visit func(batch *File) error) error {
	return f.read(ctx, batchCells, func(rows *frame.Frame) error { return visit(f.With(rows)) })
}

func (f *File) read(ctx context.Context, cells int, visit func(*frame.Frame) error) error {
	r, err := f.open(ctx)
	if err != nil {
		return err
	}
	defer r.Close()
	f.Format, f.Member, f.Title = r.Format(), r.Member(), r.Title()
	skipShapes(r)
	filter, err := f.newFilter(r.Columns())
	if err != nil {
		return err
	}
	batchRows := max(cells/max(len(r.Columns()), 1), 1)
	for kept, ended := 0, false; !ended; {
		b := frame.NewBuilder(r.Columns())
		if ended, err = f.fill(b, r, filter, batchRows); err != nil {
			return errors.Join(f.Log.Err(), err)
		}
		rows := filter.finish(f.With(b.Frame()))
		kept += rows.Rows
		if ended {
			err = f.finish(r, filter, kept)
		}
		if err == nil && rows.Rows > 0 {
			err = visit(rows)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *File) open(ctx context.Context) (*table.Reader, error) {
	opts := table.Options{Stdin: f.Request.Stdin, IsHeader: f.isHeader, Records: f.Kind == district.EnsembleFile}
	if f.Bundled != nil {
		opts.Stdin = bytes.NewReader(f.Bundled)
		return table.Open(ctx, "-", opts)
	}
	return table.Open(ctx, cmp.Or(f.ReadFrom, f.Path), opts)
}

// isHeader tells the table reader which cells are likely to be headings.
func (f *File) isHeader(cell string) bool {
	holdsPairs := f.Kind == district.GraphFile || f.Kind == district.JoinFile
	if heading.IsKnown(cell) || holdsPairs && heading.PairEnd.Matches(cell) {
		return true
	}
	return cell != "" && !label.IsDigits(cell) && slices.ContainsFunc(f.Request.Columns, func(o *Override) bool {
		return o.Header[0] != '#' && heading.Squash(o.Header) == heading.Squash(cell)
	})
}

var shapeHeading = heading.Pattern(`(wkb)?geom(etry)?(wkb)? shape`)

// skipShapes spares decoding a column of polygons, which is read apart.
func skipShapes(r *table.Reader) {
	r.Select(lists.Places(len(r.Columns()), func(i int) bool {
		return !shapeHeading.MatchString(heading.Squash(r.Columns()[i].Name))
	}))
}

// fill adds up to limit rows, and reports whether the table has ended.
func (f *File) fill(b *frame.Builder, r *table.Reader, filter *filter, limit int) (ended bool, err error) {
	for b.Rows() < limit {
		row, err := r.Read()
		switch {
		case err == nil && (len(row) < 2 || !row[1].Blank() || !isNote(row)):
			if reason := filter.rejects(row); reason != "" {
				f.Log.Leave(reason, r.Line(), 1)
			} else {
				b.Add(row, r.Line(), 1)
			}
		case errors.Is(err, io.EOF):
			return true, nil
		case err != nil && !errors.Is(err, table.ErrRowLength):
			return false, err
		case isNote(row):
			f.Log.Leave("note", r.Line(), 1)
		case label.SaysJustTotal(row[0].String()): // which does not fit the header, and so can be nothing else
			f.Log.Leave(ledger.Total, r.Line(), 1)
		case f.Log.Faults() >= mostFaults:
			return false, f.Log.Errorf("reading stopped at line %d", r.Line())
		default:
			f.Log.Fail(r.Line(), "", "%w", errors.Unwrap(err))
		}
	}
	return false, nil
}

func (f *File) finish(r *table.Reader, filter *filter, kept int) error {
	summary, err := r.Summary()
	if err != nil {
		return err
	}
	f.Log.Read(summary)
	f.Records = summary.Records
	switch {
	case kept > 0:
		return nil
	case f.Log.Faults() > 0:
		return f.Log.Err()
	case filter.rejected > 0:
		return filter.explain(f)
	}
	return f.Log.Errorf("the table has no rows below its header")
}

var noteStart = regexp.MustCompile(
	`(?i)^([#*†(]|(sources?|notes?|generated|exported|prepared|downloaded|retrieved|data|end of|page|updated)\b)`)

func isNote(row []table.Cell) bool {
	others := lists.Count(row[1:], func(cell table.Cell) bool { return !cell.Blank() })
	line := rule.Line{First: row[0].String(), Others: others}
	if slices.ContainsFunc(row[1:], func(cell table.Cell) bool { return IsNumeral(&cell) }) {
		line.Numbers++
	} else {
		line.OpensAsNote = noteStart.MatchString(line.First)
		line.NamesState = label.Parse(line.First).State != ""
	}
	return rule.IsNote(line)
}

// ChooseMember settles which member of an archive to read, by what each holds. suits sees a member's first rows.
// If several suit, the only plain table among them is read, aloud; failing that the user must choose.
func (f *File) ChooseMember(ctx context.Context, suits func(*File) bool) error {
	possible, likely := table.Members(ctx, f.Path)
	if f.Bundled != nil || len(possible) < 2 {
		return nil
	}
	suited := lists.Filter(possible, func(member string) bool { return f.probe(ctx, f.Path+"#"+member, suits) })
	paths := words.List(lists.Map(suited, func(member string) string { return "FILE#" + member }), ledger.ShownKeys)
	switch {
	case len(suited) == 1:
		f.ReadFrom = f.Path + "#" + suited[0]
	case len(suited) > 1 && len(likely) == 1 && slices.Contains(suited, likely[0]):
		f.Log.Warn("several of its members would do, and %q was read. To choose, name one: %s.", likely[0], paths)
	case len(suited) > 1:
		return f.Log.Errorf("several tables are inside that would do: name one of %s", paths)
	}
	return nil
}

func (f *File) probe(ctx context.Context, path string, suits func(*File) bool) (suited bool) {
	const cells = 1 << 14
	// The trial must not mark the user's flags as applied.
	unmarked := func(o *Override) *Override { return &Override{Column: o.Column} }
	request := Request{Columns: lists.Map(f.Request.Columns, unmarked)}
	trial := New(&request, f.Kind, path)
	_ = trial.read(ctx, cells, func(rows *frame.Frame) error { // a member that cannot be read does not suit
		suited = suits(trial.With(rows))
		return io.EOF
	})
	return suited
}
