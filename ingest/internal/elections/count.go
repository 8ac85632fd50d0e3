package elections

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/internal/lists"
)

// reading is what to make of rows that look like a total, where the arithmetic
// does not prove it. A seat has a winner only if every reading gives the same.
type reading int

const (
	asPart     reading = iota // they are votes of their own
	asSubtotal                // they repeat some of the others
	asTotal                   // they stand for the others, and for more that are not listed
)

// part is the votes of one place and mode of voting.
type part struct {
	row int // its first
	// open has the columns that are blank or say "total".
	open columnSet
	// votes and listed have an entry for each candidate.
	votes  []float64
	listed []bool
}

// count is a contest's votes while the totals among them are being set aside.
type count struct {
	*returns
	parts   []part
	reading reading
	// doubtful is set once the reading has made a difference.
	doubtful bool
}

// tallies returns the candidates' votes under each reading that makes a difference.
func (r *returns) tallies(c *contest) [][]float64 {
	var all [][]float64
	for _, reading := range []reading{asPart, asSubtotal, asTotal} {
		n := &count{returns: r, parts: r.partsOf(c), reading: reading}
		if len(n.parts) > 1 {
			for _, open := range openings(r.places) {
				n.dropUnmarked(open)
			}
			n.dropMarked()
		}
		all = append(all, addUp(n.parts, len(c.candidates)))
		if !n.doubtful {
			break
		}
	}
	return all
}

func (r *returns) partsOf(c *contest) []part {
	return lists.Map(lists.Group(c.lines, r.placeOf), func(lines []line) part {
		p := newPart(r.places, lines[0].row, len(c.candidates))
		for _, own := range lists.Group(lines, func(l line) int { return l.candidate }) {
			p.listed[own[0].candidate], p.votes[own[0].candidate] = true, r.overParties(own)
		}
		return p
	})
}

// overParties adds up a candidate's lines in one place. A line whose party says
// "total", or that is the sum of the rest, stands for them.
func (r *returns) overParties(lines []line) float64 {
	var sum, total, largest float64
	withVotes := 0
	for _, l := range lines {
		saysTotal := func(d divider) bool { return d.by == byParty && d.markOf(l.row) >= labelled }
		if slices.ContainsFunc(r.dividers, saysTotal) {
			total += l.votes
		} else if l.votes > 0 {
			sum, largest, withVotes = sum+l.votes, max(largest, l.votes), withVotes+1
		}
	}
	if rule.ProvesTotal(rule.Subtotal{Equal: 2*largest == sum, Others: withVotes - 1, Votes: largest}) {
		sum = largest
	}
	return max(sum, total)
}

func newPart(places []divider, row, candidates int) part {
	p := part{row: row, votes: make([]float64, candidates), listed: make([]bool, candidates)}
	// A total over modes is one whichever column of modes says so.
	overModes := slices.ContainsFunc(places, func(d divider) bool {
		return d.by == byMode && d.markOf(row) >= labelled
	})
	for i, d := range places {
		if d.markOf(row) != unmarked || d.by == byMode && overModes {
			p.open |= 1 << i
		}
	}
	return p
}

func addUp(parts []part, candidates int) []float64 {
	sum := make([]float64, candidates)
	for _, p := range parts {
		for candidate, votes := range p.votes {
			sum[candidate] += votes
		}
	}
	return sum
}

func sumOf(votes []float64) float64 { return lists.Sum(votes, func(v float64) float64 { return v }) }

// groups sorts the parts that have votes and pass a test by their columns outside open.
func (n *count) groups(open columnSet, test func(part) bool) map[string][]part {
	groups := map[string][]part{}
	for _, p := range n.parts {
		if test(p) && sumOf(p.votes) > 0 {
			key := placeKey(n.placeColumns, p.row, open)
			groups[key] = append(groups[key], p) // the copy shares its votes
		}
	}
	return groups
}

// dropUnmarked sets aside a part that is the sum of the rest of its group, whatever its name.
func (n *count) dropUnmarked(open columnSet) {
	for _, group := range n.groups(open, func(p part) bool { return p.open&open == 0 }) {
		sum := addUp(group, len(group[0].votes))
		for _, p := range group {
			isHalf := slices.EqualFunc(p.votes, sum, func(own, all float64) bool { return 2*own == all })
			if rule.ProvesTotal(rule.Subtotal{Equal: isHalf, Others: len(group) - 1, Votes: sumOf(p.votes)}) {
				clear(p.votes)
				break
			}
		}
	}
}

// dropMarked compares the parts that are blank or labelled in some columns with
// those that they would cover, the narrowest totals first.
func (n *count) dropMarked() {
	sets := lists.Map(n.parts, func(p part) columnSet { return p.open })
	slices.SortFunc(sets, func(a, b columnSet) int {
		return cmp.Or(bits.OnesCount64(uint64(a))-bits.OnesCount64(uint64(b)), cmp.Compare(a, b))
	})
	for _, open := range slices.Compact(sets) {
		covered := n.groups(open, func(p part) bool { return p.open != open && p.open&^open == 0 })
		if len(covered) == 0 {
			continue
		}
		for key, totals := range n.groups(open, func(p part) bool { return p.open == open }) {
			if covered[key] != nil {
				n.settle(withoutCopies(totals), covered[key])
			}
		}
	}
}

// withoutCopies sets aside the second of two totals that give the same votes under different labels.
func withoutCopies(totals []part) []part {
	var kept []part
	for _, p := range totals {
		if slices.ContainsFunc(kept, func(q part) bool { return slices.Equal(p.votes, q.votes) }) {
			clear(p.votes)
		} else {
			kept = append(kept, p)
		}
	}
	return kept
}

// settle decides between parts that look like totals and the others that they would cover.
func (n *count) settle(totals, others []part) {
	candidates := len(totals[0].votes)
	claimed, sum := addUp(totals, candidates), addUp(others, candidates)
	evidence, atLeast := rule.Subtotal{Equal: true, Others: len(others), Marked: true}, true
	listed := func(candidate int) bool {
		return slices.ContainsFunc(totals, func(p part) bool { return p.listed[candidate] })
	}
	for candidate := range candidates {
		if listed(candidate) {
			evidence.Equal = evidence.Equal && claimed[candidate] == sum[candidate]
			atLeast = atLeast && claimed[candidate] >= sum[candidate]
		}
		if claimed[candidate] > 0 {
			evidence.Candidates++
		}
	}
	mark := n.markOver(totals, others)
	certain := mark == justTotal && atLeast
	// Blank rows with fewer votes than the rest are absentees, or the like.
	if !rule.ProvesTotal(evidence) && !certain && (mark != blank || atLeast) {
		n.doubtful = true
	}
	switch {
	case rule.ProvesTotal(evidence), !certain && mark != blank && n.reading == asSubtotal:
		for _, p := range totals {
			clear(p.votes)
		}
	case certain, atLeast && n.reading == asTotal:
		for _, p := range others {
			for candidate := range candidates {
				if listed(candidate) {
					p.votes[candidate] = 0
				}
			}
		}
	}
}

// markOver returns the strongest sign of a total in the columns where some of the others are specific.
func (n *count) markOver(totals, others []part) mark {
	var specific columnSet
	for _, p := range others {
		specific |= totals[0].open &^ p.open
	}
	weakest := justTotal
	for _, p := range totals {
		strongest := blank
		for i, d := range n.places {
			if specific&(1<<i) != 0 {
				strongest = max(strongest, d.markOf(p.row))
			}
		}
		weakest = min(weakest, strongest)
	}
	return weakest
}
