package anneal

import (
	"cmp"
	"math"

	"github.com/seatbound/seatbound/internal/lists"
)

const (
	// luckLevels is the number of quantiles that stand in for an exponential variate.
	luckLevels = 1024
	// A county's part costs half its price when it holds this share of a district,
	// and lastNodeWeight of its price more for being there at all.
	halfPresence   = 0.015
	lastNodeWeight = 0.4
)

func newLuck() *[luckLevels]float64 {
	var table [luckLevels]float64
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / luckLevels)
	}
	return &table
}

// flip proposes so many moves of one node across a border, and takes each by
// Metropolis's rule. Contiguity is the dearest test, and comes last.
func (s *partition) flip(steps int) {
	for range steps {
		draw := s.rng.Uint64()
		e := s.edges[s.border[(draw>>32)*uint64(len(s.border))>>32]]
		swap := (e.U ^ e.V) * int32(draw&1)
		u := e.U ^ swap
		from, to := s.plan[u], s.plan[e.V^swap]
		source, target := &s.districts[from], &s.districts[to]
		if source.nodes == 1 {
			continue
		}
		t, people := s.tallies[u], s.people[u]
		left, joined := source.minus(t), target.plus(t)
		fromValue, toValue := s.goal.value(left), s.goal.value(joined)
		gain := fromValue + toValue - source.value - target.value
		gain -= source.price * (s.excess(source.population-people) - source.excess)
		gain -= target.price * (s.excess(target.population+people) - target.excess)
		gain -= s.cutPrice * float64(s.addedCut(u, from, to))
		if s.bonus > 0 {
			before := lists.OneIf(source.isMajority()) + lists.OneIf(target.isMajority())
			gain += s.bonus * float64(lists.OneIf(left.isMajority())+lists.OneIf(joined.isMajority())-before)
		}
		if s.counties > 0 {
			gain -= s.partPrice * s.addedParts(u, from, to)
		}
		luck := s.temperature * s.luck[(draw>>1)%luckLevels]
		if gain+luck < s.leastCost(u, from, to) { // as it is for four moves in five
			continue
		}
		for i := range s.penalties {
			gain -= s.penalties[i].cost(s, u, from, to)
		}
		if gain+luck > 0 && s.canLeave(u) {
			s.move(u, to, fromValue, toValue)
		}
	}
}

// excess is Rules.Excess without a branch, and good only to rounding.
func (s *partition) excess(population float64) float64 {
	over := math.Abs(population-s.rules.Ideal) - (s.rules.High - s.rules.Ideal)
	return (over + math.Abs(over)) / 2
}

func (s *partition) addedCut(u, from, to int32) int {
	added, plan := 0, s.plan
	for _, a := range s.arcs[u] {
		d := plan[a.to]
		added += int(a.width) * (lists.OneIf(d == from) - lists.OneIf(d == to))
	}
	return added
}

// addedParts is the change in the number of counties' parts, softened. A count
// rewards only the last node to leave a part; this also rewards shrinking it.
func (s *partition) addedParts(u, from, to int32) float64 {
	source, target, people := s.part(u, from), s.part(u, to), s.people[u]
	half := halfPresence * cmp.Or(s.rules.Ideal, 1)
	presence := func(population float64) float64 { return population / (population + half) }
	soft := presence(source.population-people) - presence(source.population) +
		presence(target.population+people) - presence(target.population)
	return soft + lastNodeWeight*float64(lists.OneIf(target.nodes == 0)-lists.OneIf(source.nodes == 1))
}
