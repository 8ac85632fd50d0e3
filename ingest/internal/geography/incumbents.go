package geography

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// ReadIncumbents gives the states the incumbents in a file, which has a unit's identifier or a point for each.
func ReadIncumbents(ctx context.Context, f *source.File, states []*units.State, systems Systems) error {
	if err := f.Load(ctx); err != nil {
		return err
	}
	points, err := ReadPoints(ctx, f)
	if err != nil {
		return err
	}
	homes := make([]node, f.Rows)
	if points != nil && !f.IsGiven(heading.Geoid) && states[0].Shapes != nil {
		if err := placePoints(f, points, states, systems, homes); err != nil {
			return err
		}
	} else if err := placeIdentifiers(ctx, f, states, homes); err != nil && points != nil {
		return f.Log.Errorf("its points cannot be placed without the units' polygons: give --shapes")
	} else if err != nil {
		return err
	}
	for row, home := range homes {
		if home.state != nil {
			f.Use(row)
			home.state.Incumbents = append(home.state.Incumbents, int32(home.unit))
		}
	}
	for _, s := range states {
		f.Log.Notice("%s has %s", s.State, words.Count(len(s.Incumbents), "incumbent"))
	}
	return f.Log.Err()
}

func placePoints(
	f *source.File, points *Points, states []*units.State, systems Systems, homes []node,
) (err error) {
	var placed []shape.Point
	for _, s := range lists.Filter(states, func(s *units.State) bool { return s.Shapes != nil }) {
		if placed, err = points.In(systems[s.State]); err != nil {
			return err
		}
		for row, unit := range geometry.Locate(placed, s.Shapes.List) {
			if unit >= 0 {
				homes[row] = node{s, unit}
			}
		}
	}
	for row, home := range homes {
		switch at := placed[row]; {
		case math.IsNaN(at[0]):
			f.Fail(row, nil, "the incumbent has no point")
		case home.state == nil:
			f.Fail(row, nil, "the point (%v, %v) is in none of the units: check that the longitude comes first, "+
				"and that the units are in the same coordinates", at[0], at[1])
		}
	}
	return nil
}

func placeIdentifiers(ctx context.Context, f *source.File, states []*units.State, homes []node) error {
	keys, err := unitid.Refer(f, states[0].Keys)
	if err != nil {
		return err
	}
	nodes, _, err := placeNodes(ctx, states, keys)
	for row, home := range nodes {
		homes[row] = home
		switch {
		case home.state != nil:
		case isElsewhere(keys, row, states):
			f.Leave(row, "a state with no units")
		default:
			f.Fail(row, keys.Column, "%s is none of the units", keys.Column.Quote(row))
		}
	}
	return err
}

func isElsewhere(keys *unitid.Keys, row int, states []*units.State) bool {
	return !slices.ContainsFunc(states, func(s *units.State) bool { return !isOutOfState(keys, row, s.FIPS) })
}
