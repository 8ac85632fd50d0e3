package geography

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/internal/lists"
)

// Own is the geography that a file of units may hold itself, as Decode found it.
type Own struct {
	File  *source.File
	Layer *shape.Layer
	Err   error
}

// takeOwnShapes gives a file's units the polygons of their own rows. Bad polygons
// cost only a warning, since the counts are of use without them.
func (b *builder) takeOwnShapes(own Own, states []*units.State) {
	f := own.File
	layer, err := Pair(f, own.Layer, own.Err)
	if errors.Is(err, shape.ErrNoPolygons) {
		return
	} else if err != nil {
		f.Log.Warn("its polygons cannot be used, so the run goes on without them: %s.", err)
		return
	}
	coordinates := settle(f, layer.Layer)
	warnOfPlane(f, coordinates.Used)
	for _, s := range states {
		list := lists.Map(s.Rows, func(row int32) district.Shape { return layer.Of(int(row)) })
		if lacking := withoutShapes(s, list); lacking.Count > 0 {
			f.Log.Warn("its polygons are not used in %s, since they lack %s: %s.",
				s.State, lacking.Units(), lacking)
			continue
		}
		b.setShapes(f, s, list, coordinates)
	}
}

func withoutShapes(s *units.State, list []district.Shape) unitid.Examples {
	return s.Where(func(unit int) bool { return len(list[unit]) == 0 })
}

func (b *builder) setShapes(f *source.File, s *units.State, list []district.Shape, coordinates Coordinates) {
	s.Take(district.ShapesFile, f)
	s.Shapes = &district.Shapes{List: list, Degrees: coordinates.Used.Degrees}
	b.systems[s.State] = coordinates
	checkLanding(f, s, coordinates)
}

// joinShapes gives polygons from a file of their own to the states that it covers.
func (b *builder) joinShapes(ctx context.Context, f *source.File) error {
	decoded, err := Decode(ctx, f)
	if err != nil {
		return err
	}
	if f.Bundled == nil {
		f.ReadFrom = decoded.Source
	}
	if err := f.Load(ctx); err != nil {
		return err
	}
	layer, err := Pair(f, decoded, nil)
	if err != nil {
		return fmt.Errorf("%s: %w", f.Log.Name(), err)
	}
	coordinates := settle(f, decoded)
	warnOfPlane(f, coordinates.Used)
	states := units.For(f, b.states)
	keys, err := unitid.Refer(f, states[0].Keys)
	if err != nil {
		return err
	}
	matches, foreign, err := matchUnits(ctx, states, keys)
	if err != nil {
		return err
	}
	f.Log.Leave("a state with no units", 0, foreign)
	for i, s := range states {
		list := make([]district.Shape, s.Count)
		for j, unit := range matches[i].Units {
			row := int(matches[i].Rows[j])
			switch {
			case unit < 0:
				f.Leave(row, "no such unit")
			case len(layer.Of(row)) == 0:
				f.Leave(row, "no polygon")
			case repeats(list[unit], layer.Of(row)):
				f.Leave(row, "a repeated polygon")
			default: // a unit in several parts may have a row for each
				list[unit] = append(list[unit], layer.Of(row)...)
				f.Use(row)
			}
		}
		if matches[i].Hits == 0 {
			continue
		}
		if lacking := withoutShapes(s, list); lacking.Count > 0 {
			f.Log.Fail(0, "", "it has no shape for %d of the %d units of %s: %s",
				lacking.Count, s.Count, s.State, lacking)
		}
		b.setShapes(f, s, list, coordinates)
	}
	return f.Log.Err()
}

// repeats reports whether a unit has all these polygons already.
func repeats(have, more district.Shape) bool {
	return !slices.ContainsFunc(more, func(polygon shape.Polygon) bool {
		return !slices.ContainsFunc(have, func(p shape.Polygon) bool {
			return slices.EqualFunc(p, polygon, slices.Equal)
		})
	})
}

// matchUnits matches a file to the units, and refuses one that is about none of them. It
// also counts the rows that are of other states.
func matchUnits(
	ctx context.Context, states []*units.State, keys *unitid.Keys,
) (matches []unitid.Match, foreign int, err error) {
	matches, others, err := unitid.Link(ctx, units.Targets(states), keys, nil)
	if err != nil {
		return nil, 0, err
	}
	if first := states[0]; !slices.ContainsFunc(matches, func(m unitid.Match) bool { return m.Hits > 0 }) {
		return nil, 0, keys.File.Log.Errorf("it has none of the %d units of %s: its identifiers are such as %s, and "+
			"theirs such as %q. If another column holds them, name it with --column %s:geoid=HEADER",
			first.Count, first.State, keys.Column.Quote(keys.Rows()-1), first.Name(0), keys.File.Kind)
	}
	return matches, lists.Sum(others[:], func(rows []int32) int { return len(rows) }), nil
}
