package units

import (
	"context"
	"maps"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
)

func (r *reader) placeInCounties(ctx context.Context, states []*State) error {
	if r.county != nil && r.county != r.keys.Column && !slices.Contains(r.keys.Parts, r.county) {
		r.file.Record(heading.County.Name, r.county)
	}
	return parallel.For(ctx, len(states), func(i int) error {
		states[i].Counties = r.counties(states[i])
		return nil
	})
}

// counties numbers each unit's county, or returns nil if some unit's is not known.
// A column comes before the GEOIDs, and a conflict between the two is said.
func (r *reader) counties(s *State) []int32 {
	var named, coded []int32
	if r.county != nil {
		named = countiesByName(r.county, s.Rows)
	}
	if r.keys.Census && !r.file.IsGiven(heading.County) {
		coded = r.countiesByGeoid(s.Rows)
	}
	switch {
	case coded == nil:
		return named
	case named == nil || isCoarser(named, coded) && isCoarser(coded, named):
		return coded
	case slices.Max(named) < slices.Max(coded) && isCoarser(named, coded):
		// Virginia and Maryland each have a county and a city of one name.
		r.file.Log.Warn("the column %q gives one name to counties of %s that the GEOIDs tell apart, so the GEOIDs are "+
			"used. To use the column, give %s.", r.county.Name(), s.State,
			source.Flag("--column", "county", r.county.Name()))
		return coded
	}
	r.file.Log.Warn("the column %q and the GEOIDs disagree on the counties of %s. The column is used.",
		r.county.Name(), s.State)
	return named
}

// isCoarser reports whether every group of fine lies within one group of coarse.
func isCoarser(coarse, fine []int32) bool {
	within := make([]int32, slices.Max(fine)+1)
	for i, group := range fine {
		if within[group] != 0 && within[group] != coarse[i]+1 {
			return false
		}
		within[group] = coarse[i] + 1
	}
	return true
}

func (r *reader) countiesByGeoid(rows []int32) []int32 {
	counties := make([]int32, len(rows))
	var numbers [1000]int32 // by code
	for i, row := range rows {
		_, code := r.keys.Place(int(row))
		if code == 0 {
			return nil
		}
		counties[i], numbers[code] = int32(code), 1
	}
	var next int32
	for code, used := range numbers {
		numbers[code], next = next, next+used
	}
	for i, code := range counties {
		counties[i] = numbers[code]
	}
	return counties
}

func countiesByName(c *frame.Column, rows []int32) []int32 {
	name := frame.Memo(c, c.Text)
	numbers := map[string]int32{}
	for _, row := range rows {
		if c.Missing(int(row)) {
			return nil
		}
		numbers[name(int(row))] = 0
	}
	for number, county := range slices.Sorted(maps.Keys(numbers)) {
		numbers[county] = int32(number)
	}
	return lists.Map(rows, func(row int32) int32 { return numbers[name(int(row))] })
}
