package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

const notAMap = "The ceiling ignores where people live, so it is a limit, not a map that can be drawn."

func planName(name string) string {
	if name == "enacted" {
		return "the enacted plan"
	}
	return "the plan “" + name + "”"
}

func withInterval(d digits, i *optimize.Interval) string {
	if i == nil {
		return ""
	}
	return " (95% interval " + d.span(i) + ")"
}

// boundsPhrase is empty for bounds of 0 and 1.
func boundsPhrase(st optimize.State) string {
	if st.Min == 0 && st.Max == 1 {
		return ""
	}
	return fmt.Sprintf(", each between %s and %s Black,", words.Percent(st.Min), words.Percent(st.Max))
}

func gapSentence(d digits, score optimize.Score, above string) string {
	if *score.Gap < -1e-9 {
		return fmt.Sprintf("That is below the score of %s; the warnings say why.", above)
	}
	return fmt.Sprintf("The room between %s and the ceiling is about %s.", above, d.phrase(score.Gap, score.GapInterval))
}

// counted is what the curve's chances add up to.
func counted(s *optimize.Solution) string {
	if s.Opportunity {
		return "opportunity district"
	}
	return "Black representative"
}

// expects writes "elect about 2.2 Black representatives to its 7 seats".
func (w *writer) expects(number, whose string, seats int) string {
	format := "elect about %s to %s %s"
	if w.Solution.Opportunity {
		format = "have about %s among %s %s"
	}
	return fmt.Sprintf(format, words.Amount(number, counted(w.Solution)), whose, words.Count(seats, "seat"))
}

// heldPhrase is the condition on a ceiling that covariates bring, or "".
func heldPhrase(s *optimize.Solution) string {
	if len(s.Held) == 0 {
		return ""
	}
	return fmt.Sprintf(", so long as every district has its state's value of %s", words.List(s.Held, len(s.Held)))
}

func (w *writer) stateFinding(st optimize.State) finding {
	d, name := seatDigits(st), usa.Name(st.State)
	var f finding
	var others []string
	if len(st.Plans) > 0 {
		first := st.Plans[0]
		f = append(f, fmt.Sprintf("%s can be expected to %s%s under %s.",
			name, w.expects(d.optional(first.Expected), "its", st.Seats), withInterval(d, first.Interval), planName(first.Name)))
		for i, plan := range st.Plans[1:min(len(st.Plans), 4)] {
			diff := st.Differences[i]
			others = append(others, fmt.Sprintf("Under %s it is about %s, a difference of %s.", planName(plan.Name),
				d.phrase(plan.Expected, plan.Interval), justified(2, diff.Interval).phrase(&diff.Value, diff.Interval)))
		}
		if len(st.Plans) > 4 {
			others = append(others, fmt.Sprintf("The table below has all %d plans.", len(st.Plans)))
		}
	}

	ceiling := fmt.Sprintf("The ceiling is about %s: no way of sharing %s's Black voting-age population among %s%s gives more expected %ss%s. ",
		d.phrase(st.Ceiling, st.CeilingInterval), name, words.Count(st.Seats, "equal district"), boundsPhrase(st), counted(w.Solution), heldPhrase(w.Solution))
	if len(st.Plans) > 0 {
		ceiling += gapSentence(d, st.Plans[0].Score, "that plan") + " "
		if n := st.Plans[0].OutOfBounds; n > 0 {
			ceiling += fmt.Sprintf("But the plan has %s outside those bounds, so the two are not like for like. ", words.Count(n, "district"))
		}
	}
	if ceiling += notAMap; st.Seats == 1 {
		ceiling = fmt.Sprintf("With one seat there are no lines to draw. The ceiling is that seat's own chance, about %s.", d.phrase(st.Ceiling, st.CeilingInterval))
	}
	if f = append(f, ceiling); others != nil {
		f = append(f, strings.Join(others, " "))
	}
	if st.UnitCeiling != nil {
		text := fmt.Sprintf("The state's own blocks, precincts or counties set a second limit, the unit ceiling, of %s. It covers %s.",
			d.bound(st.UnitCeiling), st.UnitBound.Covers)
		if *st.UnitCeiling > *st.Ceiling {
			text += " It can be the higher of the two, as here: it allows unequal districts of any Black share, and its proof has some slack."
		}
		f = append(f, text)
	}
	if e := st.Ensemble; e != nil {
		f = append(f, ensembleSentence(st))
	}
	for _, plan := range st.Plans[:min(len(st.Plans), 4)] {
		if r := plan.Restricted; r != nil && r.Value != nil {
			f = append(f, fmt.Sprintf("Starting from %s under the restrictions (%s), shares exist that give %s, and none give more than %s. These too ignore geography.",
				planName(plan.Name), r.Rules, d.reached(*r.Value), d.bound(r.UpperBound)))
		}
	}
	return append(f, fmt.Sprintf("%s's voting-age population is %s Black; the same share of its seats would be %s.%s",
		name, words.Percent(st.Share), digits(1).number(st.Proportional), wonSentence(st.Won)))
}

func ensembleSentence(st optimize.State) string {
	e, d := st.Ensemble, digits(2)
	text := fmt.Sprintf("The %s score from %s to %s, with a median of %s.", words.Count(e.Plans, "simulated plan"), d.number(e.Min), d.number(e.Max), d.number(e.Median))
	var ranks []string
	for _, plan := range st.Plans {
		rank := fmt.Sprintf("%s is at percentile %s", planName(plan.Name), digits(1).optional(plan.Percentile))
		if alike := d.optional(plan.RankedAt); alike != d.optional(plan.Expected) {
			rank += " (scoring " + alike + " with the state's covariates, as they do)"
		}
		ranks = append(ranks, rank)
	}
	if ranks != nil {
		text += " Among them, " + words.List(ranks, 4) + "."
	}
	return text
}

func wonSentence(won *optimize.Won) string {
	if won == nil {
		return ""
	}
	when := "the latest election in the data"
	if won.Year != 0 {
		when = fmt.Sprint(won.Year)
	}
	return fmt.Sprintf(" In %s, Black candidates won %d of %s.", when, won.Seats, words.Count(won.Of, "seat"))
}

func totalDigits(t optimize.Total) digits { return justified(2, t.Interval, t.CeilingInterval) }

// firstPlans names what a total's expected seats are for.
func (w *writer) firstPlans() string {
	states := w.Solution.States
	switch {
	case !slices.ContainsFunc(states, func(st optimize.State) bool { return len(st.Plans) == 0 || st.Plans[0].Name != states[0].Plans[0].Name }):
		return strings.Replace(planName(states[0].Plans[0].Name), "enacted plan", "enacted plans", 1)
	case slices.ContainsFunc(states, func(st optimize.State) bool { return len(st.Plans) > 1 }):
		return "the first plan given for each state"
	}
	return "the plans given"
}

func (w *writer) totalFinding() finding {
	s := w.Solution
	t, d := s.Total, totalDigits(s.Total)
	var f finding
	if t.Expected != nil {
		f = append(f, fmt.Sprintf("These %d states can be expected to %s%s under %s.",
			t.States, w.expects(d.optional(t.Expected), "their", t.Seats), withInterval(d, t.Interval), w.firstPlans()))
	}

	bounded, opening := t, "The ceiling is"
	if s.TotalFeasible != nil {
		bounded = *s.TotalFeasible
		opening = fmt.Sprintf("The bounds can be met in only %d of the %d states. In those, the ceiling is", bounded.States, t.States)
	}
	within := ""
	if slices.ContainsFunc(s.States, func(st optimize.State) bool { return boundsPhrase(st) != "" }) {
		within = ", within the bounds set on their shares,"
	}
	d = totalDigits(bounded)
	text := fmt.Sprintf("%s about %s: no way of sharing each state's Black voting-age population among equal districts%s gives more expected %ss%s. ",
		opening, d.phrase(bounded.Ceiling, bounded.CeilingInterval), within, counted(s), heldPhrase(s))
	if bounded.Gap != nil {
		text += gapSentence(d, bounded.Score, "those states' plans") + " "
	}
	f = append(f, text+notAMap)

	var leaders []string
	for _, st := range w.lead[:min(len(w.lead), 3)] {
		if len(st.Plans) > 0 && room(st) >= 0.05 {
			leaders = append(leaders, fmt.Sprintf("%s (%s)", usa.Name(st.State), seatDigits(st).optional(st.Plans[0].Gap)))
		}
	}
	if leaders != nil {
		f = append(f, "The room is greatest in "+words.List(leaders, 3)+".")
	}
	return append(f, fmt.Sprintf("Seats in proportion to each state's Black share would number %s.%s", totalDigits(t).number(t.Proportional), wonSentence(t.Won)))
}
