package graph

import "slices"

// Mend returns a plan of contiguous districts that is close to the one given:
// each district keeps its largest piece, and the other pieces go to neighbours.
// The district last, if there is one of that number, gets only what no other can reach.
// It returns nil if a district has no units.
func (g *Graph) Mend(plan []int32, seats int, last int32) []int32 {
	piece, sizes := g.Pieces(plan)
	largest := slices.Repeat([]int32{-1}, seats)
	for u, d := range plan {
		if largest[d] < 0 || sizes[piece[u]] > sizes[largest[d]] {
			largest[d] = piece[u]
		}
	}
	if slices.Contains(largest, -1) {
		return nil
	}
	mended := slices.Repeat([]int32{-1}, len(plan))
	var first, then []int32
	for u, d := range plan {
		if piece[u] != largest[d] {
			continue
		}
		mended[u] = d
		if d == last {
			then = append(then, int32(u))
		} else {
			first = append(first, int32(u))
		}
	}
	for _, queue := range [][]int32{first, then} {
		for i := 0; i < len(queue); i++ {
			for _, v := range g.neighbours[queue[i]] {
				if mended[v] < 0 {
					mended[v] = mended[queue[i]]
					queue = append(queue, v)
				}
			}
		}
	}
	return mended
}
