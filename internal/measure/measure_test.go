package measure

import (
	"math"
	"slices"
	"testing"

	"github.com/seatbound/seatbound/ingest/district"
)

// row is five units in a line, in two counties.
func row() *district.Units {
	units := &district.Units{
		State: "AL", Counties: []int32{0, 0, 0, 1, 1},
		Graph: &district.Graph{Edges: [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 4}}},
	}
	for u := range 5 {
		x := float64(u + 1)
		units.List = append(units.List, district.Unit{Population: 10 * x, VAP: 8 * x, BVAP: x * x})
		units.Votes = append(units.Votes, district.Votes{Dem: x, Rep: 2})
	}
	return units
}

func TestAPlanWithAGapAndAStray(t *testing.T) {
	p := Geography{Units: row()}.Measure([]int32{0, district.Unassigned, 1, 0, 0}, 2)
	first := p.Districts[0]
	if first.Population != 100 || first.Share != 42.0/80 || *first.Votes != (district.Votes{Dem: 10, Rep: 6}) {
		t.Errorf("the first district is %+v", first)
	}
	if *p.CutEdges != 1 || *p.CutEdgesWhenWhole != 2 || *p.CountySplits != 1 || math.Abs(*p.Deviation-35.0/65) > 1e-15 {
		t.Errorf("the plan is %+v", p)
	}
	if len(p.Strays) != 1 || NamePieces(row(), p.Strays) != "1" || p.PolsbyPopper != nil {
		t.Errorf("the strays are %+v", p.Strays)
	}
}

func TestUnitsThatAPlanLeavesOutJoinANeighbour(t *testing.T) {
	const out = district.Unassigned
	if got := Completed(row().Graph, []int32{out, out, 0, 1, out}); !slices.Equal(got, []int32{0, 0, 0, 1, 1}) {
		t.Errorf("got %v", got)
	}
}
