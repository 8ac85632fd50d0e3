package plans

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/blocks"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/geography"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
)

// reallySplit is the part of a unit's area in other districts above which it
// counts as split. Less is the slivers that borders drawn apart always leave.
const reallySplit = 0.01

// overlay is a plan that is given as polygons.
type overlay struct {
	builder
	known   Known
	layer   *geography.Layer
	column  *frame.Column
	stateOf func(row int) string // "" if the file does not say
	taken   []bool               // by row
}

func newOverlay(f *source.File, layer *geography.Layer, known Known) (*overlay, error) {
	if !slices.ContainsFunc(known.Units, known.canPlace) {
		return nil, f.Log.Errorf("this plan is polygons with no Black voting-age population of its own, " +
			"so it needs units with shapes: give --units, and --shapes if that file has no polygons")
	}
	o := &overlay{builder: builder{file: f}, known: known, layer: layer, taken: make([]bool, f.Rows)}
	if err := o.findColumns(); err != nil {
		return nil, err
	}
	return o, o.checkRows()
}

func (k Known) canPlace(s *units.State) bool { return s.Shapes != nil || k.Blocks[s.State].HasPoints() }

// readPolygons puts each unit in the district that holds most of it.
func readPolygons(
	ctx context.Context, f *source.File, layer *geography.Layer, known Known,
) (district.Plan, error) {
	o, err := newOverlay(f, layer, known)
	if err != nil {
		return district.Plan{}, err
	}
	o.plan.Split = &district.Split{}
	for _, s := range lists.Filter(known.Units, known.canPlace) {
		if err := o.addOverlay(ctx, s, len(known.Units) == 1); err != nil {
			return district.Plan{}, err
		}
	}
	if len(o.plan.Districts) == 0 {
		return district.Plan{}, f.Log.Errorf("the plan's polygons cover none of the units")
	}
	o.account()
	return o.finish()
}

func (o *overlay) findColumns() (err error) {
	f := o.file
	if o.column, err = f.Find(heading.District); err != nil {
		return err
	}
	if o.column == nil {
		o.column = f.Called("ward", "namelsad", "name", "id", "label")
	}
	if o.column == nil || o.column.HasAtMost(1) && o.column.Missing(0) {
		f.Log.Notice("no column names the districts, so they are numbered in the file's order")
		o.column = frame.Derive("#", f.Rows, func(row int) string { return strconv.Itoa(row + 1) })
	} else {
		f.Record(heading.District.Name, o.column)
	}
	state, err := f.Take(heading.State)
	switch geoid := f.Peek(heading.Geoid); {
	case state != nil:
		o.stateOf = source.StateCodes(state)
	case geoid != nil:
		o.stateOf = func(row int) string {
			id, _ := label.BareGeoid(geoid.Text(row))
			code, _ := label.SplitGeoid(id)
			return code
		}
	default:
		o.stateOf = func(int) string { return "" }
	}
	return err
}

// checkRows refuses several plans in one file, several members in one district, and a district with no ground.
func (o *overlay) checkRows() error {
	f := o.file
	type seat struct{ state, label string }
	rows, hasGround := lists.Sequence(f.Rows), map[seat]bool{}
	for row := range rows {
		if len(o.layer.Of(row)) > 0 {
			hasGround[seat{o.stateOf(row), o.column.Text(row)}] = true
		}
	}
	if err := source.CheckOnePlan(f, rows, o.stateOf); err != nil {
		return err
	}
	for row := range rows {
		isSeat := o.namesDistrict(row) && !o.isZero(row) && !o.layer.IsPoint(row)
		if isSeat && !hasGround[seat{o.stateOf(row), o.column.Text(row)}] {
			f.Fail(row, nil, "district %s has no polygon, so the plan would lose a seat", o.column.Quote(row))
		}
	}
	return cmp.Or(f.Log.Err(), checkSingleMember(f, o.column))
}

// isZero reports whether a row is of district 0. If that has no units, it means unassigned.
func (o *overlay) isZero(row int) bool { return label.Parse(o.column.Text(row)).Name == label.AtLarge }

func (o *overlay) namesDistrict(row int) bool {
	return !o.column.Missing(row) && label.Parse(o.column.Text(row)).Name != label.Unassigned
}

// districtsIn returns the polygons that may lie in a state, joined by their labels, and the rows of each.
func (o *overlay) districtsIn(state string) (shapes []district.Shape, rows [][]int) {
	rows = lists.Group(lists.Places(o.file.Rows, func(row int) bool {
		elsewhere := o.stateOf(row) != "" && o.stateOf(row) != state
		return len(o.layer.Of(row)) > 0 && !elsewhere && o.namesDistrict(row)
	}), o.column.Text)
	o.labels = lists.Map(rows, func(rows []int) string { return o.column.Text(rows[0]) })
	return lists.Map(rows, func(rows []int) district.Shape { return lists.FlatMap(rows, o.layer.Of) }), rows
}

// align brings the polygons into a state's coordinates, and reports whether its blocks can be placed in them.
func (o *overlay) align(s *units.State) (onBlocks bool, err error) {
	coordinates := geography.InDegrees
	if s.Shapes != nil {
		coordinates = o.known.Systems[s.State]
	}
	return o.known.Blocks[s.State].HasPoints() && coordinates.Used.Degrees, o.layer.Overlay(coordinates)
}

// addOverlay places one state's units. only is set if no other state has units.
func (o *overlay) addOverlay(ctx context.Context, s *units.State, only bool) error {
	f := o.file
	onBlocks, err := o.align(s)
	if err != nil {
		return err
	}
	shapes, rows := o.districtsIn(s.State)
	if len(shapes) == 0 {
		return nil
	}
	labelOf, finer, err := o.placeUnits(ctx, s, shapes)
	if err != nil {
		return err
	}
	fine := o.known.Blocks[s.State]
	if onBlocks {
		labelOf = o.placeBlocks(fine, shapes, labelOf)
	}
	filled := unitid.Found(labelOf, len(shapes))
	if !slices.Contains(filled, true) {
		return nil
	}
	for place, rows := range rows {
		for _, row := range rows {
			o.taken[row] = o.taken[row] || filled[place]
		}
		if row := rows[0]; !filled[place] && !o.isZero(row) && (only || o.stateOf(row) != "") {
			f.Fail(row, nil, "district %s holds the most of no unit, so the plan would lose a seat: use smaller units, "+
				"or keep one state's districts with --where", o.column.Quote(row))
		}
	}
	if onBlocks {
		o.addBlocks(fine, labelOf)
	} else {
		o.addState(s, labelOf, o.sum(s, labelOf))
		o.addFiner(s, finer, "most of its area")
	}
	split := o.plan.FinerIn(s.State).Split
	o.plan.Split.Units += split.Units
	o.plan.Split.Population += split.Population
	return nil
}

// placeUnits gives each unit the place of the shape that holds most of it, and estimates whom that moves.
func (o *overlay) placeUnits(
	ctx context.Context, s *units.State, shapes []district.Shape,
) (labelOf []int32, finer district.Finer, err error) {
	labelOf = slices.Repeat([]int32{district.Unassigned}, s.Count)
	finer = district.Finer{State: s.State, ScoredOn: district.OnUnits}
	if s.Shapes == nil {
		return labelOf, finer, nil
	}
	placements, err := geometry.Assign(ctx, s.Shapes.List, shapes, s.Shapes.Degrees)
	for unit, p := range placements {
		if p.District < 0 {
			continue
		}
		labelOf[unit] = int32(p.District)
		if people := units.People(s.List[unit]); p.Elsewhere > reallySplit {
			finer.Split.Units++
			finer.Split.Population += people
			finer.Moved += people * p.Elsewhere / areaCovered(p)
		}
	}
	o.checkCover(s, placements)
	return labelOf, finer, err
}

// areaCovered is the share of a unit that lies in districts. It passes 1 if they overlap.
func areaCovered(p geometry.Placement) float64 { return 1 - p.Outside + p.Elsewhere }

// placeBlocks gives each block the place of the shape that holds its point. A block
// that is in none, as the middle of one on a shore may be, goes with its unit.
func (o *overlay) placeBlocks(s *blocks.State, shapes []district.Shape, ofUnit []int32) []int32 {
	places := geometry.Locate(s.Points(), shapes)
	return lists.Times(len(places), func(block int) int32 {
		if places[block] < 0 {
			return ofUnit[s.UnitOf(block)]
		}
		return int32(places[block])
	})
}

// checkCover speaks of the units with people that the districts cover twice, or hardly at all.
func (o *overlay) checkCover(s *units.State, placements []geometry.Placement) {
	var doubled, bare unitid.Examples
	for unit, p := range placements {
		switch covered := areaCovered(p); {
		case p.District < 0 || s.List[unit].VAP == 0:
		case math.Round(covered) > 1:
			doubled.AddUnit(s.Target, unit)
		case math.Round(covered) < 1:
			bare.AddUnit(s.Target, unit)
		}
	}
	if doubled.Count > 0 {
		o.file.Log.Fail(0, "", "its districts overlap on most of %s (%s): if it holds several plans, "+
			"tell them apart with --column plan=HEADER", doubled.Units(), doubled)
	}
	if bare.Count > 0 {
		o.file.Log.Warn("most of the area of %s with people is in no district (%s). That may be water; "+
			"each went to the district that holds most of the rest.", bare.Units(), bare)
	}
}

func (o *overlay) account() {
	f := o.file
	for row, taken := range o.taken {
		switch {
		case taken:
			f.Use(row)
		case len(o.layer.Of(row)) == 0:
			f.Leave(row, "no polygon")
		case o.stateOf(row) != "" && o.plan.Assignment(o.stateOf(row)) == nil:
			f.Leave(row, "a state with no units")
		default:
			f.Leave(row, ledger.Unassigned)
		}
	}
}
