package measure

import (
	"slices"
	"sort"

	"github.com/seatbound/seatbound/ingest/district"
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
