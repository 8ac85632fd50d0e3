package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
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
	how := sentences(samplerSentence(s, st.noun), countiesSentence(s, st.units.Kind), mixingSentence(s))
	blocks := []block{paragraph(sampleSentences(st)), paragraph(how), paragraph(sampledMajorities(s))}
	if same := st.PartySample; same != nil {
		blocks = append(blocks, paragraph(sentences(
			fmt.Sprintf("A second sample of %s has the same rules, and %s, as %s has. "+
				"Its sampler saw votes, and never race.",
				words.Count(same.Plans, "map"), partySplit(same), planName(st.Plans[0].Name)),
			mixingSentence(same), sampledMajorities(same))))
	}
	return append(blocks, sampleFigures(w, st))
}

// sameSplit is what a table or a figure calls the sample that has the first plan's party split.
func sameSplit(s *optimize.Sample) string { return figure.SampleLabel(s) + ", same party split" }

func partySplit(s *optimize.Sample) string {
	return rules.Words(rules.List(s.Rules).Only(rules.MatchParty)[0])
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
	return fmt.Sprintf("%s Over %s, R-hat is %s; near 1 means that they agree.",
		worth, words.Count(s.Chains, "separate run"), fine.bound(s.RHat))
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

// sampleSentences give the samples' ranges, and every plan's rank.
func sampleSentences(st state) string {
	s := st.Sample
	opening := "Maps drawn by computer with no regard to race"
	switch {
	case s.NearPlan:
		opening = "Maps drawn by computer near " + planName(st.Plans[0].Name) + ", which inherit whatever shaped it,"
	case s.UsesVotes:
		opening = "Maps drawn by computer with regard to party, but not to race,"
	}
	text := sentences(typically(opening, s, st.Plans, rankInSample), regionalSampleSentences(st))
	if same := st.PartySample; same != nil {
		opening = "Such maps with " + partySplit(same) + ", for which the computer saw votes and never race,"
		text = sentences(text, typically(opening, same, st.Plans, rankInPartySample))
	}
	splitsUnits := func(p optimize.Plan) bool { return p.SamplePercentile != nil && p.CutEdges == nil }
	if slices.ContainsFunc(st.Plans, splitsUnits) {
		text += " These maps are made of whole " + st.noun.many +
			", so a plan that splits them was drawn under other rules."
	}
	return text
}

// ranking returns a plan's percentile in one of the samples, and the percent that tie with it.
type ranking func(optimize.Plan) (percentile *float64, ties float64)

func rankInSample(p optimize.Plan) (*float64, float64) { return p.SamplePercentile, p.SampleTies }

func rankInPartySample(p optimize.Plan) (*float64, float64) {
	return p.PartySamplePercentile, p.PartySampleTies
}

// typically gives a sample's range, and the plans' ranks in it.
func typically(subject string, s *optimize.Sample, plans []optimize.Plan, place ranking) string {
	text := fmt.Sprintf("%s typically give %s: of %s, %s.",
		subject, fine.number(s.Median), words.Number(s.Plans), mostGive(s.Middle))
	name := func(plan optimize.Plan) string { return planName(plan.Name) }
	return sentences(text, ranksSentence(s, plans, name, place), unreliable(s))
}

func mostGive(middle [2]float64) string { return "95% give " + fine.fromTo(middle[0], middle[1]) }

// ranksSentence is "" if the sample's maps all score alike, as far as the report's digits show.
func ranksSentence(
	s *optimize.Sample, plans []optimize.Plan, name func(optimize.Plan) string, place ranking,
) string {
	var ranks []string
	for _, plan := range plans[:min(len(plans), plansInProse)] {
		if percentile, ties := place(plan); percentile != nil {
			ranks = append(ranks, name(plan)+" scores "+rank(*percentile, ties))
		}
	}
	if ranks == nil || fine.number(s.Min) == fine.number(s.Max) {
		return ""
	}
	return capitalised(words.List(ranks, plansInProse)) + "."
}

func unreliable(s *optimize.Sample) string {
	if s.Mixed {
		return ""
	}
	return "The sample is too small or uneven to rely on."
}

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
	const farApart = 25 // points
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
	side, share := "above", percentile-ties/2
	if percentile < 50 {
		side, share = "below", 100-percentile-ties/2
	}
	if share >= 100 {
		return side + " all of them"
	}
	return fmt.Sprintf("%s %.0f%% of them", side, math.Floor(max(share, 0)))
}
