package ingest

import (
	"hash/maphash"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
)

// A candidate's votes are divided among rows by party line, mode of voting and
// place. Any row may be the total of some others.
type dimension int

const (
	byParty dimension = iota
	byMode
	byPlace
)

var (
	dividingHeadings = [...]*regexp.Regexp{
		byParty: regexp.MustCompile(`party|line|ticket|writein`),
		byMode:  regexp.MustCompile(`mode|method|votetype`),
		byPlace: regexp.MustCompile(`county|parish|precinct|ward|town|city|municip|jurisdiction|locality|place|fips|geoid`),
	}
	saysTotal = regexp.MustCompile(`(?i)\btotals?\b|^all( precincts| counties)?$`)
	// "Absentee Total" among precincts is a part of the county's votes, not their sum.
	namesAMode = regexp.MustCompile(`(?i)absentee|early|mail|provisional|advance|day|person`)
)

type divider struct {
	column int
	by     dimension
}

// division is one row of a candidate's votes.
type division struct {
	values    []uint64 // a digest for each divider
	spans     string   // for each divider, * if the row is the total over it
	votes     float64
	unbounded bool // a total over places, with no other column to say which
}

// voteCounter adds up candidates' rows, so that no vote counts twice.
type voteCounter struct {
	sheet            *sheet
	dividers         []divider
	votes, candidate int // columns
	seed             maphash.Seed
	seen             map[divisionKey]firstRow
}

type divisionKey struct {
	of     *candidateVotes
	digest uint64
}

type firstRow struct {
	line   int
	votes  float64
	digest uint64 // of the columns that neither divide nor count votes
}

func (s *sheet) newVoteCounter(votes, candidate int) *voteCounter {
	v := &voteCounter{sheet: s, votes: votes, candidate: candidate, seed: maphash.MakeSeed(), seen: map[divisionKey]firstRow{}}
	for by, heading := range dividingHeadings {
		for _, column := range s.matching(heading) {
			if column != votes && column != candidate && !v.divides(column) {
				v.dividers = append(v.dividers, divider{column, dimension(by)})
			}
		}
	}
	return v
}

func (v *voteCounter) divides(column int) bool {
	return slices.ContainsFunc(v.dividers, func(d divider) bool { return d.column == column })
}

func (v *voteCounter) read(row []table.Cell, votes float64) division {
	isSum := func(d divider) bool {
		text := row[d.column].Bytes()
		return saysTotal.Match(text) && !namesAMode.Match(text)
	}
	var summed [len(dividingHeadings)]bool
	for _, d := range v.dividers {
		summed[d.by] = summed[d.by] || isSum(d)
	}
	values, spans := make([]uint64, len(v.dividers)), []byte(strings.Repeat(".", len(v.dividers)))
	unbounded := summed[byPlace]
	for i, d := range v.dividers {
		// A county's total still names its county.
		if values[i] = maphash.Bytes(v.seed, row[d.column].Bytes()); summed[d.by] && (d.by != byPlace || row[d.column].Missing() || isSum(d)) {
			spans[i] = '*'
		} else if d.by == byPlace {
			unbounded = false
		}
	}
	return division{values, string(spans), votes, unbounded}
}

// digest identifies a row by the dividers that spans leaves.
func (v *voteCounter) digest(d division, spans string) uint64 {
	var h maphash.Hash
	h.SetSeed(v.seed)
	for i, value := range d.values {
		if spans[i] != '*' {
			maphash.WriteComparable(&h, value)
		}
	}
	return h.Sum64()
}

// sum leaves out each row that another is the total of. One county may report
// only totals, and the next only modes.
func (v *voteCounter) sum(rows []division) (sum float64) {
	totals := map[string]map[uint64]bool{}
	for _, d := range rows {
		if d.votes == 0 || !strings.Contains(d.spans, "*") {
			continue
		}
		if totals[d.spans] == nil {
			totals[d.spans] = map[uint64]bool{}
		}
		totals[d.spans][v.digest(d, d.spans)] = true
	}
	for _, d := range rows {
		covered := false
		for spans, digests := range totals {
			covered = covered || spansMore(spans, d.spans) && digests[v.digest(d, spans)]
		}
		if !covered {
			sum += d.votes
		}
	}
	return sum
}

// addsUp checks the totals that would stand in for every place. "Appling Total"
// looks like one, and may be just one county's.
func (v *voteCounter) addsUp(t *candidateVotes) bool {
	parts := slices.DeleteFunc(slices.Clone(t.rows), func(d division) bool { return d.unbounded })
	if len(parts) == len(t.rows) {
		return true
	}
	sum := v.sum(parts)
	return sum == 0 || sum == t.votes
}

func spansMore(a, b string) bool {
	for i := range len(b) {
		if b[i] == '*' && a[i] != '*' {
			return false
		}
	}
	return a != b
}

// checkRepeat refuses a second row for the same division, unless the two differ
// in their votes alone. Otherwise it is a duplicate, or a round that was not recognised.
func (v *voteCounter) checkRepeat(t *candidateVotes, d division, row []table.Cell) {
	var other maphash.Hash
	other.SetSeed(v.seed)
	for i := range row {
		if i != v.votes && i != v.candidate && !v.divides(i) {
			maphash.WriteComparable(&other, row[i].String())
		}
	}
	key := divisionKey{t, v.digest(d, d.spans)}
	switch first, seen := v.seen[key]; {
	case !seen:
		v.seen[key] = firstRow{v.sheet.line, d.votes, other.Sum64()}
	case first.digest != other.Sum64():
		v.sheet.fail(absent, "%q is also on line %d, for the same party, mode and place: if the rows are different rounds, give --column stage=HEADER", t.candidate, first.line)
	case first.votes == d.votes:
		v.sheet.fail(absent, "the row is a duplicate of line %d, and its votes would count twice", first.line)
	}
}
