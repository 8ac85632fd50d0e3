package measure

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/forest"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// Piece is a set of units that are connected within one district.
type Piece struct {
	District   int32
	Units      []int32 // rising
	Population float64
}

// Pieces returns the pieces of a plan, the most populous first. The units must have a graph.
func Pieces(units *district.Units, assignment []int32) []Piece {
	joined := forest.New(len(assignment))
	for _, edge := range units.Graph.Edges {
		if assignment[edge[0]] == assignment[edge[1]] {
			joined.Merge(int(edge[0]), int(edge[1]))
		}
	}
	place, sizes := joined.Number()
	pieces := make([]Piece, len(sizes))
	for u, d := range assignment {
		p := &pieces[place[u]]
		p.District, p.Units = d, append(p.Units, int32(u))
		p.Population += units.List[u].Population
	}
	pieces = lists.Without(pieces, func(p Piece) bool { return p.District == district.Unassigned })
	slices.SortStableFunc(pieces, func(a, b Piece) int {
		return cmp.Or(cmp.Compare(b.Population, a.Population), cmp.Compare(len(b.Units), len(a.Units)))
	})
	return pieces
}

// GraphPieces returns the parts of a state that have no neighbours between them.
func GraphPieces(units *district.Units) []Piece { return Pieces(units, make([]int32, len(units.List))) }

// IDs returns the identifiers of a piece's first units.
func (p Piece) IDs(units *district.Units, most int) []string {
	return lists.Times(min(len(p.Units), most), func(i int) string { return UnitID(units, int(p.Units[i])) })
}

// NamePieces writes "A; B, C, D and 5 more; and 2 more pieces".
func NamePieces(units *district.Units, pieces []Piece) string {
	const mostPieces, mostUnits = 5, 3
	name := func(p Piece) string { return words.List(p.IDs(units, len(p.Units)), mostUnits) }
	names := lists.Map(pieces[:min(len(pieces), mostPieces)], name)
	if more := len(pieces) - mostPieces; more > 0 {
		names = append(names, "and "+words.Count(more, "more piece"))
	}
	return strings.Join(names, "; ")
}

// Completed gives each unit that a plan leaves out, such as water, to a neighbour's district.
// A piece of the graph that has no district stays out.
func Completed(graph *district.Graph, assignment []int32) []int32 {
	plan := slices.Clone(assignment)
	for grew := true; grew; {
		grew = false
		for _, edge := range graph.Edges {
			a, b := &plan[edge[0]], &plan[edge[1]]
			if *a != *b && min(*a, *b) == district.Unassigned {
				joined := max(*a, *b)
				*a, *b, grew = joined, joined, true
			}
		}
	}
	return plan
}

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
		reached := lists.Filter(distinct(pieces[u]), func(piece int) bool { return peopled[piece] })
		if len(reached) > 1 {
			b.Units = append(b.Units, u)
			linked = append(linked, reached...)
		}
	}
	b.Sizes = lists.Map(distinct(linked), func(piece int) int { return sizes[piece] })
	return b
}
