package anneal

import (
	"math/bits"

	"github.com/seatbound/seatbound/internal/lists"
)

// ringCapacity is the number of bits in a mask.
const ringCapacity = 64

// link is a node of another's ring, with a bit for each ring node that it touches.
// A ring is a node's neighbours, and then the nodes that it meets at a corner.
type link struct {
	touches uint64
	node    int32
}

// findRings lists the rings. A node with too many neighbours has none.
func (l *level) findRings() {
	l.rings = make([][]link, l.len())
	space := make([]link, 0, 3*len(l.edges))
	reach := make([]uint64, l.len()) // the neighbours of u that a node touches
	for u, arcs := range l.arcs {
		if len(arcs) > ringCapacity {
			continue
		}
		for i, a := range arcs {
			for _, b := range l.arcs[a.to] {
				reach[b.to] |= 1 << i
			}
		}
		reach[u] = 0
		first := len(space)
		for _, a := range arcs {
			space = append(space, link{reach[a.to], a.to})
			reach[a.to] = 0
		}
		for _, a := range arcs {
			for _, b := range l.arcs[a.to] {
				if touches := reach[b.to]; touches&(touches-1) != 0 {
					space = addCorner(space, first, link{touches, b.to})
				}
				reach[b.to] = 0
			}
		}
		l.rings[u] = space[first:]
	}
}

// addCorner adds a node to the ring at space[first:], if it joins neighbours
// that do not touch each other.
func addCorner(space []link, first int, corner link) []link {
	ring := space[first:]
	lowest := bits.TrailingZeros64(corner.touches)
	if len(ring) == ringCapacity || corner.touches&^(ring[lowest].touches|1<<lowest) == 0 {
		return space
	}
	for rest := corner.touches; rest != 0; rest &= rest - 1 {
		ring[bits.TrailingZeros64(rest)].touches |= 1 << len(ring)
	}
	return append(space, corner)
}

// canLeave reports whether u's district stays in one piece without it. It may
// say no when the answer is yes, but never the reverse. If the ring does not
// hold the district together, only a loop through the district could, which is
// rare and slow to rule out.
func (s *partition) canLeave(u int32) bool {
	ring, d := s.rings[u], s.plan[u]
	if ring == nil {
		return s.staysConnected(u)
	}
	var inside uint64
	for i, l := range ring {
		inside |= uint64(lists.OneIf(s.plan[l.node] == d)) << (i % ringCapacity)
	}
	wanted := inside & (1<<len(s.arcs[u]) - 1)
	reached := wanted & -wanted
	for open := reached; open != 0; {
		fresh := ring[bits.TrailingZeros64(open)].touches & inside &^ reached
		reached |= fresh
		open = open&(open-1) | fresh
	}
	if wanted&^reached == 0 {
		return true
	}
	// The larger the district, the rarer the walk, so that walks cost the same at every size.
	return s.rng.Below(s.districts[d].nodes) == 0 && s.staysConnected(u)
}

// staysConnected walks u's district, without u, from one neighbour to the others.
func (s *partition) staysConnected(u int32) bool {
	d := s.plan[u]
	s.walks += 2
	wanted, seen := s.walks-1, s.walks
	missing, start := 0, u
	for _, a := range s.arcs[u] {
		if s.plan[a.to] == d {
			s.mark[a.to], start = wanted, a.to
			missing++
		}
	}
	s.mark[u], s.mark[start] = seen, seen
	missing--
	s.queue = append(s.queue[:0], start)
	for i := 0; i < len(s.queue) && missing > 0; i++ {
		for _, a := range s.arcs[s.queue[i]] {
			if s.plan[a.to] == d && s.mark[a.to] != seen {
				missing -= lists.OneIf(s.mark[a.to] == wanted)
				s.mark[a.to] = seen
				s.queue = append(s.queue, a.to)
			}
		}
	}
	return missing == 0
}
