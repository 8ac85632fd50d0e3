package people

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
)

// Find chooses the columns: first the Black count or share, then the totals that belong with it.
func Find(f *source.File) (*Reader, error) {
	s := newSurvey(f)
	black, err := s.chooseBlack()
	if err != nil {
		return nil, err
	}
	vap, err := s.chooseVAP(*black)
	if err != nil {
		return nil, err
	}
	population, err := s.choosePopulation(*black)
	if err != nil {
		return nil, err
	}
	hispanic, err := s.chooseHispanic(*black, vap)
	if err != nil {
		return nil, err
	}
	isShare, err := s.settleForm(*black, vap)
	if err != nil {
		return nil, err
	}

	r := &Reader{file: f, Mark: s.mark}
	r.population = s.newCount(heading.Population, population)
	r.vap = s.newCount(heading.VAP, vap)
	if isShare {
		r.black = s.newShare(heading.Share, *black)
	} else {
		r.black = s.newPart(heading.BVAP, *black, *vap)
	}
	if r.hispanic, err = s.newHispanic(hispanic, vap, isShare); err != nil {
		return nil, err
	}
	if !black.Share && !black.given && len(black.columns) == 1 {
		r.amounts = new(s.amounts(*black, vap))
	}
	r.Basis = s.basis(*black, vap, isShare)
	if slices.ContainsFunc(r.numbers(), func(n frame.Numbers) bool { return n.Mark == ',' }) {
		f.Log.Notice("numbers are read with a decimal comma, and a point between thousands")
	}
	return r, r.checkScales()
}

// settleForm reports whether the Black column holds shares, or asks.
func (s *survey) settleForm(black measure, vap *measure) (isShare bool, err error) {
	f, name := s.file, black.columns[0].Name()
	switch form := s.form(black, vap); {
	case form == rule.Share || form == rule.Either && vap == nil:
		return true, nil
	case vap == nil:
		return false, errors.Join(
			f.Log.Errorf("%s holds counts, which need the total they are out of", source.List(black.columns[:1])),
			f.Lacks("voting-age population", heading.VAP))
	case form == rule.Either && !black.given:
		return false, f.Log.Errorf("%s could be a count of people or a percent: say which with %s or %s",
			source.List(black.columns),
			source.Flag("--column", "bvap", name), source.Flag("--column", "share", name))
	}
	return false, nil
}

func (s *survey) newCount(role heading.Role, m *measure) *quantity {
	if m == nil {
		return nil
	}
	s.file.Log.Role(role.Name, m.String())
	ofUnits := s.file.Kind == district.UnitsFile || s.file.Kind == district.BlocksFile
	isVouchedFor := m.given && role.Name == heading.Population.Name
	isAdjusted := strings.Contains(heading.Squash(m.String()), "adj") || isVouchedFor
	return &quantity{name: m.String(), columns: lists.Map(m.columns, s.counts), adjusted: ofUnits && isAdjusted}
}

// newPart is newCount for a group of the adults.
func (s *survey) newPart(role heading.Role, m, vap measure) *quantity {
	q := s.newCount(role, &m)
	universes := []string{m.Universe, vap.Universe, s.file.StatedBasis().Population}
	ofCitizens := slices.Contains(universes, heading.Citizens)
	q.mayCap = rule.MayCap(s.file.Kind == district.UnitsFile, ofCitizens,
		s.spread(q.columns[0]), s.spread(s.counts(vap.columns[0])))
	return q
}

var saysPercent = regexp.MustCompile(`(?i)%|percent|pct`)

func (s *survey) newShare(role heading.Role, m measure) *quantity {
	s.file.Log.Role(role.Name, m.String())
	asShares := func(c *frame.Column) frame.Numbers { return source.Numbers(c, s.mark, false) }
	q := &quantity{name: m.String(), columns: lists.Map(m.columns, asShares)}
	q.scale = NewScale(s.file, strconv.Quote(q.name), saysPercent.MatchString(q.name))
	return q
}

func (s *survey) newHispanic(m, vap *measure, blackIsShare bool) (*quantity, error) {
	if m == nil {
		return nil, nil
	}
	switch form := s.form(*m, vap); {
	case form == rule.Share || form == rule.Either && blackIsShare:
		return s.newShare(heading.HVAP, *m), nil
	case vap == nil:
		return nil, s.file.Lacks("voting-age population", heading.VAP)
	}
	return s.newPart(heading.HVAP, *m, *vap), nil
}

// basis says who was counted, and warns where the table leaves that in doubt.
func (s *survey) basis(black measure, vap *measure, isShare bool) district.Basis {
	f := s.file
	if f.Bundled != nil {
		return district.Basis{Population: heading.Adults, Black: heading.AnyPart}
	}
	own := district.Basis{Population: black.Universe, Black: s.definition(black, vap)}
	doubt := s.doubt(black, vap, isShare)
	if doubt != "" {
		own.Population = ""
	} else if vap != nil {
		own.Population = cmp.Or(own.Population, vap.Universe)
	}
	basis := f.Declare(own)
	if black.given && slices.ContainsFunc(black.columns, isOfAnotherGroup) {
		f.Log.Advise(fmt.Sprintf("%q is taken for Black people, though its heading names another group. "+
			"The figures and the curve are about Black representatives alone.", black),
			"Name the column of Black adults with --column bvap=HEADER.")
	}
	if doubt != "" && basis.Population == "" {
		f.Log.Advise(fmt.Sprintf("%q %s and not of adults.", black, doubt),
			fmt.Sprintf("If it is of adults, say so with --basis %s:vap.", f.Kind))
	}
	if !isShare && vap.Universe != "" && black.Universe != "" && vap.Universe != black.Universe {
		f.Log.Warn("%s is divided by %s, which counts a different population.", black, vap)
	}
	return basis
}

// doubt says why a bare Black column may not be of adults, or returns "".
func (s *survey) doubt(black measure, vap *measure, isShare bool) string {
	if !black.bare || black.given || heading.Share.Is(black.String()) || s.isDaveStatistics() {
		return ""
	}
	if base := s.otherBase(black); isShare && base != "" {
		return base
	}
	if black.doubtful {
		return "stands beside the total population, so it may be a share of all ages"
	}
	if vap == nil {
		return ""
	}
	if everyone := s.hiddenEveryone(vap); everyone != nil {
		return "stands beside " + everyone.Name() + ", so it may be of all ages"
	}
	return ""
}
