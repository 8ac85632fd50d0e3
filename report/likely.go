package report

import (
	"cmp"
	"fmt"
	"math"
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

func countLikely(plan optimize.Plan) int {
	likely, _ := likelyIn(plan)
	return len(likely)
}

// byDoubt returns the places of a plan's districts, those whose chance is nearest to a half first.
func byDoubt(plan optimize.Plan) []int {
	sureness := func(i int) float64 { return math.Abs(plan.Districts[i].Chance - 0.5) }
	order := lists.Sequence(len(plan.Districts))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sureness(a), sureness(b)) })
	return order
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
		return fmt.Sprintf("The %s is above 50%% in %s. The nearest to even is %s.",
			w.chance, st.district.count(len(likely)), describe(plan.Districts[byDoubt(plan)[0]]))
	}
	text := "The " + w.chance + " is " + words.List(lists.Map(likely, describe), mostNamed) + "."
	if len(others) > 0 {
		text += " The next highest is " + chance(others[0].Chance) + "."
	}
	return text
}
