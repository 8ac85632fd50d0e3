package ingest

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
)

// unitID is a unit's identifier in eight bytes: the number itself if it is one,
// so that lost leading zeros do not matter, and otherwise a place in an idPool.
type unitID uint64

const pooled unitID = 1 << 63

// idPool numbers the identifiers that are not numbers, for all files at once.
type idPool struct {
	mu    sync.Mutex
	ids   map[string]unitID
	texts []string
}

func (p *idPool) intern(text string) unitID {
	p.mu.Lock()
	defer p.mu.Unlock()
	id, ok := p.ids[text]
	if !ok {
		if p.ids == nil {
			p.ids = map[string]unitID{}
		}
		id = pooled | unitID(len(p.texts))
		p.ids[text], p.texts = id, append(p.texts, text)
	}
	return id
}

// stateSlots has room for every FIPS code. Slot 0 is for rows of no known state.
const stateSlots = 100

// geography names the unit that a Census GEOID of each width identifies.
func geography(width int) string {
	return map[int]string{5: "county", 10: "county subdivision", 11: "precinct or tract", 12: "block group", 15: "block"}[width]
}

// unitKeys reads each row's unit and state.
type unitKeys struct {
	sheet         *sheet
	column, state int
	census        bool    // the identifiers are GEOIDs
	widths        [16]int // by an identifier's length, its width with any lost zero; 0 if no GEOID
	width         int     // the usual one
	fallback      int     // FIPS code
	prefix        string  // such as 0500000US, from the first row that has one
	valid         [stateSlots]bool

	lastState []byte
	lastFIPS  int
}

var geoidHeading = regexp.MustCompile(`geo|fips|block|^\d+$`)

// findUnitKeys examines the identifiers in column, which may be absent.
func (s *sheet) findUnitKeys(column int) (*unitKeys, error) {
	k := &unitKeys{sheet: s, column: s.use(roleGeoid, column), widths: [16]int{4: 5, 5: 5, 10: 11, 11: 11, 12: 12, 14: 15, 15: 15}}
	for fips := range k.valid {
		_, k.valid[fips] = usa.ByFIPS(fips)
	}
	var err error
	if k.state, err = s.detect(stateNames); err != nil {
		return nil, err
	}
	hintCode, _ := s.stateHint()
	hint, _ := usa.Find(hintCode)
	if column != absent {
		k.examine(hint.FIPS)
	}
	if s.use(roleState, k.state); k.state != absent || k.census {
		return k, nil
	}
	if s.input.Kind == PlanFile && s.job.opts.State == "" {
		return k, nil // the units will say
	}
	if column != absent && s.most(column, func(c *table.Cell) bool { return isRounded(c.String()) }) {
		return k, nil // every row will fail, with the better message
	}
	_, err = s.fallbackState()
	k.fallback = hint.FIPS
	return k, err
}

// examine decides whether the identifiers are GEOIDs, and which have lost a zero.
func (k *unitKeys) examine(hint int) {
	var ids []string
	prefixed := false
	for _, row := range k.sheet.sample {
		if id, hasPrefix := bareGeoid(row[k.column].String()); len(id) > 2 && !isTotal(id) {
			ids, prefixed = append(ids, id), prefixed || hasPrefix
		}
	}
	// Ten or eleven digits may be whole, or one short. County codes are nearly
	// all odd, which tells the two readings apart.
	plausibility := func(id string) int {
		fips, _ := strconv.Atoi(id[:2])
		state, ok := usa.ByFIPS(fips)
		return oneIf(ok && state.Voting())*(1+oneIf(id[4]%2 == 1)) + 4*oneIf(ok && fips == hint)
	}
	var asWritten [16]int
	for _, id := range ids {
		if n := len(id); n == 10 || n == 11 {
			asWritten[n] += plausibility(id) - plausibility("0"+id)
		} else if n == 12 && id[0] != '0' && isDigits(id) {
			asWritten[11]-- // block groups, so eleven digits are one short
		}
	}
	if asWritten[10] > 0 {
		k.widths[10] = 10
	}
	if asWritten[11] < 0 {
		k.widths[11] = 12
	}

	var byWidth [16]int
	valid, hinted, restored := 0, false, false
	for _, id := range ids {
		if fips, width := k.stateOfText(id); fips != 0 {
			valid, hinted, restored = valid+1, hinted || fips == hint, restored || width > len(id)
			if byWidth[width]++; byWidth[width] > byWidth[k.width] {
				k.width = width
			}
		}
	}
	k.census = 2*valid > len(ids) && (prefixed || hinted || geoidHeading.MatchString(squash(k.sheet.heading(k.column))) || hint == 0 && k.width > 5)
	if k.census && !prefixed && k.width == 5 {
		k.census = k.areCounties(ids)
	}
	if !k.census {
		k.width = 0
		return
	}
	if restored {
		k.sheet.notice("restored the leading zero that GEOIDs had lost")
	}
	if given := k.sheet.job.opts.State; given != "" && !hinted && k.state == absent {
		k.sheet.notice("the GEOIDs name their own states, so --state %s is not used", given)
	}
}

// areCounties guards against short serial numbers, which can pass for county
// GEOIDs: most county codes are odd, and they agree with any state that is given.
func (k *unitKeys) areCounties(ids []string) bool {
	odd, named := 0, map[int]bool{}
	for _, id := range ids {
		fips, _ := k.stateOfText(id)
		odd, named[fips] = odd+oneIf(id[len(id)-1]%2 == 1), true
	}
	given := k.sheet.job.opts.State
	if k.state != absent {
		given = k.sheet.sample[0][k.state].String()
	}
	state, known := usa.Find(given)
	return 10*odd > 6*len(ids) && (!known || named[state.FIPS] || k.state == absent && len(named) > 1)
}

func (k *unitKeys) stateOfText(id string) (fips, width int) {
	if len(id) >= len(k.widths) || k.widths[len(id)] == 0 {
		return 0, 0
	}
	width = k.widths[len(id)]
	if id[0] == '0' || !isDigits(id) { // a spreadsheet strips zeros only from numbers
		width = len(id)
	}
	if fips, err := strconv.Atoi(id[:2-(width-len(id))]); err == nil && fips > 0 && k.valid[fips] {
		return fips, width
	}
	return 0, 0
}

// read returns the row's unit and state, which is 0 if unknown.
func (k *unitKeys) read(row []table.Cell) (id unitID, fips int, status keyStatus) {
	fips = k.fallback
	if k.column != absent {
		cell := &row[k.column]
		if value, plain := cell.Plain(); plain && value >= 1e13 && value < 1e15 && value == math.Trunc(value) && k.width == 15 {
			if id = unitID(value); k.valid[id/1e13] { // a block: the case that must be fast
				fips = int(id / 1e13)
			}
		} else if cell.Missing() {
			return 0, 0, keyBlank
		} else if id, fips, status = k.readText(cell); status != keyOK {
			return 0, 0, status
		}
	}
	if k.state != absent {
		if text := row[k.state].Bytes(); !bytes.Equal(text, k.lastState) || k.lastFIPS == 0 {
			var state usa.State
			if isTotal(string(text)) {
				k.sheet.leave(totalRow)
			} else {
				state = k.sheet.readState(row, k.state)
			}
			k.lastState, k.lastFIPS = append(k.lastState[:0], text...), state.FIPS
		}
		if fips = k.lastFIPS; fips == 0 {
			return 0, 0, keyDealtWith
		}
	}
	return id, fips, keyOK
}

func (k *unitKeys) readText(cell *table.Cell) (id unitID, fips int, status keyStatus) {
	s, whole := k.sheet, cell.String()
	text, prefixed := bareGeoid(whole)
	numeric := isDigits(text)
	switch {
	case !numeric && isTotal(text), prefixed && len(text) <= 2, k.census && k.width == 5 && strings.HasSuffix(text, "000"):
		s.leave(totalRow)
		return 0, 0, keyDealtWith
	case !numeric && isRounded(text):
		s.failScientific(k.column, cell)
		return 0, 0, keyDealtWith
	case prefixed && k.prefix == "":
		k.prefix = whole[:3]
	case prefixed && whole[:3] != k.prefix:
		s.fail(k.column, "%s is of another summary level than the rows above (%s), so people would be counted twice", show(cell), k.prefix)
		return 0, 0, keyDealtWith
	}
	if fips = k.fallback; k.census {
		var width int
		if fips, width = k.stateOfText(text); s.input.Kind == UnitsFile && numeric && width != 0 && width != k.width {
			s.fail(k.column, "%s is a %s among units at %s level, so people would be counted twice", show(cell), geography(width), geography(k.width))
			return 0, 0, keyDealtWith
		}
	}
	if n, err := strconv.ParseUint(text, 10, 63); numeric && err == nil {
		return unitID(n), fips, keyOK
	}
	return s.job.unitIDs.intern(strings.ToUpper(text)), fips, keyOK
}

// text writes an identifier for a message.
func (k *unitKeys) text(id unitID) string {
	if id&pooled == 0 {
		return fmt.Sprintf("%0*d", k.width, id)
	}
	pool := &k.sheet.job.unitIDs
	pool.mu.Lock()
	defer pool.mu.Unlock()
	return pool.texts[id&^pooled]
}
