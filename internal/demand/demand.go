// Package demand states rules in the one form that the sampler and the search both steer by.
//
// A demand has some posts, and each must be held by a district of its own. How short a district
// falls of a post is a function of its units' sums. A plan meets the demand if the shortfalls
// can add up to no more than is allowed.
package demand

import (
	"cmp"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
)

// Sums are what a demand counts in a unit or a district.
type Sums struct {
	Count float64
	// Length is that of the boundary. A district's leaves out the borders between its units.
	Length float64
}

// Plus returns the sums with those of t added. It does not allow for the border between the two.
func (s Sums) Plus(t Sums) Sums { return Sums{s.Count + t.Count, s.Length + t.Length} }

// Minus is the inverse of Plus.
func (s Sums) Minus(t Sums) Sums { return Sums{s.Count - t.Count, s.Length - t.Length} }

// Layer is a demand's numbers on one graph.
type Layer struct {
	Sums []Sums // by unit
	// Kinds has the kind of post toward which each unit counts. Nil means that there is only kind 0.
	Kinds []int32
	// Borders has the length of each edge's border, or is nil. The edges must be in order, and listed once.
	Borders []float64
}

// Kind returns the kind of post toward which a unit counts.
func (l *Layer) Kind(unit int32) int32 {
	if l.Kinds == nil {
		return 0
	}
	return l.Kinds[unit]
}

// Demand is a rule for plans.
type Demand struct {
	// Loose is set if the rule may give way, so that others are met first.
	Loose bool
	// Soft is set if a chain may miss the demand for some steps, at a price, on its way between plans that meet it.
	Soft bool
	Layer
	// Posts has the kind of each. They are all of kind 0, or else all differ. Width is the number of kinds.
	Posts []int32
	Width int
	// Short is not negative. Moving a hundredth of a district should change it by about a hundredth.
	Short   func(Sums) float64
	Allowed float64
}

// Steering is the rules of a problem that are met by steering toward them.
type Steering struct {
	Demands []Demand
	// LooseSplits is as a demand's Loose, for the limit on county splits.
	LooseSplits bool
	// Starts, if there are any, are the chains' first plans, taken in turn. Those of a sample must meet every rule.
	Starts [][]int32
}

// Table has the sums of a plan, by district and then by kind.
type Table []Sums

// Vacant marks a district that holds no post.
const Vacant = -1

// Fill gives the posts to the districts. It returns the kind that each district holds, and the total
// shortfall. If any way of filling them has no shortfall, this has none. Ties go to earlier districts.
func (d *Demand) Fill(t Table) (held []int32, short float64) {
	held = slices.Repeat([]int32{Vacant}, len(t)/d.Width)
	if d.Width == 1 {
		d.fillAlike(t, held)
	} else {
		d.fillDistinct(t, held)
	}
	for district, kind := range held {
		if kind != Vacant {
			short += d.Short(t[district*d.Width+int(kind)])
		}
	}
	return held, short
}

// Miss returns how far a plan is from meeting the demand, or 0.
func (d *Demand) Miss(t Table) float64 {
	_, short := d.Fill(t)
	return max(short-d.Allowed, 0)
}

func (d *Demand) fillAlike(t Table, held []int32) {
	if len(d.Posts) == len(held) {
		clear(held)
		return
	}
	order, short := make([]int, len(held)), make([]float64, len(held))
	for district := range order {
		order[district], short[district] = district, d.Short(t[district])
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(short[a], short[b]) })
	for _, district := range order[:len(d.Posts)] {
		held[district] = 0
	}
}

// fillDistinct matches posts to districts that do not fall short, by Kuhn's augmenting
// paths. Each post that is left then takes the nearest free district.
func (d *Demand) fillDistinct(t Table, held []int32) {
	short := func(district int, kind int32) float64 { return d.Short(t[district*d.Width+int(kind)]) }
	tried := make([]bool, len(held))
	var seat func(kind int32) bool
	seat = func(kind int32) bool {
		for district, other := range held {
			if tried[district] || short(district, kind) > 0 {
				continue
			}
			tried[district] = true
			if other == Vacant || seat(other) {
				held[district] = kind
				return true
			}
		}
		return false
	}
	var left []int32
	for _, kind := range d.Posts {
		clear(tried)
		if !seat(kind) {
			left = append(left, kind)
		}
	}
	for _, kind := range left {
		nearest := Vacant
		for district, other := range held {
			if other == Vacant && (nearest == Vacant || short(district, kind) < short(nearest, kind)) {
				nearest = district
			}
		}
		held[nearest] = kind
	}
}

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
