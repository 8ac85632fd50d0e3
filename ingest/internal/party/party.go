// Package party finds and reads the two major parties' votes. Until they are
// asked for by name, nothing that is wrong with them is an error.
package party

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

const advice = "name the columns with --column dem=HEADER --column rep=HEADER"

// Reader reads one contest's votes.
type Reader struct {
	// Contest names them. If its Unusable is set, there are none to read.
	Contest district.Contest

	file     *source.File
	dem, rep []frame.Numbers
	demanded bool
	// contests are all that the file has, once they have been sought.
	contests map[string]*contest
	unread   map[string]string
}

// Find chooses a file's contest: the one that --column gives, else the one that
// history used, else the only one, else the nearest for president.
// history is the name of history's contest, or "".
func Find(f *source.File, history string) (*Reader, error) {
	r := &Reader{file: f, demanded: f.Kind == district.VotesFile}
	dem, demErr := f.Given(heading.Dem)
	rep, repErr := f.Given(heading.Rep)
	switch {
	case demErr != nil || repErr != nil:
		return nil, cmp.Or(demErr, repErr)
	case dem != nil && rep != nil:
		r.demanded = true
		r.take(dem, rep)
	case dem != nil || rep != nil:
		return nil, f.Log.Errorf("votes need both parties: %s", advice)
	default:
		r.choose(history)
	}
	switch {
	case r.demanded && r.Contest.Unusable != "":
		return nil, errors.New(r.Contest.Unusable)
	case r.demanded && !r.Found():
		return nil, f.Lacks("Democratic and Republican votes", heading.Dem, heading.Rep)
	case r.Found():
		r.announce(history)
	}
	return r, nil
}

// Elections reads every contest that the file names, for so many units. rowOf gives a unit's row, or −1.
// A cell that is no count is no votes.
func (r *Reader) Elections(units int, rowOf func(unit int) int) (all []district.Election) {
	if r.contests == nil {
		r.contests, r.unread = findContests(r.file)
	}
	for name, why := range r.unread {
		all = append(all, district.Election{Name: name, Reason: why})
	}
	for name, c := range r.contests {
		one := &Reader{file: r.file}
		one.takeContest(c)
		e := district.Election{Name: name, Reason: one.Contest.Unusable}
		if one.Found() {
			e.Votes = make([]district.Votes, units)
		}
		for unit := range e.Votes {
			if row := rowOf(unit); row >= 0 {
				e.Votes[unit].Dem, _ = one.sum(one.dem, row)
				e.Votes[unit].Rep, _ = one.sum(one.rep, row)
			}
		}
		all = append(all, e)
	}
	return lists.Without(all, func(e district.Election) bool { return e.Name == "" })
}

// Continue moves on to the next batch of a file that streams.
func (r *Reader) Continue(next *source.File) {
	r.file = next
	for _, columns := range [][]frame.Numbers{r.dem, r.rep} {
		for i, c := range columns {
			columns[i] = people.NextNumbers(c, next, true)
		}
	}
}

// Found reports whether there are votes to read.
func (r *Reader) Found() bool { return r.dem != nil }

// Columns returns the columns that are read.
func (r *Reader) Columns() []*frame.Column { return frame.ColumnsOf(slices.Concat(r.dem, r.rep)) }

func (r *Reader) take(dem, rep []*frame.Column) {
	shown := lists.Map(slices.Concat(dem, rep), func(c *frame.Column) byte { return c.Notation().Shown() })
	asCounts := func(c *frame.Column) frame.Numbers { return source.Numbers(c, cmp.Or(shown...), true) }
	r.dem, r.rep = lists.Map(dem, asCounts), lists.Map(rep, asCounts)
	r.Contest.Name = cmp.Or(contestOf(dem, rep), contestInColumns(r.file))
	if !areCounts(dem[0], rep[0]) {
		r.giveUp("%s hold shares of the vote, not votes: %s", source.List(slices.Concat(dem, rep)), advice)
	}
}

func (r *Reader) giveUp(format string, args ...any) {
	r.dem, r.rep = nil, nil
	r.Contest = district.Contest{Unusable: filepath.Base(r.file.Log.Name()) + ": " + fmt.Sprintf(format, args...)}
}

func (r *Reader) choose(history string) {
	r.contests, r.unread = findContests(r.file)
	contests, shares := r.contests, slices.Contains(slices.Collect(maps.Values(r.unread)), onlyShares)
	names := slices.Sorted(maps.Keys(contests))
	wanted := cmp.Or(history, heading.President2020)
	switch {
	case len(names) == 0 && shares:
		r.giveUp(onlyShares + ": give --votes a file that counts them")
		return
	case len(names) == 0:
		return
	case len(names) == 1 && names[0] == "" && signsOfRegistration(r.file, contests[""]) != nil:
		r.giveUp("beside %s, its party columns count registered voters, not votes. If they are votes, give %s",
			source.List(signsOfRegistration(r.file, contests[""])), flagsFor(contests[""].dem, contests[""].rep))
		return
	case len(names) == 1:
		wanted = names[0]
	case contests[wanted] == nil && r.file.Kind != district.DistrictsFile && nearestPresident(names, wanted) != "":
		wanted = nearestPresident(names, wanted)
	case contests[wanted] == nil:
		r.giveUp("it has the votes of several contests (%s), but not of %s: %s",
			words.List(names, ledger.ShownKeys), wanted, advice)
		return
	}
	r.takeContest(contests[wanted])
}

func (r *Reader) takeContest(c *contest) {
	if c.rivals {
		r.giveUp("%s could each be a party's votes: %s", source.List(slices.Concat(c.dem, c.rep)), advice)
	} else {
		r.take(withMinorLines(r.file, c.dem), withMinorLines(r.file, c.rep))
	}
}

func (r *Reader) announce(history string) {
	f, name := r.file, r.Contest.Name
	f.Log.Role(heading.Dem.Name, source.JoinedName(frame.ColumnsOf(r.dem)))
	f.Log.Role(heading.Rep.Name, source.JoinedName(frame.ColumnsOf(r.rep)))
	switch {
	case name == "" && !f.IsGiven(heading.Dem) && f.Bundled == nil:
		f.Log.Advise(fmt.Sprintf("nothing says which election %s are from, or that they are votes at all.",
			source.List(r.Columns())),
			"If they are, give "+flagsFor(frame.ColumnsOf(r.dem), frame.ColumnsOf(r.rep))+".")
	case name == "":
	case name == history:
		f.Log.Notice("the votes are those for %s, as in the history", history)
	case history != "":
		f.Log.Advise(fmt.Sprintf("its votes are those for %s, but the history's are for %s, "+
			"so they measure party differently.", name, history), "Use the same election for both if you can.")
	default:
		f.Log.Notice("the votes are those for %s", name)
	}
}

func flagsFor(dem, rep []*frame.Column) string {
	return source.Flag("--column", heading.Dem.Name, dem[0].Name()) + " " +
		source.Flag("--column", heading.Rep.Name, rep[0].Name())
}

// Read returns a row's votes, or nil if they are blank or there are none. A cell
// that is no count is an error if the votes were asked for, and otherwise blank.
func (r *Reader) Read(row int) *district.Votes {
	if !r.Found() {
		return nil
	}
	dem, demOK := r.sum(r.dem, row)
	rep, repOK := r.sum(r.rep, row)
	if !demOK || !repOK {
		return nil
	}
	return &district.Votes{Dem: dem, Rep: rep}
}

func (r *Reader) sum(columns []frame.Numbers, row int) (sum float64, ok bool) {
	for _, c := range columns {
		if c.Missing(row) || !r.demanded && !source.IsCount(c, row) {
			return 0, false
		}
		votes, _ := r.file.Count(c, row)
		sum += votes
	}
	return sum, true
}

// Lacking gives up on votes that a unit with people does not have.
func (r *Reader) Lacking(row int) {
	if r.demanded {
		r.file.Fail(row, r.dem[0].Column, "the unit has people, but its votes are blank")
		return
	}
	r.giveUp("line %d has people but no count of votes in %s", r.file.Line(row), source.List(r.Columns()))
}

// Present reports whether a file has the parties' votes, in columns or in rows.
func Present(f *source.File) bool {
	quiet := f.Silent()
	if Widen(quiet) != nil {
		return false
	}
	votes, err := Find(quiet, "")
	return err == nil && (votes.Found() || votes.Contest.Unusable != "")
}
