package unitid

import (
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/internal/lists"
)

// looseness is how much of an identifier's spelling is ignored. Each includes those before it.
type looseness int

const (
	exactly looseness = iota
	withoutPrefix
	withoutZeros
	inAnyCase
)

func (l looseness) String() string {
	return [...]string{
		"exactly", "without a prefix such as 0500000US, or a spreadsheet's marks",
		"without leading zeros", "without regard to case or leading zeros",
	}[l]
}

// index finds rows by their identifiers. A Go map of a nation's blocks would take
// several times the memory.
type index struct {
	loose looseness
	keys  []frame.Code
	slots []int32 // an open-addressed table of places plus one
	texts map[string]frame.Code
	// repeats holds, for each place whose key an earlier one has, both places.
	repeats [][2]int
}

// spareIndexes lets each state's index take the memory of the last.
var spareIndexes = sync.Pool{New: func() any { return new(index) }}

func newIndex(c *frame.Column, rows []int32, loose looseness) *index {
	x := spareIndexes.Get().(*index)
	size := 2 << bits.Len(uint(len(rows)))
	*x = index{
		loose: loose, keys: slices.Grow(x.keys[:0], len(rows))[:len(rows)],
		slots: slices.Grow(x.slots[:0], size)[:size], texts: map[string]frame.Code{},
	}
	clear(x.slots)
	for place, row := range rows {
		x.keys[place], _ = x.key(c, int(row), true)
		if slot := x.slot(x.keys[place]); *slot == 0 {
			*slot = int32(place + 1)
		} else {
			x.repeats = append(x.repeats, [2]int{int(*slot - 1), place})
		}
	}
	return x
}

// key returns a code that is the same for identifiers that match, in any column.
func (x *index) key(c *frame.Column, row int, add bool) (frame.Code, bool) {
	code := c.Code(row)
	if !code.IsDigits() {
		text := c.Text(row)
		if x.loose >= withoutPrefix {
			text, _ = label.BareGeoid(text)
		}
		var digits bool
		code, digits = frame.DigitsCode([]byte(text))
		if !digits {
			return x.textKey(text, add)
		}
	}
	if x.loose >= withoutZeros {
		code = code.Unpadded()
	}
	return code, true
}

func (x *index) textKey(text string, add bool) (frame.Code, bool) {
	if x.loose >= withoutZeros {
		text = strings.TrimLeft(text, "0")
	}
	if x.loose >= inAnyCase {
		text = strings.ToUpper(text)
	}
	code, known := x.texts[text]
	if !known && add {
		code, known = frame.Code(len(x.texts))<<1|1, true
		x.texts[text] = code
	}
	return code, known
}

func (x *index) slot(key frame.Code) *int32 {
	const spreader = 0x9E3779B97F4A7C15
	mask := len(x.slots) - 1
	for i := int(uint64(key)*spreader>>33) & mask; ; i = (i + 1) & mask {
		if slot := &x.slots[i]; *slot == 0 || x.keys[*slot-1] == key {
			return slot
		}
	}
}

// find returns the place of a row's identifier, or −1.
func (x *index) find(c *frame.Column, row int) int32 {
	key, known := x.key(c, row, false)
	if !known {
		return -1
	}
	return *x.slot(key) - 1
}

// Repeats returns each of the rows whose identifier an earlier one has, after that
// one. Among GEOIDs, one that has lost its zero repeats one that has not.
func (k *Keys) Repeats(rows []int32) [][2]int {
	if isAscending(k.Column, rows) {
		return nil
	}
	loose := exactly
	if k.Census {
		loose = withoutZeros
	}
	return lists.Map(newIndex(k.Column, rows, loose).repeats, func(pair [2]int) [2]int {
		return [2]int{int(rows[pair[0]]), int(rows[pair[1]])}
	})
}

// isAscending spares building an index for the usual file, whose numbers rise.
func isAscending(c *frame.Column, rows []int32) bool {
	var last frame.Code
	for i, row := range rows {
		code := c.Code(int(row))
		if !code.IsDigits() || i > 0 && code.Unpadded() <= last {
			return false
		}
		last = code.Unpadded()
	}
	return true
}
