package district

import "strings"

// IDs is a list of identifiers, whose zero value is empty. It holds them end to end,
// since the garbage collector would have to visit each of a nation's eight million strings.
type IDs struct {
	text string
	ends []int
}

// NewIDs makes a list of n identifiers. spell appends one of them to text.
func NewIDs(n int, spell func(text []byte, i int) []byte) IDs {
	var all strings.Builder
	var id []byte
	ends := make([]int, n)
	for i := range ends {
		id = spell(id[:0], i)
		if i == 0 {
			all.Grow(n * len(id))
		}
		all.Write(id)
		ends[i] = all.Len()
	}
	return IDs{all.String(), ends}
}

// IDsOf makes a list of these identifiers.
func IDsOf(ids ...string) IDs {
	return NewIDs(len(ids), func(text []byte, i int) []byte { return append(text, ids[i]...) })
}

// Len returns the number of identifiers.
func (l IDs) Len() int { return len(l.ends) }

// At returns one identifier, counting from 0.
func (l IDs) At(i int) string {
	if i == 0 {
		return l.text[:l.ends[0]]
	}
	return l.text[l.ends[i-1]:l.ends[i]]
}
