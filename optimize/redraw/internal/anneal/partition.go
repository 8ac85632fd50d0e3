package anneal

import (
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

// task is what a plan of some or all of the districts must meet, and its goal.
type task struct {
	goal        *goal
	rules       graph.Rules
	counties    int // 0 unless county splits are limited
	limitsCut   bool
	maxCut      int
	maxParts    int // of counties: a county has a part in each district that it is in
	constraints []constraint
	luck        *[luckLevels]float64
}

type district struct {
	tally
	population float64
	value      float64
	excess     float64 // people outside the tolerance
	price      float64 // of each of them
	nodes      int
}

// part is what one district has of one county.
type part struct {
	nodes      int
	population float64
}

// partition is a plan of a level's nodes in contiguous districts. It may break any
// other rule, at a price.
type partition struct {
	*level
	task
	rng *random.Source

	plan      []int32
	districts []district
	border    []int32 // the edges between districts
	place     []int32 // of each edge in border
	parts     []part  // by county, then district
	penalties []penalty

	value                  float64
	cut, partCount         int
	unbalanced, majorities int // numbers of districts
	temperature, bonus     float64
	cutPrice, partPrice    float64

	record *record // nil above the level of units

	walks int
	mark  []int
	queue []int32
}

func newPartition(t *task, rng *random.Source) *partition {
	s := &partition{task: *t, rng: rng, districts: make([]district, t.rules.Seats)}
	for _, w := range t.constraints {
		s.penalties = append(s.penalties, penalty{constraint: w})
	}
	return s
}

// load puts the partition on a plan of a level. The prices carry over.
func (s *partition) load(l *level, plan []int32) {
	s.level, s.plan = l, plan
	s.mark = make([]int, l.len())
	s.parts = make([]part, s.counties*len(s.districts))
	s.value, s.cut, s.partCount, s.unbalanced, s.majorities = 0, 0, 0, 0, 0
	totals := l.totals(plan, len(s.districts))
	for d := range s.districts {
		s.districts[d] = district{price: s.districts[d].price}
	}
	for u, d := range plan {
		s.districts[d].nodes++
		s.addPart(int32(u), d, 1)
	}
	for d, population := range graph.Totals(l.people, plan, len(totals)) {
		s.retally(&s.districts[d], totals[d], population, s.goal.value(totals[d]))
	}
	for i := range s.penalties {
		s.penalties[i].load(l, plan, len(totals))
	}
	s.border, s.place = s.border[:0], make([]int32, len(l.edges))
	for u, arcs := range l.arcs {
		for _, a := range arcs {
			if a.to > int32(u) && plan[a.to] != plan[u] {
				s.addBorder(a)
			}
		}
	}
}

func (s *partition) retally(d *district, t tally, population, value float64) {
	excess := s.rules.Excess(population)
	s.value += value - d.value
	s.unbalanced += lists.OneIf(excess > 0) - lists.OneIf(d.excess > 0)
	s.majorities += lists.OneIf(t.isMajority()) - lists.OneIf(d.isMajority())
	d.tally, d.population, d.value, d.excess = t, population, value, excess
}

func (s *partition) addBorder(a arc) {
	s.place[a.edge] = int32(len(s.border))
	s.border = append(s.border, a.edge)
	s.cut += int(a.width)
}

func (s *partition) dropBorder(a arc) {
	last := s.border[len(s.border)-1]
	s.border[s.place[a.edge]] = last
	s.place[last] = s.place[a.edge]
	s.border = s.border[:len(s.border)-1]
	s.cut -= int(a.width)
}

func (s *partition) part(u, d int32) *part {
	return &s.parts[int(s.county[u])*len(s.districts)+int(d)]
}

// addPart adds u to its county's part in district d, or with sign −1 takes it out.
func (s *partition) addPart(u, d int32, sign int) {
	if s.counties == 0 {
		return
	}
	p := s.part(u, d)
	s.partCount -= lists.OneIf(p.nodes > 0)
	p.nodes += sign
	p.population += float64(sign) * s.people[u]
	s.partCount += lists.OneIf(p.nodes > 0)
}

// move puts u in another district, given the two districts' new values.
func (s *partition) move(u, to int32, fromValue, toValue float64) {
	from, t := s.plan[u], s.tallies[u]
	source, target := &s.districts[from], &s.districts[to]
	s.retally(source, source.minus(t), source.population-s.people[u], fromValue)
	s.retally(target, target.plus(t), target.population+s.people[u], toValue)
	source.nodes--
	target.nodes++
	s.addPart(u, from, -1)
	s.addPart(u, to, 1)
	for i := range s.penalties {
		s.penalties[i].move(s, u, from, to)
	}
	s.plan[u] = to
	for _, a := range s.arcs[u] {
		switch s.plan[a.to] {
		case from:
			s.addBorder(a)
		case to:
			s.dropBorder(a)
		}
	}
	if s.record != nil {
		s.record.note(u)
		s.offer()
	}
}
