package measure

import (
	"cmp"
	"slices"
	"sort"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
)

// paired counts the incumbents who share a district with another.
func paired(incumbents, assignment []int32) (count int) {
	in := map[int32]int{}
	for _, unit := range incumbents {
		in[assignment[unit]]++
	}
	for d, incumbents := range in {
		if incumbents > 1 && d != district.Unassigned {
			count += incumbents
		}
	}
	return count
}

// core returns the greatest share of its people that each district of the first plan
// keeps together, if each is to do so in a different district of this one.
func core(units *district.Units, first, assignment []int32, seats int) float64 {
	people, parts := make([]float64, seats), make([]map[int32]float64, seats)
	for old := range parts {
		parts[old] = map[int32]float64{}
	}
	for u, old := range first {
		if old != district.Unassigned {
			people[old] += units.List[u].Population
			parts[old][assignment[u]] += units.List[u].Population
		}
	}
	var shares []float64
	for old, part := range parts {
		delete(part, district.Unassigned)
		for d := range part {
			part[d] /= max(people[old], 1e-300)
			shares = append(shares, part[d])
		}
	}
	slices.Sort(shares)
	tooMuch := sort.Search(len(shares), func(i int) bool { return !canKeep(parts, shares[i]) })
	if tooMuch == 0 {
		return 0
	}
	return shares[tooMuch-1]
}

// canKeep matches old districts to new ones that have this share of them, by augmenting paths.
func canKeep(parts []map[int32]float64, share float64) bool {
	keeper, tried := map[int32]int{}, map[int32]bool{}
	var match func(old int) bool
	match = func(old int) bool {
		for d, kept := range parts[old] {
			if kept < share || tried[d] {
				continue
			}
			tried[d] = true
			if other, taken := keeper[d]; !taken || match(other) {
				keeper[d] = old
				return true
			}
		}
		return false
	}
	for old := range parts {
		clear(tried)
		if !match(old) {
			return false
		}
	}
	return true
}

// Renumbered returns a plan whose districts take the numbers of the reference's. The pairs that share
// the most people are matched first. With no reference, the plan stays as it is.
func (g Geography) Renumbered(assignment []int32, seats int) []int32 {
	if g.Reference == nil {
		return assignment
	}
	shared := make([]float64, seats*seats) // by district, and then by the reference's
	for u, old := range g.Reference {
		if old != district.Unassigned {
			shared[int(assignment[u])*seats+int(old)] += g.Units.List[u].Population
		}
	}
	pairs := lists.Sequence(len(shared))
	slices.SortStableFunc(pairs, func(a, b int) int { return cmp.Compare(shared[b], shared[a]) })
	numbers, taken := slices.Repeat([]int32{district.Unassigned}, seats), make([]bool, seats)
	for _, pair := range pairs {
		if d, old := pair/seats, pair%seats; numbers[d] == district.Unassigned && !taken[old] {
			numbers[d], taken[old] = int32(old), true
		}
	}
	return lists.Map(assignment, func(d int32) int32 { return numbers[d] })
}
