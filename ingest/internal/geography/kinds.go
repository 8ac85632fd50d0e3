package geography

import (
	"context"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
)

// IsMapOfNeighbours reports whether a file is JSON that gives each identifier's neighbours, and nothing else.
func IsMapOfNeighbours(ctx context.Context, f *source.File) bool {
	g, err := readJSONGraph(ctx, f.Path, "", false)
	return err == nil && g.names != nil && !f.Holds(ctx, func(f *source.File) bool { return f.Member != "" })
}

// HasPolygons reports whether any can be read from a file.
func HasPolygons(ctx context.Context, f *source.File) bool {
	_, err := Decode(ctx, f)
	return err == nil
}

// IsGraph reports whether a file is a graph in JSON, or a table whose headings are those of pairs.
func IsGraph(ctx context.Context, f *source.File) bool {
	_, err := readJSONGraph(ctx, f.Path, "", false)
	return err == nil || f.As(district.GraphFile).Holds(ctx, func(f *source.File) bool {
		return len(f.Columns) > 1 && heading.PairEnd.Matches(f.Columns[1].Name())
	})
}
