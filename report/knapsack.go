package report

import (
	"fmt"
	"strings"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file has what is said and drawn of the knapsack's ceiling, which ignores geography.

const (
	notAMap = "The ceiling ignores where people live, so it is a limit, not a map: " +
		"real maps may fall far short of it."
	whatWouldTell = "Counts by precinct or block, with their boundaries, would tell what a real map could give."
)

// arithmetic is what can be said of a state's limit when nothing is known of
// where its people live.
func arithmetic(w wording, st state) []string {
	d, name := st.digits, st.name
	switch {
	case st.Seats == 1 && len(st.Plans) > 0:
		return []string{"With one seat there are no lines to draw."}
	case w.held != "":
		return []string{w.noCeiling(name), whatWouldTell}
	case st.Ceiling == nil:
		return []string{"No district shares within the bounds fit " + name + ", so it has no ceiling."}
	}
	ceiling := func(figure string) string {
		return fmt.Sprintf("The ceiling is about %s: no way of sharing %s among %s%s "+
			"gives more expected %ss.", figure, st.its("Black "+w.people),
			words.Count(st.Seats, "equal district"), boundsPhrase(st), w.counted)
	}
	main := d.phrase(st.Ceiling, st.CeilingInterval)
	text := ceiling(main)
	switch a := st.regional; {
	case a == nil || a.Ceiling == nil:
	case a.Record.Better && len(st.Plans) == 0:
		text = fmt.Sprintf("%s That is by a regional curve, which has the better record in %s; the main "+
			"curve gives %s.", ceiling(d.phrase(a.Ceiling, a.CeilingInterval)), a.Record.Region, main)
	default:
		text += fmt.Sprintf(" By a regional curve, which has the %s record in %s, it is about %s.",
			betterOrWorse(a), a.Record.Region, d.phrase(a.Ceiling, a.CeilingInterval))
	}
	return []string{text, sentences(notAMap, unlikePlan(st), whatWouldTell)}
}

// boundsPhrase is empty for bounds of 0 and 1.
func boundsPhrase(st state) string {
	if st.Min == 0 && st.Max == 1 {
		return ""
	}
	return fmt.Sprintf(", each between %s and %s Black,", words.Percent(st.Min), words.Percent(st.Max))
}

// unlikePlan says if the knapsack's ceiling does not apply to the first plan.
func unlikePlan(st state) string {
	switch {
	case len(st.Plans) == 0:
		return ""
	case st.Plans[0].OutOfBounds > 0:
		return fmt.Sprintf("But the plan has %s outside those bounds, so the two are not like for like.",
			words.Count(st.Plans[0].OutOfBounds, "district"))
	case *st.Plans[0].Gap < -1e-9:
		return "The plan scores above it; the warnings say why."
	}
	return ""
}

// totalArithmetic gives the knapsack's total, unless every state has something better.
func totalArithmetic(w wording, states []state, sums totals) string {
	if !anyState(states, func(st state) bool { return !st.hasUnitCeiling() || st.conditional }) {
		return ""
	}
	if w.held != "" {
		return sentences(w.noCeiling("these states together"), whatWouldTell)
	}
	t, opening := sums.feasible, "The "+w.knapsack+" is"
	if sums.partial {
		opening = fmt.Sprintf("The bounds can be met in only %d of the %d states. In those, the %s is",
			t.States, sums.all.States, w.knapsack)
	}
	within := ""
	if anyState(states, func(st state) bool { return boundsPhrase(st) != "" }) {
		within = ", within the bounds set on their shares,"
	}
	return sentences(fmt.Sprintf("%s about %s: no way of sharing each state's Black %s among equal "+
		"districts%s gives more expected %ss.", opening,
		totalDigits(t).phrase(t.Ceiling, t.CeilingInterval), w.people, within, w.counted),
		notAMap, "It does not show where a map could do better.", whatWouldTell)
}

// mostCharted is how many plans get a row of a chart. The tables have them all.
const mostCharted = 50

// knapsackFigures set plans beside the knapsack's ceiling, in seats and in shares.
func knapsackFigures(w wording, states []state, suffix string) gallery {
	var plotted []optimize.State
	var seats, shares []string
	var cut string
	for _, st := range states {
		if len(st.Plans) > mostCharted {
			st.Plans, cut = st.Plans[:mostCharted], fmt.Sprintf(" Only the first %d plans are shown.", mostCharted)
		}
		plotted = append(plotted, st.State)
		parts := lists.Map(st.Plans, func(p optimize.Plan) string {
			return p.Name + " " + st.digits.optional(p.Expected)
		})
		if st.Ceiling != nil {
			parts = append(parts, w.knapsack+" "+st.digits.optional(st.Ceiling))
			shares = append(shares, st.name+"'s "+w.knapsack+" has "+levelsPhrase(st.Levels))
		}
		seats = append(seats, st.name+": "+strings.Join(parts, ", "))
	}
	caption := "Expected seats beside the " + w.knapsack + ", which ignores geography, and the " +
		"seats that would match the state's Black share." + cut
	if w.intervals {
		caption += " Bars are 95% intervals."
	}
	return gallery{
		w.illustrate("seats"+suffix, w.charts.Seats(plotted), caption, seats...),
		w.illustrate("shares"+suffix, w.charts.Shares(plotted), "Each district's Black share, beside the "+
			"shares that would reach the "+w.knapsack+". No map need have them."+w.plansShown, shares...),
	}
}

func tangentFigure(w wording, m *calibrate.Model, tangents []optimize.Tangent, average bool) *illustration {
	var facts []string
	for _, t := range tangents {
		whose := "this report's curve"
		if average {
			whose += " at average covariates (each state has its own)"
		}
		if w.twoStage {
			whose += " for a safely Democratic seat"
		}
		if t.Model != "" {
			whose = "the curve of Fravel, Hildebrand and Travis, the method's authors"
		}
		facts = append(facts, fmt.Sprintf("about %s%% under %s", digits(0).number(100*t.Share), whose))
	}
	ending := ". Where its bounds allow, the " + w.knapsack + " makes as many districts as it can " +
		"near the share for the state's own curve."
	authors := calibrate.Published()[0]
	if len(facts) == 1 && (m.Link != authors.Link || m.Beta != authors.Beta || m.Beta0 != authors.Beta0) {
		ending = ". This report's curve has no such share between 0% and 100%."
	}
	return w.illustrate("tangent", w.charts.Tangent(tangents),
		"The steepest straight line from the curve's start touches it at the share that yields the "+
			"most chance for each Black voter: "+strings.Join(facts, ", and ")+ending, facts...)
}

// boundsFigure is for the first few states that have a ceiling.
func boundsFigure(w wording, states []state) *illustration {
	var plotted []optimize.State
	var facts []string
	for _, st := range states {
		if st.Ceiling == nil || len(plotted) == statesInProse {
			continue
		}
		plotted = append(plotted, st.State)
		points, d := st.Sensitivity.Max, st.digits
		first, last := points[0], points[len(points)-1]
		facts = append(facts, fmt.Sprintf(
			"in %s it goes from %s when no district may pass %s to %s with no such limit",
			st.name, d.number(first.Ceiling), words.Percent(first.Bound), d.number(last.Ceiling)))
	}
	return w.illustrate("bounds", w.charts.Bounds(plotted), "The "+w.knapsack+" falls as the least "+
		"share that a district may have goes up (dashed), or as the greatest comes down (solid).", facts...)
}
