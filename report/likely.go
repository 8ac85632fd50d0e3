package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file speaks of likely districts: those whose chance is above a half.

// likelyIn returns a plan's likely districts, the likeliest first, and then its others in that order.
func likelyIn(plan optimize.Plan) (likely, others []optimize.District) {
	all := slices.Clone(plan.Districts)
	slices.SortStableFunc(all, func(a, b optimize.District) int { return cmp.Compare(b.Chance, a.Chance) })
	n := lists.Count(all, func(d optimize.District) bool { return d.Chance > 0.5 })
	return all[:n], all[n:]
}

func sumOfChances(districts []optimize.District) float64 {
	return lists.Sum(districts, func(d optimize.District) float64 { return d.Chance })
}

// likelyCount is how many likely districts a map has, or a set of maps most often has.
type likelyCount struct {
	who   string // such as "the plan has"
	count int
	mean  float64 // of their chances; 0 if it is not known
	ofSet bool
}

func likelyOfPlan(name string, plan optimize.Plan) likelyCount {
	likely, _ := likelyIn(plan)
	return likelyCount{
		who: name + " has", count: len(likely), mean: sumOfChances(likely) / float64(max(len(likely), 1)),
	}
}

func likelyOfSample(name string, s *optimize.Sample) likelyCount {
	c := likelyCount{
		who: name + " most often have", count: slices.Index(s.Likely, slices.Max(s.Likely)), ofSet: true,
	}
	if s.LikelyChance != nil {
		c.mean = s.LikelyChance[c.count]
	}
	return c
}

func (c likelyCount) odds() string {
	switch {
	case c.mean == 0:
		return ""
	case c.count > 1:
		return "; their chances average " + chance(c.mean)
	case c.ofSet:
		return "; its chance averages " + chance(c.mean)
	}
	return "; its chance is " + chance(c.mean)
}

// wholeSeats sets counts of likely districts beside the expected numbers, which are easily taken for them.
func wholeSeats(w wording, st state) string {
	if w.opportunity {
		return ""
	}
	var counts []likelyCount
	for _, plan := range st.leadingPlans() {
		counts = append(counts, likelyOfPlan(st.again(plan), plan))
	}
	if s := cmp.Or(st.PartySample, st.Sample); s != nil && s.Likely != nil {
		counts = append(counts, likelyOfSample(st.headlineMaps(), s))
	}
	if st.Found != nil {
		counts = append(counts, likelyOfPlan("the best map", st.Found.Plan))
	}
	var texts []string
	for i, c := range counts {
		text := fmt.Sprintf("%s %d such %s", capitalised(c.who), c.count, st.district.after(c.count))
		if i == 0 {
			text = fmt.Sprintf("In whole seats, %s %s more likely than not to elect a %s",
				c.who, st.district.countOrNo(c.count), w.counted)
		} else if c.count == 0 {
			text = capitalised(c.who) + " none"
		}
		texts = append(texts, text+c.odds()+".")
	}
	return sentences(texts...)
}

// sumSentence shows how a plan's expected number comes from its districts.
func sumSentence(w wording, st state, plan optimize.Plan) string {
	text := fmt.Sprintf("This is the sum of its %s' %ss", st.district.many, w.chance)
	likely, others := likelyIn(plan)
	if len(likely) == 0 || len(others) == 0 {
		return text + "."
	}
	name := func(districts []optimize.District, several string) string {
		if len(districts) == 1 {
			return st.district.one + " " + districts[0].District
		}
		return fmt.Sprintf(several, len(districts))
	}
	// The second part takes the rounding, so that the figures add up as printed.
	first := fine.round(sumOfChances(likely))
	second := fine.round(*plan.Expected) - first
	return fmt.Sprintf("%s: %s from %s, and %s from %s.", text,
		fine.number(first), name(likely, "the %d likely ones"),
		fine.number(second), name(others, "the other %d together"))
}

// chancesCaption says which districts of a map are likely, and how near the next one comes.
func chancesCaption(w wording, st state, plan optimize.Plan) string {
	const mostNamed = 3
	describe := func(d optimize.District) string {
		return fmt.Sprintf("%s in %s %s (%s Black)",
			chance(d.Chance), st.district.one, d.District, blackShare(d.Share))
	}
	likely, others := likelyIn(plan)
	switch {
	case len(likely) == 0:
		return "The highest " + w.chance + " is " + describe(others[0]) + "."
	case len(likely) > mostNamed:
		return fmt.Sprintf("The %s is above 50%% in %s.", w.chance, st.district.count(len(likely)))
	}
	text := "The " + w.chance + " is " + words.List(lists.Map(likely, describe), mostNamed) + "."
	if len(others) > 0 {
		text += " The next highest is " + chance(others[0].Chance) + "."
	}
	return text
}
