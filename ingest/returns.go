package ingest

import (
	"cmp"
	"hash/maphash"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// round ranks the contests held for one seat in one year; the highest decides.
// A special election counts only where there was no regular one: in Texas in
// 1996 and 2006 courts ordered them in its place, as open primaries.
type round int

const (
	primary round = iota
	specialPrimary
	special
	specialRunoff
	general
	runoff
)

var (
	notACandidate = regexp.MustCompile(`(?i)^((all )?others?( candidates| write-?ins)?|(scatter|blank|void|spoil|exhausted|misc|total|under ?vote|over ?vote|write-? ?in|none of|no candidate|ballots)(s|ing|ed|llaneous|ellaneous)?\b.*)$`)
	usHouse       = regexp.MustCompile(`^(us|unitedstates)?(house|representative|congress)`)
)

// tally is one candidate's votes in one round.
type tally struct {
	result
	// Votes by mode of voting are added up, unless the file also has their total.
	votes, totalled float64
	hasTotal        bool
	uncounted       int // a line on which the votes are blank or −1
}

func (t *tally) sum() float64 {
	if t.hasTotal {
		return t.totalled
	}
	return t.votes
}

type contest struct {
	origin
	key        seat
	round      round
	rows       int
	candidates []*tally
	nameless   float64 // the most votes on a row that should have a name
}

type returnsReader struct {
	sheet                                         *sheet
	outcomes                                      *outcomeReader
	votes                                         *numberColumn
	stage, runoff, special, mode, office, writeIn int
}

// readReturns finds the winners in a table with a row for each candidate and party line.
func (s *sheet) readReturns(seats *seatReader, outcomes *outcomeReader, votes int) ([]result, error) {
	r := returnsReader{
		sheet: s, outcomes: outcomes, votes: s.newCounts(votes),
		stage:   s.use("stage", s.called("stage", "round", "electiontype", "electionstage", "type")),
		runoff:  s.use("runoff", s.called("runoff", "isrunoff")),
		special: s.use("special", s.called("special", "isspecial")),
		mode:    s.use("mode", s.called("mode")),
		office:  s.use("office", s.called("office")),
		writeIn: s.called("writein"),
	}
	s.needed = s.where(func(int) bool { return true }) // a duplicate is the same in every column

	type contestKey struct {
		seat
		round
		office string
	}
	byKey, offices, seen, seed := map[contestKey]*contest{}, map[string][]*contest{}, map[uint64]int{}, maphash.MakeSeed()
	err := s.each(func(row []table.Cell) {
		key, ok := seats.seated(row)
		if !ok {
			return
		}
		id := contestKey{key, r.roundOf(row), r.text(row, r.office)}
		c := byKey[id]
		if c == nil {
			c = &contest{origin: origin{s, s.line}, key: key, round: id.round}
			byKey[id], offices[id.office] = c, append(offices[id.office], c)
		}
		c.rows++
		if r.add(c, row) {
			digest := digestRow(seed, row)
			if first := seen[digest]; first != 0 {
				s.fail(absent, "the row is a duplicate of line %d, and its votes would count twice", first)
			}
			seen[digest] = s.line
		}
	})
	if err != nil {
		return nil, err
	}
	contests, err := r.oneOffice(offices)
	if err != nil {
		return nil, err
	}
	return r.winners(contests), s.failure()
}

func digestRow(seed maphash.Seed, row []table.Cell) uint64 {
	var h maphash.Hash
	h.SetSeed(seed)
	for i := range row {
		_, _ = h.Write(row[i].Bytes()) // cannot fail
		_ = h.WriteByte(0)
	}
	return h.Sum64()
}

func (r *returnsReader) text(row []table.Cell, column int) string {
	if column == absent {
		return ""
	}
	return squash(row[column].String())
}

func isYes(row []table.Cell, column int) bool {
	if column == absent {
		return false
	}
	answer, _ := parseYesNo(&row[column])
	return answer == BlackWinner
}

func (r *returnsReader) roundOf(row []table.Cell) round {
	stage := r.text(row, r.stage)
	isSpecial := isYes(row, r.special) || strings.Contains(stage, "special")
	isRunoff := isYes(row, r.runoff) || strings.Contains(stage, "runoff")
	switch isPrimary := strings.Contains(stage, "pri"); {
	case isPrimary && isSpecial:
		return specialPrimary
	case isPrimary:
		return primary
	case isSpecial && isRunoff:
		return specialRunoff
	case isSpecial:
		return special
	case isRunoff:
		return runoff
	case isDigits(stage) && len(stage) < 3: // numbered rounds, of which the last decides
		n, _ := row[r.stage].Plain()
		return runoff + round(n)
	}
	return general
}

// add counts a row toward its candidate, and reports whether it gave one votes.
func (r *returnsReader) add(c *contest, row []table.Cell) bool {
	cell := &row[r.votes.index]
	votes, _, _ := r.votes.parse(cell)
	uncounted := votes == -1 || cell.Missing() || strings.HasPrefix(r.text(row, r.votes.index), "un") // unopposed, uncontested
	if votes = 0; !uncounted {
		votes, _ = r.votes.read(row)
	}
	name := &row[r.outcomes.candidate]
	if name.Missing() || notACandidate.Match(name.Bytes()) {
		if name.Missing() && !isYes(row, r.writeIn) {
			c.nameless = max(c.nameless, votes)
		}
		return false
	}

	res := r.outcomes.read(c.key, row)
	i := slices.IndexFunc(c.candidates, func(t *tally) bool { return squash(t.candidate) == squash(res.candidate) })
	if i < 0 {
		i, c.candidates = len(c.candidates), append(c.candidates, &tally{result: res})
	}
	t := c.candidates[i]
	if t.outcome != NoOutcome && res.outcome != NoOutcome && t.outcome != res.outcome {
		r.sheet.fail(absent, "%q is given a different race on line %d", res.candidate, t.line)
	}
	t.outcome = cmp.Or(t.outcome, res.outcome)
	if uncounted && !isYes(row, r.writeIn) {
		t.uncounted = r.sheet.line
	}
	if r.text(row, r.mode) == "total" {
		t.totalled, t.hasTotal = t.totalled+votes, true
	} else {
		t.votes += votes
	}
	return votes > 0 && !isYes(row, r.writeIn)
}

// oneOffice keeps the U.S. House from a file that covers several offices.
func (r *returnsReader) oneOffice(offices map[string][]*contest) ([]*contest, error) {
	var names []string
	var kept, others []*contest
	for name, contests := range offices {
		if names = append(names, name); len(offices) == 1 || usHouse.MatchString(name) {
			kept = append(kept, contests...)
		} else {
			others = append(others, contests...)
		}
	}
	if slices.Sort(names); len(kept) == 0 && len(names) > 0 {
		return nil, r.sheet.errorf("the returns cover several offices (%s): keep the rows of one", words.List(names, shownKeys))
	}
	slices.SortFunc(others, func(a, b *contest) int { return a.line - b.line })
	for _, c := range others {
		r.sheet.leaveAt("another office", c.line, c.rows)
	}
	return kept, nil
}

func (r *returnsReader) winners(contests []*contest) []result {
	s := r.sheet
	slices.SortFunc(contests, func(a, b *contest) int {
		return cmp.Or(compareSeats(a.key, b.key), int(b.round-a.round), a.line-b.line)
	})
	var results []result
	var undecided []string
	for i, c := range contests {
		if i > 0 && contests[i-1].key == c.key {
			s.leaveAt("not the deciding round", c.line, c.rows)
			continue
		}
		slices.SortStableFunc(c.candidates, func(a, b *tally) int { return cmp.Compare(b.sum(), a.sum()) })
		why := ""
		switch list := c.candidates; {
		case c.round == primary:
			why = "only a primary"
		case len(list) == 0 || c.nameless > max(list[0].sum(), 1):
			why = "no name"
		case len(list) > 1 && slices.ContainsFunc(list, func(t *tally) bool { return t.uncounted != 0 && t.sum() == 0 }):
			why = "votes missing"
		case len(list) > 1 && list[0].sum() == list[1].sum():
			why = "a tie"
		}
		if why != "" {
			undecided = append(undecided, c.key.String()+": "+why)
			s.leaveAt("no winner can be told", c.line, c.rows)
			continue
		}
		won := c.candidates[0].result
		won.rows, won.counted = c.rows, true
		results = append(results, won)
	}
	if len(undecided) > 0 {
		s.warn("the returns show no winner for %s.", describeSeats(undecided))
	}
	return results
}
