package plans

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/blocks"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/words"
)

// untrustworthy is the share of a state's people who, once moved, leave a score on whole units meaningless.
const untrustworthy = 0.05

// addBlocks is addState for a plan that gives each block's label.
func (b *builder) addBlocks(s *blocks.State, labelOf []int32) (unlabelled int) {
	if s.ScoredOn == district.OnUnits {
		whole, finer := s.Coarsen(labelOf)
		b.checkSeatsKept(s.Whole, labelOf, whole)
		b.addState(s.Whole, whole, b.sum(s.Whole, whole))
		b.addFiner(s.Whole, finer, "most of its blocks")
		return 0
	}
	first := len(b.plan.Districts)
	unlabelled = b.addState(s.Fine, labelOf, b.sum(s.Fine, labelOf))
	whole, finer := s.Coarsen(labelOf)
	followShore(s.Whole, whole)
	finer.CountySplits = new(measure.CountySplits(&s.Fine.Units, labelOf))
	last := len(b.plan.Assignments) - 1
	b.plan.Assignments[last].District = whole
	for number, t := range measure.Tallies(&s.Whole.Units, whole, len(b.plan.Districts)-first) {
		if t.Units == 0 {
			b.file.Log.Warn("district %s has most of no unit, so the plan has no map, cut edges or compactness.",
				&b.plan.Districts[first+number])
			b.plan.Assignments = b.plan.Assignments[:last]
		}
	}
	b.addFiner(s.Whole, finer, "most of its people")
	return unlabelled
}

// checkSeatsKept refuses to score on whole units a plan of which some district would get none.
func (b *builder) checkSeatsKept(s *units.State, fine, whole []int32) {
	has := unitid.Found(whole, len(b.labels))
	if lost := slices.IndexFunc(fine, func(place int32) bool { return place >= 0 && !has[place] }); lost >= 0 {
		b.file.Log.Fail(0, "", "district %q has most of no unit of %s, so the plan would lose a seat: "+
			"give --blocks with the blocks' counts", b.labels[fine[lost]], s.State)
	}
}

// addFiner records what putting each unit with most of something does to a plan, and says so.
func (b *builder) addFiner(s *units.State, finer district.Finer, most string) {
	b.plan.Finer = append(b.plan.Finer, finer)
	log, all := b.file.Log, max(s.Population, s.VAP)
	split := fmt.Sprintf("its districts split %s of %s, with %s people (%s)",
		words.Count(finer.Split.Units, "unit"), s.State,
		words.Number(math.Round(finer.Split.Population)), words.Percent(finer.Split.Population/all))
	moved := fmt.Sprintf("%s people (%s)", words.Number(math.Round(finer.Moved)), words.Percent(finer.Moved/all))
	switch {
	case finer.Split.Units == 0:
		log.Notice("each unit of %s went to the district that holds it; none is split", s.State)
	case finer.ScoredOn == district.OnUnits:
		verdict := "Every figure of the plan is that of whole units, and so is rough."
		if finer.Moved > untrustworthy*all {
			verdict = "That is too many: the plan's score cannot be trusted."
		}
		log.Advise(fmt.Sprintf("%s. Each went whole to the district with %s, which puts about %s in the wrong "+
			"district. %s", split, most, moved, verdict),
			"For the plan's own counts, give --blocks with "+download(s)+".")
	default:
		log.Notice("%s. For maps, cut edges and compactness each goes with %s, which moves %s", split, most, moved)
	}
}

// download names the Census's file of a state's blocks.
func download(s *units.State) string {
	return fmt.Sprintf("the Census's P.L. 94-171 file, %s2020.pl.zip", strings.ToLower(s.State))
}
