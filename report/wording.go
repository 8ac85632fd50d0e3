package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

// wording is the words that differ from one report to another. It is read-only.
type wording struct {
	model *calibrate.Model

	counted  string // what the chances add up to, such as "Black representative"
	chance   string // what a district has, of those
	people   string // whom the shares are of
	knapsack string // what a sentence calls the knapsack's ceiling
	held     string // the covariates that the knapsack holds at the state's value, or ""
	charts   figure.Terms

	credit     string // goes under a chart that rests on the curve, or is ""
	plansShown string // ends a caption, if a chart cannot tell all the plans apart

	opportunity, intervals, twoStage bool
	// knapsackAside is set if the knapsack's figures would mislead a quick reader: the
	// one state has tighter proofs, or the curve makes the knapsack conditional.
	knapsackAside bool
	// fittedToPart is set if the fit left out some of history's states or years.
	fittedToPart bool
}

func wordingOf(s *optimize.Solution, m *calibrate.Model, states []state) wording {
	conditional, besideUnits := len(s.Held) > 0, anyState(states, state.hasScale)
	w := wording{
		model:         m,
		counted:       counted(s),
		chance:        "chance",
		people:        people(states),
		knapsack:      words.Knapsack(conditional, besideUnits),
		held:          covariateNames(m, s.Held),
		opportunity:   s.Opportunity,
		twoStage:      m.Party != nil,
		intervals:     s.Draws > 0,
		knapsackAside: conditional || len(states) == 1 && besideUnits,
	}
	w.fittedToPart = slices.ContainsFunc(states[0].history, func(d district.District) bool {
		return d.Outcome != district.NoOutcome && (!slices.Contains(m.States, d.State) || !slices.Contains(m.Years, d.Year))
	})
	w.charts = figure.Terms{
		Counted:  w.counted + "s",
		Chance:   "Chance of a Black representative",
		Share:    "Black share of " + w.people,
		Knapsack: capitalised(w.knapsack),
	}
	if s.Opportunity {
		w.chance, w.charts.Chance = "score", "Opportunity to elect"
	}
	if m.Example {
		w.credit = "Model fitted to " + m.Bundled.Words()
	}
	if anyState(states, func(st state) bool { return len(st.Plans) > figure.MaxPlans }) {
		w.plansShown = fmt.Sprintf(" Only the first %d plans can be told apart.", figure.MaxPlans)
	}
	return w
}

func counted(s *optimize.Solution) string {
	if s.Opportunity {
		return "opportunity district"
	}
	return "Black representative"
}

func people(states []state) string {
	basis := states[0].Basis.Population
	if anyState(states, func(st state) bool { return st.Basis.Population != basis }) {
		return "counted population"
	}
	return words.People(basis)
}

func covariateNames(m *calibrate.Model, names []string) string {
	phrases := lists.Map(names, func(name string) string { return covariateName(m, name) })
	return words.List(phrases, len(phrases))
}

// covariateName says in words what a covariate is, as far as the model shows.
func covariateName(m *calibrate.Model, name string) string {
	fromVotes := slices.ContainsFunc(m.Covariates, func(c calibrate.Covariate) bool {
		return c.Name == name && c.FromVotes
	})
	switch {
	case fromVotes:
		return "the margin between the parties" + inBrackets(m.Contest.Name)
	case name == "deep-south":
		return "the Deep South"
	case name == "south":
		return "the South"
	case name == district.Hispanic:
		return "the Hispanic share"
	}
	return "“" + name + "”"
}

// expects writes "can expect 2.2 Black representatives in 7 seats".
func (w wording) expects(number string, seats int) string {
	return fmt.Sprintf("can expect %s in %s", words.Amount(number, w.counted), words.Count(seats, "seat"))
}

func (w wording) noCeiling(place string) string {
	return fmt.Sprintf("These data prove no ceiling for %s, because the curve also depends on %s, "+
		"which a plan can spread unevenly.", place, w.held)
}

// illustrate is for a chart that rests on the curve. It credits the curve, unless the chart has its own last line.
func (w wording) illustrate(name string, chart *figure.Figure, caption string, facts ...string) *illustration {
	chart.Source = cmp.Or(chart.Source, w.credit)
	return newIllustration(name, chart, caption, facts...)
}
