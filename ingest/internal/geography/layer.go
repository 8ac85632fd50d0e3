// Package geography gives units their shapes and their neighbours.
package geography

import (
	"context"
	"errors"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/ingest/table"
)

// Layer is the polygons of a file's rows.
type Layer struct {
	*shape.Layer
	file *source.File
	// declared is the system that the file came in, once the layer is settled.
	declared shape.System
	settled  bool
}

// Of returns a row's shape, which is empty if it has no polygon. In every format
// that holds polygons, a row's line is the number of its record.
func (l *Layer) Of(row int) district.Shape { return l.Shapes[l.file.Line(row)-1] }

// IsPoint reports whether a row is a point, such as mapping programs add to hold a label.
func (l *Layer) IsPoint(row int) bool { return l.Kinds[l.file.Line(row)-1] == shape.Points }

// Decode reads a file's polygons. It needs none of its rows, so it may run while they load.
func Decode(ctx context.Context, f *source.File) (*shape.Layer, error) {
	if f.Bundled != nil {
		return shape.Decode(ctx, f.Path, f.Bundled)
	}
	return shape.Read(ctx, f.Path)
}

// Pair checks that what Decode returned belongs to the file's rows. If they have
// no polygons, its error wraps [shape.ErrNoPolygons].
func Pair(f *source.File, layer *shape.Layer, err error) (*Layer, error) {
	if err != nil {
		// An archive may hold polygons beside the table that was read.
		if f.Member != "" && !holdsPolygons(f.Format) {
			return nil, shape.ErrNoPolygons
		}
		return nil, err
	}
	_, member := table.Split(layer.Source)
	if !holdsPolygons(f.Format) || f.Member != "" && !strings.EqualFold(member, f.Member) {
		return nil, shape.ErrNoPolygons
	}
	if f.Records != len(layer.Shapes) {
		return nil, f.Log.Errorf("its table has %d records, but there are %d shapes: "+
			"record %d is in only one of them",
			f.Records, len(layer.Shapes), min(f.Records, len(layer.Shapes))+1)
	}
	return &Layer{Layer: layer, file: f}, nil
}

func holdsPolygons(format string) bool {
	return strings.HasSuffix(format, "dBASE") || strings.HasSuffix(format, "JSON") ||
		strings.HasSuffix(format, "Parquet")
}

// Explain improves on an error about a file that cannot be read as a table, if it is
// a format of maps that is refused by name.
func Explain(ctx context.Context, f *source.File, err error) error {
	if err == nil || f.Bundled != nil {
		return err
	}
	if _, refusal := shape.Read(ctx, f.Path); errors.Is(refusal, shape.ErrFormat) {
		return refusal
	}
	return err
}
