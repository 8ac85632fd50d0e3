// Package plans reads a plan: as a table of districts, as the district of each
// unit, or as polygons.
package plans

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/blocks"
	"github.com/seatbound/seatbound/ingest/internal/districts"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/geography"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// mostPlans is far more than anyone scores one by one. A larger set is an ensemble.
const mostPlans = 1000

// Known is what has been read before the plans.
type Known struct {
	Units []*units.State
	// Systems has the coordinate system of each state whose units have shapes.
	Systems geography.Systems
	// Contest is the one whose votes history used, or "".
	Contest string
	// Blocks has the blocks of the states' units, by postal code.
	Blocks map[string]*blocks.State
	// Cut is set if the units are only those that the first plan covers.
	Cut bool
}

func (k Known) blockStates() (states []*units.State) {
	for _, s := range k.Units {
		if b := k.Blocks[s.State]; b != nil {
			states = append(states, b.Fine)
		}
	}
	return states
}

// Read returns the plan in a file, or the several that --column plan tells apart.
func Read(ctx context.Context, f *source.File, known Known) ([]district.Plan, error) {
	names, err := f.Take(heading.Plan)
	if err != nil {
		return nil, err
	}
	if names == nil {
		plan, err := readOne(ctx, f, known)
		plan.Name = f.Stem()
		return []district.Plan{plan}, err
	}
	if !names.HasAtMost(mostPlans) {
		return nil, f.Log.Errorf("%q names more than %s plans: give such a set with --ensemble",
			names.Name(), words.Number(mostPlans))
	}
	var plans []district.Plan
	for _, rows := range lists.Group(lists.Sequence(f.Rows), names.Code) {
		if names.Missing(rows[0]) {
			f.Fail(rows[0], names, "the plan is blank")
			return nil, f.Log.Err()
		}
		plan, err := readOne(ctx, f.With(f.Subset(rows)), known)
		if err != nil {
			return nil, errors.Join(f.Log.Errorf("the plan %s cannot be read", names.Quote(rows[0])), err)
		}
		plan.Name = names.Text(rows[0])
		plans = append(plans, plan)
	}
	return plans, nil
}

// Identifiers returns the column in which a plan seems to name its units, or nil.
func Identifiers(f *source.File) *frame.Column {
	key, _ := unitid.Find(f.Silent())
	if labels := f.Peek(heading.District); key.Column == nil && labels != nil && len(f.Columns) == 2 {
		key, _ = twoColumns(f, nil, labels)
	}
	return key.Column
}

// form is how a file gives its plan: by its districts' own counts, as a layer of polygons,
// or else by each unit's key and label.
type form struct {
	hasCounts bool
	layer     *geography.Layer
	key       unitid.Key
	labels    *frame.Column
}

func readOne(ctx context.Context, f *source.File, known Known) (district.Plan, error) {
	given, err := findForm(ctx, f, known)
	switch {
	case err != nil:
		return district.Plan{}, err
	case given.layer != nil:
		return readPolygons(ctx, f, given.layer, known)
	case !given.hasCounts:
		return readAssignment(ctx, f, given, known)
	}
	plan, err := readTable(f, known.Contest)
	if err == nil {
		layOnUnits(ctx, f, &plan, known)
	}
	return plan, err
}

// findForm tells the kinds of plan apart. A table that gives each district several
// units assigns them, whatever else it holds. Failing that, its own counts come
// before its polygons.
func findForm(ctx context.Context, f *source.File, known Known) (form, error) {
	key, keyErr := unitid.Find(f)
	if key.Column == nil && keyErr == nil && len(known.Units) > 0 && known.Units[0].Keys.Column != nil {
		if theirs := f.Called(heading.Squash(known.Units[0].Keys.Column.Name())); theirs != nil {
			key = unitid.Single(theirs)
		}
	}
	labels, labelErr := f.Find(heading.District)
	groups := key.Column != nil && labels != nil && groupsRows(f, labels)
	if hasCounts(ctx, f, known) && (!groups || keyErr != nil || len(known.Units) == 0) {
		return form{hasCounts: true}, nil //nolint:nilerr // a table of districts needs no key for units
	}
	if !groups || len(known.Units) > 0 && f.Rows < known.Units[0].Count/2 {
		decoded, err := geography.Decode(ctx, f)
		layer, err := geography.Pair(f, decoded, err)
		if err == nil {
			return form{layer: layer}, nil
		}
		if !errors.Is(err, shape.ErrNoPolygons) && !groups {
			return form{}, err
		}
	}
	if err := errors.Join(keyErr, labelErr); err != nil {
		return form{}, err
	}
	if len(f.Columns) == 2 && (key.Column == nil || labels == nil) {
		key, labels = twoColumns(f, key.Column, labels)
	}
	switch {
	case len(known.Units) == 0 && (key.Column == nil || labels == nil || !groupsRows(f, labels)):
		return form{}, f.Lacks("Black voting-age population or its share", heading.BVAP, heading.Share)
	case len(known.Units) == 0:
		return form{}, f.Log.Errorf("this plan assigns units to districts, " +
			"so it needs their populations: give --units")
	case key.Column == nil:
		return form{}, f.Lacks("unit's identifier", heading.Geoid)
	case labels == nil:
		return form{}, f.Lacks("district", heading.District)
	}
	return form{key: key, labels: labels}, nil
}

// hasCounts reports whether a plan counts its own Black people. Polygons that
// count only those of all ages do not, if there are units to lay them on.
func hasCounts(ctx context.Context, f *source.File, known Known) bool {
	if !people.Present(f) {
		return false
	}
	if !slices.ContainsFunc(known.Units, known.canPlace) || people.HasAdults(f) {
		return true
	}
	decoded, err := geography.Decode(ctx, f)
	if _, err := geography.Pair(f, decoded, err); err != nil {
		return true
	}
	f.Log.Notice("its own columns do not count Black adults, so it is scored on the units")
	return false
}

// groupsRows reports whether a column's values, within each state, are mostly shared by several rows.
func groupsRows(f *source.File, c *frame.Column) bool {
	state := f.Peek(heading.State)
	if state == nil {
		return rule.Repeats(len(c.Values()), f.Rows)
	}
	pairs := map[[2]frame.Code]bool{}
	for row := range f.Rows {
		pairs[[2]frame.Code{c.Code(row), state.Code(row)}] = true
	}
	return rule.Repeats(len(pairs), f.Rows)
}

// twoColumns gives the roles that the headings leave open. The districts come
// second, unless only the first column repeats.
func twoColumns(f *source.File, unit, labels *frame.Column) (unitid.Key, *frame.Column) {
	first, second := f.Columns[0], f.Columns[1]
	unheaded := unit == nil && labels == nil
	if unit == second || labels == first ||
		unheaded && first.HasAtMost(3*f.Rows/4) && !second.HasAtMost(3*f.Rows/4) {
		return unitid.Single(second), first
	}
	return unitid.Single(first), second
}

func readTable(f *source.File, contest string) (district.Plan, error) {
	t, err := districts.Read(f, contest, nil)
	if err != nil {
		return district.Plan{}, err
	}
	if t.Unassigned > 0 {
		return district.Plan{}, f.Log.Errorf("the plan leaves %s voting-age people unassigned",
			words.Number(t.Unassigned))
	}
	latest := slices.MaxFunc(t.Entries, func(a, b districts.Entry) int { return a.Year - b.Year }).Year
	plan := district.Plan{Basis: t.Basis, Contest: t.Contest}
	for _, e := range t.Entries {
		switch {
		case e.Year != latest:
			f.Leave(e.Row, "an earlier year")
			f.Log.Notice("the plan is the districts of the latest year, %d", latest)
		case e.Members > 1:
			return plan, multiMember(f, e.Row, e.String(), e.Members)
		default:
			f.Use(e.Row)
			plan.Districts = append(plan.Districts, e.District)
		}
	}
	seats.NumberAtLarge(plan.Districts)
	seats.Sort(plan.Districts)
	return plan, nil
}

// checkSingleMember refuses a plan, with its districts in a column of labels, in which one elects several members.
func checkSingleMember(f *source.File, labels *frame.Column) error {
	members, _ := f.Take(heading.Members)
	if members == nil {
		return nil
	}
	numbers := source.Numbers(members, 0, true)
	for _, v := range members.Values() {
		if n := numbers.Value(v.Row); rule.IsMultiMember(n, seats.IsVague(f, members), len(labels.Values())) {
			return multiMember(f, v.Row, "district "+labels.Text(v.Row), int(n))
		}
	}
	return nil
}

func multiMember(f *source.File, row int, name string, members int) error {
	column := f.Peek(heading.Members)
	f.Fail(row, column, "%s elects %d members, but the curve is for single-member districts, so a multi-member plan "+
		"cannot be scored. If the column means something else, give %s",
		name, members, source.Flag("--column", heading.Note.Name, column.Name()))
	return f.Log.Err()
}

// layOnUnits gives a plan that has its own counts, and polygons too, its place on the units.
func layOnUnits(ctx context.Context, f *source.File, plan *district.Plan, known Known) {
	if len(known.Units) == 0 {
		return
	}
	quiet := f.Silent()
	decoded, err := geography.Decode(ctx, quiet)
	layer, err := geography.Pair(quiet, decoded, err)
	if err != nil {
		return
	}
	laid, err := readPolygons(ctx, quiet, layer, known)
	named := func(a, b district.District) bool { return a.State == b.State && a.Name == b.Name }
	if err != nil || !slices.EqualFunc(plan.Districts, laid.Districts, named) {
		f.Log.Notice("its polygons could not be laid on the units, so it is scored on its own counts alone")
		return
	}
	alike := func(a, b district.District) bool {
		return math.Abs(a.VAP-b.VAP) < 0.5 && math.Abs(a.Share-b.Share)*b.VAP < 0.5
	}
	same := slices.EqualFunc(plan.Districts, laid.Districts, alike)
	if same && plan.Districts[0].Votes == nil {
		plan.Districts, plan.Contest = laid.Districts, laid.Contest
	}
	plan.Assignments, plan.Split, plan.Finer = laid.Assignments, laid.Split, laid.Finer
	plan.FromUnits = same && laid.FromUnits
	for i := range plan.Finer {
		plan.Finer[i].ScoredOn = district.OnBlocks
	}
	moved := lists.Sum(plan.Finer, func(f district.Finer) float64 { return f.Moved })
	f.Log.Notice("it is scored on its own counts. For maps, cut edges and compactness it is laid on the units, which "+
		"moves about %s people", words.Number(math.Round(moved)))
}
