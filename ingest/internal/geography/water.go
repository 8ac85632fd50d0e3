package geography

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/internal/forest"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/words"
)

// Open water would let a district run along a coast or round an island, and has no one in it. So it loses its
// shape and its neighbours, and hangs from one unit of land. Every plan then measures as that of the land alone.

// setWaterAside does so, and returns the pairs that hang the water.
func setWaterAside(ctx context.Context, s *units.State) (hung [][2]int, err error) {
	water, err := findWater(ctx, s)
	if err != nil || water == nil {
		return nil, err
	}
	hung = lists.Map(water, func(unit int) [2]int { return [2]int{unit, shoreOf(s, unit)} })
	for _, unit := range water {
		s.Shapes.List[unit] = nil
	}
	s.Water = narrow(hung)
	s.Keys.File.Log.Notice("open water, with no people, is left out of the shapes and the neighbours: %s",
		words.List(lists.Map(water, s.Name), ledger.ShownKeys))
	return hung, nil
}

func isEmpty(s *units.State, unit int) bool { return units.People(s.List[unit]) == 0 }

// findWater returns the empty units in the tracts from 9900, which the Census keeps for open water.
// If there are none, it returns the body of empty units, if any, that surrounds all the people.
func findWater(ctx context.Context, s *units.State) ([]int, error) {
	empty := lists.Places(s.Count, func(unit int) bool { return isEmpty(s, unit) })
	coded := lists.Filter(empty, func(unit int) bool {
		id := ""
		if s.Keys.Census {
			id = s.Keys.Bare(int(s.Rows[unit]))
		}
		return len(id) >= unitid.PrecinctWidth && id[unitid.CountyWidth:unitid.CountyWidth+2] == "99"
	})
	if coded != nil || empty == nil {
		return coded, nil
	}
	shapes := lists.Pick(s.Shapes.List, empty)
	land := lists.Pick(s.Shapes.List, lists.Places(s.Count, func(unit int) bool { return !isEmpty(s, unit) }))
	wet, dry := geometry.Bounds(shapes...), geometry.Bounds(land...)
	if wet.Min[0] >= dry.Min[0] || wet.Max[0] <= dry.Max[0] {
		return nil, nil // which spares nearly every state the work below
	}
	mesh, err := geometry.NewMesh(ctx, shapes, s.Shapes.Degrees)
	if err != nil {
		return nil, err
	}
	bodies := forest.New(len(empty))
	for _, pair := range mesh.Neighbours() {
		bodies.Merge(pair[0], pair[1])
	}
	bodyOf, sizes := bodies.Number()
	corners := lists.Map(land, func(s district.Shape) shape.Point { return s[0][0][0] })
	for body, outline := range mesh.Dissolve(measure.Ints(bodyOf), len(sizes)) {
		filled := lists.Map(outline, func(p shape.Polygon) shape.Polygon { return p[:1] })
		if geometry.Locate(corners[:1], []district.Shape{filled})[0] == 0 &&
			!slices.Contains(geometry.Locate(corners, []district.Shape{filled}), -1) {
			inBody := lists.Places(len(empty), func(i int) bool { return int(bodyOf[i]) == body })
			return lists.Pick(empty, inBody), nil
		}
	}
	return nil, nil
}

// shoreOf returns a unit with people: the nearest, of those in the same county if there are any.
func shoreOf(s *units.State, water int) int {
	centre := geometry.Bounds(s.Shapes.List[water]).Centre()
	best, least := -1, [2]float64{}
	for unit := range s.Count {
		if isEmpty(s, unit) {
			continue
		}
		corner := s.Shapes.List[unit][0][0][0]
		cost := [2]float64{0, math.Hypot(corner[0]-centre[0], corner[1]-centre[1])}
		if s.Counties != nil && s.Counties[unit] != s.Counties[water] {
			cost[0] = 1
		}
		if best < 0 || slices.Compare(cost[:], least[:]) < 0 {
			best, least = unit, cost
		}
	}
	return best
}
