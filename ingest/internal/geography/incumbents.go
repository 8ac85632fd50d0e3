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
// It returns the function that accounts for them, once it is known which states and units are kept.
func ReadIncumbents(
	ctx context.Context, f *source.File, states []*units.State, systems Systems,
) (account func(kept []*units.State), err error) {
	if err := f.Load(ctx); err != nil {
		return nil, err
	}
	homes, err := findHomes(ctx, f, states, systems)
	if err != nil {
		return nil, err
	}
	unitRows := make([]int32, f.Rows)
	for row, home := range homes {
		if home.state != nil {
			home.state.Incumbents = append(home.state.Incumbents, int32(home.unit))
			unitRows[row] = home.state.Rows[home.unit]
		}
	}
	return func(kept []*units.State) {
		for row, home := range homes {
			if slices.Contains(kept, home.state) && slices.Contains(home.state.Rows, unitRows[row]) {
				f.Use(row)
			} else if home.state != nil {
				f.Leave(row, "not covered by the plan")
				f.Log.Notice("incumbents who live outside the units that the plan covers are left out")
			}
		}
		for _, s := range kept {
			f.Log.Notice("%s has %s", s.State, words.Count(len(s.Incumbents), "incumbent"))
		}
	}, f.Log.Err()
}

func findHomes(ctx context.Context, f *source.File, states []*units.State, systems Systems) ([]node, error) {
	points, err := ReadPoints(ctx, f)
	if err != nil {
		return nil, err
	}
	homes := make([]node, f.Rows)
	if points != nil && !f.IsGiven(heading.Geoid) && states[0].Shapes != nil {
		return homes, placePoints(f, points, states, systems, homes)
	}
	err = placeIdentifiers(ctx, f, states, homes)
	if err != nil && points != nil {
		err = f.Log.Errorf("its points cannot be placed without the units' polygons: give --shapes")
	}
	return homes, err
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
