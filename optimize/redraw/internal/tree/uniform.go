package tree

import (
	"context"
	"math/bits"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

// CountyWeight is the weight of an edge inside a county, where counties are
// kept. Every other edge weighs 1.
const CountyWeight = 32

// stepsBetweenChecks bounds how long a random walk runs on after it is cancelled.
const stepsBetweenChecks = 1 << 20

// exits locates a node's neighbours, the heavy ones first.
type exits struct{ first, heavy, light int32 }

// wilson is the working space of Wilson's algorithm, which adds to the tree the
// loop-erased random walk from each node in turn.
type wilson struct {
	ready    bool // whether exits describe the whole of the loaded region
	exits    []exits
	arrivals []arrival
	filled   []exits
	next     []int32
	inTree   []bool
	inner    []graph.Edge
}

// DrawUniform draws a spanning tree with probability proportional to the
// product of its edges' weights. It fails only if ctx is cancelled.
func (r *Region) DrawUniform(ctx context.Context, rng *random.Source) error {
	if !r.wilson.ready {
		r.listExits(r.edges)
		r.wilson.ready = true
	}
	// The root does not alter the distribution. Walks find one with many
	// neighbours sooner, and a random edge's end tends to be such.
	root := r.edges[rng.Below(len(r.edges))].U
	return r.walk(ctx, rng, root, root)
}

// DrawLinked draws such a tree on the first n nodes and another on the rest,
// and joins them by the edge between two units, one from each.
func (r *Region) DrawLinked(ctx context.Context, rng *random.Source, n int, bridge graph.Edge) error {
	w := &r.wilson
	w.inner = w.inner[:0]
	for _, e := range r.edges {
		if (int(e.U) < n) == (int(e.V) < n) {
			w.inner = append(w.inner, e)
		}
	}
	r.listExits(w.inner)
	w.ready = false
	return r.walk(ctx, rng, r.node[bridge.U], r.node[bridge.V])
}

func (r *Region) isHeavy(e graph.Edge) bool {
	return r.keepCounties && r.county[e.U] == r.county[e.V]
}

func (r *Region) listExits(edges []graph.Edge) {
	w := &r.wilson
	w.filled = resize(w.filled, len(r.Units))
	clear(w.filled)
	for _, e := range edges {
		heavy := int32(lists.OneIf(r.isHeavy(e)))
		for _, x := range [2]int32{e.U, e.V} {
			w.filled[x].heavy += heavy
			w.filled[x].light += 1 - heavy
		}
	}
	// From here on, filled holds the next free place of each kind.
	w.exits = resize(w.exits, len(r.Units))
	var first int32
	for x, count := range w.filled {
		w.exits[x] = exits{first, count.heavy, count.light}
		w.filled[x] = exits{heavy: first, light: first + count.heavy}
		first += count.heavy + count.light
	}
	w.arrivals = resize(w.arrivals, int(first))
	for _, e := range edges {
		from, to := &w.filled[e.U].light, &w.filled[e.V].light
		if r.isHeavy(e) {
			from, to = &w.filled[e.U].heavy, &w.filled[e.V].heavy
		}
		w.arrivals[*from], w.arrivals[*to] = w.arrivalAt(e.V), w.arrivalAt(e.U)
		*from++
		*to++
	}
}

// walk grows the tree from two roots, which it joins unless they are the same.
func (r *Region) walk(ctx context.Context, rng *random.Source, root, other int32) error {
	w, n := &r.wilson, len(r.Units)
	w.next, w.inTree = resize(w.next, n), resize(w.inTree, n)
	next, inTree := w.next, w.inTree
	clear(inTree)
	inTree[root], inTree[other] = true, true
	r.clearTree()
	if root != other {
		r.join(root, other)
	}
	for start := range int32(n) {
		for x := start; !inTree[x]; x = w.wander(x, rng) {
			if x != start && ctx.Err() != nil {
				return ctx.Err()
			}
		}
		for x := start; !inTree[x]; x = next[x] {
			inTree[x] = true
			r.join(x, next[x])
		}
	}
	r.hang()
	return nil
}

// arrival is a neighbour with its own exits. Walks inside a county are long, and
// each step waits on the one before, so it pays to find both in one load.
type arrival struct {
	node, first uint32
	// heavy is the weight of the heavy exits, and total that of all.
	heavy, total uint32
}

func (w *wilson) arrivalAt(x int32) arrival {
	e := w.exits[x]
	heavy := uint32(e.heavy) * CountyWeight
	return arrival{uint32(x), uint32(e.first), heavy, heavy + uint32(e.light)}
}

// wander walks from a node until it meets the tree, or for so many steps, and returns where it is.
// Keeping only the last exit from each node erases the loops.
func (w *wilson) wander(from int32, rng *random.Source) int32 {
	at, source := w.arrivalAt(from), *rng
	arrivals, next, inTree := w.arrivals, w.next, w.inTree
	for range stepsBetweenChecks {
		high, _ := bits.Mul64(source.Uint64(), uint64(at.total))
		pick := uint32(high) / CountyWeight
		if uint32(high) >= at.heavy {
			pick = uint32(high) - at.heavy + at.heavy/CountyWeight
		}
		x := at.node
		at = arrivals[at.first+pick]
		next[x] = int32(at.node)
		if inTree[at.node] {
			break
		}
	}
	*rng = source
	return int32(at.node)
}
