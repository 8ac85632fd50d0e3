package draw

import (
	"bytes"
	"encoding/binary"
	"iter"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// Chain is every plan that one chain drew. A step changes two districts at most, and is logged as a
// bit for each of their units. So a chain takes little room, and can be scored again under any curve.
type Chain struct {
	First []int32 // the assignment of its first plan
	Plans int
	// Log has the first plan's measures. Each later step is a 0 if the plan is repeated. Otherwise it is one
	// district counted from 1, the other counted from 0, the bits of their units in rising order, and the measures.
	Log   []byte
	Stuck bool
}

// Step is one plan of a chain. The next step overwrites it.
type Step struct {
	// Changed lists the districts that differ from the last step's: all of them at first, and then two or none.
	Changed                []int
	Plan                   []int32
	Units                  [][]int32 // by district, rising
	CutEdges, CountySplits int
	PolsbyPopper           float64 // the districts' mean, or 0 without shapes

	merged []int32
}

func firstStep(plan []int32, seats int) *Step {
	s := &Step{Changed: lists.Sequence(seats), Plan: slices.Clone(plan), Units: make([][]int32, seats)}
	for u, d := range plan {
		s.Units[d] = append(s.Units[d], int32(u))
	}
	return s
}

// merge lists the units of two districts in rising order, and returns how many bytes their bits take.
func (s *Step) merge(a, b int) int {
	first, second, merged := s.Units[a], s.Units[b], s.merged[:0]
	for len(first) > 0 && len(second) > 0 {
		if first[0] < second[0] {
			merged, first = append(merged, first[0]), first[1:]
		} else {
			merged, second = append(merged, second[0]), second[1:]
		}
	}
	s.Changed, s.merged = append(s.Changed[:0], a, b), append(append(merged, first...), second...)
	return (len(s.merged) + 7) / 8
}

// split gives each merged unit to the first district if its bit is 0, and otherwise to the second.
func (s *Step) split(bits []byte) {
	s.Units[s.Changed[0]], s.Units[s.Changed[1]] = s.Units[s.Changed[0]][:0], s.Units[s.Changed[1]][:0]
	for i, u := range s.merged {
		d := s.Changed[bits[i/8]>>(i%8)&1]
		s.Plan[u], s.Units[d] = int32(d), append(s.Units[d], u)
	}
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
		a, b := next.Changed[0], next.Changed[1]
		bits := make([]byte, s.merge(a, b))
		for i, u := range s.merged {
			bits[i/8] |= byte(lists.OneIf(int(next.Plan[u]) == b)) << (i % 8)
		}
		s.split(bits)
		c.addNumbers(uint64(a+1), uint64(b))
		c.Log = append(c.Log, bits...)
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
				if a := int(number()); a > 0 {
					s.split(log.Next(s.merge(a-1, int(number()))))
				}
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
