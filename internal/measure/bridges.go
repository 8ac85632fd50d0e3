package measure

import (
	"context"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/forest"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
)

// Bridge is a district whose pieces are held together only by units that are in several parts.
type Bridge struct {
	District int
	Sizes    []int // of the pieces, in units or parts of units
	Units    []int
}

// Bridges returns none for a plan that has no shapes.
func Bridges(ctx context.Context, units *district.Units, plan *Plan) (bridges []Bridge) {
	if units.Graph == nil {
		return nil
	}
	for d, shape := range plan.Shapes {
		own := lists.Places(len(plan.Assignment), func(u int) bool { return int(plan.Assignment[u]) == d })
		if len(shape) < 2 || !slices.ContainsFunc(own, func(u int) bool { return len(units.Shapes.List[u]) > 1 }) {
			continue
		}
		if b := findBridge(units, own, piecesOfParts(ctx, units, own, shape)); b.Units != nil {
			b.District = d
			bridges = append(bridges, b)
		}
	}
	return bridges
}

// piecesOfParts gives, by unit, the piece of the district that holds each of its parts.
// Pieces count as one if units of theirs were joined as neighbours.
func piecesOfParts(ctx context.Context, units *district.Units, own []int, shape district.Shape) map[int][]int {
	apart := func(s district.Shape) []district.Shape {
		return lists.Times(len(s), func(i int) district.Shape { return s[i : i+1] })
	}
	parts := lists.FlatMap(own, func(u int) []district.Shape { return apart(units.Shapes.List[u]) })
	placed, err := geometry.Assign(ctx, parts, apart(shape), units.Shapes.Degrees)
	if err != nil { // only when cancelled, since the shapes have been dissolved
		return nil
	}
	pieces := map[int][]int{}
	for _, u := range own {
		for range units.Shapes.List[u] {
			if placed[0].District >= 0 {
				pieces[u] = append(pieces[u], placed[0].District)
			}
			placed = placed[1:]
		}
	}
	joined := forest.New(len(shape))
	for _, pair := range units.Graph.Joined {
		for _, a := range pieces[int(pair[0])] {
			for _, b := range pieces[int(pair[1])] {
				joined.Merge(a, b)
			}
		}
	}
	number, _ := joined.Number()
	for u, list := range pieces {
		pieces[u] = lists.Map(list, func(piece int) int { return int(number[piece]) })
	}
	return pieces
}

// findBridge counts only the pieces that hold a whole unit with people. Any other is just a unit's own island.
func findBridge(units *district.Units, own []int, pieces map[int][]int) (b Bridge) {
	distinct := func(list []int) []int { return slices.Compact(slices.Sorted(slices.Values(list))) }
	sizes, peopled := map[int]int{}, map[int]bool{}
	for u, list := range pieces {
		for _, piece := range list {
			sizes[piece]++
			peopled[piece] = peopled[piece] || len(distinct(list)) == 1 && units.List[u].VAP > 0
		}
	}
	var linked []int
	for _, u := range own {
		if reached := lists.Filter(distinct(pieces[u]), func(piece int) bool { return peopled[piece] }); len(reached) > 1 {
			b.Units, linked = append(b.Units, u), append(linked, reached...)
		}
	}
	b.Sizes = lists.Map(distinct(linked), func(piece int) int { return sizes[piece] })
	return b
}
