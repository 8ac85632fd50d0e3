// Package unitid reads units' identifiers, and matches them between files.
// Identifiers are opaque text. Reading a state out of them, or matching them
// other than exactly, is a fallback for a whole column, and is said aloud.
package unitid

import (
	"regexp"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/usa"
)

// Keys is the identifiers of a file's rows, and their states.
type Keys struct {
	File *source.File
	Key
	// StateColumn is nil if the file has none.
	StateColumn *frame.Column
	// Census is set if the identifiers are GEOIDs, and Width is then the usual width.
	Census bool
	Width  int
	// Fallback is the FIPS code for rows that name no state, or 0.
	Fallback int

	restores [BlockWidth]bool // by the width as written
	stateOf  func(row int) usa.State
	// blocks is set if every identifier is a block's 15 digits. There may be
	// millions, so they take a shorter way to the same answers.
	blocks bool
	// runs then has each stretch of rows that start with one state's code, unless the states are mixed up.
	runs []stateRun
}

type stateRun struct{ code, from int }

// New examines a key, whose Column may be nil. state may be nil too.
func New(f *source.File, key Key, state *frame.Column) *Keys {
	k := &Keys{File: f, Key: key, StateColumn: state}
	if state != nil {
		k.stateOf = source.States(state)
	}
	if k.Column != nil {
		k.examine()
	}
	return k
}

// Geoid reads a row's identifier, with any zero that its column has lost.
func (k *Keys) Geoid(row int) Geoid {
	g := parseGeoid(k.Column, row)
	if g.Numeric && g.Width < len(k.restores) && k.restores[g.Width] {
		return g.restored()
	}
	return g
}

// State returns a row's FIPS code: by its column, or else its GEOID, or else the fallback.
func (k *Keys) State(row int) int {
	if k.stateOf != nil {
		return k.stateOf(row).FIPS
	}
	if k.Census {
		if state, _ := k.Place(row); state != 0 {
			return state
		}
	}
	return k.Fallback
}

// Place returns the State and County of a row's Geoid.
func (k *Keys) Place(row int) (state, county int) {
	if k.blocks {
		if lead := int(k.Column.Code(row).Number() / blockDivisor); isState[lead/1000] {
			return lead / 1000, lead % 1000
		}
	}
	g := k.Geoid(row)
	return g.State, g.County
}

// AllBlocks reports whether every identifier is a block's GEOID.
func (k *Keys) AllBlocks() bool { return k.blocks }

// Bare returns a row's GEOID without its prefix, and with any lost zero.
func (k *Keys) Bare(row int) string {
	id, _ := label.BareGeoid(k.Column.Text(row))
	if len(id) < k.Geoid(row).Width {
		return "0" + id
	}
	return id
}

// census counts a column's identifiers by what they would be as GEOIDs.
type census map[Geoid]int

func (k *Keys) takeCensus() census {
	if counts := k.countBlocks(); counts != nil {
		return counts
	}
	counts := census{}
	var last Geoid
	run := 0
	for row := range k.Column.Rows() {
		g := parseGeoid(k.Column, row)
		isWord := !g.Numeric && (k.Column.Missing(row) || label.SoundsLikeTotal(k.Column.Text(row)))
		if isWord || g.Width <= StateWidth && g.Level != "" {
			continue
		}
		if g != last {
			counts[last] += run
			last, run = g, 0
		}
		run++
	}
	counts[last] += run
	delete(counts, Geoid{})
	return counts
}

// countBlocks is takeCensus for a column of blocks. It returns nil for any other.
func (k *Keys) countBlocks() census {
	if c := k.Column; !c.AllDigits() || c.Code(0).Width() != BlockWidth {
		return nil
	}
	leads := make([]int, States*1000)
	last, mostRuns := -1, k.Rows()/1000
	for row := range k.Column.Rows() {
		code := k.Column.Code(row)
		if code.Width() != BlockWidth {
			k.runs = nil
			return nil
		}
		lead := int(code.Number() / blockDivisor)
		leads[lead]++
		if lead/1000 != last && len(k.runs) <= mostRuns {
			last = lead / 1000
			k.runs = append(k.runs, stateRun{last, row})
		}
	}
	if len(k.runs) > mostRuns {
		k.runs = nil
	}
	counts := census{}
	for lead, rows := range leads {
		if rows > 0 {
			counts[Geoid{Width: BlockWidth, Numeric: true, lead: lead}.placed()] = rows
		}
	}
	k.blocks = true
	return counts
}

// expectedStates returns the states that the file's column or the hint gives.
func (k *Keys) expectedStates() (expected [States]bool, expecting bool) {
	if k.StateColumn == nil {
		hint, _ := k.File.Hint()
		expected[hint.FIPS] = hint.FIPS != 0
	} else {
		for _, v := range k.StateColumn.Values() {
			fips := k.stateOf(v.Row).FIPS
			expected[fips] = fips != 0
		}
	}
	return expected, slices.Contains(expected[:], true)
}

var geoidHeading = regexp.MustCompile(`geo|fips|block|^\d+$`)

// examine decides which identifiers have lost a zero, and whether they are GEOIDs at all.
func (k *Keys) examine() {
	counts := k.takeCensus()
	expected, expecting := k.expectedStates()
	k.findLostZeros(counts, &expected)

	ids := rule.Identifiers{Headed: geoidHeading.MatchString(heading.Squash(k.Column.Name())), Expecting: expecting}
	var byWidth [BlockWidth + 1]int
	named, restored := map[int]bool{}, false
	for g, rows := range counts {
		if g.Numeric && g.Width <= StateWidth && ids.Headed {
			continue // a state's own row, perhaps
		}
		ids.Rows += rows
		if g.Numeric && g.Width < len(k.restores) && k.restores[g.Width] {
			g, restored = g.restored(), true
		}
		if g.State == 0 {
			continue
		}
		ids.Valid, byWidth[g.Width], named[g.State] = ids.Valid+rows, byWidth[g.Width]+rows, true
		ids.Prefixed = ids.Prefixed || g.Level != ""
		ids.Expected = ids.Expected || expected[g.State]
		ids.Odd += rows * (g.County % 2)
		if rule.IsCounty(g.State, g.County) {
			ids.Real += rows
		}
	}
	k.Width = slices.Index(byWidth[:], slices.Max(byWidth[:]))
	ids.Counties, ids.Unchecked = k.Width == CountyWidth, k.StateColumn == nil && len(named) > 1
	k.Census = rule.AreGeoids(ids)
	if !k.Census {
		k.Width, k.restores = 0, [BlockWidth]bool{}
		return
	}
	if restored {
		k.File.Log.Notice("restored the leading zero that GEOIDs had lost, to tell their states")
	}
	if given := k.File.Request.State; given != "" && (!ids.Expected || ids.Unchecked) && k.StateColumn == nil {
		k.File.Log.Warn("the GEOIDs name their own states, so --state %s is not used.", given)
	}
}

func (k *Keys) findLostZeros(counts census, expected *[States]bool) {
	var asWritten, restored [BlockWidth]rule.Reading
	var keepZero [BlockWidth]bool
	count := func(reading *rule.Reading, g Geoid, rows int) {
		if g.State != 0 && rule.IsCounty(g.State, g.County) {
			reading.Valid += 2 * rows
		} else if g.State != 0 { // better a strange county than no state
			reading.Valid += rows
		}
		if expected[g.State] {
			reading.Expected += rows
		}
	}
	for g, rows := range counts {
		if g.mayHaveLostZero() {
			count(&asWritten[g.Width], g, rows)
			count(&restored[g.Width], g.restored(), rows)
			keepZero[g.Width] = keepZero[g.Width] || g.keepsZero
		}
	}
	for width := range k.restores {
		k.restores[width] = rule.RestoresZero(asWritten[width], restored[width], keepZero[width])
	}
}

// ByState returns the rows of each state, in order. skip, if not nil, leaves some out.
func (k *Keys) ByState(skip func(row int) bool) (rows [States][]int32) {
	isStateless := func(r stateRun) bool { return !isState[r.code] }
	if skip == nil && k.stateOf == nil && k.Census && k.runs != nil && !slices.ContainsFunc(k.runs, isStateless) {
		return k.byRuns()
	}
	// Counting first spares growing lists of millions.
	states := make([]uint8, k.Rows())
	var counts [States + 1]int
	for row := range states {
		state := States
		if skip == nil || !skip(row) {
			state = k.State(row)
		}
		states[row] = uint8(state)
		counts[state]++
	}
	for state := range rows {
		rows[state] = make([]int32, 0, counts[state])
	}
	for row, state := range states {
		if state < States {
			rows[state] = append(rows[state], int32(row))
		}
	}
	return rows
}

// Rows returns the number of identifiers.
func (k *Keys) Rows() int {
	if k.Column != nil {
		return k.Column.Rows()
	}
	return k.File.Rows
}

func (k *Keys) byRuns() (rows [States][]int32) {
	for i, run := range k.runs {
		to := k.Rows()
		if i+1 < len(k.runs) {
			to = k.runs[i+1].from
		}
		list := slices.Grow(rows[run.code], to-run.from)
		for row := run.from; row < to; row++ {
			list = append(list, int32(row))
		}
		rows[run.code] = list
	}
	return rows
}
