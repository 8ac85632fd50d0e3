package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

func sampleSection(w wording, st state) []block {
	s := st.Sample
	if s == nil {
		return nil
	}
	how := sentences(countiesSentence(s, st.units.Kind), mixingSentence(s))
	spread := "Of those, " + mostGive(s.Middle) + unreliable(s) + "."
	if slices.ContainsFunc(st.Plans, func(p optimize.Plan) bool { return p.SamplePercentile != nil && p.CutEdges == nil }) {
		spread += " A plan that splits " + st.noun.many + " was drawn under other rules."
	}
	blocks := []block{paragraph(sentences(samplerSentence(s, st.noun), spread, how, sampledMajorities(s)))}
	for _, m := range st.partySamples() {
		blocks = append(blocks, paragraph(sentences(
			fmt.Sprintf("To match %s, a sample of %s has %s. Its sampler saw votes, and never race.",
				planName(m.plan.Name), words.Count(m.Plans, "map"), sampleRules(m.Sample)),
			"Of those, "+mostGive(m.Middle)+unreliable(m.Sample)+".", mixingSentence(m.Sample), sampledMajorities(m.Sample))))
	}
	return append(blocks, sampleFigures(w, st))
}

func isAsSafe(s *optimize.Sample) bool { return len(rules.List(s.Rules).Only(rules.MatchSafety)) > 0 }

// matchedWords says how a party sample is like its plan.
func matchedWords(s *optimize.Sample) string {
	switch {
	case slices.ContainsFunc(s.Rules, func(r optimize.Rule) bool { return r.AskedShare != 0 }):
		return "with its party split but less safe seats"
	case isAsSafe(s):
		return "with seats as safe"
	}
	return "with the same party split"
}

// matchedLabel is what a table or a figure calls a party sample.
func matchedLabel(st state, m matched) string {
	if len(st.Plans) > 1 {
		return "Maps matched to " + shownName(m.plan.Name)
	}
	return figure.SampleLabel(m.Sample) + ", " + strings.TrimPrefix(matchedWords(m.Sample), "with ")
}

// partySplit words the rules that match a sample to a plan.
func partySplit(s *optimize.Sample) string {
	name := either(isAsSafe(s), rules.MatchSafety, rules.MatchParty)
	return words.List(lists.Map(rules.List(s.Rules).Only(name), rules.Words), 2)
}

// sampleRules words them, even for an older folder, which does not list them.
func sampleRules(s *optimize.Sample) string {
	list := rules.List(s.Rules)
	if list == nil {
		list = rules.List{{Name: rules.Tolerance, Limit: s.Tolerance}}
		if s.MaxCountySplits != nil {
			list = list.With(optimize.Rule{Name: rules.CountySplits, Limit: float64(*s.MaxCountySplits)})
		}
	}
	return list.Words()
}

// blindness says what a sampler saw.
func blindness(s *optimize.Sample) string {
	text := "with no use of race or votes"
	if s.UsesVotes {
		text = "using votes to meet a rule on party, but never race"
	}
	if s.NearPlan {
		text = "starting from the first plan, and otherwise " + text
	}
	return text
}

func samplerSentence(s *optimize.Sample, units noun) string {
	method := "ReCom"
	if s.Sampler == optimize.MergeSplit {
		method = "merge-split"
	}
	return fmt.Sprintf("The %s method drew %s of whole %s, %s. They have %s.",
		method, words.Count(s.Plans, "map"), units.many, blindness(s), sampleRules(s))
}

func countiesSentence(s *optimize.Sample, kind district.UnitKind) string {
	if kind == district.Counties {
		return ""
	}
	if s.KeepCounties {
		return "Whole counties were preferred."
	}
	return "Counties were ignored."
}

func mixingSentence(s *optimize.Sample) string {
	if s.RHat == nil || s.ESS == nil {
		return ""
	}
	worth := fmt.Sprintf("Each map is made from the one before, so they are worth about %s independent ones.",
		words.Number(int(*s.ESS)))
	if s.Chains == 1 {
		return worth + " They come from one run, which no other has checked."
	}
	text := fmt.Sprintf("%s Over %s, R-hat is %s; near 1 means that they have mixed.",
		worth, words.Count(s.Chains, "separate run"), fine.bound(s.RHat))
	if s.MedianError != nil {
		text += " The median has a standard error of " + digits(3).number(*s.MedianError) + " seats."
	}
	if s.Settled && !s.Mixed {
		text += " The runs have not mixed, but they fix the median and the range closely enough for the sample to be settled."
	}
	return text
}

func sampledMajorities(s *optimize.Sample) string {
	if s.MajorityBlack[0] == s.Plans {
		return "None of the maps has a majority-Black district."
	}
	var parts []string
	for k, plans := range s.MajorityBlack {
		if plans > 0 {
			parts = append(parts, fmt.Sprintf("%d in %s", k, words.Count(plans, "map")))
		}
	}
	return "The number of majority-Black districts is " + words.List(parts, len(parts)) + "."
}

func sampleFigures(w wording, st state) gallery {
	s := st.Sample
	highest := s.RankedShares[len(s.RankedShares)-1]
	return gallery{
		w.illustrate("ranks-"+st.code, w.charts.Ranks(st.State),
			"Each map's districts, sorted by Black share. A box holds the middle half of the "+st.sampled()+
				" at that rank, and its whiskers 95%. The dashed line is 50%."+w.plansShown,
			fmt.Sprintf("in 95%% of %s the highest share is %s", st.sampled(),
				fromTo(words.Percent(highest.Middle[0]), words.Percent(highest.Middle[1])))),
		w.illustrate("sample-"+st.code, w.charts.Sample(st.State),
			"The scores of the "+st.sampled()+". They show what one way of drawing maps tends to give, "+
				"not all that is possible."+w.plansShown,
			"they score "+fine.fromTo(s.Min, s.Max)),
	}
}

func mostGive(middle [2]float64) string { return "95% give " + fine.fromTo(middle[0], middle[1]) }

func unreliable(s *optimize.Sample) string {
	if s.Mixed || s.Settled {
		return ""
	}
	return " (in a sample too small or uneven to rely on)"
}

// farApart is how many points apart two ranks tell different stories.
const farApart = 25

// regionalSampleSentences ranks the plans again by the regional curve, which can reverse a rank.
func regionalSampleSentences(st state) string {
	a := st.regional
	switch {
	case a == nil || st.Sample.Min == st.Sample.Max:
		return ""
	case a.Sample == nil:
		return "These figures are by the main curve alone, and the regional curve may rank a plan quite differently."
	}
	text := fmt.Sprintf(
		"By the regional curve, which has the %s record, the same maps typically give %s (%s).",
		betterOrWorse(a), fine.number(a.Sample.Median), mostGive(a.Sample.Middle))
	var ranks []string
	differ := false
	for i, plan := range st.Plans {
		if plan.SamplePercentile != nil {
			ranks = append(ranks, planName(plan.Name)+" scores "+rank(a.Sample.Percentile[i], a.Sample.Ties[i]))
			differ = differ || math.Abs(a.Sample.Percentile[i]-*plan.SamplePercentile) > farApart
		}
	}
	if ranks != nil {
		text += " By it, " + words.List(ranks, plansInProse) + "."
	}
	if differ {
		text += " The two curves disagree, so neither rank should be quoted alone."
	}
	return text
}

// rank puts a percentile in words, leaving out the percent that tie, and rounds it toward the middle.
func rank(percentile, ties float64) string {
	if ties > 50 {
		return fmt.Sprintf("the same as %.0f%% of them", math.Floor(ties))
	}
	side, share := "above", percentile-ties/2
	if percentile < 50 {
		side, share = "below", 100-percentile-ties/2
	}
	if share >= 100 {
		return side + " all of them"
	}
	return fmt.Sprintf("%s %.0f%% of them", side, math.Floor(max(share, 0)))
}

func (st state) isUnsettled() bool {
	isUnreliable := func(m matched) bool { return m.Sample != nil && unreliable(m.Sample) != "" }
	return slices.ContainsFunc(append(st.partySamples(), matched{Sample: st.Sample}), isUnreliable)
}
