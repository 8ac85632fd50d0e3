package anneal

import (
	"math"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
)

// constraint is a demand on a task's districts. Its numbers are the level's layer of the same index.
type constraint struct {
	demand.Demand
	layer int
	// pull, if positive, makes it no rule but an aim. That is its price at first, which then fades.
	pull float64
}

// penalty keeps a partition's account of one constraint, and its price.
type penalty struct {
	constraint
	numbers *demand.Layer
	table   demand.Table
	held    []int32   // by district
	short   []float64 // by district; 0 if it holds no post
	price   float64
}

func (p *penalty) load(l *level, plan []int32, seats int) {
	p.numbers = &l.layers[p.layer]
	p.table = graph.Tabulate(p.numbers, p.Width, l.edges, plan, seats)
	p.short = make([]float64, seats)
	p.refill()
}

// refill gives the posts to the districts that are now nearest to them.
func (p *penalty) refill() {
	p.held, _ = p.Fill(p.table)
	for d, kind := range p.held {
		p.short[d] = p.shortOf(int32(d), kind, *p.cell(int32(d), max(kind, 0)))
	}
}

func (p *penalty) cell(d, kind int32) *demand.Sums { return &p.table[int(d)*p.Width+int(kind)] }

// shortOf returns a district's shortfall, if its sums of one kind were these.
func (p *penalty) shortOf(d, kind int32, sums demand.Sums) float64 {
	switch p.held[d] {
	case demand.Vacant:
		return 0
	case kind:
		return p.Short(sums)
	}
	return p.short[d]
}

// after returns the two districts' sums of u's kind, once it has moved.
func (p *penalty) after(s *partition, u, from, to int32) (kind int32, left, joined demand.Sums) {
	kind = p.numbers.Kind(u)
	left, joined = p.cell(from, kind).Minus(p.numbers.Sums[u]), p.cell(to, kind).Plus(p.numbers.Sums[u])
	if p.numbers.Borders == nil {
		return kind, left, joined
	}
	// A branch on each neighbour's district would mostly be mispredicted.
	borders, plan := p.numbers.Borders, s.plan
	for _, a := range s.arcs[u] {
		d, twice := plan[a.to], 2*borders[a.edge]
		left.Length += twice * float64(lists.OneIf(d == from))
		joined.Length -= twice * float64(lists.OneIf(d == to))
	}
	return kind, left, joined
}

func (p *penalty) cost(s *partition, u, from, to int32) float64 {
	if p.price == 0 || p.held[from] == demand.Vacant && p.held[to] == demand.Vacant {
		return 0
	}
	kind, left, joined := p.after(s, u, from, to)
	return p.price * (p.shortOf(from, kind, left) + p.shortOf(to, kind, joined) - p.short[from] - p.short[to])
}

// leastCost is no more than the penalties' costs together, and needs no look at u's neighbours.
// At best, u takes all its boundary from one district, and fills a hole in the other.
func (s *partition) leastCost(u, from, to int32) (least float64) {
	for i := range s.penalties {
		p := &s.penalties[i]
		if p.numbers.Borders == nil {
			least += p.cost(s, u, from, to)
			continue
		}
		own, left, joined := p.numbers.Sums[u], p.table[from], p.table[to]
		left, joined = left.Minus(own), joined.Plus(demand.Sums{Count: own.Count, Length: -own.Length})
		if left.Length <= 0 || joined.Length <= 0 {
			return math.Inf(-1)
		}
		least += p.price * (p.Short(left) + p.Short(joined) - p.short[from] - p.short[to])
	}
	return least
}

func (p *penalty) move(s *partition, u, from, to int32) {
	kind, left, joined := p.after(s, u, from, to)
	*p.cell(from, kind), *p.cell(to, kind) = left, joined
	p.short[from], p.short[to] = p.shortOf(from, kind, left), p.shortOf(to, kind, joined)
}

// miss is at least the plan's own, since other districts might by now hold the posts better. An aim has none.
func (p *penalty) miss() float64 {
	if p.pull > 0 {
		return 0
	}
	var short float64
	for _, each := range p.short {
		short += each
	}
	return max(short-p.Allowed, 0)
}
