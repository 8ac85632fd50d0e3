package geometry

import (
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
)

// Dissolve returns the union of the units of each of n districts, wound as
// RFC 7946 asks. district gives each unit's district, from 0; a unit with any
// other number is left out.
func (m *Mesh) Dissolve(district []int, n int) []Shape {
	borders := make([][][2]Point, n)
	for unit := range m.shapes {
		if d := district[unit]; d >= 0 && d < n {
			borders[d] = m.appendBorder(borders[d], unit, district)
		}
	}
	return lists.Map(borders, func(edges [][2]Point) Shape {
		var rings []Ring
		for _, walk := range closeWalks(trace(edges), m.snap) {
			rings = appendLoops(rings, walk)
		}
		return Nest(slices.DeleteFunc(rings, m.isSliver))
	})
}

// isSliver reports whether a ring is on average too thin to tell from a line.
func (m *Mesh) isSliver(ring Ring) bool {
	length := 0.0
	eachEdge(Shape{{ring}}, func(a, b Point) { length += distance(a, b) })
	return 2*math.Abs(ringArea(ring)) <= m.snap*length
}

// appendBorder adds the stretches of a unit's edges that bound its district.
func (m *Mesh) appendBorder(border [][2]Point, unit int, district []int) [][2]Point {
	for _, ring := range m.ringsOf(unit) {
		for i := range len(ring.points) - 1 {
			edge := ring.edge + int32(i)
			if twin := m.twin[edge]; twin >= 0 && district[m.owner[twin]] == district[unit] {
				continue
			}
			at := station{0, ring.points[i]}
			for _, c := range m.contactsOf(edge) {
				// Of two flush edges, the earlier unit's is kept.
				if district[c.unit] != district[unit] || c.relation == flush && int(c.unit) > unit {
					continue
				}
				if c.from.t > at.t {
					border = append(border, [2]Point{at.point, c.from.point})
				}
				if c.to.t > at.t {
					at = c.to
				}
			}
			if at.t < 1 {
				border = append(border, [2]Point{at.point, ring.points[i+1]})
			}
		}
	}
	return border
}

func (m *Mesh) contactsOf(edge int32) []contact {
	if !m.touched[m.owner[edge]] {
		return nil
	}
	return m.contacts[edge]
}

// trace strings edges into walks. Where there is a choice it turns furthest
// left, so that areas which touch at a corner stay apart.
func trace(edges [][2]Point) [][]Point {
	// Edges that leave one point are a linked list. Links count from 1.
	leaving := make(map[Point]int, len(edges))
	next := make([]int, len(edges))
	for i, edge := range edges {
		next[i], leaving[edge[0]] = leaving[edge[0]], i+1
	}
	used := make([]bool, len(edges))
	var walks [][]Point
	for start := range edges {
		if used[start] {
			continue
		}
		walk := []Point{edges[start][0]}
		for at := start; at >= 0 && !used[at]; {
			used[at] = true
			from, to := edges[at][0], edges[at][1]
			walk = append(walk, to)
			at = -1
			for link := leaving[to]; link > 0; link = next[link-1] {
				i := link - 1
				if used[i] && i != start {
					continue
				}
				if at < 0 || turn(from, to, edges[i][1]) > turn(from, to, edges[at][1]) {
					at = i
				}
			}
		}
		walks = append(walks, walk)
	}
	return walks
}

// turn is the angle by which a→b→c bends to the left.
func turn(a, b, c Point) float64 { return math.Atan2(cross(a, b, c), dot(a, b, b, c)) }

// closeWalks joins open walks into rings. Walks break where two units' corners
// touch without being the same point.
func closeWalks(walks [][]Point, snap float64) []Ring {
	isClosed := func(walk []Point) bool { return walk[0] == walk[len(walk)-1] }
	rings, open := lists.Filter(walks, isClosed), lists.Without(walks, isClosed)
	next := pairEnds(open)
	used := make([]bool, len(open))
	for first := range open {
		var ring Ring
		for at := first; !used[at]; at = next[at] {
			used[at] = true
			ring = append(ring, open[at]...)
			// Two corners this close are one, and keeping both could tie a knot.
			if distance(ring[len(ring)-1], open[next[at]][0]) <= snap {
				ring = ring[:len(ring)-1]
			}
		}
		if ring != nil {
			rings = append(rings, append(ring, ring[0]))
		}
	}
	return rings
}

// pairEnds returns the walk that follows each. The narrowest gaps are closed first,
// so that a wide one cannot take a start that belongs to another end.
func pairEnds(open [][]Point) []int {
	next := make([]int, len(open))
	taken := make([]bool, len(open))
	waiting := lists.Sequence(len(open))
	starts := lists.Map(open, func(walk []Point) Box { return Box{walk[0], walk[0]} })
	for len(waiting) > 0 {
		index := newSortedTree(starts)
		var links []link // from the walk low to the walk high
		for _, i := range waiting {
			end := open[i][len(open[i])-1]
			l := link{gap2: math.Inf(1), low: i}
			search := nearSearch{box: Box{end, end}, reach2: &l.gap2, visit: func(j int) {
				l.gap2, l.high = distance2(end, open[j][0]), j
			}}
			search.run(&index)
			links = append(links, l)
		}
		slices.SortFunc(links, link.compare)
		waiting = nil
		for _, l := range links {
			if taken[l.high] {
				waiting = append(waiting, l.low)
				continue
			}
			next[l.low], taken[l.high], starts[l.high] = l.high, true, emptyBox()
		}
	}
	return next
}

// appendLoops splits a closed walk into rings that pass no point twice.
func appendLoops(rings []Ring, walk Ring) []Ring {
	place := make(map[Point]int, len(walk))
	var path []Point
	for _, p := range walk {
		i, seen := place[p]
		if !seen {
			place[p] = len(path)
			path = append(path, p)
			continue
		}
		if len(path)-i+1 >= minRingPoints {
			rings = append(rings, slices.Concat(path[i:], Ring{p}))
		}
		for _, q := range path[i+1:] {
			delete(place, q)
		}
		path = path[:i+1]
	}
	return rings
}
