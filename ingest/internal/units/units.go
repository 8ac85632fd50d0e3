// Package units reads a file of blocks, precincts or counties.
package units

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// State is one state's units, and where in their file they are.
type State struct {
	district.Units
	unitid.Target
	// Water pairs each unit of open water with the unit of land that it goes with.
	Water [][2]int32

	sum rule.Sum // of all the units
	// given has the file from which the state took each kind of thing.
	given map[district.Kind]*source.File
}

// Targets returns the states as other files refer to them.
func Targets(states []*State) []unitid.Target {
	return lists.Map(states, func(s *State) unitid.Target { return s.Target })
}

// Sort puts states in the order of their postal codes.
func Sort(states []*State) {
	slices.SortFunc(states, func(a, b *State) int { return cmp.Compare(a.State, b.State) })
}

type reader struct {
	file   *source.File
	keys   *unitid.Keys
	people *people.Reader
	county *frame.Column // nil if the file has none
	// suspects are the rows whose labels are blank, or sound like totals'.
	// wholes are the rows whose identifiers show that they can be no units.
	wholes   []int
	suspects map[int]*suspect
}

// Read returns the file's units, by state. named asks for identifiers even if no
// column is headed as one. inPlan is the first plan's identifiers, or nil.
func Read(ctx context.Context, f *source.File, named bool, inPlan *frame.Column) ([]*State, error) {
	r := &reader{file: f}
	if err := r.findColumns(named, inPlan); err != nil {
		return nil, err
	}
	r.findSuspects()
	skip := r.isNoUnit
	if r.keys.AllBlocks() && len(r.suspects) == 0 {
		skip = nil
	}
	rows := r.keys.ByState(skip)
	r.placeStateless(&rows)

	var states []*State
	for fips, rows := range rows {
		if state, ok := usa.ByFIPS(fips); ok && len(rows) > 0 {
			s := &State{Target: unitid.Target{FIPS: fips, Keys: r.keys, Rows: rows}}
			s.State, s.Basis = state.Code, r.people.Basis
			states = append(states, s)
		}
	}
	if err := r.readStates(ctx, states); err != nil {
		return nil, err
	}
	Sort(states)
	states = r.leaveTotals(states)
	if err := r.checkLevels(states); err != nil {
		return nil, errors.Join(err, f.Log.Err())
	}
	if err := r.checkRepeats(states); err != nil {
		return nil, errors.Join(err, f.Log.Err())
	}
	r.people.Finish()
	for _, s := range states {
		r.finish(s)
	}
	if len(states) == 0 && f.Log.Faults() == 0 {
		return nil, f.Log.Errorf("no row is a unit")
	}
	if err := f.Log.Err(); err != nil {
		return nil, err
	}
	return states, r.placeInCounties(ctx, states)
}

func (r *reader) findColumns(named bool, inPlan *frame.Column) error {
	f := r.file
	key, err := unitid.Find(f)
	if err != nil {
		return err
	}
	key = key.UsedBy(f, inPlan)
	if key.Column == nil && named {
		key = unitid.Single(unitid.Improvise(f))
	}
	f.Record(heading.Geoid.Name, key.Column)
	state, err := f.Take(heading.State)
	if err != nil {
		return err
	}
	r.keys = unitid.New(f, key, state)
	if state == nil && !r.keys.Census && !isRounded(key.Column) {
		fallback, err := f.FallbackState()
		if err != nil {
			return err
		}
		r.keys.Fallback = fallback.FIPS
	}
	if r.people, err = people.Find(f); err != nil {
		return err
	}
	if r.people.VAP() == nil {
		return f.Lacks("voting-age population", heading.VAP)
	}
	// Counties are optional, so rival columns for them are no error unless they were named.
	if r.county, err = f.Find(heading.County); err != nil && f.IsGiven(heading.County) {
		return err
	}
	return nil
}

// isRounded reports whether a column has rounded identifiers, each of which will get its own error.
func isRounded(c *frame.Column) bool {
	if c == nil {
		return false
	}
	for _, cell := range c.Texts() {
		if label.IsRounded(cell.String()) {
			return true
		}
	}
	return false
}

// isNoUnit enters in the ledger, and reports, a row whose key shows that it cannot be a unit.
func (r *reader) isNoUnit(row int) bool {
	f, k := r.file, r.keys
	s := r.suspects[row]
	switch {
	case s != nil && (s.impossible || !r.people.HasNumbers(row) && s.name != ""):
		r.wholes = append(r.wholes, row)
		delete(r.suspects, row)
	case s != nil:
		s.state = k.State(row)
		h, _ := r.people.Read(row)
		s.counts = h.Counts
		return s.state == 0
	case k.Census && k.Geoid(row).IsWholeState():
		r.wholes = append(r.wholes, row)
	case k.Column != nil && !k.Column.Code(row).IsDigits() && label.IsRounded(k.Column.Text(row)):
		f.FailRounded(row, k.Column)
	default:
		return false
	}
	return true
}

// placeStateless deals with the rows that name no state. Among the GEOIDs of one
// state, an identifier of another kind, such as a split precinct's, is of that state too.
func (r *reader) placeStateless(rows *[unitid.States][]int32) {
	f, k := r.file, r.keys
	only := slices.IndexFunc(rows[1:], func(rows []int32) bool { return len(rows) > 0 }) + 1
	if only > 0 && slices.ContainsFunc(rows[only+1:], func(rows []int32) bool { return len(rows) > 0 }) {
		only = 0
	}
	for _, row := range rows[0] {
		switch row := int(row); {
		case k.StateColumn != nil:
			f.FailState(row, k.StateColumn)
		case only == 0 || k.Geoid(row).Numeric:
			f.Fail(row, k.Column, "%s is not a GEOID of any state", k.Column.Quote(row))
		default:
			state, _ := usa.ByFIPS(only)
			f.Log.Notice("identifiers that are not GEOIDs are taken to be in %s, as all the others are",
				state.Code)
			rows[only] = append(rows[only], int32(row))
		}
	}
	if len(rows[0]) > 0 {
		slices.Sort(rows[only])
	}
}

// readStates reads the counts of all the states at once if none can be at fault,
// and otherwise in turn, so that the faults come in order.
func (r *reader) readStates(ctx context.Context, states []*State) error {
	read := make([]bool, len(states))
	if r.people.IsPlain() {
		err := parallel.For(ctx, len(states), func(i int) error {
			s := states[i]
			s.List, s.Hispanic, read[i] = r.people.ReadPlain(s.Rows)
			s.addUp()
			return nil
		})
		if err != nil {
			return err
		}
	}
	for i, s := range states {
		if !read[i] {
			r.readCounts(s)
			s.addUp()
		}
	}
	return nil
}

func (r *reader) readCounts(s *State) {
	s.List = make([]district.Unit, len(s.Rows))
	s.Hispanic = make([]float64, len(s.Rows))
	everyHispanic := r.people.CountsHispanics()
	for i, row := range s.Rows {
		var h people.Headcount
		if suspect := r.suspects[int(row)]; suspect != nil { // which has been read already
			h.Counts = suspect.counts
		} else {
			h, _ = r.people.Read(int(row))
			everyHispanic = everyHispanic && h.HasHispanic
		}
		s.List[i] = district.Unit{Population: h.Population, VAP: h.VAP, BVAP: h.BVAP}
		s.Hispanic[i] = h.HVAP
	}
	if !everyHispanic {
		s.Hispanic = nil
	}
}

// Counts returns a unit's people.
func (s *State) Counts(unit int) rule.Counts {
	u := s.List[unit]
	c := rule.Counts{Population: u.Population, VAP: u.VAP, BVAP: u.BVAP}
	if s.Hispanic != nil {
		c.HVAP = s.Hispanic[unit]
	}
	return c
}

func (s *State) addUp() {
	s.sum = rule.Sum{}
	for unit := range s.List {
		s.sum.Add(s.Counts(unit))
	}
}

func (r *reader) checkRepeats(states []*State) error {
	f, k := r.file, r.keys
	if k.Column == nil {
		return r.checkUnnamed(states)
	}
	pairs := lists.FlatMap(states, func(s *State) [][2]int { return k.Repeats(s.Rows) })
	if err := f.ExplainRepeats(pairs, slices.Concat(k.Parts, r.people.Columns())...); err != nil {
		return err
	}
	for _, pair := range pairs {
		f.Fail(pair[1], k.Column, "%s is a duplicate of line %d", k.Column.Text(pair[1]), f.Line(pair[0]))
	}
	return nil
}

// finish adds up a state, and checks its totals.
func (r *reader) finish(s *State) {
	f := r.file
	sum := s.sum.Counts
	f.Log.Use(f.Weights(s.Rows))
	s.Count, s.Population, s.VAP, s.BVAP = len(s.List), sum.Population, sum.VAP, sum.BVAP
	if s.Hispanic != nil {
		s.HVAP = &sum.HVAP
	}
	switch {
	case f.Log.Faults() > 0:
	case s.VAP == 0:
		f.Log.Fail(0, "", "the units of %s have no voting-age population", s.State)
	case s.Population > 0 && s.VAP > s.Population:
		f.Log.Fail(0, "", "the voting-age population of %s, %s, exceeds its total population, %s: are the columns right?",
			s.State, words.Number(s.VAP), words.Number(s.Population))
	default:
		checkPeople(s, f.Log)
		checkDefinition(s, f)
	}
	f.Log.Units(district.Units{
		State: s.State, Count: s.Count, Basis: s.Basis,
		Population: s.Population, VAP: s.VAP, BVAP: s.BVAP, HVAP: s.HVAP,
	})
}
