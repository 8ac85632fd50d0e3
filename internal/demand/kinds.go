package demand

import "github.com/seatbound/seatbound/internal/lists"

// Reaching asks for so many districts whose counts add up to at least the least. scale is
// about how much of a count a whole district could gain.
func Reaching(districts int, counts []float64, least, scale float64) Demand {
	return Demand{
		Layer: Layer{Sums: lists.Map(counts, func(count float64) Sums { return Sums{Count: count} })},
		Posts: make([]int32, districts), Width: 1,
		Short: func(s Sums) float64 { return max(least-s.Count, 0) / scale },
	}
}

// Keeping asks that each group of units keep this share of its people together, in a district
// of its own. There are as many groups as districts. A unit of no group has a negative one.
func Keeping(groups []int32, people []float64, districts int, share float64) Demand {
	whole, parts, kinds := make([]float64, districts), make([]float64, len(groups)), make([]int32, len(groups))
	for u, group := range groups {
		if group >= 0 {
			whole[group] += people[u]
		}
	}
	for u, group := range groups {
		if group >= 0 && people[u] > 0 {
			parts[u] = people[u] / whole[group]
		}
		kinds[u] = max(group, 0)
	}
	const rounding = 1e-10
	d := Reaching(districts, parts, share-rounding, 1)
	d.Kinds, d.Width = kinds, districts
	d.Posts = lists.Times(districts, func(group int) int32 { return int32(group) })
	return d
}

// Shaping asks that a cost of the districts' areas and perimeters add up to no more than is allowed.
// The cost must not fall as a perimeter grows.
func Shaping(districts int, areas, perimeters, borders []float64, cost func(Sums) float64, allowed float64) Demand {
	sums := lists.Times(len(perimeters), func(u int) Sums { return Sums{areas[u], perimeters[u]} })
	return Demand{
		Layer: Layer{Sums: sums, Borders: borders},
		Posts: make([]int32, districts), Width: 1, Short: cost, Allowed: allowed,
	}
}
