package blocks

import (
	"cmp"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
)

// State is the blocks of one state's units.
type State struct {
	// Fine is the blocks as units of their own, with whatever they lack shared out from Whole.
	Fine, Whole *units.State
	// ScoredOn is how well the blocks' counts are known.
	ScoredOn string

	file      *source.File
	blocks    []block
	unit      []int32 // of Whole, by block
	hasPoints bool
	// lead has, for each lettered part of a Census precinct, its first part, and for any other unit, itself.
	// Nothing says which part a block is in, so the first stands for them all.
	lead []int32
}

// joined returns the units' counts, with those of a precinct's parts added up in the first.
func (s *State) joined() []measure.Tally {
	return measure.Tallies(&s.Whole.Units, s.lead, s.Whole.Count)
}

type sum struct {
	district.Unit
	blocks float64
}

// sums adds up the blocks' own counts, by unit.
func (s *State) sums() []sum {
	sums := make([]sum, s.Whole.Count)
	for i, b := range s.blocks {
		t := &sums[s.unit[i]]
		t.Population += b.counts.Population
		t.VAP += b.counts.VAP
		t.BVAP += b.counts.BVAP
		t.blocks++
	}
	return sums
}

// shareOut gives each block a share of its unit's counts: by adults, or else by people, or else equally.
func (s *State) shareOut(hasPopulation, hasHispanics bool) {
	whole, sums, joined := s.Whole, s.sums(), s.joined()
	fine := district.Units{State: whole.State, Basis: whole.Basis, Contest: whole.Contest, VAP: whole.VAP}
	for i, b := range s.blocks {
		u, t := joined[s.unit[i]], sums[s.unit[i]]
		share := 1 / t.blocks
		if t.VAP > 0 {
			share = b.counts.VAP / t.VAP
		} else if t.Population > 0 {
			share = b.counts.Population / t.Population
		}
		counts := district.Unit{Population: share * u.Population, VAP: share * u.VAP, BVAP: share * u.BVAP}
		if hasPopulation {
			counts.Population = b.counts.Population
		}
		if s.ScoredOn == district.OnBlocks {
			counts.VAP, counts.BVAP = b.counts.VAP, b.counts.BVAP
		}
		fine.List = append(fine.List, counts)
		if whole.Hispanic != nil && hasHispanics {
			fine.Hispanic = append(fine.Hispanic, b.counts.HVAP)
		} else if whole.Hispanic != nil {
			fine.Hispanic = append(fine.Hispanic, share*u.Hispanic)
		}
		if whole.Votes != nil {
			fine.Votes = append(fine.Votes, district.Votes{Dem: share * u.Votes.Dem, Rep: share * u.Votes.Rep})
		}
	}
	s.Fine = &units.State{Units: fine}
}

// index lets a plan refer to the blocks as it would to units.
func (s *State) index() {
	ids := frame.Derive("block", len(s.blocks), func(i int) string { return s.blocks[i].name() })
	s.Fine.Count = len(s.blocks)
	s.Fine.Target = unitid.Target{
		FIPS: s.Whole.FIPS, Keys: unitid.New(s.file, unitid.Single(ids), nil),
		Rows: lists.Times(len(s.blocks), func(i int) int32 { return int32(i) }),
	}
	s.Fine.Counties = lists.Map(s.blocks, func(b block) int32 { return int32(b.id / countyDivisor) })
}

// HasPoints reports whether there are blocks, with longitudes and latitudes.
func (s *State) HasPoints() bool { return s != nil && s.hasPoints }

// Points returns each block's longitude and latitude, with NaN for a block that has none.
func (s *State) Points() []shape.Point {
	return lists.Map(s.blocks, func(b block) shape.Point { return b.at })
}

// UnitOf returns the place of a block's unit.
func (s *State) UnitOf(block int) int { return int(s.unit[block]) }

// Coarsen puts each unit in the district that has most of its people, or else most of its blocks.
// A tie goes to the district that is numbered first. Unassigned blocks have no say.
func (s *State) Coarsen(districtOf []int32) ([]int32, district.Finer) {
	type part struct {
		district       int32
		people, blocks float64
	}
	parts := make([][]part, s.Whole.Count)
	for i, d := range districtOf {
		if d == district.Unassigned {
			continue
		}
		own := &parts[s.unit[i]]
		at := slices.IndexFunc(*own, func(p part) bool { return p.district == d })
		if at < 0 {
			at, *own = len(*own), append(*own, part{district: d})
		}
		(*own)[at].people += units.People(s.Fine.List[i])
		(*own)[at].blocks++
	}
	finer := district.Finer{State: s.Whole.State, ScoredOn: s.ScoredOn}
	whole := lists.Map(parts, func(own []part) int32 {
		if own == nil {
			return district.Unassigned
		}
		slices.SortFunc(own, func(a, b part) int {
			return cmp.Or(cmp.Compare(b.people, a.people), cmp.Compare(b.blocks, a.blocks),
				cmp.Compare(a.district, b.district))
		})
		if moved := lists.Sum(own[1:], func(p part) float64 { return p.people }); moved > 0 {
			finer.Moved += moved
			finer.Split.Units++
			finer.Split.Population += own[0].people + moved
		}
		return own[0].district
	})
	return lists.Map(s.lead, func(lead int32) int32 { return whole[lead] }), finer
}

// Cut keeps the assigned blocks, and cuts their units' counts down to theirs. It returns the units that are left with
// blocks. Call it just before Whole is cut down to those.
func (s *State) Cut(districtOf []int32) (kept []int) {
	whole := s.Whole
	stay := lists.Places(len(districtOf), func(i int) bool { return districtOf[i] != district.Unassigned })
	unitOf := slices.Repeat([]int32{district.Unassigned}, len(districtOf))
	for _, i := range stay {
		unitOf[i] = s.unit[i]
	}
	before, after := s.joined(), measure.Tallies(&s.Fine.Units, unitOf, whole.Count)
	for u, lead := range s.lead {
		cutUnit(&whole.Units, u, before[lead], after[lead])
	}
	kept = lists.Places(whole.Count, func(u int) bool { return after[s.lead[u]].Units > 0 })
	placeOf := func(unit int32) int32 {
		place, _ := slices.BinarySearch(kept, int(unit))
		return int32(place)
	}
	s.Fine.Keep(stay)
	s.blocks = lists.Pick(s.blocks, stay)
	s.unit, s.lead = lists.Map(lists.Pick(s.unit, stay), placeOf), lists.Map(lists.Pick(s.lead, kept), placeOf)
	s.index()
	return kept
}

// cutUnit lowers a unit's counts as those of its precinct fall. Votes in other elections fall as its adults do.
func cutUnit(units *district.Units, u int, before, after measure.Tally) {
	cut := func(count *float64, before, after float64) {
		if *count == before {
			*count = after
		} else {
			*count *= after / before
		}
	}
	for _, e := range units.Elections {
		if e.Votes != nil && before.VAP > 0 {
			cut(&e.Votes[u].Dem, before.VAP, after.VAP)
			cut(&e.Votes[u].Rep, before.VAP, after.VAP)
		}
	}
	cut(&units.List[u].Population, before.Population, after.Population)
	cut(&units.List[u].VAP, before.VAP, after.VAP)
	cut(&units.List[u].BVAP, before.BVAP, after.BVAP)
	if units.Hispanic != nil {
		cut(&units.Hispanic[u], before.Hispanic, after.Hispanic)
	}
	if units.Votes != nil {
		cut(&units.Votes[u].Dem, before.Votes.Dem, after.Votes.Dem)
		cut(&units.Votes[u].Rep, before.Votes.Rep, after.Votes.Rep)
	}
}
