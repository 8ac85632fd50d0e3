package ensembles

import (
	"strconv"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/plans"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	// mostLabels is more districts than any chamber has.
	mostLabels = 500
	// mostDeviation is how far from equal a simulated district may be without a warning.
	mostDeviation = 0.1
	// mostCutOff is the share of people who may be cut off from their districts, if the units' order is to be believed.
	mostCutOff = 0.05
)

// summer adds units into the districts of maps that are given as assignments.
type summer struct {
	*reader
	state *units.State
	// inOrder is set if the file names no units, and so has them in the order of their own file.
	inOrder bool

	spelt  map[string]string // the district that each text names
	labels lists.Numbering[string]
	small  [2 * mostLabels]int32 // by code, a label's place plus one
	// open has the simulated maps that are not yet passed on, and others the maps that have names.
	open, others []*drawnMap
	deviation    float64 // the greatest so far
}

// drawnMap is a map as far as it has been read.
type drawnMap struct {
	name string
	line int
	sums []measure.Tally // by label
	seen []uint64        // a bit for each unit
	// labels has each unit's district, for the first map and those with names. A map with a name has no sums.
	labels []string
	named  bool
}

func (s *summer) newMap(f *source.File, name string, line int, named bool) *drawnMap {
	m := &drawnMap{name: name, line: line, named: named, seen: make([]uint64, s.state.Count/64+1)}
	if named || len(s.open)+len(s.plans) == 0 {
		m.labels = make([]string, s.state.Count)
	}
	switch {
	case !named:
		s.open = append(s.open, m)
	case len(s.others) < mostNamed:
		s.others = append(s.others, m)
	case len(s.others) == mostNamed:
		f.Log.Fail(line, "", "more than %d maps have names instead of numbers, such as %q", mostNamed, name)
	}
	return m
}

// use takes the units of one state for all the maps.
func (s *summer) use(state *units.State) {
	s.state, s.State, s.Basis, s.Contest, s.FromUnits = state, state.State, state.Basis, state.Contest, true
}

// useOrder takes the state of a file that names no units.
func (s *summer) useOrder(f *source.File) error {
	s.inOrder = true
	if len(s.units) == 1 {
		s.use(s.units[0])
		return nil
	}
	if err := s.checkStates(f); err != nil {
		return err
	}
	state := lists.First(s.units, func(u *units.State) bool { return u.State == s.State })
	if state == nil {
		return f.Log.Errorf("the maps are of %s, which has no units: give them with --units", s.State)
	}
	s.use(state)
	return nil
}

// assign reads a unit's district from a row of a column. The unit may be −1, for none.
func (s *summer) assign(f *source.File, m *drawnMap, unit int32, c *frame.Column, row int) {
	if unit >= 0 && !s.assignSmall(m, unit, c.Code(row)) {
		s.assignCell(f, m, unit, c.Cell(row), row)
	}
}

// assignSmall is the quick way, for a small number that has been met before. It reports whether it served.
func (s *summer) assignSmall(m *drawnMap, unit int32, code frame.Code) bool {
	if code >= frame.Code(len(s.small)) || s.small[code] == 0 || m.labels != nil || m.has(unit) {
		return false
	}
	m.add(s.state, unit, int(s.small[code]-1))
	return true
}

func (s *summer) assignCell(f *source.File, m *drawnMap, unit int32, cell *table.Cell, row int) {
	name, known := s.spelt[string(cell.Bytes())]
	if !known {
		name = districtIn(cell)
		s.spelt[cell.String()] = name
	}
	if m.labels != nil {
		m.labels[unit] = name
	}
	switch {
	case m.has(unit):
		f.Fail(row, nil, "the map %q assigns the unit %q twice", m.name, s.state.Name(int(unit)))
	case m.named || name == "" && units.People(s.state.List[unit]) == 0:
		m.see(unit)
	case name == "":
		f.Fail(row, nil, "the map %q has %q for the unit %q, which has people and needs a district",
			m.name, words.Clip(cell.String(), 40), s.state.Name(int(unit)))
		m.see(unit)
	case len(s.labels.Keys) > mostLabels:
		s.err = f.Log.Errorf("the maps have more than %d different districts: are these assignments?", mostLabels)
	default:
		place := s.labels.Number(name)
		if code, digits := frame.DigitsCode(cell.Bytes()); digits && code < frame.Code(len(s.small)) {
			s.small[code] = int32(place + 1)
		}
		m.add(s.state, unit, place)
	}
}

// districtIn returns one name for 1, 01, 1.0 and 1e0, and "" for a cell that names no district.
func districtIn(cell *table.Cell) string {
	if value, _, isNumber := cell.Number('.'); isNumber {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	if name := label.Parse(cell.String()).Name; !cell.Missing() && name != label.Unassigned && !seats.IsBroken(name) {
		return name
	}
	return ""
}

func (m *drawnMap) see(unit int32)      { m.seen[unit/64] |= 1 << (unit % 64) }
func (m *drawnMap) has(unit int32) bool { return m.seen[unit/64]>>(unit%64)&1 == 1 }

func (m *drawnMap) add(state *units.State, unit int32, place int) {
	if place >= len(m.sums) {
		m.sums = append(m.sums, make([]measure.Tally, place+1-len(m.sums))...)
	}
	m.see(unit)
	m.sums[place].Add(&state.Units, int(unit))
}

// passOn emits the open maps, each of which must be whole. A label for nobody, such as one for water, is no district.
func (s *summer) passOn(f *source.File) {
	for _, m := range s.open {
		missing := s.state.Where(func(unit int) bool {
			return !m.has(int32(unit)) && units.People(s.state.List[unit]) > 0
		})
		if missing.Count > 0 {
			f.Log.Fail(m.line, "", "the map %q leaves the people of %s unassigned: %s", m.name, missing.Units(), missing)
		} else if s.inOrder && m.labels != nil {
			s.checkOrder(f, m)
		}
		s.plans = append(s.plans, simulated{line: m.line, name: m.name})
		var districts []district.District
		for _, t := range lists.Filter(m.sums, func(t measure.Tally) bool { return t.Population+t.VAP > 0 }) {
			if t.VAP == 0 {
				f.Log.Fail(m.line, "", "the map %q has a district with no voting-age population", m.name)
			}
			districts = append(districts, t.District(&s.state.Units, ""))
			s.add(len(s.plans)-1, districts[len(districts)-1])
		}
		if _, greatest := measure.Deviations(districts); greatest != nil {
			s.deviation = max(s.deviation, *greatest)
		}
	}
	s.open = s.open[:0]
}

// checkOrder tests the units' order by the first map, whose districts fall apart under any other.
func (s *summer) checkOrder(f *source.File, m *drawnMap) {
	const fact = "it names no units, so they are taken in the order of their own file"
	const advice = "Give the maps the units' identifiers."
	if s.state.Graph == nil {
		f.Log.Advise(fact+". Without their neighbours, that cannot be checked.", advice)
		return
	}
	_, assignment := numbered(m.labels)
	cutOff, all, met := 0.0, 0.0, map[int32]bool{}
	for _, piece := range measure.Pieces(&s.state.Units, assignment) {
		people := lists.Sum(piece.Units, func(unit int32) float64 { return units.People(s.state.List[unit]) })
		if met[piece.District] {
			cutOff += people
		}
		all, met[piece.District] = all+people, true
	}
	const apart = ", and %s of the people in the first map are then cut off from their districts."
	switch share := cutOff / all; {
	case share > mostCutOff:
		f.Log.Fail(m.line, "", fact+apart+" "+advice, words.Percent(share))
	case share > 0:
		f.Log.Warn(fact+apart, words.Percent(share))
	default:
		f.Log.Notice(fact + ", in which the first map is contiguous")
	}
}

// numbered returns a map's different labels, and each unit's place among them.
func numbered(labels []string) (names []string, places []int32) {
	var all lists.Numbering[string]
	places = lists.Map(labels, func(name string) int32 {
		if name == "" {
			return district.Unassigned
		}
		return int32(all.Number(name))
	})
	return all.Keys, places
}

// close passes on the last maps. Of those with names, any that have as many districts are plans.
func (s *summer) close(f *source.File) error {
	s.passOn(f)
	if f.Log.Faults() > 0 || len(s.plans) == 0 {
		return f.Log.Err()
	}
	for _, m := range s.others {
		names, places := numbered(m.labels)
		if len(names) != s.plans[0].districts {
			f.Log.Notice("not taken for a map, since it has another number of districts: %q", m.name)
			continue
		}
		plan, err := plans.OfLabels(f, s.state, names, places)
		if err != nil {
			return err
		}
		plan.Name = m.name
		s.named = append(s.named, plan)
	}
	if s.deviation > mostDeviation {
		f.Log.Warn("its maps have districts as much as %s off the ideal population. Check that they are of these units.",
			words.Percent(s.deviation))
	}
	return nil
}
