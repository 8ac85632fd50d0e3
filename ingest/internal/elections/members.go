package elections

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// Member is a row of a list of Black members.
type Member struct {
	seats.Origin
	name, state string
	year        int // 0 for every year
}

// ReadMembers reads such a list. Its rows are yet to be counted as used.
func ReadMembers(f *source.File) ([]Member, error) {
	state, stateErr := f.Take(heading.State)
	year, yearErr := f.Take(heading.Year)
	outcomes, err := FindOutcomes(f, true)
	if err := errors.Join(stateErr, yearErr, err); err != nil {
		return nil, err
	}
	defer outcomes.Finish()
	if outcomes.candidate == nil {
		first, last := f.Called("first", "firstname"), f.Called("last", "lastname", "surname")
		if first == nil || last == nil {
			return nil, f.Lacks("member's name", heading.Candidate)
		}
		f.Record("first name", first)
		f.Record("last name", last)
		outcomes.candidate = source.Join([]*frame.Column{first, last}, true)
	}
	stateOf, err := memberStates(f, state)
	if err != nil {
		return nil, err
	}
	yearOf := func(int) int { return 0 }
	if year != nil {
		yearOf = seats.Years(year)
	}

	var members []Member
	for row := range f.Rows {
		name, outcome := outcomes.Read(row)
		home := stateOf(row)
		if name == "" {
			f.Fail(row, outcomes.candidate, "the name is blank")
		}
		if year != nil && yearOf(row) == 0 && !year.Missing(row) {
			seats.FailYear(f, row, year)
		}
		switch {
		case !home.Voting():
			f.Leave(row, ledger.Delegate)
		case outcome == district.OtherWinner:
			f.Leave(row, "not a Black member")
		default:
			members = append(members, Member{seats.Origin{File: f, Line: f.Line(row)}, name, home.Code, yearOf(row)})
		}
	}
	return members, f.Log.Err()
}

// memberStates takes each row's state from its column, a district, or the hint.
func memberStates(f *source.File, column *frame.Column) (func(row int) usa.State, error) {
	name := func(text string) string { return text }
	if column == nil {
		column = f.Record(heading.State.Name, seats.NamingStates(f))
		name = func(text string) string { return label.Parse(text).State }
	}
	if column == nil {
		state, err := f.FallbackState()
		return func(int) usa.State { return state }, err
	}
	return func(row int) usa.State {
		state, found := usa.Find(name(column.Text(row)))
		if !found {
			f.Fail(row, column, "%s names no state", column.Quote(row))
		}
		return state
	}, nil
}

type winnerIndex struct {
	results  []Result
	people   []person
	families map[family][]int
}

type family struct{ state, surname string }

// ApplyMembers marks the winners that the list names as Black, and the other named
// winners, where nothing else gives their race, as not. It returns the members who
// match no winner, and any note about them.
func ApplyMembers(members []Member, results []Result) (unmatched []string, notes note.List) {
	x := winnerIndex{results, make([]person, len(results)), map[family][]int{}}
	for i := range results {
		r := &results[i]
		if r.Candidate == "" {
			continue
		}
		x.people[i] = parsePerson(r.Candidate)
		key := family{r.Key.State, x.people[i].surname}
		x.families[key] = append(x.families[key], i)
		if r.Outcome == district.NoOutcome && !source.SaysNothing(strings.ToLower(r.Candidate)) {
			r.Outcome = district.OtherWinner
		}
	}

	var missed []string
	for _, m := range members {
		matched, namesakes := x.mark(m)
		if matched {
			m.File.Log.Use(1)
			continue
		}
		m.File.Log.Leave("matches no winner", m.Line, 1)
		entry := fmt.Sprintf("%s (%s)", m.name, m.state)
		unmatched = append(unmatched, entry)
		if len(namesakes) > 0 {
			entry = fmt.Sprintf("%s (%s, where the returns have %s)", m.name, m.state, words.List(namesakes, 2))
		}
		missed = append(missed, entry)
	}
	if missed == nil {
		return nil, nil
	}
	const shown = 50
	notes.Add(district.AboutData, "The roster has %s matching no winner, so any seats of theirs count as not Black "+
		"until the roster spells them as the returns do: %s.",
		words.Count(len(missed), "name"), words.List(missed, shown))
	return unmatched, notes
}

// mark makes a member's wins Black, and returns the other winners with the same surname.
func (x winnerIndex) mark(m Member) (matched bool, namesakes []string) {
	p := parsePerson(m.name)
	inYear := map[int]seats.Key{}
	for _, i := range x.families[family{m.state, p.surname}] {
		r := &x.results[i]
		if m.year != 0 && r.Key.Year != 0 && m.year != r.Key.Year {
			continue
		}
		if !p.is(x.people[i]) {
			namesakes = append(namesakes, r.Candidate)
			continue
		}
		if other, twice := inYear[r.Key.Year]; twice {
			m.File.Log.Fail(m.Line, "", "%q fits the winners of both %s and %s: spell it as the returns do",
				m.name, other, r.Key)
		}
		r.Outcome, inYear[r.Key.Year] = district.BlackWinner, r.Key
	}
	slices.Sort(namesakes)
	return len(inYear) > 0, slices.Compact(namesakes)
}
