package ingest

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// result is who took one seat.
type result struct {
	origin
	key        seat
	rows       int // of the source that it rests on
	outcome    Outcome
	candidate  string
	covariates []Covariate
	listed     bool // in a roster, which implies that unlisted seats went to others
	tallied    bool // from votes, so every seat should have one
	counted    bool // from returns, so it belongs in Data.Winners
}

// outcomeReader reads who won from a row, in whichever form the table has it.
type outcomeReader struct {
	sheet                      *sheet
	flag, race, candidate, won int // columns, or absent
	strange                    []string
}

// findOutcomes looks for a yes/no column, else a race column, and for names.
// In a table of candidates, a column called "winner" marks who won instead.
func (s *sheet) findOutcomes() (*outcomeReader, error) {
	r := &outcomeReader{sheet: s, won: absent}
	var errs [4]error
	var vague int
	r.flag, errs[0] = s.detect(winnerNames)
	r.race, errs[1] = s.detect(raceNames)
	r.candidate, errs[2] = s.detect(candidateNames)
	vague, errs[3] = s.detect(wonNames)
	givenFlag, _ := s.override(roleWinner)
	givenRace, _ := s.override(roleRace)
	if givenRace != absent && givenFlag == absent {
		r.flag, errs[0] = absent, nil
	} else if r.flag != absent {
		if givenFlag == absent && r.race != absent && s.disagree(r.flag, r.race) {
			return nil, s.rivalOutcomes(r.flag, r.race)
		}
		r.race, errs[1] = absent, nil
	} else if r.race != absent && s.most(r.race, namesAState) { // "race" in the sense of a contest
		r.race = absent
	}
	namesMatter := s.input.Kind != DistrictsFile || len(s.job.opts.Members) > 0
	if !namesMatter {
		r.candidate, errs[2] = absent, nil
	}
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	named := r.flag != absent // by a heading that can only mean a Black winner
	if bare, _ := s.detect(blackNames); r.flag == absent && r.race == absent && bare != absent && s.all(bare, isYesOrNo) {
		r.flag = bare
	}

	unknown := r.flag == absent && r.race == absent
	switch {
	case vague == absent || vague == givenFlag:
	case s.most(vague, isYesOrNo) && s.input.Kind == ElectionsFile && r.candidate != absent && (!unknown && !named || s.hasRivalCandidates()):
		r.won = s.use("won", vague)
	case s.most(vague, isYesOrNo) && !unknown && !named && givenRace == absent && !s.all(vague, isYesCell) && s.disagree(vague, max(r.flag, r.race)):
		return nil, s.rivalOutcomes(vague, max(r.flag, r.race))
	case unknown && (s.most(vague, isYesOrNo) || s.most(vague, isRace)):
		r.flag = vague
	case namesMatter && r.candidate == absent && !s.most(vague, isYesOrNo):
		r.candidate = vague
	}
	if r.flag != absent && !s.most(r.flag, isYesOrNo) && s.most(r.flag, isRace) {
		r.flag, r.race = absent, r.flag
	} else if r.race != absent && s.all(r.race, isYesOrNo) && !s.all(r.race, isRace) {
		if givenRace == absent {
			return nil, s.errorf("%s holds codes, not races: if 1 or yes means Black, give --column winner=%s", s.headings([]int{r.race}), s.heading(r.race))
		}
		r.flag, r.race = r.race, absent
	}
	s.use(roleWinner, r.flag)
	s.use(roleRace, r.race)
	s.use(roleCandidate, r.candidate)
	return r, nil
}

// disagree reports whether a flag and another flag or a race contradict each other in any row.
func (s *sheet) disagree(flag, other int) bool {
	return slices.ContainsFunc(s.sample, func(row []table.Cell) bool {
		a, _ := parseYesNo(&row[flag])
		b, known := parseYesNo(&row[other])
		if !known {
			b, known = parseRace(&row[other])
		}
		return known && a != NoOutcome && b != NoOutcome && a != b
	})
}

func (s *sheet) rivalOutcomes(columns ...int) error {
	return s.errorf("%s could each say whether a Black candidate won, and they differ: choose one with --column winner=HEADER or --column race=HEADER", s.headings(columns))
}

// hasRivalCandidates reports whether the table has votes, or several rows for a seat.
func (s *sheet) hasRivalCandidates() bool {
	if votes, _ := s.detect(votesNames); votes != absent {
		return true
	}
	seen := map[string]bool{}
	var columns []int
	for _, n := range []names{yearNames, stateNames, districtNames, geoidNames} {
		if column, _ := s.detect(n); column != absent {
			columns = append(columns, column)
		}
	}
	for _, row := range s.sample {
		var key strings.Builder
		for _, column := range columns {
			key.WriteString(row[column].String() + "\n")
		}
		if seen[key.String()] {
			return true
		}
		seen[key.String()] = true
	}
	return false
}

func (r *outcomeReader) knowsRace() bool { return r.flag != absent || r.race != absent }

// read returns the result in a row whose key is known.
func (r *outcomeReader) read(key seat, row []table.Cell) result {
	s := r.sheet
	res := result{origin: origin{s, s.line}, key: key, rows: 1}
	if r.candidate != absent && !row[r.candidate].Missing() {
		res.candidate = tidyName(row[r.candidate].String())
	}
	var ok bool
	switch {
	case r.flag != absent:
		if res.outcome, ok = parseYesNo(&row[r.flag]); !ok {
			s.fail(r.flag, "%s is not yes or no (1/0, yes/no, true/false, or blank for a vacant seat)", show(&row[r.flag]))
		}
	case r.race != absent:
		cell := &row[r.race]
		if isNumber(cell) {
			s.fail(r.race, "%s is a code, not a race", show(cell))
		} else if res.outcome, ok = parseRace(cell); !ok && len(r.strange) < 1000 && !slices.Contains(r.strange, show(cell)) {
			r.strange = append(r.strange, show(cell))
		}
	}
	return res
}

// confirm is called once every row has been read.
func (r *outcomeReader) confirm() {
	if len(r.strange) > 0 {
		r.sheet.warn("%s has text that names no familiar race, and was counted as not Black: %s.",
			strconv.Quote(r.sheet.heading(r.race)), words.List(r.strange, shownKeys))
	}
}

var mentionsVotes = regexp.MustCompile(`votes`)

// readElections reads a table of outcomes, a roster of districts, or returns.
func (s *sheet) readElections() ([]result, error) {
	seats, err := s.findSeats()
	if err != nil {
		return nil, err
	}
	outcomes, err := s.findOutcomes()
	if err != nil {
		return nil, err
	}
	defer outcomes.confirm()
	votes, err := s.detect(votesNames)
	if err != nil {
		return nil, err
	}
	if votes != absent && outcomes.candidate != absent {
		return s.readReturns(seats, outcomes, s.use(roleVotes, votes))
	}

	roster := !outcomes.knowsRace() && outcomes.won == absent && (outcomes.candidate == absent || len(s.job.opts.Members) == 0)
	if roster {
		if counts := s.matching(mentionsVotes); counts != nil && s.hasRivalCandidates() {
			return nil, s.errorf("these look like returns, but no one column holds each candidate's votes: add up %s, or name one with --column votes=HEADER", s.headings(counts))
		}
		keys := []int{seats.year, seats.state, seats.district, seats.geoid}
		if flags := s.where(func(i int) bool {
			return !slices.Contains(keys, i) && (s.all(i, isYesOrNo) || s.all(i, isRace) && s.most(i, func(c *table.Cell) bool { return len(c.Bytes()) > 1 }))
		}); flags != nil {
			return nil, s.errorf("no heading says who won, but %s could: name one with --column winner=HEADER or --column race=HEADER", s.headings(flags))
		}
		s.notice("with no outcome column, this is read as a roster of the districts that elected a Black member")
	}
	extras := s.findExtras(seats)
	var results []result
	err = s.each(func(row []table.Cell) {
		key, ok := seats.seated(row)
		if !ok {
			return
		}
		res := outcomes.read(key, row)
		if outcomes.won != absent {
			if !isYesOrNo(&row[outcomes.won]) {
				s.fail(outcomes.won, "%s is not yes or no", show(&row[outcomes.won]))
			} else if res.counted = isYesCell(&row[outcomes.won]); !res.counted {
				s.leave("losing candidate")
				return
			}
		}
		if res.covariates = extras.read(row, nil); roster {
			res.outcome, res.listed = BlackWinner, true
		}
		results = append(results, res)
	})
	return results, err
}

// tidyName undoes the escapes that exports pile on the quotes around a nickname.
func tidyName(name string) string {
	name = strings.ReplaceAll(strings.ReplaceAll(name, `\`, ""), `""`, `"`)
	return strings.Join(strings.Fields(name), " ")
}

func describeSeats(keys []string) string {
	return fmt.Sprintf("%s (%s)", words.Count(len(keys), "seat"), words.List(keys, shownKeys))
}
