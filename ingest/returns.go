package ingest

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

var (
	// A name made of these words alone is no person's. Rebecca Blank is a person.
	notACandidate = regexp.MustCompile(`(?i)\btotals?\b|^(\W*(all|and|of|the|these|no|none|above|others?|candidates?|write-? ?ins?|scatter(s|ed|ing)?|blanks?|voids?|spoil(ed|t)|exhausted|misc|miscellaneous|(under|over)?votes?|under|over|ballots?|registered|voters|turnout|cast|invalid|rejected|public|counter|counted|times|manually|machine|emergency|affidavit|absentee|provisional|military|federal|unrecorded|unresolved|unqualified|uncommitted|bvs)\b)+\W*$`)
	runoffVotes   = regexp.MustCompile(`runoff.*vote|vote.*runoff`)
)

// candidateVotes is one candidate's votes in one round.
type candidateVotes struct {
	result
	who       person
	party     string // of the first row
	flagged   bool   // as the winner
	rows      []division
	votes     float64 // their sum, once all are read
	uncounted bool    // on some line the votes are blank or −1
}

type contest struct {
	origin
	key        seat
	round      round
	rows       int
	candidates []*candidateVotes
	nameless   float64 // the most votes on a row that should have a name
}

// ledByBallots reports whether the first of the sorted candidates looks like a
// count of all the ballots, a few of which are blank.
func (c *contest) ledByBallots() bool {
	first, rest := c.candidates[0], 0.0
	for _, t := range c.candidates[1:] {
		rest += t.votes
	}
	return rest > 0 && first.party == "" && c.candidates[1].party != "" && first.votes >= rest && first.votes <= 1.25*rest
}

type returnsReader struct {
	sheet          *sheet
	outcomes       *outcomeReader
	votes          *numberColumn
	counter        *voteCounter
	party, writeIn int
}

// readReturns finds the winners in a table with a row for each candidate and party line.
func (s *sheet) readReturns(seats *seatReader, outcomes *outcomeReader, votes int) ([]result, error) {
	if outcomes.won == absent {
		outcomes.won = s.use("won", s.called("gewinnerindicator", "winnerindicator")) // the FEC's, which holds W
	}
	if later := slices.DeleteFunc(s.matching(runoffVotes), func(i int) bool { return i == votes || !s.most(i, isNumber) }); len(later) > 0 && outcomes.won == absent {
		return nil, s.errorf("%s holds the votes of another round: give each round rows of its own with a stage column, or mark the winners in a column headed winner", s.headings(later))
	}
	offices := s.newOfficeFilter()
	rounds, err := s.newRoundReader(offices.column)
	if err != nil {
		return nil, err
	}
	r := returnsReader{
		sheet: s, outcomes: outcomes, votes: s.newCounts(votes), counter: s.newVoteCounter(votes, outcomes.candidate),
		party: s.called("party", "partydetailed", "partyline"), writeIn: s.called("writein"),
	}
	s.use("mode", s.called("mode"))
	s.needed = s.where(func(int) bool { return true }) // a duplicate is the same in every column

	type contestKey struct {
		seat
		round
		office string
	}
	byKey := map[contestKey]*contest{}
	err = s.each(func(row []table.Cell) {
		office, ok := offices.read(row, seats.main())
		if !ok {
			return
		}
		key, ok := seats.seated(row)
		if !ok {
			return
		}
		id := contestKey{key, rounds.read(row, key.state), office}
		c := byKey[id]
		if c == nil {
			c = &contest{origin: origin{s, s.line}, key: key, round: id.round}
			byKey[id], offices.contests[office] = c, append(offices.contests[office], c)
		}
		r.add(c, row)
	})
	if err != nil {
		return nil, err
	}
	contests, err := offices.choose()
	if err != nil {
		return nil, err
	}
	return r.winners(contests), s.failure()
}

func (r *returnsReader) text(row []table.Cell, column int) string {
	if column == absent {
		return ""
	}
	return squash(row[column].String())
}

func isYes(row []table.Cell, column int) bool { return column != absent && isYesCell(&row[column]) }

// add counts a row toward its candidate.
func (r *returnsReader) add(c *contest, row []table.Cell) {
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
		r.sheet.leave("not a named candidate")
		return
	}
	c.rows++

	res := r.outcomes.read(c.key, row)
	// Counties spell a name in different ways. But John Lewis has run against
	// John H. Lewis Sr., so a loose match holds only within a party.
	spelling, who, party := squash(res.candidate), parsePerson(res.candidate), r.text(row, r.party)
	i := slices.IndexFunc(c.candidates, func(t *candidateVotes) bool {
		return squash(t.candidate) == spelling || party != "" && t.party == party && t.who.suffix == who.suffix && t.who.is(who)
	})
	if i < 0 {
		i, c.candidates = len(c.candidates), append(c.candidates, &candidateVotes{result: res, who: who, party: party})
	}
	t := c.candidates[i]
	if squash(t.candidate) != spelling {
		r.sheet.notice("%s: %q and %q are taken for one candidate", c.key, t.candidate, res.candidate)
	}
	if t.outcome != NoOutcome && res.outcome != NoOutcome && t.outcome != res.outcome {
		r.sheet.fail(absent, "%q is given a different race on line %d", res.candidate, t.line)
	}
	t.outcome, t.flagged = cmp.Or(t.outcome, res.outcome), t.flagged || isYes(row, r.outcomes.won) || r.text(row, r.outcomes.won) == "w"
	if uncounted && !isYes(row, r.writeIn) {
		t.uncounted = true
	}
	d := r.counter.read(row, votes)
	if t.rows = append(t.rows, d); votes > 0 && !isYes(row, r.writeIn) {
		r.counter.checkRepeat(t, d, row)
	}
}

func (r *returnsReader) winners(contests []*contest) []result {
	s := r.sheet
	slices.SortFunc(contests, func(a, b *contest) int {
		return cmp.Or(compareSeats(a.key, b.key), int(b.round-a.round), a.line-b.line)
	})
	var results []result
	var undecided, doubtful []string
	for i, c := range contests {
		if i > 0 && contests[i-1].key == c.key {
			s.leaveAt("not the deciding round", c.line, c.rows)
			continue
		}
		for _, t := range c.candidates {
			t.votes = r.counter.sum(t.rows)
		}
		slices.SortStableFunc(c.candidates, func(a, b *candidateVotes) int { return cmp.Compare(b.votes, a.votes) })
		if r.outcomes.won != absent { // the file's own word stands, as after a ranked count
			c.candidates, c.nameless = slices.DeleteFunc(c.candidates, func(t *candidateVotes) bool { return !t.flagged }), 0
		}
		why := ""
		switch list := c.candidates; {
		case c.round == primary:
			why = "only a primary"
		case r.outcomes.won != absent && len(list) != 1:
			why = words.Count(len(list), "winner") + " marked"
		case len(list) > 1 && slices.ContainsFunc(list, func(t *candidateVotes) bool { return !r.counter.addsUp(t) }):
			why = "totals that are not the sum of the other rows"
		case len(list) == 0 || c.nameless > max(list[0].votes, 1):
			why = "no name"
		case len(list) > 1 && slices.ContainsFunc(list, func(t *candidateVotes) bool { return t.uncounted && t.votes == 0 }):
			why = "votes missing"
		case len(list) > 1 && list[0].votes == list[1].votes:
			why = "a tie"
		}
		if why != "" {
			undecided = append(undecided, c.key.String()+": "+why)
			s.leaveAt("no winner can be told", c.line, c.rows)
			continue
		}
		if c.ledByBallots() {
			doubtful = append(doubtful, fmt.Sprintf("%s: %q", c.key, words.Clip(c.candidates[0].candidate, 60)))
		}
		won := c.candidates[0].result
		won.rows, won.counted, won.tallied = c.rows, true, true
		results = append(results, won)
	}
	if len(undecided) > 0 {
		s.warn("the returns show no winner for %s.", describeSeats(undecided))
	}
	if len(doubtful) > 0 {
		s.warn("the winner has no party, and about as many votes as all the others together, in %s. Check that each is a person, and not a count of ballots.", describeSeats(doubtful))
	}
	return results
}
