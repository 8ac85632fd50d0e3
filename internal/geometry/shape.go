// Package geometry works on polygons that share borders: it finds neighbours,
// and measures, dissolves, projects and simplifies shapes.
//
// Coordinates are either planar or in degrees of longitude and latitude. Rings
// may wind either way, and need not be valid. No function changes its arguments.
package geometry

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
)

type (
	// Point is x and y, or longitude and latitude.
	Point = [2]float64
	// Ring is a line whose last point is its first.
	Ring = []Point
	// Polygon is an outer ring, followed by its holes.
	Polygon = []Ring
	// Shape is the ground that one unit or district covers. It may be empty.
	Shape = []Polygon
)

// minRingPoints is the length of a closed triangle.
const minRingPoints = 4

// ringArea is positive if the ring runs anticlockwise.
func ringArea(ring Ring) float64 {
	sum := 0.0
	for i := 2; i < len(ring); i++ {
		sum += cross(ring[0], ring[i-1], ring[i])
	}
	return sum / 2
}

// Area returns the area of a shape in the plane of its coordinates.
func Area(shape Shape) float64 {
	sum := 0.0
	for _, polygon := range shape {
		for i, ring := range polygon {
			if i == 0 {
				sum += math.Abs(ringArea(ring))
			} else {
				sum -= math.Abs(ringArea(ring))
			}
		}
	}
	return sum
}

// Tidy returns the shape with closed rings, no point twice in a row, and the
// inside to the left of every edge, as RFC 7946 asks. It drops rings of fewer
// than three corners. Rings that need no change are shared with the argument.
func Tidy(shape Shape) Shape {
	var tidy Shape
	for _, polygon := range shape {
		var rings Polygon
		for i, ring := range polygon {
			ring = tidyRing(ring, i == 0)
			if ring != nil {
				rings = append(rings, ring)
			} else if i == 0 {
				break
			}
		}
		if rings != nil {
			tidy = append(tidy, rings)
		}
	}
	return tidy
}

func tidyRing(ring Ring, outer bool) Ring {
	if len(ring) == 0 {
		return nil
	}
	open := ring[0] != ring[len(ring)-1]
	area := ringArea(ring)
	backwards := area != 0 && (area > 0) != outer
	if open || backwards || repeats(ring) {
		closed := append(make(Ring, 0, len(ring)+1), ring...)
		ring = slices.Compact(append(closed, ring[0]))
	}
	if backwards {
		slices.Reverse(ring)
	}
	if len(ring) < minRingPoints {
		return nil
	}
	return ring
}

func repeats(ring Ring) bool {
	for i := 1; i < len(ring); i++ {
		if ring[i] == ring[i-1] {
			return true
		}
	}
	return false
}

// Nest sorts loose rings into polygons, largest first. A ring that lies directly
// inside an outer ring is a hole in it, whichever way it winds.
func Nest(rings []Ring) Shape {
	if len(rings) == 1 {
		return Tidy(Shape{rings})
	}
	type nested struct {
		ring    Ring
		area    float64
		polygon int // its place in the result, or −1 for a hole
	}
	all := make([]nested, 0, len(rings))
	for _, ring := range rings {
		ring = tidyRing(ring, ringArea(ring) > 0)
		if ring != nil {
			all = append(all, nested{ring: ring, area: math.Abs(ringArea(ring))})
		}
	}
	slices.SortStableFunc(all, func(a, b nested) int { return cmp.Compare(b.area, a.area) })
	boxes := lists.Map(all, func(n nested) Box { return boxOf(n.ring) })
	index := newSortedTree(boxes)
	outlineOf := outlines(lists.Map(all, func(n nested) Shape { return Shape{{n.ring}} }))

	var shape Shape
	for i := range all {
		// Rings may touch at a corner, so test the middle of an edge.
		probe := midpoint(all[i].ring[0], all[i].ring[1])
		parent := -1
		index.search(Box{probe, probe}, func(j int) {
			if j < i && j >= parent && boxes[j].holds(boxes[i]) && outlineOf(j).contains(probe) {
				parent = j
			}
		})
		if parent >= 0 && all[parent].polygon >= 0 {
			all[i].polygon = -1
			shape[all[parent].polygon] = append(shape[all[parent].polygon], all[i].ring)
		} else {
			all[i].polygon = len(shape)
			shape = append(shape, Polygon{all[i].ring})
		}
	}
	return Tidy(shape)
}

// Transform returns a copy of the shape with every point moved.
func Transform(shape Shape, move func(Point) Point) Shape {
	moved := slices.Clone(shape)
	for i, polygon := range shape {
		moved[i] = lists.Map(polygon, func(ring Ring) Ring { return lists.Map(ring, move) })
	}
	return moved
}

func allRings(shapes ...Shape) iter.Seq[Ring] {
	return func(yield func(Ring) bool) {
		for _, shape := range shapes {
			for _, polygon := range shape {
				for _, ring := range polygon {
					if !yield(ring) {
						return
					}
				}
			}
		}
	}
}

func eachEdge(shape Shape, visit func(a, b Point)) {
	for ring := range allRings(shape) {
		for i := 1; i < len(ring); i++ {
			visit(ring[i-1], ring[i])
		}
	}
}
