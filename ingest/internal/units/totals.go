package units

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
)

// suspect is a row that may be a total. Its label alone does not make it one.
type suspect struct {
	name  string // the label that sounds like a total's; "" if there is only a blank
	blank bool   // its identifier, or a part of it, is blank
	// impossible is set if the label stands where only a GEOID or a state can.
	impossible bool
	state      int
	counts     rule.Counts
}

func soundsLikeSummary(text string) bool {
	return label.SoundsLikeTotal(text) || label.IsStatistic(text)
}

func soundsWhole(text string) bool { return soundsLikeSummary(text) || label.IsStateName(text) }

// findSuspects looks at the identifiers, and at the names if those say too little.
func (r *reader) findSuspects() {
	k := r.keys
	r.suspects = map[int]*suspect{}
	mark := func(c *frame.Column, sounds func(string) bool, change func(s *suspect, row int)) {
		if c.AllDigits() {
			return
		}
		odd := map[frame.Code]bool{}
		for code, cell := range c.Texts() {
			if cell.Missing() || sounds(cell.String()) {
				odd[code] = true
			}
		}
		for row := range c.Rows() {
			if code := c.Code(row); !code.IsDigits() && (odd[code] || c.Cell(row).Blank()) {
				if r.suspects[row] == nil {
					r.suspects[row] = &suspect{}
				}
				change(r.suspects[row], row)
			}
		}
	}
	for _, c := range k.Parts {
		if c == k.StateColumn {
			continue
		}
		mark(c, soundsWhole, func(s *suspect, row int) {
			if c.Missing(row) {
				s.blank = true
			} else {
				s.name, s.impossible = c.Text(row), k.Census && soundsLikeSummary(c.Text(row))
			}
		})
	}
	for _, c := range []*frame.Column{k.StateColumn, r.county, r.file.Called("name")} {
		if c == nil || c != k.StateColumn && (k.Census || slices.Contains(k.Parts, c)) {
			continue
		}
		sounds := soundsLikeSummary
		if c != k.StateColumn && k.Column == nil { // the names are all that the rows have
			sounds = soundsWhole
		}
		mark(c, sounds, func(s *suspect, row int) {
			if !c.Missing(row) {
				s.name, s.impossible = c.Text(row), s.impossible || c == k.StateColumn
			}
		})
	}
	for row, s := range r.suspects {
		s.impossible = s.impossible || k.Column != nil && k.Column.Missing(row) && r.file.SaysTotal(row)
		if s.name == "" && !s.blank {
			delete(r.suspects, row)
		}
	}
}

// sums adds up the rows that are no suspects.
type sums struct {
	all      rule.Sum
	states   map[int]rule.Sum
	counties map[place]rule.Sum
}

type place struct {
	state  int
	county frame.Code
}

func (r *reader) sumPlain(states []*State, gone map[int]bool) sums {
	t := sums{states: map[int]rule.Sum{}, counties: map[place]rule.Sum{}}
	byCounty := r.county != nil && (!r.keys.Census || len(r.suspects) > 0)
	for _, s := range states {
		state := s.sum
		if byCounty || len(r.suspects)+len(gone) > 0 {
			state = r.sumState(s, gone, byCounty, t.counties)
		}
		t.states[s.FIPS] = state
		t.all = rule.Sum{Counts: t.all.Plus(state.Counts), Rows: t.all.Rows + state.Rows}
	}
	return t
}

func (r *reader) sumState(
	s *State, gone map[int]bool, byCounty bool, counties map[place]rule.Sum,
) (state rule.Sum) {
	for i, row := range s.Rows {
		if r.suspects[int(row)] != nil || gone[int(row)] {
			continue
		}
		state.Add(s.Counts(i))
		if byCounty {
			at := place{s.FIPS, r.county.Code(int(row))}
			county := counties[at]
			county.Add(s.Counts(i))
			counties[at] = county
		}
	}
	return state
}

// The groups that a row may be the sum of.
const (
	ofCounty = "its county's"
	ofState  = "its state's"
)

// leaveTotals leaves out the rows that are sums of others, and returns the states that remain.
func (r *reader) leaveTotals(states []*State) []*State {
	gone := map[int]bool{}
	t := r.sumPlain(states, gone)
	if len(t.counties) > 1 && !r.keys.Census {
		t = r.leaveUnlabelled(states, gone, t, ofCounty, func(s *State, row int) rule.Sum {
			return t.counties[place{s.FIPS, r.county.Code(row)}]
		})
	}
	t = r.leaveUnlabelled(states, gone, t, ofState, func(s *State, _ int) rule.Sum { return t.states[s.FIPS] })
	r.leaveSuspects(t, gone)
	r.leaveWholes(t)
	for _, s := range states {
		s.remove(gone)
	}
	return slices.DeleteFunc(states, func(s *State) bool { return len(s.Rows) == 0 })
}

// leaveUnlabelled leaves out a row that is the sum of the rest of its group, whatever
// its name. It returns the sums without such rows.
func (r *reader) leaveUnlabelled(
	states []*State, gone map[int]bool, t sums, whose string, group func(s *State, row int) rule.Sum,
) sums {
	f, before, slack := r.file, len(gone), r.people.Slack(0)
	for _, s := range states {
		// A total is at least as large as the mean of two others.
		least := t.states[s.FIPS].VAP/2 - 1
		if len(t.counties) > 1 {
			least = 0
		}
		for i, row := range s.Rows {
			row := int(row)
			if s.List[i].VAP <= least || r.suspects[row] != nil || gone[row] ||
				!rule.IsSum(s.Counts(i), group(s, row).Without(s.Counts(i)), slack) {
				continue
			}
			if r.keys.AllBlocks() || whose == ofCounty && rule.CouldBeChance(s.Counts(i)) {
				f.Log.Advise(fmt.Sprintf("the row on line %d is the sum of %s other rows. That may be chance, "+
					"so it is counted.", f.Line(row), whose), "If it is a total, remove it.")
				continue
			}
			gone[row] = true
			f.Leave(row, ledger.Total)
			f.Log.Warn("the row on line %d is the sum of %s other rows, so it is left out as their total.",
				f.Line(row), whose)
		}
	}
	if len(gone) == before {
		return t
	}
	return r.sumPlain(states, gone)
}

// leaveSuspects leaves out each suspect that is the sum of its state, its county or
// the file; and then all the rest of a state's, if together they are its sum.
func (r *reader) leaveSuspects(t sums, gone map[int]bool) {
	f, slack := r.file, r.people.Slack(0)
	rest := map[int][]int{}
	for _, row := range slices.Sorted(maps.Keys(r.suspects)) {
		s := r.suspects[row]
		summarises := func(others rule.Sum) bool {
			return rule.IsSum(s.counts, others, slack) ||
				label.IsStatistic(s.name) && rule.HasSameShare(s.counts, others)
		}
		if summarises(t.states[s.state]) || summarises(t.all) {
			gone[row] = true
			f.Leave(row, ledger.Total)
		} else {
			rest[s.state] = append(rest[s.state], row)
		}
	}
	for _, state := range slices.Sorted(maps.Keys(rest)) {
		var together rule.Counts
		for _, row := range rest[state] {
			together = together.Plus(r.suspects[row].counts)
		}
		areSubtotals := rule.IsSum(together, t.states[state], slack)
		for _, row := range rest[state] {
			counts := r.suspects[row].counts
			if areSubtotals ||
				r.county != nil && rule.IsSum(counts, t.counties[place{state, r.county.Code(row)}], slack) {
				gone[row] = true
				f.Leave(row, ledger.Total)
			} else {
				gone[row] = r.settleSuspect(row, t)
			}
		}
	}
}

// settleSuspect decides on a suspect that is no sum, and reports whether it is gone.
func (r *reader) settleSuspect(row int, t sums) bool {
	f, k, s := r.file, r.keys, r.suspects[row]
	others, slack := t.states[s.state], r.people.Slack(0)
	named, _ := usa.Find(s.name)
	isWhole := label.SaysJustTotal(s.name) || named.FIPS == s.state
	switch times := rule.CountsOfEach(s.counts, others, slack); {
	case s.state == 0 && s.name != "", s.blank && rule.Agree(s.counts, t.all.Counts, slack):
		r.wholes = append(r.wholes, row) // it has no state or no identifier
		return true
	case s.blank && r.isWholeCounty(row, t):
		f.Log.Notice("line %d names only a county, which has no other rows, so it is one unit", f.Line(row))
		return false
	case s.blank:
		f.Fail(row, k.Column, "the identifier is blank")
		return true
	case isWhole && times > 0:
		f.Fail(row, nil, "the other rows add up to %d times %q, %s: keep the rows of one level",
			times, s.name, twice)
		return true
	case label.IsStatistic(s.name):
		f.Fail(row, nil, "%q is labelled like a summary of the other rows: remove it, or rename it if it is a unit",
			s.name)
		return true
	}
	verdict := rule.OfFailedTotal(s.counts, others, isWhole, slack)
	if verdict == rule.Drop && !label.SaysJustTotal(s.name) { // Utah has a county called Utah
		f.Fail(row, nil, "%q is the state's name, and has as many people as the other rows together, or more: "+
			"remove it, or rename it if it is a unit", s.name)
		return true
	}
	return f.ActOnFailedTotal(row, s.name, verdict)
}

// isWholeCounty reports whether a row whose key lacks its last part is the only one of its county.
func (r *reader) isWholeCounty(row int, t sums) bool {
	return r.county != nil && slices.Contains(r.keys.Parts, r.county) && !r.county.Missing(row) &&
		t.counties[place{r.suspects[row].state, r.county.Code(row)}].Rows == 0
}

// leaveWholes leaves out the rows that can be no units, and warns of those with people that are no sums either.
func (r *reader) leaveWholes(t sums) {
	groups := slices.AppendSeq(slices.AppendSeq([]rule.Sum{t.all}, maps.Values(t.states)), maps.Values(t.counties))
	var unexplained []int
	for _, row := range r.wholes {
		r.file.Leave(row, ledger.Total)
		adults := r.people.Adults(row)
		isSum := func(g rule.Sum) bool { return math.Abs(adults-g.VAP) <= 0.5*float64(g.Rows) }
		if adults > 0 && !slices.ContainsFunc(groups, isSum) {
			unexplained = append(unexplained, row)
		}
	}
	r.file.WarnOfFailedTotals(unexplained)
}

func (s *State) remove(gone map[int]bool) {
	if len(gone) == 0 || !slices.ContainsFunc(s.Rows, func(row int32) bool { return gone[int(row)] }) {
		return
	}
	kept := lists.Places(len(s.Rows), func(i int) bool { return !gone[int(s.Rows[i])] })
	s.Rows, s.List = lists.Pick(s.Rows, kept), lists.Pick(s.List, kept)
	s.Hispanic = lists.Pick(s.Hispanic, kept)
	s.addUp()
}
