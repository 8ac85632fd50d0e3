package ingest

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	roleYear       = "year"
	roleState      = "state"
	roleDistrict   = "district"
	roleGeoid      = "geoid"
	rolePopulation = "population"
	roleVAP        = "vap"
	roleBVAP       = "bvap"
	roleHVAP       = "hvap"
	roleShare      = "share"
	roleWinner     = "winner"
	roleRace       = "race"
	roleCandidate  = "candidate"
	roleVotes      = "votes"
	roleStage      = "stage"
	roleDraw       = "draw"
)

func allRoles() []string {
	return []string{roleYear, roleState, roleDistrict, roleGeoid, rolePopulation, roleVAP, roleBVAP, roleHVAP,
		roleShare, roleWinner, roleRace, roleCandidate, roleVotes, roleStage, roleDraw}
}

// absent is the index of a column that the file does not have.
const absent = -1

// names says how to find a role: by patterns over squashed headings, the
// earlier preferred. Counts of people have a grammar instead, in measure.go.
type names struct {
	role  string
	tiers []*regexp.Regexp
}

func newNames(role string, tiers ...string) names {
	n := names{role: role}
	for _, tier := range tiers {
		n.tiers = append(n.tiers, regexp.MustCompile("^("+strings.Join(strings.Fields(tier), "|")+")$"))
	}
	return n
}

var (
	yearNames = newNames(roleYear, `year electionyear yr`, `cycle electioncycle election electiondate`,
		`congress(no|num|number)? session cong`)
	stateNames = newNames(roleState, `state`, `state(po|postal|abbr|abbrev|abbreviation|ab|code) stusab stusps postal(code)? st`, `statename`,
		`state(fips|fp)(code)?(20)? stfips fipsstate`, `statefp10`)
	districtNames = newNames(roleDistrict,
		`district dist district(id|no|num|number|n|code) dist(no|num|id) cd cong(ressional)?dist(rict)? assignment`,
		`cd1\d\d(fp)? cd(19|20)\d\d cdfp (state)?(house|senate)district sld[ul](st)? hd sd (office)?seat(name)?`, `code districtname districtlabel`)
	geoidNames = newNames(roleGeoid, `geoid20(20)?`, `geoid`, `geoid\d\d geocode geoidfq`,
		`block(id|geoid|code)?(20)? fips(code)? (county|tract|vtd|unit|precinct)(geoid|fips)`)
	// unitNames also takes identifiers that are not the Census Bureau's.
	unitNames = names{roleGeoid, slices.Concat(geoidNames.tiers,
		newNames("", `(unit|precinct|vtd|node)(id|key|code)`, `id`, `unit precinct vtd node`, `county`).tiers)}
	rowIDNames  = newNames(roleDistrict, `id`)
	winnerNames = newNames(roleWinner,
		`(is|has|elected|elects)?(black|africanamerican)(winner|won|wins?|rep|representative|member|elected|incumbent|candidatewon)
		 (winner|rep|representative|member|candidate)(is|was)?black (is|elected|elects)black brep cbc(member)?`)
	raceNames = newNames(roleRace, `(winners?|rep|representative|member|candidate|cand|incumbent)(race|ethnicity)(or|and)?(ethnicity)?
		raceof(the)?(winner|member|candidate)`, `race(or|and)?(ethnicity|eth)?`, `ethnicity`)
	// These may mean "a Black candidate won" or "this candidate won".
	wonNames       = newNames(roleWinner, `winner won wins? elected outcome result y`)
	blackNames     = newNames(roleWinner, `black africanamerican`)
	candidateNames = newNames(roleCandidate, `candidate(name)? cand(name)?`,
		`(winner|member|rep|representative|incumbent)name representative member rep incumbent fullname`, `name`)
	votesNames = newNames(roleVotes, `candidatevotes candvotes`, `votes? votecount numvotes generalvotes votesreceived`)
	stageNames = newNames(roleStage, `stage election(stage|type)`, `round`)
	drawNames  = newNames(roleDraw, `draw`, `(plan|sim|simulation|sample|map)(id|no|num|number|index|name)? step iter iteration`)
)

// squash keeps a heading's letters and digits, in lower case.
func squash(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

func (n names) matches(heading string) bool {
	heading = squash(heading)
	return slices.ContainsFunc(n.tiers, func(tier *regexp.Regexp) bool { return tier.MatchString(heading) })
}

// isHeader tells the table reader which cells are likely to be headings.
func (s *sheet) isHeader(cell string) bool {
	if cell == "" || unicode.IsDigit(rune(cell[0])) && !strings.ContainsFunc(cell, unicode.IsLetter) {
		return false
	}
	for _, n := range []names{yearNames, stateNames, districtNames, unitNames, winnerNames, raceNames, candidateNames, votesNames, drawNames} {
		if n.matches(cell) && len(cell) > 2 || squash(cell) == "cd" { // ID and SD are also states
			return true
		}
	}
	if m, ok := classify(table.Column{Name: cell}); ok && m.universe != "" || parseCensusCode(cell).table != 0 {
		return true
	}
	return slices.ContainsFunc(s.job.opts.Columns, func(c Column) bool { return c.Header[0] != '#' && squash(c.Header) == squash(cell) })
}

// heading names a column in messages, as --column would take it.
func (s *sheet) heading(column int) string {
	return cmp.Or(s.columns[column].String(), "#"+strconv.Itoa(column+1))
}

func (s *sheet) headings(columns []int) string {
	var list []string
	for _, i := range columns {
		list = append(list, fmt.Sprintf("%q (#%d)", words.Clip(s.columns[i].String(), 80), i+1))
	}
	return words.List(list, shownKeys)
}

func (s *sheet) headerless() bool {
	return !slices.ContainsFunc(s.columns, func(c table.Column) bool { return c.Name != "" })
}

// where returns the columns that pass a test.
func (s *sheet) where(test func(column int) bool) []int {
	var columns []int
	for i := range s.columns {
		if test(i) {
			columns = append(columns, i)
		}
	}
	return columns
}

// matching returns the columns whose heading, whole or its lower row, matches.
func (s *sheet) matching(pattern *regexp.Regexp) []int {
	return s.where(func(i int) bool {
		c := s.columns[i]
		return pattern.MatchString(squash(c.String())) || c.Group != "" && (pattern.MatchString(squash(c.Name)) ||
			(i == 0 || s.columns[i-1].Group != c.Group) && (i+1 == len(s.columns) || s.columns[i+1].Group != c.Group) && pattern.MatchString(squash(c.Group)))
	})
}

// called returns the first column with one of these squashed headings.
func (s *sheet) called(headings ...string) int {
	return slices.IndexFunc(s.columns, func(c table.Column) bool { return slices.Contains(headings, squash(c.Name)) })
}

// named returns the columns that a --column header means.
func (s *sheet) named(header string) []int {
	if n, err := strconv.Atoi(strings.TrimPrefix(header, "#")); err == nil && header[0] == '#' {
		return s.where(func(i int) bool { return i == n-1 })
	}
	for _, fold := range []func(string) string{strings.TrimSpace, strings.ToLower, squash} {
		for _, part := range []func(table.Column) string{
			table.Column.String, func(c table.Column) string { return c.Name }, func(c table.Column) string { return c.Group },
		} {
			if found := s.where(func(i int) bool { return fold(header) != "" && fold(part(s.columns[i])) == fold(header) }); found != nil {
				return found
			}
		}
	}
	return nil
}

// override returns the column that --column gives for a role in this file.
func (s *sheet) override(role string) (int, error) {
	column, scoped := absent, false
	for i, c := range s.job.opts.Columns {
		if c.Role != role || c.Kind != "" && c.Kind != s.input.Kind || s.bundled {
			continue
		}
		found := s.named(c.Header)
		if len(found) > 1 {
			return absent, s.errorf("--column %s=%s fits %s: give its position, as in %s=#%d", role, c.Header, s.headings(found), role, found[0]+1)
		}
		if len(found) == 0 || c.Kind == "" && c.Header[0] == '#' && s.servesAnother(found[0], role) {
			continue
		}
		if s.job.applied[i].Store(true); c.Kind != "" || !scoped {
			column, scoped = found[0], c.Kind != ""
		}
	}
	return column, nil
}

// servesAnother reports whether a position given for a key must have been meant
// for some other file: this one has that key by name, and a known name there.
func (s *sheet) servesAnother(column int, role string) bool {
	keys := []names{yearNames, stateNames, districtNames, geoidNames}
	i := slices.IndexFunc(keys, func(n names) bool { return n.role == role })
	return i >= 0 && !keys[i].matches(s.columns[column].Name) && s.isHeader(s.columns[column].Name) &&
		len(s.job.opts.Paths()) > 1 && slices.ContainsFunc(s.columns, func(c table.Column) bool { return keys[i].matches(c.Name) })
}

// detect returns the column for a role, or absent, without yet using it.
func (s *sheet) detect(n names) (int, error) {
	if column, err := s.override(n.role); column != absent || err != nil {
		return column, err
	}
	for _, tier := range n.tiers {
		// "Rep" above numbers is Republican votes, not a representative.
		// "Election" above words is a round, not a year.
		found := slices.DeleteFunc(s.matching(tier), func(i int) bool {
			return n.role == roleCandidate && s.most(i, isNumber) || n.role == roleYear && s.all(i, func(c *table.Cell) bool { return !bytes.ContainsAny(c.Bytes(), "0123456789") })
		})
		if len(found) > 0 {
			return found[0], s.settle(n.role, found)
		}
	}
	return absent, nil
}

// settle accepts rival columns only if they say the same.
func (s *sheet) settle(role string, rivals []int) error {
	for _, row := range s.sample {
		for _, i := range rivals[1:] {
			a, b := &row[rivals[0]], &row[i]
			if !bytes.Equal(a.Bytes(), b.Bytes()) && (role != roleDistrict || !sameDistrict(a.String(), b.String())) {
				return s.errorf("%s could each be the %s: choose one with --column %s=HEADER", s.headings(rivals), role, role)
			}
		}
	}
	return nil
}

// use records that a column serves a role.
func (s *sheet) use(role string, column int) int {
	if column != absent {
		s.input.Columns = append(s.input.Columns, Column{Role: role, Header: s.heading(column)})
		s.needed = append(s.needed, column)
	}
	return column
}

// find detects a role's column and uses it.
func (s *sheet) find(n names) (int, error) {
	column, err := s.detect(n)
	if err != nil {
		return absent, err
	}
	return s.use(n.role, column), nil
}

// lacks explains that no column was found.
func (s *sheet) lacks(what string, roles ...string) error {
	if s.headerless() {
		return s.errorf("the table has no header, or none that is known, so its %s was not found: name columns by position, as in --column %s=#1", what, roles[0])
	}
	return s.errorf("found no column for the %s among %s: name it with --column %s=HEADER",
		what, s.headings(s.where(func(int) bool { return true })), strings.Join(roles, "=HEADER or "))
}
