package anneal

import (
	"cmp"
	"math"
	"slices"
)

// After each sweep a price rises if its rule is broken, and falls if not. These
// values were chosen by trial on several states' precincts and counties.
const (
	populationRate = 0.05
	countRate      = 0.015 // for cut edges and counties' parts
	// haste multiplies countRate when a cycle is near its end with no legal plan.
	haste = 3

	// A district may be so many nodes outside the tolerance, for so much of the
	// time. Both shrink on the level of units, so that legal plans turn up.
	strayNodes = 1.5
	strayTime  = 0.4
	// slackEnds is the share of a cycle that is left when cut edges must be in their limit.
	slackEnds = 0.15
	// firstBonus is the share of the bonus for a majority that is paid at first.
	// The whole of it is a wall, which units cannot flow through to other districts.
	firstBonus = 0.03

	// The least prices are in temperatures, and the greatest in the goal's scale.
	// Population's is far the greatest, since only balanced plans are recorded.
	leastNodePrice, mostNodePrice = 0.05, 1000
	leastCountPrice               = 0.01
	mostPartPrice                 = 2
	mostWantPrice                 = 100
	// The greatest price of a cut edge is so many first temperatures, and more.
	mostCutPrice = 10
)

// nodePopulation returns the mean people in a node, or something positive if there are none.
func (s *partition) nodePopulation(st *stage) float64 {
	return st.nodeShare * cmp.Or(s.rules.Ideal, 1)
}

func (s *partition) openPrices(st *stage) {
	s.cutPrice, s.partPrice = st.hot/2, st.hot
	for i := range s.penalties {
		s.penalties[i].price = cmp.Or(s.penalties[i].pull, st.hot/st.nodeShare)
	}
	for d := range s.districts {
		s.districts[d].price = st.hot / s.nodePopulation(st)
	}
}

// adaptPrices sets the prices for the next sweep, when a share of the stage is done.
func (s *partition) adaptPrices(st *stage, done float64) {
	s.adaptPopulationPrices(st, done)
	left := 1 - (st.begin + done*(st.end-st.begin))
	if s.goal.bonus > 0 {
		s.bonus = s.goal.bonus * math.Pow(firstBonus, left)
	}
	rise := 1 + countRate
	if s.record != nil && done > 0.5 && !s.record.isLegal() {
		rise = 1 + haste*countRate
	}
	if float64(s.cut) > float64(s.maxCut)*(1+st.slack*max(0, left-slackEnds)) {
		most := mostCutPrice*st.hot + st.nodeShare*s.goal.scale + s.bonus
		s.cutPrice = min(s.cutPrice*rise, most)
	} else {
		// Borders that cost nothing fray until no node is free to move.
		least := s.temperature * (leastCountPrice + st.tension*left)
		s.cutPrice = max(s.cutPrice/(1+countRate), least)
	}
	for i := range s.penalties {
		s.penalties[i].adapt(s, st, left, rise)
	}
	s.penalties = slices.DeleteFunc(s.penalties, func(p penalty) bool { return p.pull > 0 && p.price == 0 })
	if s.partCount > s.maxParts {
		s.partPrice = min(s.partPrice*rise, mostPartPrice*s.goal.scale)
	} else {
		s.partPrice = max(s.partPrice/(1+countRate), leastCountPrice*s.temperature)
	}
}

// adapt sets a constraint's price when a share of the cycle is left.
func (p *penalty) adapt(s *partition, st *stage, left, rise float64) {
	switch least := leastCountPrice * s.temperature / st.nodeShare; {
	case p.pull > 0:
		p.price = p.pull * max(0, 1-(1-left)/aimEnds)
	case p.miss() > 0:
		p.refill()
		p.price = min(max(p.price, least)*rise, mostWantPrice*s.goal.scale)
	default:
		p.price = max(p.price/(1+countRate), least)
	}
}

// adaptPopulationPrices gives each district its own price: one of high value
// pulls far harder at the tolerance than the rest.
func (s *partition) adaptPopulationPrices(st *stage, done float64) {
	node := s.nodePopulation(st)
	allowed, often := strayNodes*node, strayTime
	if s.record != nil {
		// By the end, about one district at a time is outside the tolerance.
		allowed *= max(0, 1-2*done)
		often *= math.Pow(min(1, 1/(strayTime*float64(len(s.districts)))), done*done)
	}
	rise, fall := 1+populationRate*(1-often), 1-populationRate*often
	least, most := leastNodePrice*s.temperature/node, mostNodePrice*s.goal.scale/node
	for i := range s.districts {
		d := &s.districts[i]
		if d.excess > allowed {
			d.price = min(d.price*rise, most)
		} else {
			d.price = max(d.price*fall, least)
		}
	}
}
