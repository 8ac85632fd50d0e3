package elections

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/internal/lists"
)

// candidate is one person in one contest.
type candidate struct {
	name    string // as it is spelt with the most votes
	row     int    // the first with that spelling
	outcome district.Outcome
	person  func() person // the name taken apart, once that is needed
	parties []string
	marked  bool // as a winner
	// hidden counts the rows whose votes are withheld. uncounted is set if some row's are blank.
	hidden    int
	uncounted bool
	// repeated is set if two of their rows differ in the votes alone.
	repeated bool
}

// spelling is one way in which a contest's rows spell a name.
type spelling struct {
	candidate
	votes float64
	place int // of its candidate
}

// identify gives each of a contest's lines its candidate. Counties spell a name in
// different ways, but John Lewis has run against John H. Lewis Sr.
func (r *returns) identify(c *contest) {
	names := r.outcomes.candidate
	spellings := map[frame.Code]*spelling{}
	for _, l := range c.lines {
		s := spellings[names.Code(l.row)]
		if s == nil {
			name := withoutParty(tidyName(names.Text(l.row)), textOf(r.party, l.row))
			s = &spelling{candidate: candidate{name: name, row: l.row}}
			s.person = sync.OnceValue(func() person { return parsePerson(s.name) })
			spellings[names.Code(l.row)] = s
		}
		s.votes += l.votes
		if party := heading.Squash(textOf(r.party, l.row)); party != "" && !slices.Contains(s.parties, party) {
			s.parties = append(s.parties, party)
		}
	}
	for _, s := range slices.SortedFunc(maps.Values(spellings), func(a, b *spelling) int {
		return cmp.Or(cmp.Compare(b.votes, a.votes), strings.Compare(a.name, b.name))
	}) {
		s.place = slices.IndexFunc(c.candidates, func(known *candidate) bool {
			return r.areOne(c, &s.candidate, known)
		})
		if s.place < 0 {
			s.place, c.candidates = len(c.candidates), append(c.candidates, &s.candidate)
		} else if known := c.candidates[s.place].name; heading.Squash(known) != heading.Squash(s.name) {
			r.file.Log.Notice("%s: %q and %q are taken for one candidate", c.key, known, s.name)
		}
	}
	for i := range c.lines {
		l := &c.lines[i]
		l.candidate = spellings[names.Code(l.row)].place
		r.describe(c.candidates[l.candidate], *l)
	}
}

// areOne reports whether two spellings in a contest are one candidate's.
func (r *returns) areOne(c *contest, a, b *candidate) bool {
	if heading.Squash(a.name) == heading.Squash(b.name) {
		return true
	}
	if !a.resembles(b) {
		return false
	}
	return rule.AreOneCandidate(rule.Namesakes{
		ShareParty: slices.ContainsFunc(a.parties, func(party string) bool {
			return slices.Contains(b.parties, party)
		}),
		BothHaveParty: a.parties != nil && b.parties != nil,
		SharePlace:    r.sharePlace(c, a, b),
	})
}

func (c *candidate) resembles(other *candidate) bool {
	return c.person().suffix == other.person().suffix && c.person().is(other.person())
}

func (r *returns) sharePlace(c *contest, a, b *candidate) bool {
	names := r.outcomes.candidate
	listsA := map[string]bool{}
	for _, l := range c.lines {
		if names.Code(l.row) == names.Code(a.row) {
			listsA[r.placeOf(l)] = true
		}
	}
	return slices.ContainsFunc(c.lines, func(l line) bool {
		return names.Code(l.row) == names.Code(b.row) && listsA[r.placeOf(l)]
	})
}

// describe adds to a candidate what one line says of them.
func (r *returns) describe(c *candidate, l line) {
	outcome := r.outcomes.outcome(l.row)
	if c.outcome != district.NoOutcome && outcome != district.NoOutcome && c.outcome != outcome {
		r.file.Fail(l.row, nil, "%q is given a different race on line %d", c.name, r.file.Line(c.row))
	}
	c.outcome = cmp.Or(c.outcome, outcome)
	if won := r.outcomes.won; won != nil {
		marked, _ := parseWon(won.Cell(l.row))
		c.marked = c.marked || marked
	}
	c.hidden += lists.OneIf(l.hidden)
	c.uncounted = c.uncounted || l.uncounted && !isYes(r.writeIn, l.row)
}
