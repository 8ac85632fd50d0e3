package ingest

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// person is a name taken apart, in lower case and without accents.
type person struct {
	given            []string // first and middle names or initials
	nickname, suffix string
	surname          string
}

var (
	nicknamePattern = regexp.MustCompile(`["“(]([^"”)]*)["”)]`)
	suffixPattern   = regexp.MustCompile(`(?i)[, ]+(jr|sr|ii|iii|iv)\b\.?`)
	// Ballots mark incumbents and parties: (I), (DEM), (D-GA), *.
	tagPattern   = regexp.MustCompile(`(?i)\(([a-z](-[a-z]{2})?|inc|incumbent|dem|rep|lib|ind|grn|gop|wi|write-?in|democrat(ic)?|republican)\)|\*`)
	titlePattern = regexp.MustCompile(`(?i)^(rep|hon|dr|mr|mrs|ms|rev)\b\.? `)
)

func parsePerson(name string) person {
	var p person
	name = titlePattern.ReplaceAllString(tagPattern.ReplaceAllString(name, " "), "")
	if m := nicknamePattern.FindStringSubmatch(name); m != nil {
		p.nickname, name = strings.Join(nameWords(m[1]), " "), strings.Replace(name, m[0], " ", 1)
	}
	if m := suffixPattern.FindStringSubmatch(name); m != nil {
		p.suffix, name = strings.ToLower(m[1]), strings.Replace(name, m[0], "", 1)
	}
	if last, first, inverted := strings.Cut(name, ","); inverted {
		name = first + " " + last
	}
	if parts := nameWords(name); len(parts) > 0 {
		p.given, p.surname = parts[:len(parts)-1], parts[len(parts)-1]
	}
	return p
}

func nameWords(text string) []string {
	return strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		case unicode.Is(unicode.Mn, r) || r == '\'' || r == '’':
			return -1
		}
		return ' '
	}, norm.NFD.String(text)))
}

// goesBy returns the first given name that is more than an initial, or else
// the initials, and the initials of the other given names.
func (p person) goesBy() (name string, others []byte) {
	for _, part := range p.given {
		if name == "" && len(part) > 1 {
			name = part
		} else {
			others = append(others, part[0])
		}
	}
	if name == "" {
		return strings.Join(p.given, " "), nil
	}
	return name, others
}

// is reports whether two spellings are one name: the same surname and first
// name or stated nickname, with no middle initial or suffix that differs. It
// does not know that Bobby is Robert, because that would be a guess.
func (p person) is(q person) bool {
	if p.surname != q.surname || p.suffix != "" && q.suffix != "" && p.suffix != q.suffix {
		return false
	}
	a, middleA := p.goesBy()
	b, middleB := q.goesBy()
	if len(middleA) > 0 && len(middleB) > 0 && !slices.ContainsFunc(middleA, func(initial byte) bool { return slices.Contains(middleB, initial) }) {
		return false
	}
	return a == b || p.nickname != "" && (p.nickname == b || p.nickname == q.nickname) || q.nickname != "" && q.nickname == a
}

// member is a row of a roster of Black members.
type member struct {
	origin
	name, state string
	year        int // 0 for every year
}

func (s *sheet) readMembers() ([]member, error) {
	name, err1 := s.detect(candidateNames)
	state, err2 := s.find(stateNames)
	year, err3 := s.find(yearNames)
	outcomes, err4 := s.findOutcomes()
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		return nil, err
	}
	first, last := s.called("first", "firstname"), s.called("last", "lastname", "surname")
	if name == absent && (first == absent || last == absent) {
		return nil, s.lacks("member's name", roleCandidate)
	} else if name == absent {
		s.use("first name", first)
		s.use("last name", last)
	}
	stateOf, err := s.findMemberState(state)
	if err != nil {
		return nil, err
	}

	var members []member
	err = s.each(func(row []table.Cell) {
		m := member{origin: origin{s, s.line}, state: stateOf(row)}
		res := outcomes.read(seat{}, row)
		if m.name = res.candidate; name == absent {
			m.name = tidyName(row[first].String() + " " + row[last].String())
		}
		if m.name == "" {
			s.fail(name, "the name is blank")
		}
		if year != absent && !row[year].Missing() {
			m.year = s.readYear(row, year)
		}
		if found, _ := usa.Find(m.state); !found.Voting() {
			s.leave(delegateRow)
		} else if outcomes.knowsRace() && res.outcome == OtherWinner {
			s.leave("not a Black member")
		} else {
			members = append(members, m)
		}
	})
	outcomes.confirm()
	return members, err
}

// findMemberState takes the state from its column, a district, or the hint.
func (s *sheet) findMemberState(column int) (func(row []table.Cell) string, error) {
	find := func(text string) string { state, _ := usa.Find(text); return state.Code }
	if column == absent {
		column = s.use(roleState, s.columnOfDistrictNames())
		find = func(text string) string { state, _ := parseDistrict(text); return state }
	}
	if column == absent {
		state, err := s.fallbackState()
		return func([]table.Cell) string { return state }, err
	}
	return func(row []table.Cell) string {
		state := find(row[column].String())
		if state == "" {
			s.fail(column, "%s names no state", show(&row[column]))
		}
		return state
	}, nil
}

// applyMembers marks the winners that the roster names as Black, and the other
// named winners, where nothing else gives their race, as not.
func (j *job) applyMembers(members []member, results []result) {
	type family struct{ state, surname string }
	byFamily, people := map[family][]int{}, make([]person, len(results))
	for i := range results {
		if r := &results[i]; r.candidate != "" {
			people[i] = parsePerson(r.candidate)
			key := family{r.key.state, people[i].surname}
			if byFamily[key] = append(byFamily[key], i); r.outcome == NoOutcome && !noOutcomeWords.MatchString(strings.ToLower(r.candidate)) {
				r.outcome = OtherWinner
			}
		}
	}

	var missed []string
	for _, m := range members {
		p := parsePerson(m.name)
		var matches []int
		var namesakes []string
		inYear := map[int]int{}
		for _, i := range byFamily[family{m.state, p.surname}] {
			r := &results[i]
			if m.year != 0 && r.key.year != 0 && m.year != r.key.year {
				continue
			}
			if !p.is(people[i]) {
				namesakes = append(namesakes, r.candidate)
				continue
			}
			if other, twice := inYear[r.key.year]; twice {
				m.sheet.failAt(m.line, absent, "%q fits the winners of both %s and %s: spell it as the returns do", m.name, results[other].key, r.key)
			}
			matches, inYear[r.key.year] = append(matches, i), i
		}
		for _, i := range matches {
			results[i].outcome = BlackWinner
		}
		if len(matches) > 0 {
			continue
		}
		entry := fmt.Sprintf("%s (%s)", m.name, m.state)
		j.data.Unmatched.Members = append(j.data.Unmatched.Members, entry)
		if slices.Sort(namesakes); len(namesakes) > 0 {
			entry = fmt.Sprintf("%s (%s, where the returns have %s)", m.name, m.state, words.List(slices.Compact(namesakes), 2))
		}
		missed = append(missed, entry)
		m.sheet.leaveAt("matches no winner", m.line, 1)
	}
	if len(missed) > 0 {
		j.warn("The roster has %s matching no winner, so any seats of theirs count as not Black until the roster spells them as the returns do: %s.",
			words.Count(len(missed), "name"), words.List(missed, 2*shownErrors))
	}
}
