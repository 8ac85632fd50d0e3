package ingest

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
)

// seatReader finds the year, state and district of each row.
type seatReader struct {
	sheet                        *sheet
	year, state, district, geoid int // columns, or absent
	districtIsGeoid              bool
	fits                         func(label string) bool
	lettered                     map[string]bool // states that number none of their districts
	geoidWidth                   int
	fallback                     seat // for what the rows do not say
}

// keyStatus is what a row's key turned out to be.
type keyStatus int

const (
	keyOK         keyStatus = iota
	keyDealtWith            // left out, or recorded as an error
	keyBlank                // no district: a total, or a mistake
	keyUnassigned           // not yet counted as left out
)

func (s *sheet) findSeats() (*seatReader, error) {
	r := &seatReader{sheet: s}
	var errs [4]error
	r.year, errs[0] = s.find(yearNames)
	r.state, errs[1] = s.find(stateNames)
	r.district, errs[2] = s.detect(districtNames)
	r.geoid, errs[3] = s.detect(geoidNames)
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	if given, _ := s.override(roleGeoid); given != absent {
		if named, _ := s.override(roleDistrict); named == absent {
			r.district = absent
		}
	}
	if r.district == absent && r.geoid == absent {
		votes, _ := s.detect(votesNames) // in returns, an id is the row's
		if r.district, _ = s.detect(rowIDNames); r.district == absent || votes != absent && s.input.Kind == ElectionsFile {
			r.district = s.columnOfDistrictNames()
		}
		if r.district == absent {
			return nil, s.lacks("district", roleDistrict, roleGeoid)
		}
	}
	s.use(roleDistrict, r.district)
	if r.district != absent {
		r.districtIsGeoid = r.holdsGeoids(r.district)
		if r.state != absent || r.districtIsGeoid {
			r.geoid = absent
		}
	}
	if s.use(roleGeoid, r.geoid); r.geoid != absent {
		r.geoidWidth = r.widthOf(r.geoid)
	} else if r.districtIsGeoid {
		r.geoidWidth = r.widthOf(r.district)
	}
	r.fits, r.lettered = s.labelCheck(r.main()), r.findLettered()
	if r.state == absent && r.geoidWidth == 0 {
		if err := r.findState(); err != nil {
			return nil, err
		}
	}
	if r.year == absent {
		r.findYear()
	}
	return r, nil
}

func namesAState(cell *table.Cell) bool {
	state, _ := parseDistrict(cell.String())
	return state != ""
}

// columnOfDistrictNames finds a column of values such as AL-07, whatever its heading.
func (s *sheet) columnOfDistrictNames() int {
	for i := range s.columns {
		if s.all(i, namesAState) {
			return i
		}
	}
	return absent
}

// findState falls back on the hint unless the districts name their states. SD
// may stand for Senate District, so it does not outweigh a hint.
func (r *seatReader) findState() (err error) {
	hint, _ := r.sheet.stateHint()
	if !r.sheet.most(r.district, namesAState) || hint != "" && r.sheet.all(r.district, isSenateDistrict) {
		r.fallback.state, err = r.sheet.fallbackState()
	}
	return err
}

func isSenateDistrict(cell *table.Cell) bool {
	return strings.HasPrefix(strings.ToUpper(cell.String()), "SD")
}

// bareGeoid strips what spreadsheets and the Census Bureau add to an identifier.
func bareGeoid(text string) (id string, prefixed bool) {
	text = strings.TrimSuffix(strings.TrimPrefix(text, "'"), ".0")
	if len(text) < 7 || !strings.ContainsAny(text[5:min(len(text), 9)], "Uu") {
		return text, false
	}
	prefix := geoidPrefix.FindString(text)
	return text[len(prefix):], prefix != ""
}

// holdsGeoids tells 0107, Alabama's 7th, from a district that is numbered 107.
func (r *seatReader) holdsGeoids(column int) bool {
	width, rows, fits := r.widthOf(column), 0, 0
	for _, row := range r.sheet.sample {
		text := row[column].String()
		if !isDigits(text) {
			continue
		}
		state, _ := splitGeoid(padGeoid(text, width))
		known := r.expectedState(row)
		if rows++; state != "" && (known == "" || known == state) {
			fits++
		}
	}
	return fits > 0 && 10*fits >= 9*rows
}

// widthOf is 4 for congressional GEOIDs and 5 for those of a state chamber.
// Alabama's 01007 without its zero looks like Delaware's 1007, so a column of
// four digits is taken for five where only that makes sense of it.
func (r *seatReader) widthOf(column int) int {
	width, asFour, asFive := 4, 0, 0
	for _, row := range r.sheet.sample {
		id, _ := bareGeoid(row[column].String())
		if len(id) == 5 && isDigits(id[:2]) {
			width = 5
		}
		known := r.expectedState(row)
		plausible := func(state, label string) int {
			// Only these small states' codes can be mistaken so.
			most, small := map[string]int{"DE": 1, "VT": 1, "KS": 9, "OK": 9, "AS": -1}[state]
			number, _ := strconv.Atoi(label)
			return oneIf(state != "" && (state == known || known == "" && (!small || number <= most)))
		}
		asFour += plausible(splitGeoid(padGeoid(id, 4)))
		asFive += plausible(splitGeoid(padGeoid(id, 5)))
	}
	if asFive > asFour {
		return 5
	}
	return width
}

// expectedState is the row's state by its own column or the hint, or "".
func (r *seatReader) expectedState(row []table.Cell) string {
	if r.state == absent {
		hint, _ := r.sheet.stateHint()
		return hint
	}
	state, _ := usa.Find(row[r.state].String())
	return state.Code
}

func padGeoid(id string, width int) string {
	if len(id) == width-1 && id[0] != '0' {
		return "0" + id
	}
	return id
}

// read returns the row's key. It leaves out totals and delegates itself.
func (r *seatReader) read(row []table.Cell) (seat, keyStatus) {
	s, key := r.sheet, r.fallback
	for _, column := range [...]int{r.state, r.district, r.geoid, r.year} {
		if column == absent {
			continue
		}
		if text := row[column].String(); isTotal(text) {
			s.leave(totalRow)
			return key, keyDealtWith
		} else if isRounded(text) {
			s.failScientific(column, &row[column])
			return key, keyDealtWith
		}
	}
	main := r.main()
	if row[main].Missing() {
		if isTotal(row[0].String()) {
			s.leave(totalRow)
			return key, keyDealtWith
		}
		key.state = r.expectedState(row)
		return key, keyBlank
	}

	faults := s.faults
	key.state, key.district = r.place(row, main)
	if r.year != absent {
		key.year = s.readYear(row, r.year)
	}
	switch {
	case s.faults > faults || r.fits(key.district) || r.lettered[key.state] || geoidPrefix.Match(row[main].Bytes()):
	case namesTheWhole(&row[main]):
		return key, keyBlank
	case planStatistic.Match(row[main].Bytes()):
		s.leave(totalRow)
		return key, keyDealtWith
	default:
		s.failLabel(main, &row[main])
	}
	if s.faults > faults {
		return key, keyDealtWith
	}
	if key.district == unassigned {
		return key, keyUnassigned
	}
	if state, _ := usa.Find(key.state); !state.Voting() && r.fallback.state == "" {
		s.leave(delegateRow)
		return key, keyDealtWith
	}
	return key, keyOK
}

// readState returns the zero State, and records the fault, if the cell names none.
func (s *sheet) readState(row []table.Cell, column int) usa.State {
	state, ok := usa.Find(row[column].String())
	if !ok {
		s.fail(column, "%s is not a state's name, postal code or FIPS code", show(&row[column]))
	}
	return state
}

func (s *sheet) failScientific(column int, cell *table.Cell) {
	s.fail(column, "%s is an identifier that a spreadsheet has rounded: export the column again as text", show(cell))
}

// place returns the row's state and district, and records any fault in them.
func (r *seatReader) place(row []table.Cell, main int) (state, label string) {
	s, text := r.sheet, strings.TrimPrefix(row[main].String(), "'")
	state, label = parseDistrict(text)
	for _, column := range [...]int{r.geoid, r.district} {
		if column == absent || column == r.district && !r.districtIsGeoid || state != "" || label == unassigned {
			continue
		}
		id, _ := bareGeoid(row[column].String())
		var fromGeoid string
		if state, fromGeoid = splitGeoid(padGeoid(id, r.geoidWidth)); state == "" {
			s.fail(column, "%s is not the GEOID of a district (a file of blocks, precincts or counties is --units)", show(&row[column]))
			return "", ""
		} else if column == main {
			label = fromGeoid
		}
	}

	stated := r.fallback.state
	if r.state != absent {
		if stated = s.readState(row, r.state).Code; stated == "" {
			return "", ""
		}
	}
	switch {
	case state == "" && stated == "" && label != unassigned:
		s.fail(main, "%s names no state", show(&row[main]))
	case state == "" || stated == "" || state == stated:
	case isSenateDistrict(&row[main]):
	case len(text) > 4 && strings.EqualFold(text[:4], usa.Name(state)[:4]): // named for a county, as in Vermont
		label = strings.ToUpper(text)
	default:
		s.fail(main, "%s is in %s, but the row's state is %s", show(&row[main]), state, stated)
	}
	return cmp.Or(stated, state), label
}

// main is the column that gives the district.
func (r *seatReader) main() int {
	if r.district == absent {
		return r.geoid
	}
	return r.district
}

// failBlank records a row without a district.
func (r *seatReader) failBlank(line int) {
	r.sheet.failAt(line, r.main(), "the row names no district")
}

// seated returns the key of a row that needs no further look.
func (r *seatReader) seated(row []table.Cell) (seat, bool) {
	key, status := r.read(row)
	switch status {
	case keyBlank:
		r.failBlank(r.sheet.line)
	case keyUnassigned:
		r.sheet.leave(unassignedRow)
	}
	if key.district == atLarge {
		key.district = "1"
	}
	return key, status == keyOK
}
