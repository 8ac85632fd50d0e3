package units

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
)

// People is a unit's population, or its adults if that is not known.
func People(u district.Unit) float64 { return max(u.Population, u.VAP) }

// Keep cuts a state down to the units in these places, which must rise.
func (s *State) Keep(kept []int) {
	place := slices.Repeat([]int32{-1}, s.Count)
	for i, unit := range kept {
		place[unit] = int32(i)
	}
	s.List, s.Rows = lists.Pick(s.List, kept), lists.Pick(s.Rows, kept)
	s.Hispanic, s.Votes = lists.Pick(s.Hispanic, kept), lists.Pick(s.Votes, kept)
	for i, e := range s.Elections {
		s.Elections[i].Votes = lists.Pick(e.Votes, kept)
	}
	s.Counties = renumbered(lists.Pick(s.Counties, kept))
	s.Incumbents = lists.Filter(lists.Map(s.Incumbents, func(u int32) int32 { return place[u] }), isKept)
	if s.Shapes != nil {
		s.Shapes.List = lists.Pick(s.Shapes.List, kept)
	}
	if g := s.Graph; g != nil {
		g.Edges, g.Joined = keptPairs(g.Edges, place), keptPairs(g.Joined, place)
	}
	s.Water = keptPairs(s.Water, place)

	all := measure.Tallies(&s.Units, make([]int32, len(kept)), 1)[0]
	s.Count, s.Population, s.VAP, s.BVAP = len(kept), all.Population, all.VAP, all.BVAP
	if s.HVAP != nil {
		s.HVAP = &all.Hispanic
	}
}

func isKept(place int32) bool { return place >= 0 }

func keptPairs(pairs [][2]int32, place []int32) [][2]int32 {
	moved := lists.Map(pairs, func(p [2]int32) [2]int32 { return [2]int32{place[p[0]], place[p[1]]} })
	return lists.Filter(moved, func(p [2]int32) bool { return isKept(p[0]) && isKept(p[1]) })
}

// renumbered numbers what is left from 0, in the same order.
func renumbered(numbers []int32) []int32 {
	used := slices.Compact(slices.Sorted(slices.Values(numbers)))
	for i, n := range numbers {
		place, _ := slices.BinarySearch(used, n)
		numbers[i] = int32(place)
	}
	return numbers
}

// IsWater reports whether a unit is open water.
func (s *State) IsWater(unit int) bool {
	return slices.ContainsFunc(s.Water, func(pair [2]int32) bool { return int(pair[0]) == unit })
}
