// Package history reads past districts and their results, and joins the two.
package history

import (
	"context"
	"errors"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/districts"
	"github.com/seatbound/seatbound/ingest/internal/elections"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/words"
)

// Files are the files of history, yet to be loaded.
type Files struct{ Districts, Elections, Members []*source.File }

// History is past districts with their outcomes.
type History struct {
	Districts []district.District // sorted
	Basis     district.Basis
	Contest   district.Contest
	Winners   []district.Winner
	Unmatched district.Unmatched
	Notes     note.List

	files   Files
	seen    map[seats.Key]seats.Origin
	results []elections.Result
	// shared has the seats that elect several members.
	shared map[seats.Key]bool
}

// Read reads and joins the files.
func Read(ctx context.Context, files Files) (*History, error) {
	h := &History{
		files: files, seen: map[seats.Key]seats.Origin{}, shared: map[seats.Key]bool{},
		Unmatched: district.Unmatched{Districts: []string{}, Outcomes: []string{}, Members: []string{}},
	}
	all := slices.Concat(files.Districts, files.Elections, files.Members)
	errs := lists.Map(all, func(f *source.File) error {
		if err := f.Load(ctx); err != nil {
			return err
		}
		return f.Widen()
	})
	pooled := errors.Join(errs...) == nil && files.arePooled()
	var members []elections.Member
	for i, f := range all {
		err := errs[i]
		f.Pooled = pooled
		if err == nil && f.Kind == district.MembersFile {
			var more []elections.Member
			more, err = elections.ReadMembers(f)
			members = append(members, more...)
		} else if err == nil {
			err = h.readFile(f)
		}
		errs[i] = err
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	if err := h.applyMembers(members); err != nil {
		return nil, err
	}
	seats.Sort(h.Districts)
	h.Notes = append(h.Notes, seats.Skips("", h.Districts)...)
	return h, h.join()
}

// arePooled reports whether the tables that count people name several chambers.
func (files Files) arePooled() bool {
	chambers := map[string]bool{}
	for _, f := range slices.Concat(files.Districts, lists.Filter(files.Elections, people.Present)) {
		if c := f.Peek(heading.Chamber); c != nil {
			for _, v := range c.Values() {
				chambers[seats.ChamberIn(c, v.Row)] = true
			}
		}
	}
	delete(chambers, "")
	return len(chambers) > 1
}

func (h *History) warn(format string, args ...any) { h.Notes.Add(district.AboutData, format, args...) }

func (h *History) readFile(f *source.File) error {
	if f.Kind == district.DistrictsFile {
		return h.readDistricts(f, len(h.files.Elections) == 0)
	}
	if len(h.files.Districts) == 0 && people.Present(f) && !elections.HasRivals(f) {
		return h.readDistricts(f, true)
	}
	t, err := elections.Read(f, len(h.files.Members) > 0)
	h.results = append(h.results, t.Results...)
	h.takeContest(f, t.Contest, slices.ContainsFunc(t.Results, func(r elections.Result) bool {
		return r.Votes != nil
	}))
	return err
}

func (h *History) readDistricts(f *source.File, withOutcomes bool) error {
	outcomes := &elections.Outcomes{}
	if withOutcomes {
		var err error
		names := f.Kind != district.DistrictsFile || len(h.files.Members) > 0
		if outcomes, err = elections.FindOutcomes(f, names); err != nil {
			return err
		}
	}
	t, err := districts.Read(f, h.Contest.Name, outcomes.Flag)
	if t == nil {
		return err
	}
	h.Districts = slices.Grow(h.Districts, len(t.Entries))
	for _, e := range t.Entries {
		key, origin := seats.KeyOf(&e.District), seats.Origin{File: f, Line: f.Line(e.Row)}
		if first, twice := h.seen[key]; twice && first.File != f {
			origin.Duplicate(key, first)
		}
		h.seen[key], h.Districts = origin, append(h.Districts, e.District)
		f.Use(e.Row) // whatever becomes of its outcome
		if e.Members > 1 {
			h.shared[key] = true
		}
		if outcomes.Present() {
			r := elections.Result{Origin: origin, Key: key, Beside: true, Party: outcomes.Party(e.Row)}
			r.Candidate, r.Outcome = outcomes.Read(e.Row)
			h.results = append(h.results, r)
		}
	}
	outcomes.Finish()
	if t.Unassigned > 0 {
		f.Log.Warn("%s voting-age people are in no district, and are left out.", words.Number(t.Unassigned))
	}
	if h.Basis.Conflicts(t.Basis) {
		f.Log.Warn("it counts %s, but earlier files of districts count %s. Their shares are pooled as they are.",
			t.Basis, h.Basis)
	}
	h.Basis = source.FillBasis(h.Basis, t.Basis)
	h.takeContest(f, t.Contest, slices.ContainsFunc(t.Entries, func(e districts.Entry) bool {
		return e.Votes != nil
	}))
	return f.Log.Err()
}

// takeContest keeps the first contest that gave votes, or else the first reason why none did.
func (h *History) takeContest(f *source.File, contest district.Contest, hasVotes bool) {
	switch {
	case hasVotes && h.Contest.Name == "":
		h.Contest = contest
	case h.Contest == (district.Contest{}) && !h.HasVotes() && f.Bundled == nil:
		h.Contest.Unusable = contest.Unusable
	}
}

// HasVotes reports whether any district has the parties' votes.
func (h *History) HasVotes() bool {
	return slices.ContainsFunc(h.Districts, func(d district.District) bool { return d.Votes != nil })
}

func (h *History) applyMembers(members []elections.Member) error {
	if len(h.files.Members) == 0 {
		return nil
	}
	if !slices.ContainsFunc(h.results, func(r elections.Result) bool { return r.Candidate != "" }) {
		return errors.New("--members is a list of names, but no table of elections names its winners: " +
			"see --column candidate=HEADER")
	}
	unmatched, notes := elections.ApplyMembers(members, h.results)
	h.Unmatched.Members = append(h.Unmatched.Members, unmatched...)
	h.Notes = append(h.Notes, notes...)
	return nil
}
