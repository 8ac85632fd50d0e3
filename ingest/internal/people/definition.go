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

// This file finds who counts as Black. People of several races are in several any-part
// counts, so a Black column that adds up with others to the total is of Black alone. If the
// Hispanic column is among those others, it leaves out Hispanic people too.

const (
	// The Census has seven races, counting "two or more", and Hispanic origin makes an eighth group.
	// One other column alone may be just the rest, which proves nothing.
	leastOthers, mostOthers = 2, 7
	// rowRounding is how far the groups of one row may be from its total, if each was rounded.
	rowRounding, exactly = 4.5, 0.01
	// mostMisfit is the share of the Black count that those errors may come to. Definitions differ by more.
	mostMisfit = 0.01
	// The search looks at so many rows, and takes at most so many steps.
	probedRows, mostSteps = 40, 200_000
)

// definition says who counts as Black in a measure, or is "". vap may be nil.
func (s *survey) definition(black measure, vap *measure) string {
	if black.Definition == heading.AnyPart || len(black.columns) > 1 || black.Family == heading.CensusFamily {
		return black.Definition
	}
	twin := lists.First(s.measures, func(m measure) bool {
		return m.Group == heading.Blacks && m.Definition != "" && len(m.columns) == 1 &&
			frame.Equal(m.columns[0], black.columns[0])
	})
	said := cmp.Or(black.Definition, twin.Definition)
	switch {
	case said == "" && black.bare && s.isDaveStatistics():
		return heading.AnyPart
	case said != "" && said != heading.Alone, vap == nil, len(vap.columns) > 1, s.form(black, vap) == rule.Share:
		return said
	}
	return cmp.Or(s.definitionBySums(black, *vap), said)
}

// definitionBySums is "" unless the table has groups that add up to the total.
func (s *survey) definitionBySums(black, vap measure) string {
	others := s.otherGroups(s.counts(black.columns[0]), s.counts(vap.columns[0]))
	switch {
	case others == nil:
		return ""
	case len(others) == mostOthers || slices.ContainsFunc(others, namesHispanic):
		return heading.NHAlone
	}
	return heading.Alone
}

var (
	notHispanic   = regexp.MustCompile(`no[nt]h(isp)?|notlatin`)
	saysHispanic  = regexp.MustCompile(`his|hsp|lat(in|vap|$)|^h(c?vap|pop)|vaph$`)
	namesAnyGroup = regexp.MustCompile(`hisp|latin|white|asian|aian|amin|native|indian|nhpi|pacific|` +
		`^min|minorit|^b?[hwa]c?vap`)
)

func namesHispanic(g group) bool {
	return saysHispanic.MatchString(notHispanic.ReplaceAllString(heading.Squash(g.Heading.Name), ""))
}

// group is a column that could count some of the people who are not Black.
type group struct {
	frame.Numbers
	probed []float64
	sum    float64 // of those
}

// partition is a search for groups that make up the rest of the total.
type partition struct {
	black, total frame.Numbers
	groups       []group // the largest first
	rounding     float64 // that a row is allowed
	steps        int
}

// otherGroups returns columns that add up with the Black one to the total in every row, or nil.
func (s *survey) otherGroups(black, total frame.Numbers) []group {
	every := max(black.Rows()/probedRows, 1)
	probe := func(n frame.Numbers) group {
		values := lists.Times(black.Rows()/every, func(i int) float64 { return n.Value(i * every) })
		return group{n, values, lists.Sum(values, math.Abs)}
	}
	rest, _ := without(probe(total), probe(black))
	p := partition{black: black, total: total}
	isHispanic := func(m measure) bool { return m.Group == heading.Hispanics }
	noGroups := append(columnsOf(lists.Without(s.measures, isHispanic)), black.Column, total.Column)
	for _, c := range s.file.Others(append(noGroups, s.file.Notes()...)) {
		if _, votes := heading.ClassifyParty(c.Heading); votes || !source.IsNumeral(c.Cell(0)) {
			continue
		}
		g := probe(s.counts(c))
		if _, fits := without(rest, g); fits && (g.sum > 0 || c.Rows() > len(g.probed) && !c.HasAtMost(1)) {
			p.groups = append(p.groups, g)
		}
	}
	// Headings break ties, so that the order of the columns does not.
	slices.SortFunc(p.groups, func(a, b group) int {
		return cmp.Or(cmp.Compare(b.sum, a.sum), cmp.Compare(a.Name(), b.Name()))
	})
	// An exact sum comes first, so that no small group is lost in the rounding.
	p.rounding = exactly
	if found := p.complete(nil, rest, 0); found != nil {
		return found
	}
	p.rounding, p.steps = rowRounding, 0
	return p.complete(nil, rest, 0)
}

// without takes a group from the rest, and reports whether that had room for it in every row.
func without(rest, g group) (left group, fits bool) {
	left.probed, fits = make([]float64, len(rest.probed)), true
	for i, value := range g.probed {
		left.probed[i] = rest.probed[i] - value
		left.sum += math.Abs(left.probed[i])
		fits = fits && value >= 0 && left.probed[i] >= -rowRounding
	}
	return left, fits
}

// complete adds groups, from the given place on, to those that are chosen, until they make up the rest.
func (p *partition) complete(chosen []group, rest group, from int) []group {
	slack := p.rounding * float64(len(rest.probed))
	if rest.sum <= slack && p.addsUp(chosen) {
		if len(chosen) < leastOthers {
			return nil
		}
		return chosen
	}
	room := float64(mostOthers - len(chosen))
	for i := from; i < len(p.groups) && room > 0 && p.steps < mostSteps; i++ {
		if room*p.groups[i].sum < rest.sum-slack {
			break
		}
		p.steps++
		if left, fits := without(rest, p.groups[i]); fits {
			if found := p.complete(append(slices.Clip(chosen), p.groups[i]), left, i+1); found != nil {
				return found
			}
		}
	}
	return nil
}

// addsUp tries some groups on every row.
func (p *partition) addsUp(groups []group) bool {
	var misfit, black float64
	for row := range p.black.Rows() {
		p.steps += lists.OneIf(row%probedRows == 0)
		others := lists.Sum(groups, func(g group) float64 { return g.Value(row) })
		off := math.Abs(p.total.Value(row) - p.black.Value(row) - others)
		if off > p.rounding {
			return false
		}
		misfit, black = misfit+off, black+p.black.Value(row)
	}
	return misfit < mostMisfit*black
}
