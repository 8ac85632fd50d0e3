package history

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/elections"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// join gives each district its outcome, and accounts for every key left over.
func (h *History) join() error {
	if err := h.alignYears(); err != nil {
		return err
	}
	h.alignCase()
	byKey := h.indexResults()
	files := slices.Concat(h.files.Districts, h.files.Elections, h.files.Members)
	errs := lists.Map(files, func(f *source.File) error { return f.Log.Err() })
	if err := errors.Join(errs...); err != nil {
		return err
	}
	h.warnOfShared()
	if len(h.Districts) == 0 || len(h.results) == 0 {
		for _, r := range h.results {
			r.File.Log.Use(r.Rows)
		}
		return nil
	}
	return h.match(byKey)
}

// indexResults refuses two results for one seat, and lists the winners.
func (h *History) indexResults() map[seats.Key]*elections.Result {
	byKey := make(map[seats.Key]*elections.Result, len(h.results))
	for i := range h.results {
		r := &h.results[i]
		switch first := byKey[r.Key]; {
		case first == nil:
			byKey[r.Key] = r
		case r.Shared && first.Shared && r.File.Log == first.File.Log:
		case r.Listed && first.Listed: // two members may hold one seat in turn
			r.File.Log.Warn("%s is listed twice, on lines %d and %d, and counts once.", r.Key, first.Line, r.Line)
		default:
			r.Duplicate(r.Key, first.Origin)
		}
		if r.Shared {
			h.shared[r.Key] = true
		}
		if r.Counted {
			h.Winners = append(h.Winners, district.Winner{
				Year: r.Key.Year, State: r.Key.State, District: strings.TrimSpace(r.Key.Body + " " + r.Key.Name),
				Candidate: r.Candidate, Outcome: r.Outcome,
			})
		}
	}
	keyOf := func(w district.Winner) seats.Key { return seats.Key{Year: w.Year, State: w.State, Name: w.District} }
	slices.SortStableFunc(h.Winners, func(a, b district.Winner) int { return seats.Compare(keyOf(a), keyOf(b)) })
	return byKey
}

func (h *History) warnOfShared() {
	keys := lists.Map(slices.SortedFunc(maps.Keys(h.shared), seats.Compare), seats.Key.String)
	if len(keys) > 0 {
		h.warn("The curve is for single-member districts, so these multi-member ones are left out of the fit: %s. "+
			"If the history's own districts are scored, each counts as one seat, which understates it.",
			seats.Describe(keys))
	}
}

// tally is what became of the districts.
type tally struct {
	matched, listed, implied int
	vacant, bareYears        []string
	// others has each year with results. It is set unless the winners are all Black, which can only be a roster.
	others       map[int]bool
	hasDistricts map[int]bool // by year
}

func (h *History) match(byKey map[seats.Key]*elections.Result) error {
	t := tally{others: map[int]bool{}, hasDistricts: map[int]bool{}}
	for _, r := range h.results {
		t.others[r.Key.Year] = t.others[r.Key.Year] || r.Outcome != district.BlackWinner || r.Beside || r.Tallied
	}
	for i := range h.Districts {
		d := &h.Districts[i]
		h.settle(d, byKey[seats.KeyOf(d)], &t)
		delete(byKey, seats.KeyOf(d))
	}
	for _, r := range h.results {
		switch {
		case byKey[r.Key] == nil:
			r.File.Log.Use(r.Rows)
		case t.hasDistricts[r.Key.Year]:
			h.Unmatched.Outcomes = append(h.Unmatched.Outcomes, r.Key.String())
			r.File.Log.Leave("no such district", r.Line, r.Rows)
		default:
			r.File.Log.Leave("a year with no districts", r.Line, r.Rows)
		}
	}
	h.Unmatched.Outcomes = slices.Compact(h.Unmatched.Outcomes)

	switch first := h.results[0]; {
	case t.matched == 0:
		return first.File.Log.Errorf("no outcome matches a district: the outcomes begin with %s, "+
			"and the districts with %s",
			first.Key, &h.Districts[0])
	case rule.IsTooLongForRoster(t.listed, t.implied):
		return first.File.Log.Errorf("found no outcome column, and the table lists too many districts (%d of %d) to be "+
			"a roster of those with Black members: name the column with --column winner=HEADER or --column race=HEADER, "+
			"or give --members", t.listed, t.listed+t.implied)
	}
	h.warnOfGaps(t)
	return nil
}

// settle gives a district its outcome. Its result may be nil.
func (h *History) settle(d *district.District, r *elections.Result, t *tally) {
	if _, hasResults := t.others[d.Year]; !hasResults {
		t.bareYears = append(t.bareYears, strconv.Itoa(d.Year))
		return
	}
	t.hasDistricts[d.Year] = true
	if r != nil {
		t.matched++
		d.Covariates = withMore(d.Covariates, r.Covariates)
		if d.Votes == nil {
			d.Votes = r.Votes
		}
	}
	switch {
	case h.shared[seats.KeyOf(d)]:
	case r != nil:
		d.Outcome, d.WinnerParty = r.Outcome, r.Party
		if r.Outcome == district.NoOutcome {
			t.vacant = append(t.vacant, d.String())
		}
		if r.Listed {
			t.listed++
		}
	case !t.others[d.Year]:
		d.Outcome = district.OtherWinner
		t.implied++
	default:
		h.Unmatched.Districts = append(h.Unmatched.Districts, d.String())
	}
}

// withMore adds the covariates whose names are new.
func withMore(has, more []district.Covariate) []district.Covariate {
	if len(more) == 0 {
		return has
	}
	names := make(map[string]bool, len(has))
	for _, c := range has {
		names[c.Name] = true
	}
	return append(has, lists.Without(more, func(c district.Covariate) bool { return names[c.Name] })...)
}

func (h *History) warnOfGaps(t tally) {
	if t.implied > 0 {
		h.warn("The outcomes list only Black winners, "+
			"so every other district (%s) is taken to have elected someone else.",
			words.Number(t.implied))
	}
	if len(t.vacant) == t.matched {
		h.Notes.Advise(district.AboutData, "No winner's race is known.",
			"Give a race column, or a roster of Black members with --members.")
	} else if len(t.vacant) > 0 {
		h.warn("Vacant, or of unknown race, and so left out of the fit but not of their states: %s.",
			seats.Describe(t.vacant))
	}
	if keys := h.Unmatched.Districts; len(keys) > 0 {
		h.warn("Without a matching outcome, and so left out of the fit but not of their states: %s.",
			seats.Describe(keys))
	}
	if keys := h.Unmatched.Outcomes; len(keys) > 0 {
		h.warn("Outcomes without a matching district were left out: %s. "+
			"If those districts exist, their states are missing seats.", seats.Describe(keys))
	}
	if years := slices.Compact(t.bareYears); len(years) > 0 {
		h.warn("The districts of %s have no outcomes, and are left out of the fit.",
			words.List(years, ledger.ShownKeys))
	}
}

// alignCase lets a result whose label matches no district take the name of one
// that differs only in case, provided that this merges nothing.
func (h *History) alignCase() {
	lost := lists.Places(len(h.results), func(i int) bool { return h.seen[h.results[i].Key].File == nil })
	if lost == nil {
		return
	}
	fold := func(k seats.Key) seats.Key {
		k.Name = strings.ToUpper(k.Name)
		return k
	}
	districts, spellings := map[seats.Key][]seats.Key{}, map[seats.Key]int{}
	for key := range h.seen {
		districts[fold(key)] = append(districts[fold(key)], key)
	}
	for _, same := range lists.Group(h.results, func(r elections.Result) seats.Key { return r.Key }) {
		spellings[fold(same[0].Key)]++
	}
	for _, i := range lost {
		r := &h.results[i]
		if alike := districts[fold(r.Key)]; len(alike) == 1 && spellings[fold(r.Key)] == 1 {
			r.Key = alike[0]
			r.File.Log.Notice("some labels match the districts' only without regard to case, and are matched so")
		}
	}
}

// alignYears gives a table without years the other side's only year.
func (h *History) alignYears() error {
	years := map[int]bool{}
	var lacking *source.File
	note := func(year int, f *source.File) {
		if year != 0 {
			years[year] = true
		} else if lacking == nil {
			lacking = f
		}
	}
	for i := range h.Districts {
		if d := &h.Districts[i]; d.Year == 0 || !years[d.Year] {
			note(d.Year, h.seen[seats.KeyOf(d)].File)
		}
	}
	for _, r := range h.results {
		note(r.Key.Year, r.File)
	}
	known := slices.Sorted(maps.Keys(years))
	switch {
	case lacking == nil || len(known) == 0:
		return nil
	case len(known) > 1:
		return lacking.Log.Errorf("the table has no year, but the rest of the history covers %d years, from %d to %d: "+
			"add a year column, or give --year", len(known), known[0], known[len(known)-1])
	}
	h.setYear(known[0])
	return nil
}

func (h *History) setYear(year int) {
	for i := range h.Districts {
		d := &h.Districts[i]
		if d.Year != 0 {
			continue
		}
		old := seats.KeyOf(d)
		d.Year = year
		key := seats.KeyOf(d)
		if first, twice := h.seen[key]; twice {
			h.seen[old].Duplicate(old, first)
		}
		h.seen[key] = h.seen[old]
		delete(h.seen, old)
		if h.shared[old] {
			h.shared[key] = true
			delete(h.shared, old)
		}
	}
	for i := range h.results {
		h.results[i].Key.Year = year
	}
	seats.Sort(h.Districts)
}
