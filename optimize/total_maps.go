package optimize

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// addMapTotals adds up the states' samples, found plans, ceilings and scenarios.
func addMapTotals(t *Total, results []result, seed uint64) {
	t.Found, t.AtPlan.Found = addFigures(results, func(st State) *float64 {
		return cmp.Or(st.Found, &Found{}).Expected
	})
	t.MapCeiling, t.AtPlan.MapCeiling = addFigures(results, func(st State) *float64 {
		return cmp.Or(st.CompactCeiling, st.UnitCeiling)
	})
	blind := addSamples(results, "", seed, blindSample)
	party := addSamples(results, "", seed, matchedSample)
	t.Sample, t.AtPlan.Sample = blind.summary(), blind.atPlan
	t.PartySample, t.AtPlan.PartySample = party.summary(), party.atPlan
	for i := range t.Plans {
		plan := &t.Plans[i]
		plan.PartySample = addSamples(results, plan.Name, seed, matchedSample).summary()
		if t.Sample == nil {
			continue
		}
		lead := make(stats.Series, len(blind.mean))
		for _, r := range results {
			lead = lead.Plus(r.plans[r.planNamed(plan.Name)].series[:len(lead)])
		}
		percentile, _ := blind.scores.Rank(*plan.Expected)
		plan.SamplePercentile, plan.LeadInterval = &percentile, lead.Minus(blind.mean).Interval()
	}
	t.Scenarios = addScenarioTotals(results, t.Plans)
}

// planNamed returns a plan's place, or −1. The name "" is the first's.
func (s scored) planNamed(name string) int {
	return slices.IndexFunc(s.plans, func(p scoredPlan) bool { return name == "" || p.Name == name })
}

// addFigures has no sum if no state has the figure, or if one has neither it nor a plan.
func addFigures(results []result, figure func(State) *float64) (total *float64, atPlan []string) {
	sum, atPlan := 0.0, []string{}
	for _, r := range results {
		switch own := figure(r.state); {
		case own != nil:
			sum += *own
		case len(r.plans) == 0:
			return nil, nil
		default:
			sum, atPlan = sum+*r.plans[0].Expected, append(atPlan, r.state.State)
		}
	}
	if len(atPlan) == len(results) {
		return nil, nil
	}
	return &sum, atPlan
}

// sampleSum is the scores of sums of maps, and their mean under each draw. It may be empty.
type sampleSum struct {
	scores stats.Sorted
	mean   stats.Series
	atPlan []string
}

// A picker returns the scores and the mean of the sample to set beside one of a state's plans, or nils.
type picker func(r *result, plan int) (stats.Sorted, stats.Series)

func blindSample(r *result, _ int) (stats.Sorted, stats.Series) {
	return r.work.blind.scores, r.blind.mean
}

func matchedSample(r *result, plan int) (stats.Sorted, stats.Series) {
	if plan < 0 || len(r.party) == 0 {
		return nil, nil
	}
	if i := r.partyOf(r.place.Plans[plan].Districts); i >= 0 {
		return r.work.party[i].scores, r.party[i].mean
	}
	return nil, nil
}

// addSamples deals out each state's scores evenly, in a random order of its own.
func addSamples(results []result, name string, seed uint64, pick picker) sampleSum {
	var samples []stats.Sorted
	fixed, size := 0.0, 0
	sum := sampleSum{atPlan: []string{}, mean: make(stats.Series, min(len(results[0].local.Draws), 1+rankDraws))}
	for i := range results {
		r := &results[i]
		plan := r.planNamed(name)
		scores, mean := pick(r, plan)
		switch {
		case scores != nil:
			samples, size = append(samples, scores), max(size, len(scores))
		case plan < 0:
			return sampleSum{}
		default:
			mean = r.plans[plan].series[:len(sum.mean)]
			fixed, sum.atPlan = fixed+mean[0], append(sum.atPlan, r.state.State)
		}
		sum.mean = sum.mean.Plus(mean)
	}
	if samples == nil {
		return sampleSum{}
	}
	totals, random := slices.Repeat([]float64{fixed}, size), rand.New(rand.NewPCG(seed, 0))
	for _, scores := range samples {
		for i, place := range random.Perm(size) {
			totals[i] += scores[int64(place)*int64(len(scores))/int64(size)]
		}
	}
	sum.scores = stats.Sort(totals)
	return sum
}

func (s sampleSum) summary() *SampleTotal {
	if s.scores == nil {
		return nil
	}
	return &SampleTotal{s.mean[0], s.scores.Quantile(0.5), s.scores.Middle(), s.mean.Interval()}
}

func addScenarioTotals(results []result, plans []PlanTotal) []ScenarioTotal {
	all := []ScenarioTotal{}
	for _, r := range results {
		for _, s := range r.state.Scenarios {
			isListed := func(t ScenarioTotal) bool { return t.Kind == s.Kind && t.Name == s.Name }
			if s.Kind != SameSplit && len(plans) > 0 && !slices.ContainsFunc(all, isListed) {
				all = append(all, addScenario(results, plans, s.Kind, s.Name))
			}
		}
	}
	return slices.DeleteFunc(all, func(t ScenarioTotal) bool {
		return t.States == 0 || t.Kind != OtherElection && t.States < len(results)
	})
}

// addScenario takes a state under the scenario only if all its plans can be scored so.
func addScenario(results []result, plans []PlanTotal, kind, name string) ScenarioTotal {
	t := ScenarioTotal{Kind: kind, Name: name, Expected: make([]float64, len(plans))}
	mean, isSampled := 0.0, false
	for _, r := range results {
		s := lists.First(r.state.Scenarios, func(s Scenario) bool { return s.Kind == kind && s.Name == name })
		if s.Kind == "" || slices.ContainsFunc(s.Plans, func(p ScenarioPlan) bool { return p.Expected == nil }) {
			s = asItIs(r)
		} else {
			t.States++
		}
		for i, plan := range plans {
			t.Expected[i] += *s.Plans[r.planNamed(plan.Name)].Expected
		}
		mean += *cmp.Or(s.SampleMean, s.Plans[0].Expected)
		isSampled = isSampled || s.SampleMean != nil
	}
	if isSampled {
		t.SampleMean = &mean
	}
	return t
}

// asItIs is the scenario that changes nothing.
func asItIs(r result) (s Scenario) {
	s.Plans = lists.Map(r.plans, func(p scoredPlan) ScenarioPlan { return ScenarioPlan{Expected: p.Expected} })
	if r.state.Sample != nil {
		s.SampleMean = &r.state.Sample.Mean
	}
	return s
}
