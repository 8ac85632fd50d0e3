package units

import (
	"cmp"
	"context"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/party"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// ReadOwnVotes gives the units of one file the votes in its own columns, if it has
// any. history is the name of the contest that history used, or "".
func ReadOwnVotes(f *source.File, states []*State, history string) error {
	votes, err := party.Find(f, history)
	if err != nil {
		return err
	}
	for _, s := range states {
		s.addElections(votes.Elections(s.Count, func(unit int) int { return int(s.Rows[unit]) })...)
		s.readOwnVotes(f, *votes)
	}
	return f.Log.Err()
}

// readOwnVotes takes a copy of the reader, so that a state which gives up its votes leaves the others theirs.
func (s *State) readOwnVotes(f *source.File, votes party.Reader) {
	var all []district.Votes
	var blank []int
	for i := 0; i < s.Count && votes.Found(); i++ {
		v := votes.Read(int(s.Rows[i]))
		if v == nil && s.List[i].VAP > 0 {
			blank = append(blank, i)
		}
		all = append(all, *cmp.Or(v, &district.Votes{}))
	}
	if !s.excuses(f, blank) {
		for i := 0; i < len(blank) && votes.Found(); i++ {
			votes.Lacking(int(s.Rows[blank[i]]))
		}
	}
	s.Contest = votes.Contest
	if votes.Found() {
		s.Votes = all
		s.Take(district.VotesFile, f)
	}
}

// excuses reports whether the units that lack votes are too small to matter, and then warns of any.
func (s *State) excuses(f *source.File, blank []int) bool {
	const most = 0.005 // of the state's adults
	adults := lists.Sum(blank, func(unit int) float64 { return s.List[unit].VAP })
	if blank != nil && adults <= most*s.VAP {
		f.Log.Warn("it has no votes for %s of %s, with %s adults (%s). Those count as having cast none.",
			words.Count(len(blank), "unit"), s.State, words.Number(adults),
			words.List(lists.Map(blank, s.Name), ledger.ShownKeys))
	}
	return adults <= most*s.VAP
}

// JoinVotes gives votes from a file of their own to the states that it covers.
func JoinVotes(ctx context.Context, f *source.File, states []*State, history string) error {
	states = For(f, states)
	keys, err := unitid.Refer(f, states[0].Keys)
	if err != nil {
		return err
	}
	votes, err := party.Find(f, history)
	if err != nil {
		return err
	}
	matches, foreign, err := unitid.Link(ctx, Targets(states), keys, nil)
	if err != nil {
		return err
	}
	for _, rows := range foreign {
		f.Log.Leave("a state with no units", 0, len(rows))
	}
	hits := 0
	for i, s := range states {
		hits += matches[i].Hits
		if matches[i].Hits > 0 {
			s.takeVotes(keys, votes, matches[i])
		} else {
			f.Log.Leave("no such unit", 0, len(matches[i].Rows))
		}
	}
	if hits == 0 {
		return f.Log.Errorf("no row names a unit: its identifiers begin with %s, and the units' with %q",
			keys.Column.Quote(0), states[0].Name(0))
	}
	return f.Log.Err()
}

func (s *State) takeVotes(keys *unitid.Keys, votes *party.Reader, m unitid.Match) {
	f := keys.File
	rowOf := slices.Repeat([]int{-1}, s.Count)
	for i, unit := range m.Units {
		if unit >= 0 {
			rowOf[unit] = int(m.Rows[i])
		}
	}
	s.Take(district.VotesFile, f)
	s.keepReference()
	s.addElections(votes.Elections(s.Count, func(unit int) int { return rowOf[unit] })...)
	s.Votes, s.Contest = make([]district.Votes, s.Count), votes.Contest
	lines := make([]int, s.Count)
	var unknown unitid.Examples
	var lost, all float64
	read := lists.Map(m.Rows, func(row int32) *district.Votes { return votes.Read(int(row)) })
	for i, v := range read {
		if v != nil && m.Units[i] >= 0 {
			all += v.Dem + v.Rep
		}
	}
	for i, unit := range m.Units {
		row, v := int(m.Rows[i]), read[i]
		switch {
		case unit < 0:
			f.Leave(row, "no such unit")
			if v != nil && v.Dem+v.Rep > 0 && v.Dem+v.Rep != all {
				unknown.AddRow(keys, row)
				lost += v.Dem + v.Rep
			}
		case lines[unit] != 0:
			f.Fail(row, keys.Column, "%s is a duplicate of line %d", keys.Column.Text(row), lines[unit])
		case v == nil:
			f.Leave(row, "blank votes")
		default:
			s.Votes[unit], lines[unit] = *v, f.Line(row)
			f.Use(row)
		}
	}
	lacks := func(unit int) bool { return lines[unit] == 0 && s.List[unit].VAP > 0 }
	if !s.excuses(f, lists.Places(s.Count, lacks)) {
		missing := s.Where(lacks)
		f.Log.Fail(0, "", "it has no votes for %s of %s with people: %s", missing.Units(), s.State, missing)
	}
	if unknown.Count > 0 {
		f.Log.Warn("%s votes are left out, in %s that the units of %s lack: %s.",
			words.Number(lost), words.Count(unknown.Count, "row"), s.State, unknown)
	}
}
