package digest

import (
	"fmt"
	"testing"
)

type inner struct{ a, b float64 }

type outer struct {
	list    []inner
	words   []string
	nested  [][]int32
	pointer *int
	shape   fmt.Stringer
	flag    bool
	derived func() `digest:"-"`
}

type (
	one int
	two int
)

func (one) String() string { return "" }
func (two) String() string { return "" }

func TestEveryPartOfAValueCounts(t *testing.T) {
	seen := map[string]int{}
	for i, v := range []outer{
		{}, {list: []inner{{1, 2}}}, {list: []inner{{1, 3}}}, {words: []string{"ab", ""}}, {words: []string{"a", "b"}},
		{nested: [][]int32{{1}, {2}}}, {nested: [][]int32{{1, 2}, {}}}, {pointer: new(0)}, {pointer: new(1)},
		{shape: one(1)}, {shape: two(1)}, {flag: true},
	} {
		if earlier, twice := seen[Of(v)]; twice {
			t.Errorf("values %d and %d have one digest", earlier, i)
		}
		seen[Of(v)] = i
	}
	if Of(outer{pointer: new(1), derived: func() {}}) != Of(outer{pointer: new(1)}) {
		t.Error("equal values differ")
	}
}

func TestWhatCannotBeSeenIntoIsRefused(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a function has a digest")
		}
	}()
	Of(struct{ f func() }{})
}
