package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// compose builds the views, and puts the sections in order. No other file decides that order.
func compose(ctx context.Context, in Input) (document, error) {
	s, m := in.Solution, in.Model
	labels := tidyLabels(s)
	states, sums := statesOf(s, in.Data, labels), totalsOf(s, labels)
	w, notes := wordingOf(s, m, states), readersNotes(s, states)
	lead, rest := leading(states)
	ranked := slices.Concat(lead, rest)
	boxed, others := sortNotes(notes, states)
	basics := gallery{curveFigure(w, m, in.Data.History, s), chancesFigure(w, states, sums)}
	knapsack := gallery{tangentFigure(w, m, s.Tangents, s.CurveIsAverage), boundsFigure(w, ranked)}
	beside := knapsackFigures(w, lead, "")

	var opening finding
	var main, table, details []block
	switch st := states[0]; {
	case len(states) == 1:
		maps, err := drawMaps(ctx, w, st)
		if err != nil {
			return document{}, err
		}
		shown, more := maps.split()
		if !w.knapsackAside && shown == nil {
			shown, beside = []block{beside}, nil
		}
		opening, main = stateFinding(w, st), slices.Concat(holdsSection(w, st), shown)
		if len(main) == len(shown) {
			main = append(main, overview(w, st)...)
		}
		if text := fitOfPlans(st); text != "" {
			main = append(main, key(text))
		}
		details = stateSections(w, st, more, 2)
	case isNation(states):
		n := nationOf(states, sums.all)
		opening, main = n.finding(w), slices.Concat([]block{tileMaps(w, n)}, nationHolds(w, n))
		table = nationTable(w, n)
		details = slices.Concat(
			section(2, "Other curves, elections and swings", nationScenarios(n)...),
			section(2, "Intervals and other yardsticks", statesGrid(w, ranked), statesKey(w, ranked)),
			plansInAll(sums.all))
	default:
		opening = totalFinding(w, states, sums)
		main = []block{beside, statesGrid(w, lead), statesKey(w, ranked)}
		details = slices.Concat(otherStates(w, rest), plansInAll(sums.all), stateDetails(w, ranked, len(rest) > 0))
		beside = nil
	}
	knapsack, unshown := slices.Concat(beside, knapsack), gallery(nil)
	if len(states) == 1 && states[0].hasScale() {
		knapsack, unshown = knapsack[:1], knapsack[1:]
	}
	appendix := slices.Concat(
		cautionsSection(others, states, w.knapsackAside),
		details,
		section(2, "The curve in figures", basics),
		section(2, "The "+w.knapsack+" in figures", knapsack),
		regionalSection(states),
		publishedSection(w, states, sums),
		assumptionsSection(w, states, len(m.Candidates) > 0),
		fitSection(m, states),
		inputsSection(in.Data.Inputs),
		adviceSection(notes, states),
		provenanceSection(s, in.Data.Inputs, in.Command),
	)
	more := (len(boxed) == mostBoxed || table != nil) && len(others) > 0
	opening, boxed = withGravest(opening, boxed, states)
	blocks := slices.Concat([]block{opening}, main,
		[]block{claimsBox(w, states, boxed, more)}, table, []block{foldedAway(appendix)})
	return document{title(w, states), subtitle(w, in.Data, m, states, sums.all), blocks, unshown, table != nil}, nil
}

func title(w wording, states []state) string {
	place := countPlaces(states)
	if len(states) == 1 {
		place = states[0].name
	}
	if w.opportunity {
		return "Expected Black opportunity districts in " + place
	}
	return "Expected Black representation in " + place
}

func subtitle(w wording, data *district.Data, m *calibrate.Model, states []state, t optimize.Total) string {
	text := modelOrigin(w, m, contestsOf(states, data))
	var years []string
	for _, st := range states {
		if st.Record != nil && st.Record.Year != 0 {
			years = append(years, fmt.Sprint(st.Record.Year))
		}
	}
	slices.Sort(years)
	if len(data.Plans) == 0 && t.Expected != nil && t.Seats > t.States {
		when := cmp.Or(strings.Join(slices.Compact(years), " or "), "history's latest year")
		text += " Enacted plans are those of " + when + "; a state may have redrawn since."
	}
	return text + " None of this is a legal test of any plan."
}

// contestsOf lists the elections behind the votes of the states' units and plans.
func contestsOf(states []state, data *district.Data) string {
	var names []string
	for _, st := range states {
		names = append(names, st.units.Contest.Name)
		for _, source := range st.sources {
			if source == nil { // the enacted plan is history's
				names = append(names, data.Contest.Name)
			} else {
				names = append(names, source.Contest.Name)
			}
		}
	}
	slices.Sort(names)
	return words.List(nonEmpty(slices.Compact(names)), listedNames)
}

// stateSections is all that a report says of one state after its finding.
func stateSections(w wording, st state, maps []block, level int) []block {
	return slices.Concat(
		section(level, "Maps", maps...),
		section(level, "Other curves, elections and swings", scenariosSection(st)...),
		section(level, "The plans in full", comparisonSection(w, st)...),
		section(level, capitalised(st.sampled()), sampleSection(w, st)...),
		section(level, "Simulated plans", ensembleSection(w, st)...),
		section(level, "Ceilings and other yardsticks", yardsticks(w, st)),
	)
}

// stateDetails gives each of several states its sections. Of many, it takes only those
// that have more to tell than their rows in the table.
func stateDetails(w wording, states []state, many bool) []block {
	var blocks []block
	for _, st := range states {
		restricted := len(st.Plans) == 1 && st.Plans[0].Restricted != nil
		more := st.UnitBound != nil || st.Ensemble != nil || len(st.Plans) > 1 || restricted
		if many && !more {
			continue
		}
		blocks = append(blocks, section(2, st.name+" in detail", stateSections(w, st, nil, 3)...)...)
	}
	return blocks
}
