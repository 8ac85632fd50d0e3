package tree

import (
	"math"

	"github.com/seatbound/seatbound/internal/lists"
)

// branch is a node of the tree. While the tree is being joined, parent holds
// the exclusive or of all its neighbours; taking away each child leaves the parent.
type branch struct {
	population     float64 // of the node and all below it
	degree, parent int32
}

func (r *Region) clearTree() { r.branches = append(r.branches[:0], r.bare...) }

func (r *Region) join(x, y int32) {
	a, b := &r.branches[x], &r.branches[y]
	a.degree++
	a.parent ^= y
	b.degree++
	b.parent ^= x
}

// hang finds the parents and the populations below each node, by plucking leaves.
func (r *Region) hang() {
	branches := r.branches
	order, queued := resize(r.order, len(branches)+1), 0
	for x := range branches {
		order[queued] = int32(x)
		queued += lists.OneIf(branches[x].degree == 1)
	}
	for i := range len(branches) - 1 {
		x := order[i]
		leaf := &branches[x]
		parent := &branches[leaf.parent]
		parent.population += leaf.population
		parent.parent ^= x
		parent.degree--
		order[queued] = leaf.parent
		queued += lists.OneIf(parent.degree == 1)
	}
	r.order = order[:len(branches)]
}

// Cuts returns every way to cut the tree. A cut is named by the node just below it.
func (r *Region) Cuts() []int32 { return r.order[:len(r.order)-1] }

// Below returns the population that a cut takes off.
func (r *Region) Below(cut int32) float64 { return r.branches[cut].population }

// OnCountyLine reports whether a cut is at an edge between counties.
func (r *Region) OnCountyLine(cut int32) bool {
	return r.county[cut] != r.county[r.branches[cut].parent]
}

// Balanced appends the cuts that leave both parts with a population from low to high.
func (r *Region) Balanced(cuts []int32, low, high float64) []int32 {
	least := max(low, r.Population-high)
	for _, x := range r.Cuts() {
		below := r.branches[x].population
		if below < least/2 {
			continue // most nodes, and safe from rounding in least
		}
		above := r.Population - below
		if below >= low && below <= high && above >= low && above <= high {
			cuts = append(cuts, x)
		}
	}
	return cuts
}

// Evenest returns the cut that comes nearest to halving the population.
func (r *Region) Evenest() int32 {
	best, least := int32(0), math.Inf(1)
	for _, x := range r.Cuts() {
		gap := math.Abs(2*r.Below(x) - r.Population)
		if gap < least {
			best, least = x, gap
		}
	}
	return best
}

// Split describes the two parts that a cut makes. Part 1 is the one below it.
type Split struct {
	Side       []uint8 // by node; overwritten by the next split
	Population [2]float64
	Counties   [2]int // how many each part touches
	Border     int    // edges between the parts
	Preferred  int    // those of them that are preferred
}

// Split returns the two parts that are left if the tree is cut above a node.
func (r *Region) Split(cut int32) Split {
	r.side = resize(r.side, len(r.Units))
	side, cuts := r.side, r.Cuts()
	side[r.order[len(cuts)]] = 0
	for i := len(cuts) - 1; i >= 0; i-- {
		x := cuts[i]
		side[x] = side[r.branches[x].parent] | uint8(lists.OneIf(x == cut))
	}
	s := Split{Side: side, Population: [2]float64{r.Population - r.Below(cut), r.Below(cut)}}
	s.Border, s.Preferred = r.border(side)
	for x, c := range r.county {
		r.touched[c] |= 1 << side[x]
	}
	for _, c := range r.county {
		s.Counties[0] += int(r.touched[c] & 1)
		s.Counties[1] += int(r.touched[c] >> 1)
		r.touched[c] = 0
	}
	return s
}
