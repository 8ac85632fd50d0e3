package geometry

import (
	"cmp"
	"math"
	"slices"
)

// Clip returns the part of a shape that is inside a box, for drawing: where a ring
// leaves the box and returns, it runs along the side in between.
func Clip(shape Shape, box Box) Shape {
	var clipped Shape
	for _, polygon := range shape {
		bounds := Bounds(Shape{polygon})
		switch {
		case !bounds.Meets(box):
		case box.holds(bounds):
			clipped = append(clipped, polygon)
		default:
			rings := slices.Clone(polygon)
			for i := range rings {
				for axis := range 2 {
					rings[i] = clipRing(rings[i], axis, box.Min[axis], 1)
					rings[i] = clipRing(rings[i], axis, box.Max[axis], -1)
				}
			}
			clipped = append(clipped, Tidy(Shape{rings})...)
		}
	}
	return clipped
}

// clipRing keeps what lies on one side of a level, by Sutherland and Hodgman's method.
func clipRing(ring Ring, axis int, level, side float64) Ring {
	var kept Ring
	for i, b := range ring {
		a := ring[(i+len(ring)-1)%len(ring)]
		fromA, fromB := side*(a[axis]-level), side*(b[axis]-level)
		if fromA*fromB < 0 {
			p := between(a, b, fromA/(fromA-fromB))
			p[axis] = level
			kept = append(kept, p)
		}
		if fromB >= 0 {
			kept = append(kept, b)
		}
	}
	return kept
}

// Spot is a point inside a shape, with its distance from the border.
type Spot struct {
	At        Point
	Clearance float64
}

// Spots returns places for a shape's label, the roomiest first. They are taken
// from a grid over the shape's largest polygon, so a very thin one may have none.
func Spots(shape Shape) []Spot {
	const steps = 36
	shape = Tidy(shape)
	if len(shape) == 0 {
		return nil
	}
	largest := Shape{slices.MaxFunc(shape, func(p, q Polygon) int {
		return cmp.Compare(Area(Shape{p}), Area(Shape{q}))
	})}
	box, border := Bounds(largest), newOutline(largest)
	var spots []Spot
	for i := range steps * steps {
		column, row := float64(i%steps)+0.5, float64(i/steps)+0.5
		p := Point{box.Min[0] + box.Width()*column/steps, box.Min[1] + box.Height()*row/steps}
		if border.contains(p) {
			point := newOutline(Shape{{{p, p}}})
			spots = append(spots, Spot{p, math.Sqrt(point.gap2(border, math.Inf(1)))})
		}
	}
	slices.SortStableFunc(spots, func(a, b Spot) int { return cmp.Compare(b.Clearance, a.Clearance) })
	return spots
}

// CutAtAntimeridian returns a shape in degrees with every longitude from −180 to 180, as GeoJSON asks.
func CutAtAntimeridian(shape Shape) (cut Shape) {
	for _, turn := range []float64{0, -360, 360} {
		part := Clip(shape, Box{Min: Point{turn - 180, -90}, Max: Point{turn + 180, 90}})
		cut = append(cut, Transform(part, func(p Point) Point { return Point{p[0] - turn, p[1]} })...)
	}
	return cut
}
