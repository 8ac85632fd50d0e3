package plans

import (
	"context"
	"maps"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/geography"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
)

// coverage has a label for each of a state's units, or else each of its blocks, that a plan covers.
type coverage map[*units.State][]int32

// findCoverage is for a file's first plan.
func findCoverage(ctx context.Context, f *source.File, known Known) (coverage, error) {
	if names, _ := f.Take(heading.Plan); names != nil {
		f = f.With(f.Subset(lists.Group(lists.Sequence(f.Rows), names.Code)[0]))
	}
	given, err := findForm(ctx, f, known)
	if given.hasCounts {
		decoded, decodeErr := geography.Decode(ctx, f)
		if given.layer, err = geography.Pair(f, decoded, decodeErr); err != nil {
			err = f.Log.Errorf("--only-covered needs a plan that assigns units or is polygons")
		}
	}
	switch {
	case err != nil:
		return nil, err
	case given.layer != nil:
		return coveredByPolygons(ctx, f, given.layer, known)
	}
	a, err := link(ctx, f, given, known)
	if err != nil {
		return nil, err
	}
	covered := coverage{}
	for i, s := range a.states {
		covered[s] = a.placed[i].labelOf
	}
	return covered, nil
}

// coveredByPolygons counts a block whose point lies in a district, or else a unit of which half does.
func coveredByPolygons(
	ctx context.Context, f *source.File, layer *geography.Layer, known Known,
) (coverage, error) {
	o, err := newOverlay(f, layer, known)
	if err != nil {
		return nil, err
	}
	covered := coverage{}
	for _, s := range lists.Filter(known.Units, known.canPlace) {
		onBlocks, err := o.align(s)
		shapes, _ := o.districtsIn(s.State)
		var placements []geometry.Placement
		switch fine := known.Blocks[s.State]; {
		case err != nil || len(shapes) == 0:
		case onBlocks:
			covered[fine.Fine] = lists.Map(geometry.Locate(fine.Points(), shapes), func(d int) int32 {
				return int32(d)
			})
		case s.Shapes != nil:
			placements, err = geometry.Assign(ctx, s.Shapes.List, shapes, s.Shapes.Degrees)
			covered[s] = lists.Map(placements, func(p geometry.Placement) int32 {
				if areaCovered(p) < 0.5 {
					return district.Unassigned
				}
				return int32(p.District)
			})
		}
		if err != nil {
			return nil, err
		}
	}
	return covered, nil
}

// KeepCovered cuts the units down to those that a file's first plan assigns. It returns the states that have
// any left, and reports whether people were left out. A plan that covers nothing cuts nothing, and Read says why.
func KeepCovered(ctx context.Context, f *source.File, known Known) (states []*units.State, cut bool, err error) {
	covered, err := findCoverage(ctx, f.Silent(), known)
	assigns := func(labelOf []int32) bool { return slices.Max(labelOf) != district.Unassigned }
	if !slices.ContainsFunc(slices.Collect(maps.Values(covered)), assigns) {
		return known.Units, false, err
	}
	for _, s := range known.Units {
		labelOf, before, all := covered[s], s.Count, s.VAP
		b := known.Blocks[s.State]
		if b != nil && b.ScoredOn == district.OnUnits && covered[b.Fine] != nil {
			labelOf, _ = b.Coarsen(covered[b.Fine])
		}
		kept := lists.Places(len(labelOf), func(i int) bool { return labelOf[i] != district.Unassigned })
		if b != nil && labelOf != nil {
			kept = b.Cut(lists.Times(b.Fine.Count, func(block int) int32 { return labelOf[b.UnitOf(block)] }))
		} else if b != nil && covered[b.Fine] != nil {
			kept = b.Cut(covered[b.Fine])
		}
		s.Keys.File.Log.Use(len(kept) - before)
		s.Keys.File.Log.Leave("not covered by the plan", 0, before-len(kept))
		if kept == nil {
			continue
		}
		s.Keep(kept)
		if err := geography.Rejoin(ctx, s); err != nil {
			return nil, false, err
		}
		states, cut = append(states, s), cut || s.VAP < all-0.5
	}
	return states, cut, nil
}
