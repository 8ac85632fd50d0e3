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

var (
	// A name made of these words alone is no person's. Rebecca Blank is a person.
	notACandidate   = regexp.MustCompile(`(?i)\btotals?\b|^(\W*(all|and|of|the|these|no|none|above|others?|candidates?|write-? ?ins?|scatter(s|ed|ing)?|blanks?|voids?|spoil(ed|t)|exhausted|misc|miscellaneous|(under|over)?votes?|under|over|ballots?|registered|voters|turnout|cast|invalid|rejected)\b)+\W*$`)
	divisionHeading = regexp.MustCompile(`party|line|ticket|mode|method|votetype|writein|county|parish|precinct|ward|town|city|municip|jurisdiction|locality|place|fips|geoid`)
	usHouse         = regexp.MustCompile(`^(us|unitedstates)?(house|representative|congress)`)
)

// candidateVotes is one candidate's votes in one round.
type candidateVotes struct {
	result
	who     person
	party   string // of the first row
	flagged bool   // as the winner
	// Votes by party line and mode are added up, unless the file also has their total.
	votes, totalled, grandTotal float64
	hasTotal                    bool
	uncounted                   bool // on some line the votes are blank or −1
}

func (t *candidateVotes) sum() float64 {
	if t.grandTotal > 0 {
		return t.grandTotal
	}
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
	candidates []*candidateVotes
	nameless   float64 // the most votes on a row that should have a name
}

type returnsReader struct {
	sheet                                                         *sheet
	outcomes                                                      *outcomeReader
	votes                                                         *numberColumn
	stage, primary, runoff, special, party, mode, office, writeIn int
	divides                                                       []int
	seen                                                          map[division]firstRow
	seed                                                          maphash.Seed
}

// readReturns finds the winners in a table with a row for each candidate and party line.
func (s *sheet) readReturns(seats *seatReader, outcomes *outcomeReader, votes int) ([]result, error) {
	r := returnsReader{
		sheet: s, outcomes: outcomes, votes: s.newCounts(votes),
		primary: s.use("primary", s.called("primary", "isprimary")),
		party:   s.called("party", "partydetailed", "partyline"),
		runoff:  s.use("runoff", s.called("runoff", "isrunoff")),
		special: s.use("special", s.called("special", "isspecial")),
		mode:    s.use("mode", s.called("mode")),
		office:  s.use("office", s.called("office")),
		writeIn: s.called("writein"),
	}
	var err error
	if r.stage, err = s.findStage(); err != nil {
		return nil, err
	}
	s.needed = s.where(func(int) bool { return true }) // a duplicate is the same in every column
	r.divides = s.matching(divisionHeading)
	r.seen, r.seed = map[division]firstRow{}, maphash.MakeSeed()

	type contestKey struct {
		seat
		round
		office string
	}
	byKey, offices := map[contestKey]*contest{}, map[string][]*contest{}
	err = s.each(func(row []table.Cell) {
		if r.office != absent && row[seats.main()].Missing() && !usHouse.MatchString(r.text(row, r.office)) {
			s.leave("another office")
			return
		}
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
		r.add(c, row)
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

// division is the part of a candidate's votes that one row may give: a party
// line, a mode of voting, a place.
type division struct {
	of     *candidateVotes
	digest uint64
}

type firstRow struct {
	line   int
	votes  float64
	digest uint64 // of the columns that neither divide nor count votes
}

// checkRepeat refuses a second row for the same division, unless the two differ
// in their votes alone. Otherwise it is a duplicate, or a round that was not recognised.
func (r *returnsReader) checkRepeat(t *candidateVotes, row []table.Cell, votes float64) {
	var dividing, other maphash.Hash
	dividing.SetSeed(r.seed)
	other.SetSeed(r.seed)
	for i := range row {
		if slices.Contains(r.divides, i) {
			maphash.WriteComparable(&dividing, row[i].String())
		} else if i != r.votes.index && i != r.outcomes.candidate {
			maphash.WriteComparable(&other, row[i].String())
		}
	}
	key := division{t, dividing.Sum64()}
	switch first, seen := r.seen[key]; {
	case !seen:
		r.seen[key] = firstRow{r.sheet.line, votes, other.Sum64()}
	case first.digest != other.Sum64():
		r.sheet.fail(absent, "%q is also on line %d, for the same party, mode and place: if the rows are different rounds, give --column stage=HEADER", t.candidate, first.line)
	case first.votes == votes:
		r.sheet.fail(absent, "the row is a duplicate of line %d, and its votes would count twice", first.line)
	}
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
	t.outcome, t.flagged = cmp.Or(t.outcome, res.outcome), t.flagged || isYes(row, r.outcomes.won)
	if uncounted && !isYes(row, r.writeIn) {
		t.uncounted = true
	}
	if party == "total" {
		t.grandTotal += votes
	} else if r.text(row, r.mode) == "total" {
		t.totalled, t.hasTotal = t.totalled+votes, true
	} else {
		t.votes += votes
	}
	if votes > 0 && !isYes(row, r.writeIn) {
		r.checkRepeat(t, row, votes)
	}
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
		slices.SortStableFunc(c.candidates, func(a, b *candidateVotes) int { return cmp.Compare(b.sum(), a.sum()) })
		if r.outcomes.won != absent { // the file's own word stands, as after a ranked count
			c.candidates, c.nameless = slices.DeleteFunc(c.candidates, func(t *candidateVotes) bool { return !t.flagged }), 0
		}
		why := ""
		switch list := c.candidates; {
		case c.round == primary:
			why = "only a primary"
		case r.outcomes.won != absent && len(list) != 1:
			why = words.Count(len(list), "winner") + " marked"
		case len(list) == 0 || c.nameless > max(list[0].sum(), 1):
			why = "no name"
		case len(list) > 1 && slices.ContainsFunc(list, func(t *candidateVotes) bool { return t.uncounted && t.sum() == 0 }):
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
		won.rows, won.counted, won.tallied = c.rows, true, true
		results = append(results, won)
	}
	if len(undecided) > 0 {
		s.warn("the returns show no winner for %s.", describeSeats(undecided))
	}
	return results
}
