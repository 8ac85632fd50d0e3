package geometry

import (
	"cmp"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
)

const fanOut = 8

// tree finds items by their boxes. Level 0 has a box for each item, and each box
// of a higher level surrounds fanOut boxes of the level below.
type tree struct {
	levels [][]Box
	items  []int // by place in level 0; nil if the items are in order
}

// newTree indexes boxes whose order already keeps near ones together.
func newTree(boxes []Box) tree {
	t := tree{levels: [][]Box{boxes}}
	for len(boxes) > fanOut {
		boxes = lists.Map(slices.Collect(slices.Chunk(boxes, fanOut)), unionOf)
		t.levels = append(t.levels, boxes)
	}
	return t
}

// newSortedTree indexes boxes in any order, by sorting them along a Z-order curve.
func newSortedTree(boxes []Box) tree {
	type keyed struct {
		key  uint64
		item int
	}
	whole := unionOf(boxes)
	side := max(whole.Width(), whole.Height(), math.SmallestNonzeroFloat64)
	order := make([]keyed, 0, len(boxes))
	for i, box := range boxes {
		if box.Empty() {
			continue
		}
		centre := box.Centre()
		x := spread((centre[0] - whole.Min[0]) / side)
		y := spread((centre[1] - whole.Min[1]) / side)
		order = append(order, keyed{x<<1 | y, i})
	}
	slices.SortFunc(order, func(a, b keyed) int {
		return cmp.Or(cmp.Compare(a.key, b.key), a.item-b.item)
	})
	items := lists.Map(order, func(k keyed) int { return k.item })
	t := newTree(lists.Pick(boxes, items))
	t.items = items
	return t
}

// spread writes a fraction in 31 bits, with a zero between each and the next.
func spread(fraction float64) uint64 {
	v := uint64(fraction * math.MaxInt32)
	v = (v | v<<16) & 0x0000FFFF0000FFFF
	v = (v | v<<8) & 0x00FF00FF00FF00FF
	v = (v | v<<4) & 0x0F0F0F0F0F0F0F0F
	v = (v | v<<2) & 0x3333333333333333
	return (v | v<<1) & 0x5555555555555555
}

func shapeTree(shapes []Shape) tree {
	return newSortedTree(lists.Map(shapes, func(shape Shape) Box { return Bounds(shape) }))
}

func (t *tree) top() int { return len(t.levels) - 1 }

func (t *tree) bounds() Box { return unionOf(t.levels[t.top()]) }

func (t *tree) item(place int) int {
	if t.items == nil {
		return place
	}
	return t.items[place]
}

// search visits the items whose boxes meet the given one.
func (t *tree) search(box Box, visit func(item int)) { t.descend(t.top(), 0, &box, visit) }

func (t *tree) descend(level, first int, box *Box, visit func(item int)) {
	boxes := t.levels[level]
	for i := first; i < min(first+fanOut, len(boxes)); i++ {
		switch {
		case !meet(&boxes[i], box):
		case level == 0:
			visit(t.item(i))
		default:
			t.descend(level-1, i*fanOut, box, visit)
		}
	}
}

// nearSearch visits the items near a box, the nearer branches first.
type nearSearch struct {
	box    Box
	reach2 *float64                    // the square of the distance; visit may lower it
	skip   func(level, place int) bool // prunes a branch; may be nil
	visit  func(item int)
}

func (s *nearSearch) run(t *tree) { s.descend(t, t.top(), 0) }

func (s *nearSearch) descend(t *tree, level, first int) {
	type branch struct {
		gap2  float64
		place int
	}
	branches := make([]branch, 0, fanOut)
	boxes := t.levels[level]
	for i := first; i < min(first+fanOut, len(boxes)); i++ {
		if s.skip == nil || !s.skip(level, i) {
			branches = append(branches, branch{s.box.gap2(boxes[i]), i})
		}
	}
	slices.SortFunc(branches, func(a, b branch) int { return cmp.Compare(a.gap2, b.gap2) })
	for _, b := range branches {
		switch {
		case b.gap2 > *s.reach2:
			return
		case level == 0:
			s.visit(t.item(b.place))
		default:
			s.descend(t, level-1, b.place*fanOut)
		}
	}
}
