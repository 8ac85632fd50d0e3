package elections

import (
	"cmp"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
)

var (
	// A name made of these words alone is no person's. Rebecca Blank is a person.
	notACandidate = regexp.MustCompile(`(?i)^(grand |sub-?)?totals?\b|\btotals?\W*$|^(\W*(all|and|of|the|these|no|none|` +
		`above|others?|candidates?|totals?|write-? ?ins?|scatter(s|ed|ing)?|blanks?|voids?|spoil(ed|t)|exhausted|misc|` +
		`miscellaneous|(under|over)?votes?|under|over|ballots?|registered|voters|turnout|cast|invalid|rejected|` +
		`public|counter|counted|times|manually|machine|emergency|affidavit|absentee|provisional|military|federal|` +
		`sum|combined|unrecorded|unresolved|unqualified|uncommitted|bvs)\b)+\W*$|\btotal (votes|ballots)\b`)
	runoffVotes = heading.Pattern(`.*(runoff.*vote|vote.*runoff).*`)
	hiddenCount = regexp.MustCompile(`(?i)^(\*+|x+|<\s*\d{1,2}|masked|redacted|suppressed|protected|withheld)$`)
)

// contest is one round of one seat's election.
type contest struct {
	key     seats.Key
	round   round
	first   int // row
	members int // that it elects
	lines   []line
	// nameless are the rows that should have a name.
	nameless   []line
	candidates []*candidate
}

// line is one row of a candidate's votes.
type line struct {
	row       int
	candidate int // among the contest's
	votes     float64
	// hidden is set if the count is withheld, and uncounted if it is blank or −1.
	hidden, uncounted bool
}

// returns is a table with a row for each candidate, party line, place and mode of voting.
type returns struct {
	file           *source.File
	keys           *seats.Table
	outcomes       *Outcomes
	rounds         *rounds
	votes          []frame.Numbers
	party, writeIn *frame.Column // may be nil
	dividers       []divider
	// places are the dividers by place and mode.
	places       []divider
	placeColumns []*frame.Column
}

func readReturns(f *source.File, keys *seats.Table, outcomes *Outcomes) ([]Result, error) {
	r := &returns{
		file: f, keys: keys, outcomes: outcomes,
		party: f.Called("party", "partydetailed", "partyline"), writeIn: f.Called("writein"),
	}
	if err := r.findColumns(); err != nil {
		return nil, err
	}
	contests, err := r.gather()
	if err != nil {
		return nil, err
	}
	for _, c := range contests {
		r.identify(c)
	}
	if err := r.checkSeparate(contests); err != nil {
		return nil, errors.Join(err, f.Log.Err())
	}
	r.checkRepeats(contests)
	if err := f.Log.Err(); err != nil {
		return nil, err
	}
	return r.winners(contests), nil
}

func (r *returns) findColumns() (err error) {
	f := r.file
	votes, _ := f.Given(heading.Votes)
	if votes == nil {
		votes = []*frame.Column{f.Peek(heading.Votes)}
	}
	f.Record(heading.Votes.Name, source.Join(votes, true))
	r.votes = lists.Map(votes, func(c *frame.Column) frame.Numbers { return source.Numbers(c, 0, true) })
	if r.outcomes.won == nil {
		r.outcomes.won = f.Record("won", f.Called("gewinnerindicator", "winnerindicator")) // the FEC's
	}
	later := slices.DeleteFunc(f.Headed(runoffVotes), func(c *frame.Column) bool {
		return slices.Contains(votes, c) || !source.Most(c, source.IsNumber)
	})
	if len(later) > 0 && r.outcomes.won == nil {
		return f.Log.Errorf("%s holds the votes of another round: give each round rows of its own with a stage column, "+
			"or mark the winners in a column headed winner", source.List(later))
	}
	if r.rounds, err = findRounds(f); err != nil {
		return err
	}
	f.Record("mode", f.Called("mode"))
	r.dividers = findDividers(f, r.understood())
	r.places = lists.Filter(r.dividers, func(d divider) bool { return d.by != byParty })
	r.placeColumns = columnsOf(r.places)
	return nil
}

// understood returns the columns that have a role, other than dividing votes. Some are nil.
func (r *returns) understood() []*frame.Column {
	// A date gives the year, but may also tell a year's elections apart.
	keys := slices.DeleteFunc(r.keys.All(), func(c *frame.Column) bool { return c == r.keys.Year })
	columns := slices.Concat(keys, r.outcomes.columns(), r.rounds.columns(), r.file.Notes())
	columns = append(columns, frame.ColumnsOf(r.votes)...)
	for _, role := range []heading.Role{heading.Candidate, heading.District} {
		parts, _ := r.file.Given(role)
		columns = append(columns, parts...)
	}
	return append(columns, r.file.Peek(heading.Members))
}

// gather sorts the rows into contests, each seat's deciding round first.
func (r *returns) gather() ([]*contest, error) {
	f, names := r.file, r.outcomes.candidate
	magnitude, err := r.keys.Magnitudes()
	if err != nil {
		return nil, err
	}
	isNobody := frame.Memo(names, func(row int) bool {
		return names.Missing(row) || notACandidate.MatchString(names.Text(row))
	})
	elects := membersInOffice(r.rounds.office)
	type contestKey struct {
		seats.Key
		round
	}
	contests := map[contestKey]*contest{}
	for row := range f.Rows {
		key, ok := r.keys.Settle(row)
		if !ok {
			continue
		}
		id := contestKey{key, r.rounds.read(row, key.State)}
		c := contests[id]
		if c == nil {
			c = &contest{key: key, round: id.round, first: row}
			contests[id] = c
		}
		c.members = max(c.members, magnitude(row), elects(row))
		l := r.readLine(row)
		if !isNobody(row) {
			c.lines = append(c.lines, l)
			continue
		}
		if names.Missing(row) && !isYes(r.writeIn, row) {
			c.nameless = append(c.nameless, l)
		}
		f.Leave(row, "not a named candidate")
	}
	return slices.SortedFunc(maps.Values(contests), func(a, b *contest) int {
		return cmp.Or(seats.Compare(a.key, b.key), int(b.round-a.round))
	}), nil
}

func (r *returns) readLine(row int) line {
	l := line{row: row, uncounted: true}
	for _, n := range r.votes {
		switch isNumber := n.Code(row).IsDigits(); {
		case !isNumber && hiddenCount.MatchString(n.Text(row)):
			l.hidden, l.uncounted = true, false
		case !isNumber && (n.Value(row) == -1 || n.Missing(row)):
		case !isNumber && strings.HasPrefix(heading.Squash(n.Text(row)), "un"): // unopposed, uncontested
		default:
			votes, _ := r.file.Count(n, row)
			l.votes, l.uncounted = l.votes+votes, false
		}
	}
	return l
}
