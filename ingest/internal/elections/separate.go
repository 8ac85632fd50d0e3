package elections

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// A seat has one contest in each round. This file looks for rows that would make
// one of several, or count twice.

const traits = `.*(party|incumb|gender|ethnic|cand|pct|percent|share|writein|fusion|unofficial|winner|elected).*
	inc sex age rank won wins? outcome result`

var (
	// Rivals share such traits, so sorting them by one makes no separate contests.
	candidateTrait     = heading.Pattern(traits)
	describesCandidate = heading.Pattern(traits + ` .*(name|ballot).*`)
)

// strangers returns the columns that have no role, and do not divide a candidate's votes.
func (r *returns) strangers() []*frame.Column {
	known := append(r.understood(), columnsOf(r.dividers)...)
	return lists.Without(r.file.Others(known), func(c *frame.Column) bool { return c.HasAtMost(1) })
}

// checkSeparate stops at a column that sorts a seat's candidates into separate contests.
func (r *returns) checkSeparate(contests []*contest) error {
	f := r.file
	if office := r.rounds.office; office != nil {
		post := func(c *contest, row int) string { return postOf(office.Text(row), c.key.Name) }
		if !office.HasAtMost(1) && rule.SeparationOf(r.division(contests, true, post)) == rule.Separates {
			return f.Divided(office, "contests for one seat", "")
		}
	}
	spelt := func(_ *contest, row int) string { return r.keys.Main.Text(row) }
	if c := lists.First(contests, func(c *contest) bool { return groupsOf(c, spelt) != nil }); c != nil {
		return f.Log.Errorf("the rows of %s spell its district in ways that have no candidate in common, so they may be "+
			"separate contests: spell it one way, or keep one with %s",
			c.key, source.Flag("--where", r.keys.Main.Name(), r.keys.Main.Text(c.first)))
	}

	// Places with no candidate in common number their districts apart, as New Hampshire's counties do.
	isNote := func(c *frame.Column) bool { return slices.Contains(f.Notes(), c) }
	strangers := append(r.strangers(), lists.Without(r.placeColumns, isNote)...)
	isHeaded := func(c *frame.Column) bool { return heading.Contest.Matches(c.Name()) }
	// The cause comes before its effects, such as each contest's total.
	slices.SortFunc(strangers, func(a, b *frame.Column) int {
		return cmp.Or(lists.OneIf(isHeaded(b))-lists.OneIf(isHeaded(a)), len(a.Values())-len(b.Values()),
			strings.Compare(a.Name(), b.Name()))
	})
	for _, column := range strangers {
		if !isHeaded(column) && candidateTrait.MatchString(heading.Squash(column.Name())) {
			continue
		}
		aside := source.Flag("--column", heading.Note.Name, column.Name())
		value := func(_ *contest, row int) string { return column.Text(row) }
		switch rule.SeparationOf(r.division(contests, isHeaded(column), value)) {
		case rule.Separates:
			return f.Divided(column, "contests for one seat",
				"if it only describes the candidates, say so with "+aside)
		case rule.MaySeparate:
			f.Log.Advise(
				fmt.Sprintf("the column %q sorts some seats' candidates into groups, "+
					"which were counted as one contest.",
					column.Name()),
				"If they are separate contests, keep one with --where; if not, give "+aside+".")
		}
	}
	return nil
}

// groupsOf sorts the places of a contest's candidates by a value of their rows. It returns nil
// unless each candidate has one value, and there are several.
func groupsOf(c *contest, value func(c *contest, row int) string) [][]int {
	if len(c.candidates) < 2 {
		return nil
	}
	values, seen := make([]string, len(c.candidates)), make([]bool, len(c.candidates))
	for _, l := range c.lines {
		text := value(c, l.row)
		if seen[l.candidate] && values[l.candidate] != text {
			return nil
		}
		values[l.candidate], seen[l.candidate] = text, true
	}
	groups := lists.Group(lists.Sequence(len(values)), func(place int) string { return values[place] })
	if len(groups) < 2 {
		return nil
	}
	return groups
}

// division gathers the evidence on one way of sorting candidates.
func (r *returns) division(
	contests []*contest, headed bool, value func(c *contest, row int) string,
) rule.Division {
	d := rule.Division{Headed: headed}
	for _, c := range contests {
		groups := groupsOf(c, value)
		if groups == nil {
			continue
		}
		isMarked := func(place int) bool { return c.candidates[place].marked }
		lacksOneWinner := func(group []int) bool { return lists.Count(group, isMarked) != 1 }
		contested := lists.Count(groups, func(group []int) bool { return len(group) > 1 })
		d.Seats++
		d.WinnerInEach += lists.OneIf(!slices.ContainsFunc(groups, lacksOneWinner) && c.members == 1)
		d.TwoContested += lists.OneIf(contested > 1)
		d.OneContested += lists.OneIf(contested == 1)
	}
	return d
}

// checkRepeats refuses a second row for the same candidate, party, mode and place,
// unless the two differ in their votes alone. Otherwise it is a duplicate, or
// belongs to a round that was not recognised.
func (r *returns) checkRepeats(contests []*contest) {
	f := r.file
	// A column of row numbers tells any two rows apart, and so shows nothing.
	strangers := slices.DeleteFunc(r.strangers(), func(c *frame.Column) bool {
		return source.All(c, isSerial) && len(c.Values()) == f.Rows
	})
	places := slices.Concat(f.Notes(), columnsOf(r.dividers))
	type division struct {
		candidate int
		place     string
	}
	for _, c := range contests {
		earlier := map[division][]line{}
		for _, l := range c.lines {
			if len(c.lines) == len(c.candidates) || l.votes == 0 || isYes(r.writeIn, l.row) {
				continue
			}
			key := division{l.candidate, placeKey(places, l.row, 0)}
			r.compare(c.candidates[l.candidate], l, earlier[key], strangers)
			earlier[key] = append(earlier[key], l)
		}
	}
}

func (r *returns) compare(c *candidate, l line, earlier []line, strangers []*frame.Column) {
	if len(earlier) == 0 {
		return
	}
	f, first := r.file, earlier[0].row
	differs := func(s *frame.Column) bool { return s.Code(first) != s.Code(l.row) }
	if i := slices.IndexFunc(strangers, differs); i >= 0 {
		name := strangers[i].Name()
		f.Fail(l.row, nil, "%q is also on line %d, for the same party, mode and place but another %q. If that gives the "+
			"round, give %s; if the contest, keep one with %s; if the rows should be added, give %s",
			c.name, f.Line(first), name, source.Flag("--column", heading.Stage.Name, name),
			source.Flag("--where", name, strangers[i].Text(l.row)),
			source.Flag("--column", heading.Note.Name, name))
		return
	}
	const mostCompared = 100
	recent := earlier[max(len(earlier)-mostCompared, 0):]
	if i := slices.IndexFunc(recent, func(e line) bool { return e.votes == l.votes }); i >= 0 {
		f.Fail(l.row, nil, "the row is a duplicate of line %d, and its votes would count twice",
			f.Line(recent[i].row))
	}
	c.repeated = true
}

func isSerial(cell *table.Cell) bool { return label.IsDigits(cell.String()) }
