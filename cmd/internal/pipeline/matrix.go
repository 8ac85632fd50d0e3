package pipeline

import (
	"context"
	"fmt"
	"io"
	"iter"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/optimize"
)

// writeMatrix writes a sample's kept plans a column at a time, so that only one is in memory.
func writeMatrix(ctx context.Context, w io.Writer, sample *optimize.Sample, units *district.Units) error {
	next, stop := iter.Pull(sample.Assignments)
	defer stop()
	fromOne := make([]int32, units.Count)
	plan := func() ([]int32, error) {
		assignment, _ := next()
		for u, d := range assignment {
			fromOne[u] = d + 1
		}
		return fromOne, ctx.Err()
	}
	columns := []columnar.Column{columnar.TextsBy("geoid", units.Count, func(u int) string { return optimize.UnitID(units, u) })}
	for _, draw := range sample.Kept {
		columns = append(columns, columnar.IntegersFrom(fmt.Sprint("draw_", draw), plan))
	}
	return writeGroup(w, "a row for each unit, and a column for each kept plan; districts count from 1", columns)
}
