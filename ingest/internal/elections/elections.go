// Package elections reads who won: from a table of outcomes, a roster of
// districts, candidates' returns, or a list of members.
package elections

import (
	"errors"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/districts"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/party"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
)

// Result is a winner of one seat.
type Result struct {
	seats.Origin
	Key seats.Key
	// Rows of the file rest on it, and are yet to be counted as used or left out.
	Rows       int
	Outcome    district.Outcome
	Party      district.Party
	Candidate  string
	Covariates []district.Covariate
	Votes      *district.Votes

	Listed  bool // in a roster, which implies that unlisted seats went to others
	Tallied bool // from votes, so every seat should have a result
	Counted bool // among rival candidates, so it belongs in Data.Winners
	Shared  bool // the seat elects several members
	Beside  bool // in a table of districts, so every seat should have a result
}

// Table is the results in one file.
type Table struct {
	Results []Result
	Contest district.Contest // of their Votes
}

// Read reads a table of outcomes, a roster of districts, or returns. withMembers
// is set if a list of members will give the winners' races.
func Read(f *source.File, withMembers bool) (Table, error) {
	f = withWholeNames(f)
	isReturns := f.Peek(heading.Votes) != nil && f.Peek(heading.Candidate) != nil
	if isReturns || f.Peek(heading.Candidate) != nil && f.Peek(heading.Won) != nil && HasRivals(f) {
		var err error
		if f, err = keepOneOffice(f); err != nil {
			return Table{}, err
		}
		f = withoutLooseTotals(f)
	}
	keys, err := seats.Read(f)
	if err != nil {
		return Table{}, err
	}
	outcomes, err := FindOutcomes(f, true)
	if err != nil {
		return Table{}, err
	}
	defer outcomes.Finish()
	votes, err := f.Find(heading.Votes)
	if err != nil {
		return Table{}, err
	}
	if votes != nil && outcomes.candidate != nil {
		results, err := readReturns(f, keys, outcomes)
		return Table{Results: results}, err
	}
	isRoster := !outcomes.KnowsRace() && outcomes.won == nil && (outcomes.candidate == nil || !withMembers)
	if isRoster {
		if err := checkRoster(f, keys); err != nil {
			return Table{}, err
		}
		f.Log.Notice("with no outcome column, this is read as a roster of the districts that elected a Black member")
	}
	return readOutcomes(f, keys, outcomes, isRoster)
}

// readOutcomes reads a row for each seat, or for each candidate with the winners marked.
func readOutcomes(f *source.File, keys *seats.Table, outcomes *Outcomes, isRoster bool) (Table, error) {
	magnitude, err := keys.Magnitudes()
	if err != nil {
		return Table{}, err
	}
	votes, err := party.Find(f, "")
	if err != nil {
		return Table{}, err
	}
	extras := districts.FindExtras(f, 0, append(keys.All(), outcomes.Flag)...)
	t := Table{Contest: votes.Contest}
	first, repeats := map[seats.Key]int{}, [][2]int{}
	for row := range f.Rows {
		key, ok := keys.Settle(row)
		if !ok {
			continue
		}
		r := Result{Origin: seats.Origin{File: f, Line: f.Line(row)}, Key: key, Rows: 1, Shared: magnitude(row) > 1}
		r.Candidate, r.Outcome = outcomes.Read(row)
		r.Party = outcomes.Party(row)
		r.Counted = outcomes.won != nil
		if r.Counted && !outcomes.marksWinner(row) {
			f.Leave(row, "losing candidate")
			continue
		}
		r.Covariates, r.Votes = extras.Read(row, nil), votes.Read(row)
		if isRoster {
			r.Outcome, r.Listed = district.BlackWinner, true
		}
		if earlier, twice := first[key]; !twice {
			first[key] = row
		} else if !isRoster && !r.Shared {
			repeats = append(repeats, [2]int{earlier, row})
		}
		t.Results = append(t.Results, r)
	}
	err = f.ExplainRepeats(repeats, slices.Concat(keys.All(), outcomes.columns(), f.Headed(describesCandidate))...)
	return t, errors.Join(err, f.Log.Err())
}

// marksWinner reads the column that marks who won, and records a cell that does not say.
func (o *Outcomes) marksWinner(row int) bool {
	won, ok := parseWon(o.won.Cell(row))
	if !ok {
		o.file.Fail(row, o.won, "%s is not yes or no", o.won.Quote(row))
	}
	return won
}
