package ingest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	noDistrict = -1
	maxLabels  = 10_000 // far more districts than any chamber has
)

// assignment is a plan given as the district of each unit.
type assignment struct {
	sheet  *sheet
	keys   *unitKeys
	rows   [stateSlots]pile[unitRow]
	labels []string
	fits   func(label string) bool
	byText map[string]int32
	small  [1024]int32 // by number, the label's place plus one
}

// readAssignment returns nil and no error if the plan is a table of districts.
func (s *sheet) readAssignment() (*assignment, error) {
	unit, err1 := s.detect(unitNames)
	district, err2 := s.detect(districtNames)
	hasUnits := len(s.job.opts.Units) > 0
	assigns := hasUnits && err1 == nil && unit != absent && district != absent && s.repeats(district)
	if s.hasPeople() && !assigns {
		return nil, nil
	}
	if err := errors.Join(err1, err2); err != nil {
		return nil, err
	}
	if len(s.columns) == 2 && (unit == absent || district == absent) {
		if unit == 1 || district == 0 || unit == absent && district == absent && s.repeats(0) && !s.repeats(1) {
			unit, district = 1, 0
		} else {
			unit, district = 0, 1
		}
	}
	switch {
	case !hasUnits && (unit == absent || district == absent || !s.repeats(district)):
		return nil, s.lacks("Black voting-age population or its share", roleBVAP, roleShare)
	case !hasUnits:
		return nil, s.errorf("this plan assigns units to districts, so it needs their populations: give --units")
	case unit == absent:
		return nil, s.lacks("unit's identifier", roleGeoid)
	case district == absent:
		return nil, s.lacks("district", roleDistrict)
	}

	a := &assignment{sheet: s, byText: map[string]int32{}, fits: s.labelCheck(district)}
	var err error
	if a.keys, err = s.findUnitKeys(unit); err != nil {
		return nil, err
	}
	s.use(roleDistrict, district)
	return a, s.each(func(row []table.Cell) {
		switch id, fips, status := a.keys.read(row); status {
		case keyBlank:
			s.fail(unit, "the identifier is blank")
		case keyOK:
			r := unitRow{id, int32(s.line), a.label(row, district)}
			if a.rows[fips].add(r); r.district == noDistrict {
				s.leave(unassignedRow)
			}
		}
	})
}

func (a *assignment) label(row []table.Cell, column int) int32 {
	cell := &row[column]
	value, plain := cell.Plain()
	isSmall := plain && value >= 0 && value < float64(len(a.small)) && value == math.Trunc(value)
	if isSmall && a.small[int(value)] > 0 {
		return a.small[int(value)] - 1
	}
	place, known := a.byText[string(cell.Bytes())]
	if known {
		return place
	}
	_, label := parseDistrict(cell.String())
	switch place = int32(slices.Index(a.labels, label)); {
	case cell.Missing() || label == unassigned:
		place = noDistrict
	case !a.fits(label):
		a.sheet.failLabel(column, cell)
		return noDistrict
	case len(a.byText) >= maxLabels:
		a.sheet.fail(column, "%s is past the limit of %d different districts: is this the right column?", show(cell), maxLabels)
		return noDistrict
	case place < 0:
		place, a.labels = int32(len(a.labels)), append(a.labels, label)
	}
	if a.byText[cell.String()] = place; isSmall {
		a.small[int(value)] = place + 1
	}
	return place
}

// defect counts units that are wrong in one way, and keeps the first few.
type defect struct {
	count    int
	people   float64
	examples []unitRow
}

func (d *defect) add(row unitRow, people float64) {
	if d.count, d.people = d.count+1, d.people+people; len(d.examples) < 5 {
		d.examples = append(d.examples, row)
	}
}

func (d *defect) merge(other defect) {
	d.count, d.people, d.examples = d.count+other.count, d.people+other.people, append(d.examples, other.examples...)
}

func (d *defect) list(keys *unitKeys, lines bool) string {
	var examples []string
	for _, row := range d.examples[:min(len(d.examples), 5)] {
		if examples = append(examples, words.Clip(keys.text(row.id), 40)); lines {
			examples[len(examples)-1] += fmt.Sprintf(" (line %d)", row.line)
		}
	}
	if d.count > len(examples) {
		return "for example " + words.List(examples, 5)
	}
	return words.List(examples, 5)
}

// statePlan is an assignment summed within one state.
type statePlan struct {
	districts               []District
	unknown, twice, missing defect
	matched                 int
}

// join sums the units into districts, or refuses the plan.
func (a *assignment) join(units *unitSet) (Plan, error) {
	s := a.sheet
	var states []int
	for fips, u := range units {
		if u != nil {
			states = append(states, fips)
		}
	}
	source := units[states[0]].keys
	if source.column == absent {
		return Plan{}, source.sheet.lacks("units' identifiers, which the plan refers to", roleGeoid)
	}
	// With one state, a row that names none is of that one. So is any row, if the
	// identifiers only happen to look like GEOIDs.
	for fips := range a.rows {
		if len(states) == 1 && fips != states[0] && (fips == 0 || !source.census && a.keys.state == absent) {
			for _, row := range a.rows[fips].take() {
				a.rows[states[0]].add(row)
			}
		}
	}
	var parts [stateSlots]statePlan
	if err := parallel.For(s.job.ctx, stateSlots, func(fips int) error {
		if a.rows[fips].n > 0 {
			parts[fips] = a.sum(&a.rows[fips], units[fips])
		}
		return nil
	}); err != nil {
		return Plan{}, err
	}

	a.leaveOtherStates(&parts, units)

	plan, all := Plan{Name: s.stem(), FromUnits: true}, statePlan{}
	for fips, part := range parts {
		plan.Districts, all.matched = append(plan.Districts, part.districts...), all.matched+part.matched
		all.unknown.merge(part.unknown)
		all.twice.merge(part.twice)
		all.missing.merge(part.missing)
		if part.matched > 0 {
			plan.Basis, source = units[fips].Basis, units[fips].keys
		}
	}
	if all.unknown.count > all.matched && a.keys.census && source.census && a.keys.width != source.width {
		return Plan{}, s.errorf("this is a %s plan, but the units are at %s level: give --units and --plan at the same level",
			geography(a.keys.width), geography(source.width))
	}
	if d := all.unknown; d.count > 0 {
		s.failAt(0, absent, "the plan does not fit the units: it names %s, unknown in %s: %s", words.Count(d.count, "unit"), source.sheet.name(), d.list(a.keys, true))
	}
	if d := all.twice; d.count > 0 {
		s.failAt(0, absent, "the plan assigns %s twice: %s", words.Count(d.count, "unit"), d.list(a.keys, true))
	}
	if d := all.missing; d.count > 0 {
		s.failAt(0, absent, "the plan leaves %s people in %s unassigned: %s", words.Number(d.people), words.Count(d.count, "unit"), d.list(source, false))
	}
	if i := slices.IndexFunc(plan.Districts, func(d District) bool { return d.VAP == 0 }); i >= 0 && s.faults == 0 {
		s.failAt(0, absent, "district %s has no voting-age population, so its share is undefined", &plan.Districts[i])
	}
	if len(plan.Districts) == 0 && s.faults == 0 {
		s.failAt(0, absent, "the plan assigns no unit to a district")
	}
	renameAtLarge(plan.Districts)
	return plan, s.failure()
}

// leaveOtherStates lets a national plan serve a few states' units. Where most of
// the plan fits them, the rest is more likely a mistake, and stays unknown.
func (a *assignment) leaveOtherStates(parts *[stateSlots]statePlan, units *unitSet) {
	var matched, foreign int
	var others []usa.State
	for fips, part := range parts {
		if state, ok := usa.ByFIPS(fips); ok && units[fips] == nil && part.unknown.count > 0 {
			foreign, others = foreign+part.unknown.count, append(others, state)
		}
		matched += part.matched
	}
	if matched == 0 || foreign <= matched {
		return
	}
	var codes []string
	for _, state := range others {
		codes, parts[state.FIPS].unknown = append(codes, state.Code), defect{}
	}
	a.sheet.leaveAt("a state with no units", 0, foreign)
	a.sheet.warn("it also covers %s, for which no units were given. Those rows are left out.", words.List(codes, shownKeys))
}

// sum adds up one state. units is nil if the state has none.
func (a *assignment) sum(rows *pile[unitRow], units *stateUnits) statePlan {
	var p statePlan
	const unseen = noDistrict - 1
	var districtOf []int32
	if units != nil {
		districtOf = slices.Repeat([]int32{unseen}, units.Count)
	}
	for i, next := 0, 0; i < rows.n; i++ {
		row, unit := *rows.at(i), -1
		if units != nil {
			unit = units.find(row.id, next)
		}
		switch {
		case unit < 0 && row.district == noDistrict:
		case unit < 0:
			p.unknown.add(row, 0)
		case districtOf[unit] != unseen:
			p.twice.add(row, 0)
		default:
			districtOf[unit], next, p.matched = row.district, unit+1, p.matched+1
		}
	}
	if p.matched == 0 {
		return p
	}
	units.index = nil

	sums, used := make([]headcount, len(a.labels)), make([]bool, len(a.labels))
	for i, district := range districtOf {
		if district >= 0 {
			h, u := &sums[district], units.List[i]
			h.population, h.vap, h.bvap, used[district] = h.population+u.Population, h.vap+u.VAP, h.bvap+u.BVAP, true
			if h.hasHispanic = units.HVAP != nil; h.hasHispanic {
				h.hvap += *units.hispanic.at(i)
			}
		}
	}
	zero, seats := slices.Index(a.labels, atLarge), 0
	for _, u := range used {
		seats += oneIf(u)
	}
	if zero >= 0 && used[zero] && meansUnassigned(sums[zero].vap, units.VAP, float64(seats)) {
		used[zero] = false
	}
	for i, district := range districtOf {
		if u := units.List[i]; (district < 0 || !used[district]) && u.Population+u.VAP > 0 {
			p.missing.add(*units.rows.at(i), max(u.Population, u.VAP))
		}
	}
	for district, h := range sums {
		if used[district] {
			h.share, h.hispanicShare = h.bvap/h.vap, h.hvap/h.vap
			p.districts = append(p.districts, h.district(seat{0, units.State, a.labels[district]}))
		}
	}
	return p
}
