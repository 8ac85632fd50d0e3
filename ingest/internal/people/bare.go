package people

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
)

// A bare heading, such as "Black", does not say of whom. This file works that
// out from the rest of the table, wherever in it the columns stand.

// bareRank makes a bare heading yield to any that says of whom.
const bareRank = 10_000

// largestFirst orders the universes by size.
var largestFirst = []string{heading.Everyone, heading.Adults, heading.Citizens}

// placeBare gives each bare measure the only universe that it can have.
func (s *survey) placeBare() {
	totals := s.totalUniverses()
	for i := range s.measures {
		m := &s.measures[i]
		if !m.bare {
			continue
		}
		m.Rank += bareRank
		open := s.openUniverses(*m, totals)
		switch {
		case s.isDaveStatistics():
			m.Universe = heading.Adults
		case s.isShare(*m) && len(s.twins(*m)) > 1:
			m.Universe = s.totalBefore(*m)
		case s.isShare(*m):
			m.doubtful = slices.Contains(open, heading.Everyone) && !heading.Share.Is(m.String())
			if len(open) == 1 && open[0] != heading.Everyone {
				m.Universe = open[0]
			}
		case len(open) == 1:
			m.Universe = open[0]
		case len(open) > 1:
			m.Universe = s.universeBySize(*m, open)
		}
	}
}

func (s *survey) totalUniverses() []string {
	return lists.Filter(largestFirst, func(universe string) bool {
		return slices.ContainsFunc(s.measures, func(m measure) bool {
			return m.Group == heading.AllRaces && m.Universe == universe
		})
	})
}

// openUniverses leaves out those for which another column already gives the same thing.
func (s *survey) openUniverses(bare measure, totals []string) []string {
	return lists.Filter(totals, func(universe string) bool {
		return !slices.ContainsFunc(s.measures, func(m measure) bool {
			return !m.bare && m.Universe == universe && m.Group == bare.Group && m.Definition == bare.Definition &&
				s.isShare(m) == s.isShare(bare) && !frame.Equal(m.columns[0], bare.columns[0])
		})
	})
}

// twins returns the measures that have the same heading and form, itself among them.
func (s *survey) twins(bare measure) []measure {
	return lists.Filter(s.measures, func(m measure) bool {
		return m.bare && heading.Squash(m.String()) == heading.Squash(bare.String()) &&
			s.isShare(m) == s.isShare(bare)
	})
}

// universeBySize pairs counts that share a heading with as many totals, largest
// with largest. A count that could be out of several totals is of no use as it
// stands, which Everyone ensures.
func (s *survey) universeBySize(bare measure, open []string) string {
	twins := s.twins(bare)
	if len(twins) != len(open) {
		return heading.Everyone
	}
	size := func(m measure) float64 { return s.spread(s.counts(m.columns[0])).Sum }
	slices.SortStableFunc(twins, func(a, b measure) int { return cmp.Compare(size(b), size(a)) })
	return open[slices.IndexFunc(twins, func(m measure) bool { return m.columns[0] == bare.columns[0] })]
}

// totalBefore serves shares that have the same heading, and so differ only in their place.
func (s *survey) totalBefore(bare measure) (universe string) {
	for _, m := range s.measures {
		if m.Group == heading.AllRaces && m.columns[0].Index < bare.columns[0].Index {
			universe = m.Universe
		}
	}
	return universe
}

// isDaveStatistics recognises Dave's Redistricting's table of districts, whose shares are of adults.
func (s *survey) isDaveStatistics() bool {
	return s.hasAll("totalpop", "deviation", "minority", "totalvap")
}

func (s *survey) hasAll(headings ...string) bool {
	return !slices.ContainsFunc(headings, func(h string) bool { return s.file.Called(h) == nil })
}

var (
	mentionsBlack    = regexp.MustCompile(`black|blk|african|bc?vap`)
	mentionsHispanic = regexp.MustCompile(`hisp|latin|hc?vap`)
	mentionsAdults   = regexp.MustCompile(`vap|18|votingage|adult`)
	mentionsPeople   = regexp.MustCompile(`pop|pers|people|resid|inhab|tot`)
	mentionsVoters   = regexp.MustCompile(`regist|voter|^reg|reg$`)
)

// likelier returns the columns, not understood, that look more like a group's adults than a bare one does.
func (s *survey) likelier(group *regexp.Regexp) []*frame.Column {
	return s.strangers(func(h string) bool { return group.MatchString(h) && mentionsAdults.MatchString(h) })
}

// hiddenEveryone returns a column, not understood, that looks like the total population, or nil.
func (s *survey) hiddenEveryone(adults *measure) *frame.Column {
	totals := s.counts(adults.columns[0])
	return lists.First(s.strangers(mentionsPeople.MatchString), func(c *frame.Column) bool {
		values := s.counts(c)
		return rule.LooksLikeAllAges(s.spread(values).Sum, s.spread(totals).Sum, exceeds(totals, values))
	})
}

// otherBase describes the people, other than adults, that the table shows a bare
// share to be out of. It returns "" if it shows none.
func (s *survey) otherBase(share measure) string {
	const mostTried = 50
	shares := source.AnyNumbers(share.columns[0], s.mark)
	parts, wholes := s.strangers(mentionsBlack.MatchString), s.strangers(func(string) bool { return true })
	for _, part := range parts[:min(len(parts), mostTried)] {
		for _, whole := range wholes[:min(len(wholes), mostTried)] {
			if !isRatio(shares, s.counts(part), s.counts(whole)) {
				continue
			}
			ratio := "is " + part.Name() + " out of " + whole.Name() + ", and so a share of "
			if mentionsVoters.MatchString(heading.Squash(whole.Name())) {
				return ratio + "registered voters"
			}
			return ratio + "whomever those count"
		}
	}
	if voters := s.strangers(mentionsVoters.MatchString); voters != nil && share.Universe == "" {
		return "stands beside " + voters[0].Name() + ", and so may be a share of registered voters"
	}
	return ""
}

// isRatio reports whether shares are part over whole in every row, to a whole percent.
func isRatio(shares, part, whole frame.Numbers) bool {
	const rounding = 0.0051
	for row := range shares.Rows() {
		ratio, share := part.Value(row)/whole.Value(row), shares.Value(row)
		if whole.Value(row) > 0 && math.Abs(ratio-share) > rounding && math.Abs(ratio-share/100) > rounding {
			return false
		}
	}
	return part.Column != whole.Column && whole.Spread().Sum > 0
}
