package ingest

import "slices"

const pileChunk = 1 << 12

// pile is a list that grows without copying. Growing a slice to millions of
// units by append would cost more time and memory than parsing them.
type pile[T any] struct {
	chunks [][]T
	n      int
}

func (p *pile[T]) add(item T) {
	if p.n%pileChunk == 0 {
		p.chunks = append(p.chunks, make([]T, pileChunk))
	}
	p.chunks[p.n/pileChunk][p.n%pileChunk] = item
	p.n++
}

func (p *pile[T]) at(i int) *T { return &p.chunks[i/pileChunk][i%pileChunk] }

// take returns the items as one slice, and empties the pile.
func (p *pile[T]) take() []T {
	items := slices.Concat(p.chunks...)[:p.n]
	*p = pile[T]{}
	return items
}

// appendDoubling is append for large items, which append would copy five times over.
func appendDoubling[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list)+1)
	}
	return append(list, item)
}
