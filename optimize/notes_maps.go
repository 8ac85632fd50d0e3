package optimize

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// mapNotes are the notes on what a state's units gave.
func mapNotes(r result) note.List {
	return slices.Concat(contiguityNotes(r), ceilingNotes(r), ruleNotes(r),
		sampleNotes(r), searchNotes(r), unboundNotes(r))
}

// ruleNotes say which of the first plan's measures had to give way.
func ruleNotes(r result) (notes note.List) {
	for _, rule := range r.work.rules {
		if rule.Asked != nil {
			notes.Add(district.AboutRules,
				"has %s. No way was found to draw other maps with that, so they have %s.",
				rules.Has(rule, r.problem.reference), rules.Words(rule)).Of(r.place.Plans[0].Name).Altering(rule.Name)
		}
	}
	for _, s := range lists.Filter(r.work.party, func(s sample) bool { return s.summary != nil }) {
		var asked, reached []string
		for _, rule := range s.rules {
			was := lists.First(r.work.blind.rules, func(other Rule) bool { return other.Name == rule.Name })
			if rule.AskedShare != 0 {
				was = rule
				was.Share = rule.AskedShare
			}
			if rule.AskedShare != 0 || rules.IsLoose(rule) && rule.Limit != was.Limit {
				asked, reached = append(asked, rules.Words(was)), append(reached, rules.Words(rule))
			}
		}
		if asked != nil {
			notes.Add(district.AboutRules, "is matched by maps that have %s, since no way was found to draw them with %s.",
				words.List(reached, len(reached)), words.List(asked, len(asked))).
				Of(r.place.Plans[s.plan].Name).Altering(rules.MatchParty)
		}
	}
	return notes
}

func sampleNotes(r result) (notes note.List) {
	w := r.work
	isGiven := func(rule Rule) bool { return rule.Name == rules.CountySplits && rule.From == rules.Given }
	if w.blind.summary != nil && slices.ContainsFunc(w.rules, isGiven) && !r.problem.Sample.KeepCounties {
		notes.Add(district.AboutSample,
			"to meet the limit on county splits, the sample also prefers whole counties, so its "+
				"maps may split far fewer than the limit allows.").
			Try("keep-counties", "Give %s to say that this is meant.").Altering("")
	}
	about := func(s sample, opening, name string, percentile func(i int) *float64) {
		if s.summary == nil {
			return
		}
		notes = append(notes, s.trust.Notes(opening)...)
		if asked := len(r.problem.Sample.sampling(0).Lengths()); s.summary.Chains < asked {
			notes.Add(district.AboutSample, "%sonly %d of the sample's %d chains reached the rules, and were run.",
				opening, s.summary.Chains, asked).Altering("chains")
		}
		for i, plan := range r.state.Plans {
			if percentile(i) == nil {
				continue
			}
			if doubt := s.trust.DoubtOfRank(name, *percentile(i)); doubt != "" {
				notes.Add(district.AboutSample, "%s", doubt).Of(plan.Name).
					Try("sample", "A larger %s would tell more.")
			}
		}
	}
	about(w.blind, "", "the sample", func(i int) *float64 { return r.state.Plans[i].SamplePercentile })
	for k, s := range w.party {
		about(s, withSplitOf(s.plan), "the sample with its party split", func(i int) *float64 {
			if r.partyOf(r.place.Plans[i].Districts) != k {
				return nil
			}
			return r.state.Plans[i].PartySamplePercentile
		})
	}
	return notes
}

// withSplitOf opens a note on the party sample of the plan at this place.
func withSplitOf(plan int) string {
	return "with the " + [mostMatched]string{"", "second ", "third "}[plan] + "plan's party split, "
}

// searchNotes say which steps met no plan, and which later plans the found one does not beat.
func searchNotes(r result) (notes note.List) {
	for _, m := range r.misses() {
		switch m.step {
		case stepSample:
			notes.Tell(district.AboutSample, "there is no sample. In short, %s.", &m.Obstacle)
		case stepMatchParty:
			plan := max(slices.IndexFunc(r.state.Plans, func(p Plan) bool { return p.Name == m.plan }), 0)
			notes.Tell(district.AboutSample, withSplitOf(plan)+"there is no sample. In short, %s.", &m.Obstacle)
		default:
			notes.Tell(district.AboutSearch, "the search gives no plan. In short, %s.", &m.Obstacle)
		}
	}
	if r.work.spared {
		notes.Add(district.AboutSearch, "the ceiling is within %v seats of the first plan, so there was no search. "+
			"The best map found is the best at hand that meets the rules.", leastGain)
	}
	found := r.state.Found
	for i := 1; i < len(r.state.Plans) && found != nil; i++ {
		plan, lead := r.state.Plans[i], 0
		if found.Objective == MostMajority {
			lead = plan.MajorityBlack - found.MajorityBlack
		}
		if lead < 0 || lead == 0 && *plan.Expected <= *found.Expected+stats.Tie {
			continue
		}
		if m := r.measured[i]; m != nil && m.Strays == nil && r.work.rules.MetBy(m.Plan) {
			notes.Add(district.AboutSearch, "meets the rules, and does better than the best map found.").
				Of(plan.Name).Try("plan", "Give it as the first %s to have the search start from it.")
		} else {
			notes.Add(district.AboutSearch,
				"does better than the best map found, but is not known to meet that map's rules.").
				Of(plan.Name)
		}
	}
	return notes
}

func contiguityNotes(r result) (notes note.List) {
	units := r.place.Units
	bridge := func(b measure.Bridge, name string) string {
		sizes := lists.Map(b.Sizes, func(size int) string { return words.Number(size) })
		ids := lists.Map(b.Units, func(unit int) string { return measure.UnitID(units, unit) })
		return fmt.Sprintf("has its district %s in %d pieces on the ground, of %s units or parts of units. It counts as "+
			"contiguous only through units that are in several parts: %s.",
			name, len(sizes), words.List(sizes, 8), words.List(ids, 8))
	}
	for i, plan := range r.state.Plans {
		if r.measured[i] == nil {
			continue
		}
		broken := lists.Filter(plan.Districts, func(d District) bool { return d.Pieces > 1 })
		if names := lists.Map(broken, func(d District) string { return d.District }); len(names) > 0 {
			notes.Add(district.AboutPlan,
				"is not contiguous in district %s, as often happens when a plan is moved to whole "+
					"precincts. It is scored all the same. Cut off from the rest: %s.",
				words.List(names, 8), measure.NamePieces(units, r.measured[i].Strays)).Of(plan.Name)
		}
		for _, b := range r.measured[i].bridges {
			notes.Add(district.AboutPlan, "%s", bridge(b, plan.Districts[b.District].District)).Of(plan.Name)
		}
	}
	for _, b := range cmp.Or(r.found, &measured{}).bridges {
		notes.Add(district.AboutPlan, "the found plan %s", bridge(b, r.found.Districts[b.District].Name))
	}
	return notes
}

// ceilingNotes say why there is no unit ceiling, or what the ceilings leave out.
func ceilingNotes(r result) (notes note.List) {
	st, units := r.state, r.place.Units
	if o := r.work.ceilings[0].obstacle; o != nil {
		notes.Tell(district.AboutNoCeiling, "there is no unit ceiling: %s.", o)
		return notes
	}
	for j, c := range r.local.Model.Covariates {
		const lack = "the units lack the counts for the covariate %s, so whatever is made of them " +
			"is scored at the state's value, and a real plan can pass their ceilings."
		switch {
		case r.local.Carried[j]:
		case c.FromVotes:
			notes.Add(district.AboutCeiling, lack, c.Name).Try("votes", "Give their votes with %s.")
		case c.Count() == district.Hispanic && units.HVAP != nil:
			notes.Add(district.AboutCeiling, lack, c.Name).Advice = "Run ingest again to store them."
		}
	}
	for i, plan := range r.place.Plans {
		uncovered := func(format string, args ...any) {
			notes.Add(district.AboutCeiling, format, args...).Of(plan.Name)
		}
		switch deviation := place.Beyond(r.place.Tolerance, plan); {
		case deviation > 0:
			uncovered("deviates by %s, more than the tolerance of %s, so the unit ceiling does not cover it.",
				words.FinePercent(deviation), words.PercentDown(r.place.Tolerance.Limit))
		case !plan.FromUnits && plan.Finer != nil:
			uncovered("splits units, so the unit ceiling need not cover it.")
		case !plan.FromUnits:
			uncovered("is not made of these units and may split them, so the unit ceiling need not cover it.")
		case *st.Plans[i].Expected > *st.UnitCeiling && isCovered(r.place, r.local, plan):
			uncovered("scores above the unit ceiling, which holds covariates at the state's values.")
		}
	}
	if st.CompactCeiling != nil && !coversAKnownPlan(st) {
		notes.Add(district.AboutCeiling, "no plan is known that is within the tolerance and has at most %s. "+
			"There may be none, and then the compact ceiling says nothing.",
			words.Count(*st.MaxCutEdges, "cut edge"))
	}
	return notes
}

// coversAKnownPlan is for a state that has a compact ceiling.
func coversAKnownPlan(st State) bool {
	sampled := st.Sample != nil && st.Sample.CutEdgesSpread.Min <= float64(*st.MaxCutEdges)
	given := slices.ContainsFunc(st.Plans, func(p Plan) bool { return p.UnderCompactCeiling })
	return sampled || given || st.Found != nil
}

// unboundNotes say which covariates and options do not reach the plans that are drawn.
func unboundNotes(r result) (notes note.List) {
	var drawn, flags []string
	if r.state.Sample != nil {
		drawn = append(drawn, "the sampled plans")
	}
	if r.problem.Search {
		drawn = append(drawn, "the search")
	}
	switch b := r.bounds; {
	case b.source == boundsObserved:
		flags = append(flags, "--bounds observed")
	case b.source == "" && (b.min > 0 || b.max < 1):
		flags = append(flags, "--min", "--max")
	}
	if r.problem.restrictions.describe() != "" {
		flags = append(flags, "--keep", "--limit", "--require", "--max-move")
	}
	if held := r.state.Held; held != nil && drawn != nil {
		notes.Add(district.AboutCurve, "every district in %s is scored at the state's value of %s, "+
			"which the units do not carry.", strings.Join(drawn, " and "), words.List(held, len(held))).
			Altering("covariate")
	}
	if flags != nil && drawn != nil {
		notes.Advise(district.AboutSearch,
			"the limits on districts' shares do not bind "+strings.Join(drawn, " or ")+
				", so a district there may have any share.",
			"Only the knapsack and the restricted shares obey "+words.List(flags, len(flags))+".")
	}
	return notes
}
