package blocks

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/words"
)

// Read returns the blocks of each state's units, by postal code. A state that has none in the files has no entry.
func Read(ctx context.Context, files []*source.File, states []*units.State) (map[string]*State, error) {
	if len(files) == 0 {
		return nil, nil
	}
	t := &table{place: map[uint64]int32{}}
	for _, f := range files {
		if err := t.read(ctx, f); err != nil {
			return nil, err
		}
	}
	all := map[string]*State{}
	for _, s := range states {
		own := lists.Places(len(t.blocks), func(i int) bool { return int(t.blocks[i].id/stateDivisor) == s.FIPS })
		if own == nil {
			continue
		}
		joined, err := t.join(cmp.Or(t.counted, files[0]), s, own)
		if err != nil {
			return nil, err
		}
		all[s.State] = joined
	}
	if len(all) == 0 {
		return nil, files[0].Log.Errorf("none of its blocks is in %s, where the units are", states[0].State)
	}
	return all, nil
}

// join puts a state's blocks in its units, and checks that they make those units up.
func (t *table) join(f *source.File, s *units.State, own []int) (*State, error) {
	named, lead := namesOf(s)
	best := t.bestReading(s, own, named)
	if best.found == 0 {
		return nil, f.Log.Errorf("nothing says which unit of %s each block is in: give --blocks once more, with a "+
			"table of blocks and their units, such as the Census's BlockAssign_ST%02d_%[1]s_VTD.txt",
			s.State, s.FIPS)
	}
	state := &State{Whole: s, ScoredOn: district.OnUnits, file: f, lead: lead}
	for i, unit := range best.units {
		if unit >= 0 {
			state.blocks, state.unit = append(state.blocks, t.blocks[own[i]]), append(state.unit, unit)
		}
	}
	f.Log.Notice("%s of %s are in its units, by %s", words.Count(best.found, "block"), s.State, best.by)
	if parts := lists.Places(s.Count, func(u int) bool { return int(lead[u]) != u }); parts != nil {
		f.Log.Notice("units such as %s are lettered parts of a Census precinct. Its parts are checked together, "+
			"and on whole units they go to one district", s.Name(parts[0]))
	}
	if outside := len(own) - best.found; outside > 0 {
		f.Log.Notice("%s of %s are in none of its units, and are not used", words.Count(outside, "block"), s.State)
	}
	switch {
	case t.hasAdults:
		state.ScoredOn = district.OnBlocks
	case t.hasPopulation:
		state.ScoredOn = district.Shared
	}
	if err := t.checkSums(state); err != nil {
		return nil, err
	}
	state.hasPoints = t.hasPoints
	state.shareOut(t.hasPopulation, t.hasHispanics)
	state.index()
	return state, nil
}

// reading is one way to tell the blocks' units.
type reading struct {
	by    string
	units []int32 // or −1
	found int
}

// namesOf returns each unit's place plus one, by its names, and each unit's lead.
// A precinct that is in lettered parts is known by the first.
func namesOf(s *units.State) (named map[string]int32, lead []int32) {
	named = map[string]int32{}
	for unit, row := range s.Rows {
		own := int32(unit) + 1
		if s.Keys.Census {
			id := s.Keys.Bare(int(row))
			if s.Keys.Geoid(int(row)).IsLettered() {
				id = id[:unitid.PrecinctWidth]
				own = cmp.Or(named[id], own)
			}
			named[id] = own
		}
		named[s.Name(unit)], lead = own, append(lead, own-1)
	}
	return named, lead
}

// bestReading tries each column, and the blocks' own GEOIDs, and takes whichever places most blocks.
// Other columns may then fill the units that it leaves empty, as where some counties have towns for precincts.
func (t *table) bestReading(s *units.State, own []int, named map[string]int32) (best reading) {
	read := func(by string, unitOf func(place int) int32) reading {
		r := reading{by: by, units: lists.Map(own, unitOf)}
		r.found = lists.Count(r.units, func(unit int32) bool { return unit >= 0 })
		if r.found > best.found {
			best = r
		}
		return r
	}
	columns := lists.Map(t.links, func(l *link) reading {
		return read(fmt.Sprintf("%q in %s", l.name, l.file.Log.Name()), t.byColumn(l, named))
	})
	if width := s.Keys.Width; s.Keys.Census && width < unitid.BlockWidth {
		read("their GEOIDs", func(place int) int32 { return named[t.blocks[place].name()[:width]] - 1 })
	}
	for _, other := range columns {
		filled, before := unitid.Found(best.units, s.Count), best.found
		for i, unit := range best.units {
			if theirs := other.units[i]; unit < 0 && theirs >= 0 && !filled[theirs] {
				best.units[i] = theirs
				best.found++
			}
		}
		if best.found > before {
			best.by += ", or else " + other.by
		}
	}
	return best
}

// byColumn reads a text as a unit's whole identifier, or as a precinct's or a town's code within the block's county.
func (t *table) byColumn(l *link, named map[string]int32) func(place int) int32 {
	codeWidth := unitid.PrecinctWidth - unitid.CountyWidth
	if townHeading.MatchString(heading.Squash(l.name)) {
		codeWidth = unitid.SubdivisionWidth - unitid.CountyWidth
	}
	l.of = grown(l.of, len(t.blocks))
	known := map[[2]uint64]int32{}
	return func(place int) int32 {
		county, text := t.blocks[place].id/countyDivisor, l.texts.Keys[l.of[place]]
		key := [2]uint64{county, uint64(l.of[place])}
		if _, seen := known[key]; !seen && text != "" {
			inCounty := fmt.Sprintf("%05d%0*s", county, codeWidth, text)
			known[key] = cmp.Or(named[text], named["0"+text], named[inCounty])
		}
		return known[key] - 1
	}
}

func (b block) name() string { return fmt.Sprintf("%015d", b.id) }

// checkSums refuses blocks that do not add up to their units, and names the worst.
func (t *table) checkSums(s *State) error {
	const slack = 0.5 // units' counts may have been shared out, and rounded
	sums, whole := s.sums(), s.Whole
	own := lists.Map(s.joined(), func(t measure.Tally) district.Unit {
		return district.Unit{Population: t.Population, VAP: t.VAP, BVAP: t.BVAP}
	})
	bare := whole.Where(func(u int) bool { return sums[u].blocks == 0 && units.People(own[u]) > 0 })
	if bare.Count > 0 {
		return s.file.Log.Errorf("no block is in %s with people: %s. If the units are not the Census's, "+
			"give --blocks once more, with a table of each block's unit", bare.Units(), bare)
	}
	for _, count := range []struct {
		name  string
		known bool
		of    func(district.Unit) float64
	}{
		{"people", t.hasPopulation && whole.Population > 0, func(u district.Unit) float64 { return u.Population }},
		{"adults", t.hasAdults, func(u district.Unit) float64 { return u.VAP }},
		{"Black adults", t.hasAdults, func(u district.Unit) float64 { return u.BVAP }},
	} {
		gap := func(u int) float64 { return math.Abs(count.of(sums[u].Unit) - count.of(own[u])) }
		if off := lists.Places(whole.Count, func(u int) bool { return count.known && gap(u) > slack }); off != nil {
			worst := slices.MaxFunc(off, func(a, b int) int { return cmp.Compare(gap(a), gap(b)) })
			return s.file.Log.Errorf("the blocks do not add up to %s of %s. The worst is %q, which has %s %s, while "+
				"its blocks have %s. Both files must be of one census, and count the same people",
				words.Count(len(off), "unit"), whole.State, whole.Name(worst),
				words.Number(count.of(own[worst])),
				count.name, words.Number(count.of(sums[worst].Unit)))
		}
	}
	return nil
}
