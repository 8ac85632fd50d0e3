package anneal

import "slices"

// record is the best balanced plan that a partition has passed through.
type record struct {
	merit
	found   bool
	plan    []int32
	moved   []int32 // the nodes that may differ between plan and the partition
	isMoved []bool
}

func newRecord(plan []int32) *record {
	return &record{plan: slices.Clone(plan), isMoved: make([]bool, len(plan))}
}

func (r *record) isLegal() bool {
	return r.found && r.unmet == 0 && r.extraCut == 0 && r.extraParts == 0
}

func (r *record) note(u int32) {
	if !r.isMoved[u] {
		r.isMoved[u] = true
		r.moved = append(r.moved, u)
	}
}

func (s *partition) merit() merit {
	var unmet float64
	for i := range s.penalties {
		unmet += s.penalties[i].miss()
	}
	return merit{
		unmet:      unmet,
		extraParts: max(s.partCount-s.maxParts, 0),
		extraCut:   max(s.cut-s.maxCut, 0),
		majorities: s.majorities,
		value:      s.value,
	}
}

// offer records the plan if it is the best so far.
func (s *partition) offer() {
	if s.unbalanced > 0 {
		return
	}
	r, now := s.record, s.merit()
	if r.found && !now.beats(r.merit) {
		return
	}
	r.merit, r.found = now, true
	for _, u := range r.moved {
		r.plan[u], r.isMoved[u] = s.plan[u], false
	}
	r.moved = r.moved[:0]
}

// merit ranks plans: first by how far they break each rule, then by their score.
type merit struct {
	excess               float64 // people outside the tolerance
	unmet                float64 // the demands' misses
	extraParts, extraCut int
	majorities           int
	value                float64
}

func (a merit) beats(b merit) bool {
	switch {
	case a.excess != b.excess:
		return a.excess < b.excess
	case a.unmet != b.unmet:
		return a.unmet < b.unmet
	case a.extraParts != b.extraParts:
		return a.extraParts < b.extraParts
	case a.extraCut != b.extraCut:
		return a.extraCut < b.extraCut
	case a.majorities != b.majorities:
		return a.majorities > b.majorities
	}
	return a.value > b.value
}
