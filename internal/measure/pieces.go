package measure

import (
	"cmp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/forest"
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
