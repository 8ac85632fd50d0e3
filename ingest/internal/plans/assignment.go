package plans

import (
	"context"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// mostLabels is far more districts than any chamber has.
const mostLabels = 10_000

// assignment is a plan that is given as the district of each unit.
type assignment struct {
	builder
	keys   *unitid.Keys
	column *frame.Column
	// A row's place among the labels is found by its code: small ones here, and the rest in the map.
	small  [2048]int32
	places map[frame.Code]int32

	// states are the units or their blocks. matches and placed are in their order, and foreign has the other rows.
	states   []*units.State
	onBlocks bool
	wasCut   bool
	matches  []unitid.Match
	placed   []placement
	foreign  [unitid.States][]int32

	unknown, twice unitid.Examples
	repeats        [][2]int
	matched        int
}

// link matches the rows to the units or, if they are blocks' and those are known, to the blocks.
func link(ctx context.Context, f *source.File, given form, known Known) (*assignment, error) {
	f.Record(heading.Geoid.Name, given.key.Column)
	state, err := f.Take(heading.State)
	if err != nil {
		return nil, err
	}
	a := &assignment{builder: builder{file: f}, keys: unitid.New(f, given.key, state), column: given.labels}
	a.wasCut = known.Cut
	a.states, a.onBlocks = known.Units, a.keys.Census && a.keys.Width == unitid.BlockWidth && known.Blocks != nil
	if a.onBlocks {
		a.states = known.blockStates()
	}
	f.Record(heading.District.Name, a.column)
	if given, ok := usa.Find(f.Request.State); ok && state == nil && !a.keys.Census && len(a.states) > 1 {
		a.keys.Fallback = given.FIPS
	}
	if err := a.readLabels(); err != nil {
		return nil, err
	}
	skip := a.isFaulty
	if a.keys.Column.AllDigits() && state == nil {
		skip = nil
	}
	if a.matches, a.foreign, err = unitid.Link(ctx, units.Targets(a.states), a.keys, skip); err != nil {
		return nil, err
	}
	a.placed = make([]placement, len(a.states))
	return a, parallel.For(ctx, len(a.states), func(i int) error {
		a.placed[i] = a.place(a.states[i], a.matches[i])
		return nil
	})
}

func readAssignment(ctx context.Context, f *source.File, given form, known Known) (district.Plan, error) {
	a, err := link(ctx, f, given, known)
	if err != nil {
		return district.Plan{}, err
	}
	if err := a.checkOnlyPlan(); err != nil {
		return district.Plan{}, err
	}
	for i, s := range a.states {
		m, p := a.matches[i], a.placed[i]
		a.account(m, p)
		unlabelled := 0
		if m.Hits > 0 && a.onBlocks {
			unlabelled = a.addBlocks(known.Blocks[s.State], p.labelOf)
		} else if m.Hits > 0 {
			unlabelled = a.addState(s, p.labelOf, p.sums)
		}
		f.Log.Use(-unlabelled)
		f.Log.Leave(ledger.Unassigned, 0, unlabelled)
	}
	a.leaveOtherStates()
	if err := a.explain(a.states[0]); err != nil {
		return district.Plan{}, err
	}
	return a.finish()
}

// readLabels lists the different labels, and refuses those that can be no district's.
func (a *assignment) readLabels() error {
	f, c := a.file, a.column
	values := c.Values()
	if len(values) > mostLabels {
		return f.Log.Errorf("%q is past the limit of %s different districts: is this the right column?",
			c.Name(), words.Number(mostLabels))
	}
	if err := checkSingleMember(f, c); err != nil {
		return err
	}
	a.checkLabels()

	a.places = map[frame.Code]int32{}
	for _, v := range values {
		text, place := c.Text(v.Row), int32(len(a.labels))
		if c.Missing(v.Row) || label.Parse(text).Name == label.Unassigned {
			place = district.Unassigned
		} else {
			a.labels = append(a.labels, text)
		}
		if code := c.Code(v.Row); code < frame.Code(len(a.small)) {
			a.small[code] = place
		} else {
			a.places[code] = place
		}
	}
	return nil
}

// checkLabels refuses a word or a #REF! among a state's numbered districts.
// Naming the column with --column vouches for its words.
func (a *assignment) checkLabels() {
	f, c := a.file, a.column
	name := source.DistrictNames(c)
	isWord := func(row int) bool { return !c.Missing(row) && !label.IsNumbered(name(row)) }
	if !slices.ContainsFunc(c.Values(), func(v frame.Value) bool { return isWord(v.Row) }) {
		return
	}
	var rows, numbered [unitid.States]int
	for row := range f.Rows {
		if !c.Missing(row) && name(row) != label.Unassigned {
			state := a.keys.State(row)
			rows[state]++
			numbered[state] += lists.OneIf(!isWord(row))
		}
	}
	vouched := f.IsGiven(heading.District)
	for _, v := range c.Values() {
		state := a.keys.State(v.Row)
		stray := !vouched && rule.IsStrayWord(rows[state], numbered[state], rows[state], numbered[state])
		if isWord(v.Row) && (stray || seats.IsBroken(name(v.Row))) {
			seats.FailLabel(f, v.Row, c)
		}
	}
}

func (a *assignment) labelOf(row int) int32 {
	code := a.column.Code(row)
	if code < frame.Code(len(a.small)) {
		return a.small[code]
	}
	return a.places[code]
}

// isFaulty enters in the ledger, and reports, a row whose key is of no use.
func (a *assignment) isFaulty(row int) bool {
	f, k := a.file, a.keys
	switch digits := k.Column.Code(row).IsDigits(); {
	case !digits && k.Column.Missing(row):
		f.Fail(row, k.Column, "the identifier is blank")
	case !digits && label.IsRounded(k.Column.Text(row)):
		f.FailRounded(row, k.Column)
	case k.StateColumn == nil || k.State(row) != 0:
		return false
	case label.SoundsLikeTotal(k.StateColumn.Text(row)):
		f.Leave(row, ledger.Total)
	default:
		f.FailState(row, k.StateColumn)
	}
	return true
}

// placement is what a plan's rows do with one state's units.
type placement struct {
	labelOf []int32         // by unit
	sums    []measure.Tally // by label
	// unknown and unassigned are rows, and repeats are a unit's first row with a later one.
	unknown, unassigned []int
	repeats             [][2]int
}

// place changes nothing, so that it can work on several states at once.
func (a *assignment) place(s *units.State, m unitid.Match) placement {
	p := placement{labelOf: slices.Repeat([]int32{district.Unassigned}, s.Count)}
	rowOf := make([]int32, s.Count) // plus one
	for i, unit := range m.Units {
		row := int(m.Rows[i])
		switch place := a.labelOf(row); {
		case unit < 0:
			p.unknown = append(p.unknown, row)
		case rowOf[unit] != 0:
			p.repeats = append(p.repeats, [2]int{int(rowOf[unit] - 1), row})
		case place == district.Unassigned:
			rowOf[unit], p.unassigned = int32(row+1), append(p.unassigned, row)
		default:
			p.labelOf[unit], rowOf[unit] = place, int32(row+1)
		}
	}
	p.sums = a.sum(s, p.labelOf)
	return p
}

// account enters one state's rows in the ledger.
func (a *assignment) account(m unitid.Match, p placement) {
	for _, row := range p.unknown {
		a.addUnknown(row)
	}
	for _, row := range p.unassigned {
		a.file.Leave(row, ledger.Unassigned)
	}
	for _, pair := range p.repeats {
		a.twice.AddRow(a.keys, pair[1])
	}
	a.repeats = append(a.repeats, p.repeats...)
	a.file.Log.Use(len(m.Rows) - len(p.unknown) - len(p.unassigned) - len(p.repeats))
	a.matched += m.Hits
}

func (a *assignment) addUnknown(row int) {
	switch {
	case a.labelOf(row) == district.Unassigned:
		a.file.Leave(row, ledger.Unassigned)
	case label.SoundsLikeTotal(a.keys.Column.Text(row)):
		a.file.Leave(row, ledger.Total)
	default:
		a.unknown.AddRow(a.keys, row)
	}
}

// leaveOtherStates lets a national plan serve a few states' units. Where most of
// the plan fits them, the rest is more likely a mistake, and stays unknown.
func (a *assignment) leaveOtherStates() {
	var codes []string
	rows := 0
	for fips, own := range a.foreign {
		if state, ok := usa.ByFIPS(fips); ok && len(own) > 0 {
			codes, rows = append(codes, state.Code), rows+len(own)
		}
	}
	unknown := a.foreign[:]
	if a.matched > 0 && rows > a.matched {
		unknown = unknown[:1] // the rows of no state
		a.file.Log.Leave("a state with no units", 0, rows)
		a.file.Log.Warn("it also covers %s, for which no units were given. Those rows are left out.",
			words.List(codes, ledger.ShownKeys))
	}
	for _, row := range slices.Concat(unknown...) {
		a.addUnknown(int(row))
	}
}

// explain records the rows that fit no unit, or returns the one cause of them all.
func (a *assignment) explain(first *units.State) error {
	f, theirs := a.file, first.Keys
	misfit := a.unknown.Count > a.matched && a.keys.Census && a.keys.Width != theirs.Width
	if misfit && a.keys.Width == unitid.BlockWidth {
		return f.Log.Errorf("this is a block plan, but the units are not blocks: give --blocks with %s, "+
			"or with a table of each block's unit", download(first))
	} else if misfit && theirs.Census {
		return f.Log.Errorf("this is a %s plan, but the units are at %s level: "+
			"give --units and --plan at the same level",
			unitid.Level(a.keys.Width), unitid.Level(theirs.Width))
	}
	if err := f.ExplainRepeats(a.repeats, append(slices.Clone(a.keys.Parts), a.column)...); err != nil {
		return err
	}
	if a.unknown.Count > 0 {
		where := theirs.File.Log.Name()
		if a.wasCut {
			where = "the part of " + where + " that the first plan covers"
		}
		f.Log.Fail(0, "", "the plan does not fit the units: it names %s, unknown in %s: %s",
			a.unknown.Units(), where, a.unknown)
	}
	if a.twice.Count > 0 {
		f.Log.Fail(0, "", "the plan assigns %s twice: %s", a.twice.Units(), a.twice)
	}
	return nil
}
