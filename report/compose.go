package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

const (
	leadingStates   = 10
	leadingWarnings = 6
)

// writer composes the document.
type writer struct {
	Input
	// lead is the states with the most room under their ceilings, most first;
	// rest is the others, by postal code.
	lead, rest []optimize.State
	figures    []*illustration
}

func newWriter(in Input) *writer {
	states := slices.Clone(in.Solution.States)
	slices.SortStableFunc(states, func(a, b optimize.State) int { return cmp.Compare(room(b), room(a)) })
	n := len(states)
	if n > leadingStates+2 {
		n = leadingStates
	}
	slices.SortFunc(states[n:], func(a, b optimize.State) int { return cmp.Compare(usa.Name(a.State), usa.Name(b.State)) })
	return &writer{Input: in, lead: states[:n], rest: states[n:]}
}

// room is what ranks states: the gap above the first plan or, with no plan, the ceiling.
func room(st optimize.State) float64 {
	switch {
	case st.Ceiling == nil:
		return -1e9
	case len(st.Plans) == 0:
		return *st.Ceiling
	}
	return *st.Plans[0].Gap
}

func (w *writer) single() bool { return len(w.Solution.States) == 1 }

func (w *writer) compose() document {
	s := w.Solution
	place := words.Count(len(s.States), "state")
	if w.single() {
		place = usa.Name(s.States[0].State)
	}
	doc := document{title: "Expected Black representation in " + place, subtitle: words.Count(s.Total.Seats, "seat") + ". " + w.modelOrigin()}
	if s.Opportunity {
		doc.title = "Expected Black opportunity districts in " + place
	}
	year := 0
	for _, d := range w.Data.History {
		year = max(year, d.Year)
	}
	if year != 0 && len(w.Data.Plans) == 0 && s.Total.Expected != nil {
		doc.subtitle += fmt.Sprintf(" Enacted plans are those of %d; a state may have redrawn since.", year)
	}
	if w.single() {
		doc.blocks = []block{w.stateFinding(s.States[0])}
	} else {
		doc.blocks = []block{w.totalFinding()}
	}
	doc.blocks = slices.Concat(doc.blocks, w.warnings(), w.results(), w.explanations(), w.assumptions(), w.fit(), w.inputs(), w.provenance())
	return doc
}

func (w *writer) modelOrigin() string {
	m := w.Model
	switch {
	case m.Name != "":
		return fmt.Sprintf("Scored with the published curve %s.", m.Name)
	case m.Observations == 0:
		return "Scored with a curve supplied by the analyst."
	case m.Example:
		return fmt.Sprintf("Scored with a curve fitted to %s in the bundled 2022 example.", words.Count(m.Observations, "election"))
	}
	when := ""
	if n := len(m.Years); n == 1 {
		when = fmt.Sprintf(", in %d", m.Years[0])
	} else if n > 1 {
		when = fmt.Sprintf(", from %d to %d", m.Years[0], m.Years[n-1])
	}
	return fmt.Sprintf("Scored with a curve fitted to %s%s.", words.Count(m.Observations, "past election"), when)
}

func (w *writer) warnings() []block {
	all := w.Solution.Warnings
	if len(all) == 0 {
		return nil
	}
	blocks := []block{heading{2, "Read these with the figures"}}
	if len(all) <= leadingWarnings+2 {
		return append(blocks, cautions(all))
	}
	return append(blocks, cautions(all[:leadingWarnings]),
		fold{words.Count(len(all)-leadingWarnings, "more warning"), []block{cautions(all[leadingWarnings:])}})
}

func (w *writer) assumptions() []block {
	list := bullets{
		"Expected seats are the sum of each district's chance of electing a Black representative. They are an average over many possible elections, not a forecast of one.",
		"The curve predicts the winner's race from the district's Black share. That is not the same as Black voters electing the candidate they prefer, and it is no legal test.",
		"The ceiling ignores geography, so no map need exist that reaches it. It assumes districts of equal voting-age population; real ones differ by a few percent, " +
			"so under tight bounds a real plan can score slightly above it. The floor is the least that the same assumptions allow.",
	}
	if w.Solution.Opportunity {
		list[0] = "Expected seats are the sum of each district's score for the opportunity to elect. Where a figure or table here says Black representatives, read opportunity districts."
		list[1] = "The curve scores that opportunity from the district's Black share. It does not predict the winner's race, and it is no legal test."
	}
	if slices.ContainsFunc(w.Solution.States, func(st optimize.State) bool { return st.UnitCeiling != nil }) {
		list = append(list, "The unit ceiling is proved for every plan made of the given units, contiguous or not"+heldPhrase(w.Solution)+". It takes the curve as it stands, and has no interval. "+
			"It says nothing of plans that split those units, and no map need reach it either. It ignores the bounds on shares and allows unequal districts, so it can be the higher of the two ceilings.")
	}
	if len(w.Solution.Held) > 0 {
		list = append(list, "A plan is scored with its districts' own covariates where it has them. Ceilings, ensembles and percentiles hold covariates at the state's value, so a plan can pass a ceiling by how it spreads them.")
	}
	if w.Solution.Draws > 0 {
		list = append(list, "Intervals cover doubt about the curve's coefficients only. They do not cover a curve of the wrong shape, errors in the counts, or changes in how people vote.")
	} else {
		list = append(list, "No intervals are shown, because the curve has no measure of its uncertainty or no draws were asked for. That does not make the figures certain.")
	}
	list = append(list, "The chance of each number of seats treats districts as independent. A wave election moves them together, so real results vary more.")
	return []block{heading{2, "What the numbers assume and do not show"}, list}
}
