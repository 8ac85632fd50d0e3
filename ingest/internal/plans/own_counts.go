package plans

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/geography"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// layOnUnits gives a plan that has its own counts, and polygons too, its place on the units.
func layOnUnits(ctx context.Context, f *source.File, plan *district.Plan, known Known) {
	if len(known.Units) == 0 {
		return
	}
	quiet := f.Silent()
	decoded, err := geography.Decode(ctx, quiet)
	layer, err := geography.Pair(quiet, decoded, err)
	if err != nil {
		return
	}
	laid, err := readPolygons(ctx, quiet, layer, known)
	named := func(a, b district.District) bool { return a.State == b.State && a.Name == b.Name }
	if err != nil || !slices.EqualFunc(plan.Districts, laid.Districts, named) {
		f.Log.Notice("its polygons could not be laid on the units, so it is scored on its own counts alone")
		return
	}
	alike := func(a, b district.District) bool {
		return math.Abs(a.VAP-b.VAP) < 0.5 && math.Abs(a.Share-b.Share)*b.VAP < 0.5
	}
	same := slices.EqualFunc(plan.Districts, laid.Districts, alike)
	if same && plan.Districts[0].Votes == nil {
		plan.Districts, plan.Contest = laid.Districts, laid.Contest
	}
	plan.Assignments, plan.Split, plan.Finer = laid.Assignments, laid.Split, laid.Finer
	plan.FromUnits = same && laid.FromUnits
	for i := range plan.Finer {
		plan.Finer[i].ScoredOn = district.OnBlocks
	}
	moved := lists.Sum(plan.Finer, func(f district.Finer) float64 { return f.Moved })
	f.Log.Notice("it is scored on its own counts. For maps, cut edges and compactness it is laid on the units, which "+
		"moves about %s people", words.Number(math.Round(moved)))
}
