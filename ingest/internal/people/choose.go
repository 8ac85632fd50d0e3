package people

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
)

// demerits rank a measure for a role, the gravest first. The measure with the
// lowest wins, and nil rules one out.
type demerits []int

// given returns the measure that --column names for a role, or nil.
func (s *survey) given(role heading.Role) (*measure, error) {
	columns, err := s.file.Given(role)
	if columns == nil {
		return nil, err
	}
	m := lists.First(s.measures, func(m measure) bool { return slices.Equal(m.columns, columns) })
	if m.bare {
		m.Universe, m.doubtful = "", false // that was only inferred
	}
	m.columns, m.given = columns, true
	return &m, nil
}

// choose returns the measure that --column names, or else the best, or nil.
// Rivals that the data cannot settle are an error.
func (s *survey) choose(role heading.Role, judge func(measure) demerits) (*measure, error) {
	if m, err := s.given(role); m != nil || err != nil {
		return m, err
	}
	var best *measure
	var least demerits
	var rivals []*frame.Column
	for _, m := range s.measures {
		switch now := judge(m); {
		case now == nil:
		case best == nil || slices.Compare(now, least) < 0:
			best, least, rivals = &m, now, m.columns[:1:1]
		case slices.Equal(now, least):
			rivals = append(rivals, m.columns[0])
			if m.Definition > best.Definition { // the same numbers, better described
				best = &m
			}
		}
	}
	if best == nil {
		return nil, nil
	}
	return best, s.file.Settle(role, rivals)
}

// kinship ranks how well a measure goes with one already chosen.
func kinship(m, chosen measure) demerits {
	otherYear := m.Vintage != 0 && chosen.Vintage != 0 && m.Vintage != chosen.Vintage
	otherPeople := m.Universe != "" && chosen.Universe != "" && m.Universe != chosen.Universe
	if otherYear || otherPeople || chosen.Universe == "" && m.Universe == heading.Everyone {
		return nil
	}
	return demerits{lists.OneIf(m.Universe == heading.Citizens), lists.OneIf(m.Family != chosen.Family), m.Rank}
}

// chooseBlack prefers VAP to CVAP, and exact counts to rounded shares.
func (s *survey) chooseBlack() (*measure, error) {
	if m, err := s.given(heading.Share); m != nil || err != nil {
		if m != nil {
			m.Share = true
		}
		return m, err
	}
	total, err := s.given(heading.VAP)
	if err != nil {
		return nil, err
	}
	judge := func(m measure) demerits { return s.judgeBlack(m, total) }
	black, err := s.choose(heading.BVAP, judge)
	switch {
	case err != nil:
		return nil, err
	case black == nil:
		return nil, s.lacksBlack()
	case black.given:
		return black, nil
	}
	if likelier := s.likelier(mentionsBlack); black.bare && likelier != nil {
		return nil, s.file.Log.Errorf("%s could each give the Black share of adults: "+
			"choose one with --column bvap=HEADER or --column share=HEADER",
			source.List(slices.Concat(black.columns, likelier)))
	}
	others := lists.Filter(s.measures, func(m measure) bool {
		return judge(m) != nil && len(m.columns) == 1 && m.columns[0] != black.columns[0]
	})
	if others != nil {
		s.file.Log.Notice("other Black columns, not used: %s", source.List(columnsOf(others)))
	}
	return black, nil
}

// judgeBlack ranks a measure, given the total that --column names or nil.
func (s *survey) judgeBlack(m measure, total *measure) demerits {
	allAgesWanted := total != nil && total.Universe == heading.Everyone
	if m.Group != heading.Blacks || m.Universe == heading.Everyone && !allAgesWanted {
		return nil
	}
	isShare := s.isShare(m)
	hasTotal := total != nil || slices.Contains(s.totalUniverses(), m.Universe)
	stated := s.file.StatedBasis()
	return demerits{
		lists.OneIf(total == nil && stated.Population != "" && m.Universe != stated.Population),
		lists.OneIf(total != nil && total.Universe != "" && kinship(m, *total) == nil),
		lists.OneIf(!isShare && !hasTotal),
		slices.Index([]string{heading.Adults, heading.Citizens, heading.Everyone, ""}, m.Universe),
		s.judgeDefinition(m, stated.Black),
		lists.OneIf(isShare),
		m.Rank,
	}
}

// judgeDefinition puts first the definition that --basis asks for, and then one that is not known.
// Without the flag any-part comes first, unless the table has a later count.
func (s *survey) judgeDefinition(m measure, stated string) int {
	isLater := func(other measure) bool {
		return other.Group == m.Group && other.Universe == m.Universe && m.Vintage != 0 && other.Vintage > m.Vintage
	}
	switch {
	case stated == "" && m.Definition == heading.AnyPart && !slices.ContainsFunc(s.measures, isLater),
		stated != "" && m.Definition == stated:
		return 0
	case stated == "" || m.Definition == "":
		return 1
	}
	return 2
}

func (s *survey) lacksBlack() error {
	isCoded := func(m measure) bool { return m.Group == heading.Blacks && m.Family == heading.CensusFamily }
	if slices.ContainsFunc(s.measures, isCoded) {
		return s.file.Log.Errorf("this table P3 counts people of all ages: " +
			"for adults, download P3 of the redistricting data (P.L. 94-171), or P10 of the DHC")
	}
	return s.file.Lacks("Black voting-age population or its share", heading.BVAP, heading.Share)
}

func (s *survey) chooseVAP(black measure) (*measure, error) {
	return s.choose(heading.VAP, func(m measure) demerits {
		if m.Group != heading.AllRaces || m.Universe == heading.Everyone {
			return nil
		}
		return kinship(m, black)
	})
}

// choosePopulation takes the total population of the same census as the adults, if it can.
func (s *survey) choosePopulation(black measure) (*measure, error) {
	return s.choose(heading.Population, func(m measure) demerits {
		if m.Group != heading.AllRaces || m.Universe != heading.Everyone {
			return nil
		}
		return demerits{lists.OneIf(black.Universe == heading.Adults && m.Vintage != black.Vintage), m.Rank}
	})
}

// chooseHispanic is lenient, since only an optional covariate depends on it. vap may be nil.
func (s *survey) chooseHispanic(black measure, vap *measure) (*measure, error) {
	if m, err := s.given(heading.HVAP); m != nil || err != nil {
		return m, err
	}
	m, err := s.choose(heading.HVAP, func(m measure) demerits {
		if m.Group != heading.Hispanics || kinship(m, black) == nil {
			return nil
		}
		isShare := s.form(m, vap) == rule.Share
		if !isShare && vap == nil {
			return nil
		}
		return append(demerits{lists.OneIf(m.bare && !black.bare), lists.OneIf(isShare)}, kinship(m, black)...)
	})
	switch {
	case err != nil:
		s.file.Log.Notice("several columns could be the Hispanic population, so none is used: " +
			"see --column hvap=HEADER")
		return nil, nil //nolint:nilerr // the covariate is optional
	case m != nil && m.bare && !isHeadedAlike(*m, black) && s.mayCountChildren(*m, vap):
		s.file.Log.Notice("%q may count all ages, so it is not used: if it counts adults, give %s",
			m, source.Flag("--column", heading.HVAP.Name, m.String()))
		return nil, nil
	}
	return m, nil
}

// isHeadedAlike reports whether two columns name a group and no age, and so count the same ages.
// A column that is headed only "share" says nothing of its neighbours.
func isHeadedAlike(m, black measure) bool {
	return m.bare && black.bare && heading.Squash(black.columns[0].Heading.Name) != heading.Share.Name
}

// mayCountChildren reports whether the table gives reason to doubt that a bare
// Hispanic column goes with the adults.
func (s *survey) mayCountChildren(m measure, vap *measure) bool {
	if s.likelier(mentionsHispanic) != nil || m.doubtful {
		return true
	}
	if vap == nil {
		return false
	}
	return s.hiddenEveryone(vap) != nil ||
		s.form(m, vap) != rule.Share && exceeds(s.counts(m.columns[0]), s.counts(vap.columns[0]))
}
