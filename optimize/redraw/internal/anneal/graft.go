package anneal

import (
	"slices"

	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
)

// graft returns base, improved by any areas that donor divides better. An area
// is a set of units that both plans fill with whole districts, so that either
// division of it fits the rest. This is how gains that jobs made side by side,
// in different parts of one plan, come together.
func (s *search) graft(t *task, base *candidate, donor []int32) *candidate {
	for _, a := range commonAreas(base.plan, donor, t.rules.Seats) {
		plan := slices.Clone(base.plan)
		for _, u := range a.units {
			plan[u] = a.own[slices.Index(a.donors, donor[u])]
		}
		if child := s.judge(t, plan); child.beats(base.merit) {
			base = child
		}
	}
	return base
}

// area is a set of units, and the districts that fill it in each of two plans.
type area struct{ units, own, donors []int32 }

// commonAreas returns the smallest areas that have the same number of
// districts, and more than one, in both plans.
func commonAreas(own, donor []int32, seats int) []area {
	// Districts of own that overlap one district of donor are in one area.
	leader := graph.Sequence(seats)
	find := func(d int32) int32 {
		for leader[d] != d {
			leader[d] = leader[leader[d]]
			d = leader[d]
		}
		return d
	}
	overlapped := make([]int32, seats) // by district of donor
	for u, d := range donor {
		overlapped[d] = own[u]
	}
	for u, d := range donor {
		leader[find(own[u])] = find(overlapped[d])
	}
	areas := make([]area, seats)
	for d := range int32(seats) {
		areas[find(d)].own = append(areas[find(d)].own, d)
		a := &areas[find(overlapped[d])]
		a.donors = append(a.donors, d)
	}
	for u, d := range own {
		a := &areas[find(d)]
		a.units = append(a.units, int32(u))
	}
	return slices.DeleteFunc(areas, func(a area) bool {
		return len(a.own) < 2 || len(a.own) != len(a.donors)
	})
}
