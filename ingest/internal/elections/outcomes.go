package elections

import (
	"cmp"
	"errors"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// Outcomes reads who won from a row, in whichever form the table has it.
type Outcomes struct {
	// Flag says whether a Black candidate won. It is nil if Race serves, or nothing does.
	Flag *frame.Column
	// Party gives the party in a row.
	Party func(row int) district.Party

	file      *source.File
	race      *frame.Column
	candidate *frame.Column
	won       *frame.Column // in a table of candidates, marks who won
	strange   []string      // races that are not familiar
	raceOf    func(row int) district.Outcome
}

// FindOutcomes looks for a yes/no column, else a race column, and, if names is
// set, for the candidates' names.
func FindOutcomes(f *source.File, names bool) (*Outcomes, error) {
	o := &Outcomes{file: f}
	if err := o.findPlain(names); err != nil {
		return nil, err
	}
	if err := o.findVague(names); err != nil {
		return nil, err
	}
	if err := o.checkValues(); err != nil {
		return nil, err
	}
	f.Record(heading.Winner.Name, o.Flag)
	f.Record(heading.Race.Name, o.race)
	f.Record(heading.Candidate.Name, o.candidate)
	if o.race != nil {
		o.raceOf = frame.Memo(o.race, o.readRace)
	}
	var err error
	o.Party, err = findParties(f)
	return o, err
}

// findPlain takes the columns whose headings have one meaning.
func (o *Outcomes) findPlain(names bool) error {
	f := o.file
	var flagErr, raceErr, nameErr error
	if names {
		o.candidate, nameErr = f.Find(heading.Candidate)
	}
	flagGiven, raceGiven := f.IsGiven(heading.Winner), f.IsGiven(heading.Race)
	if flagGiven || !raceGiven {
		o.Flag, flagErr = f.Find(heading.Winner)
	}
	o.race, raceErr = f.Find(heading.Race)
	// A "race" may be a contest. Numbers and flags stay, to be refused with advice.
	if o.race != nil && !raceGiven && !holdsRaces(o.race, true) && source.Most(o.race, isWords) {
		f.Log.Notice("%q holds no races, so it is not used as one", o.race.Name())
		o.race = nil
	}
	if o.Flag != nil {
		if !flagGiven && o.race != nil && disagree(o.Flag, o.race) {
			return o.rivals(o.Flag, o.race)
		}
		o.race, raceErr = nil, nil
	}
	return errors.Join(flagErr, raceErr, nameErr)
}

func isWords(cell *table.Cell) bool { return !source.IsNumber(cell) && !source.IsYesOrNo(cell) }

// findVague decides what a column such as "winner" or "outcome" holds: who won
// among rival candidates, whether the winner is Black, their race, or their name.
func (o *Outcomes) findVague(names bool) error {
	f := o.file
	plainFlag := o.Flag != nil
	if bare := f.Peek(heading.Black); !o.KnowsRace() && bare != nil && source.All(bare, source.IsYesOrNo) {
		o.Flag = bare
	}
	vague, err := f.Find(heading.Won)
	if vague == nil || f.IsGiven(heading.Winner) || err != nil {
		return err
	}
	ofCandidates := f.Kind == district.ElectionsFile && o.candidate != nil
	isFlag, marksWinners := source.Most(vague, source.IsYesOrNo), source.Most(vague, isWonOrLost)
	switch known := cmp.Or(o.Flag, o.race); {
	case marksWinners && ofCandidates && (known != nil && !plainFlag || HasRivals(f)):
		o.won = f.Record("won", vague)
	case known != nil && isFlag && !plainFlag && !f.IsGiven(heading.Race):
		if !source.All(vague, source.IsYes) && disagree(vague, known) {
			return o.rivals(vague, known)
		}
	case known == nil && (isFlag || holdsRaces(vague, false)):
		o.Flag = vague
	case names && o.candidate == nil && !marksWinners:
		o.candidate = vague
	}
	return nil
}

// checkValues lets the cells correct a heading that has taken a flag for a race, or a race for a flag.
func (o *Outcomes) checkValues() error {
	switch {
	case o.Flag != nil && !source.Most(o.Flag, source.IsYesOrNo) && holdsRaces(o.Flag, false):
		o.Flag, o.race = nil, o.Flag
	case o.race == nil || !source.All(o.race, source.IsYesOrNo) || holdsRaces(o.race, false):
	case source.All(o.race, isFamiliarRace):
	case o.file.IsGiven(heading.Race):
		o.Flag, o.race = o.race, nil
	default:
		return o.file.Log.Errorf("%s holds codes, not races: if 1 or yes means Black, give %s",
			source.List([]*frame.Column{o.race}), source.Flag("--column", heading.Winner.Name, o.race.Name()))
	}
	return nil
}

// disagree reports whether a flag and another flag or a race contradict each other in any row.
func disagree(flag, other *frame.Column) bool {
	for row := range flag.Rows() {
		a, _ := parseFlag(flag.Cell(row))
		b, known := parseFlag(other.Cell(row))
		if !known {
			b, known = parseRace(other.Cell(row))
		}
		if known && a != district.NoOutcome && b != district.NoOutcome && a != b {
			return true
		}
	}
	return false
}

func (o *Outcomes) rivals(columns ...*frame.Column) error {
	return o.file.Log.Errorf("%s could each say whether a Black candidate won, and they differ: "+
		"choose one with --column winner=HEADER or --column race=HEADER", source.List(columns))
}

// HasRivals reports whether a table has votes, or several rows for a seat.
func HasRivals(f *source.File) bool {
	if f.Peek(heading.Votes) != nil {
		return true
	}
	year, state := f.Peek(heading.Year), f.Peek(heading.State)
	name, geoid := f.Peek(heading.District), f.Peek(heading.Geoid)
	seats := map[[4]frame.Code]bool{}
	for row := range f.Rows {
		seats[[4]frame.Code{codeOf(year, row), codeOf(state, row), codeOf(name, row), codeOf(geoid, row)}] = true
	}
	return len(seats) < f.Rows
}

// KnowsRace reports whether the table says if a winner is Black.
func (o *Outcomes) KnowsRace() bool { return o.Flag != nil || o.race != nil }

// Present reports whether the table has anything to say of winners.
func (o *Outcomes) Present() bool { return o.KnowsRace() || o.candidate != nil }

func (o *Outcomes) columns() []*frame.Column {
	return []*frame.Column{o.Flag, o.race, o.candidate, o.won}
}

// Read returns the candidate and the outcome in a row, and records any fault.
func (o *Outcomes) Read(row int) (candidate string, outcome district.Outcome) {
	if o.candidate != nil && !o.candidate.Missing(row) {
		candidate = tidyName(o.candidate.Text(row))
	}
	return candidate, o.outcome(row)
}

func (o *Outcomes) outcome(row int) district.Outcome {
	switch {
	case o.Flag != nil:
		outcome, ok := parseFlag(o.Flag.Cell(row))
		if !ok {
			o.file.Fail(row, o.Flag, "%s is not yes or no (1/0, yes/no, true/false, or blank for a vacant seat)",
				o.Flag.Quote(row))
		}
		return outcome
	case o.race != nil && source.IsNumber(o.race.Cell(row)):
		o.file.Fail(row, o.race, "%s is a code, not a race", o.race.Quote(row))
	case o.race != nil:
		return o.raceOf(row)
	}
	return district.NoOutcome
}

func (o *Outcomes) readRace(row int) district.Outcome {
	outcome, familiar := parseRace(o.race.Cell(row))
	if !familiar {
		o.strange = append(o.strange, o.race.Quote(row))
	}
	return outcome
}

// Finish warns of unfamiliar races. Call it once every row has been read.
func (o *Outcomes) Finish() {
	if len(o.strange) > 0 {
		slices.Sort(o.strange)
		o.file.Log.Warn("%q has text that names no familiar race, and was counted as not Black: %s.",
			o.race.Name(), words.List(o.strange, ledger.ShownKeys))
	}
}

// findParties returns a function that gives each row's party. Few curves need
// the party, so columns that disagree about it stop nothing, and none is read.
func findParties(f *source.File) (func(row int) district.Party, error) {
	column, err := f.Take(heading.Party)
	if err != nil && f.IsGiven(heading.Party) {
		return nil, err
	} else if err != nil {
		f.Log.Notice("several columns could give the party, so none is read: choose one with --column party=HEADER")
	}
	if column == nil {
		return func(int) district.Party { return 0 }, nil
	}
	// MEDSL's simplified column gives "other" for Minnesota's Democrats, and for fusion tickets.
	lumped := heading.Squash(column.Name()) == "partysimplified"
	partyOf := frame.Memo(column, func(row int) district.Party {
		party := label.Party(column.Text(row))
		if lumped && party == district.OtherParty {
			return 0
		}
		return party
	})
	listOtherParties(f, column, partyOf)
	return partyOf, nil
}

// listOtherParties shows the words that are taken for neither major party. In a table of
// winners each such word moves the fit, so one that is not familiar draws a warning.
func listOtherParties(f *source.File, column *frame.Column, partyOf func(row int) district.Party) {
	others := lists.Filter(column.Values(), func(v frame.Value) bool { return partyOf(v.Row) == district.OtherParty })
	if others == nil {
		return
	}
	// Those that are not familiar come first, so that a long list shows them.
	isFamiliar := func(v frame.Value) int { return lists.OneIf(label.IsMinorParty(column.Text(v.Row))) }
	slices.SortFunc(others, func(a, b frame.Value) int {
		return cmp.Or(isFamiliar(a)-isFamiliar(b), cmp.Compare(column.Text(a.Row), column.Text(b.Row)))
	})
	quoted := lists.Map(others, func(v frame.Value) string { return column.Quote(v.Row) })
	fact := "these are taken for parties other than the two major ones: " + words.List(quoted, ledger.ShownKeys)
	if isFamiliar(others[0]) == 0 && f.Peek(heading.Votes) == nil {
		f.Log.Advise(fact+".", "Leave a party blank if it is not known.")
	} else {
		f.Log.Notice("%s", fact)
	}
}

// partyOf returns a candidate's party. Of two major parties' lines, the one with more votes counts.
func (r *returns) partyOf(c *contest, candidate int) district.Party {
	votes := map[district.Party]float64{}
	for _, l := range c.lines {
		if l.candidate == candidate {
			votes[r.outcomes.Party(l.row)] += l.votes
		}
	}
	dem, isDemocratic := votes[district.Democratic]
	rep, isRepublican := votes[district.Republican]
	other, isOther := votes[district.OtherParty]
	switch {
	case isDemocratic && (!isRepublican || dem > rep):
		return district.Democratic
	case isRepublican && (!isDemocratic || rep > dem):
		return district.Republican
	case isOther && !isDemocratic && other >= votes[0]: // a line with no party may be a major one's
		return district.OtherParty
	}
	return 0
}
