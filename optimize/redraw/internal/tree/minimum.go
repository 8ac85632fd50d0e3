package tree

import (
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

// lightShare is the share of the edges that are joined before the rest are
// looked at. On a map it joins so much that few of the rest are still of use.
const lightShare = 0.55

// DrawMinimum draws the minimum spanning tree under random weights. Where
// counties are kept, every edge between counties is heavier than those inside one.
//
// Only the order of the weights matters, so it shuffles the edges and draws no
// weights. The heavier edges are shuffled only after those that close a loop are dropped.
func (r *Region) DrawMinimum(rng *random.Source) {
	inner, crossing := r.edges[:r.preferred], r.edges[r.preferred:]
	light := int(lightShare * float64(len(inner)))
	shuffle(inner, light, rng)

	r.clearTree()
	b := &r.boruvka
	b.reset(len(r.Units))
	b.admit(inner[:light])
	b.joinAll()
	for _, heavy := range [2][]graph.Edge{inner[light:], crossing} {
		b.admit(heavy)
		shuffle(b.links[1:], len(b.links)-1, rng)
		b.joinAll()
	}
	for _, e := range b.chosen {
		r.join(e.U, e.V)
	}
	r.hang()
}

// shuffle makes the first n items a random selection, in a random order.
func shuffle[T any](items []T, n int, rng *random.Source) {
	source := *rng // a copy stays in a register
	for i := range n {
		j := i + source.Below(len(items)-i)
		items[i], items[j] = items[j], items[i]
	}
	*rng = source
}

// link is an edge of the region, and the groups of nodes that now hold its ends.
type link struct {
	edge graph.Edge
	u, v int32
}

// boruvka is the working space of Borůvka's algorithm: every group of nodes
// takes its lightest link, the groups so joined merge, and so on until no link
// is left. Unlike Kruskal's, it runs almost without branches.
type boruvka struct {
	links  []link // heaviest first, after a blank that stands for no link
	chosen []graph.Edge
	groups int

	// history holds, for each node and then for each group of each past round,
	// the place in history of the group that it became.
	history []int32

	lightest, leader, number []int32 // by group
}

func (b *boruvka) reset(nodes int) {
	b.groups = nodes
	b.chosen = resize(b.chosen, nodes)[:0]
	b.history = b.history[:0]
}

// admit makes links of the edges that lie between groups.
func (b *boruvka) admit(edges []graph.Edge) {
	links, kept := resize(b.links, len(edges)+1), 1
	links[0] = link{}
	if len(b.history) == 0 {
		for i, e := range edges {
			links[i+1] = link{e, e.U, e.V}
		}
		b.links = links
		return
	}
	if len(edges) > 0 {
		b.shortenHistory()
	}
	history, present := b.history, int32(len(b.history))
	for _, e := range edges {
		u, v := history[e.U]-present, history[e.V]-present
		links[kept] = link{e, u, v}
		kept += lists.OneIf(u != v)
	}
	b.links = links[:kept]
}

// shortenHistory points every node and past group straight at its present group.
func (b *boruvka) shortenHistory() {
	history := b.history
	for i := len(history) - 1; i >= 0; i-- {
		if next := history[i]; int(next) < len(history) {
			history[i] = history[next]
		}
	}
}

func (b *boruvka) joinAll() {
	for len(b.links) > 1 {
		b.findLightest()
		b.dropInnerLinks(b.merge())
	}
}

func (b *boruvka) findLightest() {
	b.lightest = resize(b.lightest, b.groups)
	lightest, links := b.lightest, b.links
	clear(lightest)
	for i := 1; i < len(links); i++ {
		lightest[links[i].u] = int32(i)
		lightest[links[i].v] = int32(i)
	}
}

// merge joins each group to the one across its lightest link, and returns its
// place in history for each. In a merged group two chose the same link, and the
// lower of them leads; a group with no link leads itself.
func (b *boruvka) merge() []int32 {
	lightest, links, n := b.lightest, b.links, len(b.lightest)
	b.leader, b.number = resize(b.leader, n), resize(b.number, n)
	leader, number := b.leader[:n], b.number[:n]
	past := len(b.history)
	chosen, count := b.chosen[:cap(b.chosen)], len(b.chosen)
	for i, place := range lightest {
		x, l := int32(i), &links[place]
		other := l.u ^ l.v ^ x
		follows := lists.OneIf(lightest[other] != place) | lists.OneIf(x > other)
		leader[i] = x + (other-x)*int32(follows)
		number[i] = int32(i - count)
		chosen[count] = l.edge
		count += follows
	}
	// The leaders before i number i, less the links chosen in this round so far.
	offset := int32(past + n + len(b.chosen))
	b.groups -= count - len(b.chosen)
	b.chosen = chosen[:count]

	b.history = slices.Grow(b.history, n)[:past+n]
	merged := b.history[past:][:n]
	for x, top := range leader {
		top = leader[leader[top]] // nearly always far enough
		for leader[top] != top {
			top = leader[top]
		}
		merged[x] = offset + number[top]
	}
	return merged
}

func (b *boruvka) dropInnerLinks(merged []int32) {
	links, kept, present := b.links, 1, int32(len(b.history))
	for _, l := range links[1:] {
		u, v := merged[l.u]-present, merged[l.v]-present
		links[kept] = link{l.edge, u, v}
		kept += lists.OneIf(u != v)
	}
	b.links = links[:kept]
}
