package draw

import (
	"bytes"
	"encoding/binary"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// Chain is every plan that one chain drew. A step changes few districts, mostly two, and is logged as
// a bit or so for each of their units. So a chain takes little room, and can be scored again under any curve.
type Chain struct {
	First []int32 // the assignment of its first plan
	Plans int
	// Log has the first plan's measures. Each later step is the number of districts that it changes. Unless
	// that is 0, it goes on with those districts, the bits of their units in rising order, and the measures.
	Log   []byte
	Stuck bool
}

// Step is one plan of a chain. The next step overwrites it.
type Step struct {
	// Changed lists the districts that differ from the last step's: all of them at first.
	Changed                []int
	Plan                   []int32
	Units                  [][]int32 // by district, rising
	CutEdges, CountySplits int
	PolsbyPopper           float64 // the districts' mean, or 0 without shapes

	merged, spare []int32
}

func firstStep(plan []int32, seats int) *Step {
	s := &Step{Changed: lists.Sequence(seats), Plan: slices.Clone(plan), Units: make([][]int32, seats)}
	for u, d := range plan {
		s.Units[d] = append(s.Units[d], int32(u))
	}
	return s
}

// width is how many bits tell the changed districts apart.
func (s *Step) width() int { return bits.Len(uint(len(s.Changed) - 1)) }

// merge lists the units of the changed districts in rising order, and returns how many bytes their bits take.
func (s *Step) merge() int {
	s.merged = append(s.merged[:0], s.Units[s.Changed[0]]...)
	for _, d := range s.Changed[1:] {
		first, second, both := s.merged, s.Units[d], s.spare[:0]
		for len(first) > 0 && len(second) > 0 {
			if first[0] < second[0] {
				both, first = append(both, first[0]), first[1:]
			} else {
				both, second = append(both, second[0]), second[1:]
			}
		}
		s.merged, s.spare = append(append(both, first...), second...), s.merged
	}
	return (len(s.merged)*s.width() + 7) / 8
}

// split gives each merged unit to the changed district whose place its bits spell.
func (s *Step) split(packed []byte) {
	for _, d := range s.Changed {
		s.Units[d] = s.Units[d][:0]
	}
	width, at := s.width(), 0
	for _, u := range s.merged {
		place := 0
		for bit := range width {
			place |= int(packed[at/8]>>(at%8)&1) << bit
			at++
		}
		d := s.Changed[place]
		s.Plan[u], s.Units[d] = int32(d), append(s.Units[d], u)
	}
}

// pack is the inverse of split, for the plan that is to follow.
func (s *Step) pack(next []int32) []byte {
	packed, width, at := make([]byte, s.merge()), s.width(), 0
	for _, u := range s.merged {
		place := slices.Index(s.Changed, int(next[u]))
		for bit := range width {
			packed[at/8] |= byte(place>>bit&1) << (at % 8)
			at++
		}
	}
	return packed
}

// add logs the plan that follows a step, which is nil at first, and returns the new step.
func (c *Chain) add(s *Step, next *redraw.Draw, polsbyPopper float64) *Step {
	c.Plans++
	switch {
	case s == nil:
		c.First, s = slices.Clone(next.Plan), firstStep(next.Plan, len(next.Units))
	case len(next.Changed) == 0:
		c.Log, s.Changed = append(c.Log, 0), s.Changed[:0]
		return s
	default:
		s.Changed = append(s.Changed[:0], next.Changed...)
		c.addNumbers(uint64(len(s.Changed)))
		for _, d := range s.Changed {
			c.addNumbers(uint64(d))
		}
		packed := s.pack(next.Plan)
		s.split(packed)
		c.Log = append(c.Log, packed...)
	}
	c.addNumbers(uint64(next.CutEdges), uint64(next.CountySplits), math.Float64bits(polsbyPopper))
	return s
}

func (c *Chain) addNumbers(numbers ...uint64) {
	for _, n := range numbers {
		c.Log = binary.AppendUvarint(c.Log, n)
	}
}

// Steps replays the chain. Its steps count from 0.
func (c *Chain) Steps() iter.Seq2[int, *Step] {
	return func(yield func(int, *Step) bool) {
		s, log := firstStep(c.First, int(slices.Max(c.First))+1), bytes.NewBuffer(c.Log)
		number := func() uint64 {
			n, _ := binary.ReadUvarint(log) // add wrote it
			return n
		}
		for i := range c.Plans {
			if i > 0 {
				s.Changed = s.Changed[:0]
				for range number() {
					s.Changed = append(s.Changed, int(number()))
				}
			}
			if i > 0 && len(s.Changed) > 0 {
				s.split(log.Next(s.merge()))
			}
			if len(s.Changed) > 0 {
				s.CutEdges, s.CountySplits, s.PolsbyPopper = int(number()), int(number()), math.Float64frombits(number())
			}
			if !yield(i, s) {
				return
			}
		}
	}
}
