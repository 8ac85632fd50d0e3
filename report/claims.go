package report

import (
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/internal/note"
)

// claimsBox says what each kind of result does and does not show. more is set if it had no room for some notes.
func claimsBox(w wording, states []state, notes note.List, more bool) box {
	list := bullets{
		fmt.Sprintf("An expected number adds up the %s' chances. It is an average over many elections, "+
			"not a forecast of one.", states[0].district.many),
		"It is about the winner's race, not whether Black voters elect the candidates they prefer.",
	}
	if w.opportunity {
		list = bullets{"An expected number adds up each district's score for the opportunity to elect. " +
			"It does not predict the winner's race."}
	}
	if i := slices.IndexFunc(states, func(st state) bool { return st.Sample != nil }); i >= 0 {
		text := "The " + states[i].sampled() + " are what one method draws, not all possible maps."
		if states[i].PartySample != nil {
			text += " Party and race go together, so matching party also matches race in part."
		}
		list = append(list, text+" No rank is evidence of intent or of fairness.")
	}
	if anyState(states, func(st state) bool { return st.Found != nil }) {
		list = append(list, "“Best” means the highest score that a search found. "+
			"That map is not a proposal, and is not claimed to be lawful.")
	}
	if anyState(states, func(st state) bool { return st.hasUnitCeiling() && st.conditional }) {
		list = append(list, "A ceiling that is marked conditional holds only while every district has its state's "+
			"value of "+w.held+". A real plan can pass it, whatever is said of ceilings here.")
	}
	for _, n := range notes {
		list = append(list, factOf(n, states))
	}
	if more {
		list = append(list, "The appendix has further cautions.")
	}
	return box{"What may be claimed", list}
}

// assumptionsSection says what the figures rest on. chosen is set if the curve was the best of several.
func assumptionsSection(w wording, states []state, chosen bool) []block {
	inputs, knapsack := "Black share", "The floor is the least that the same assumptions allow."
	if w.twoStage {
		inputs, knapsack = "party votes and Black share", "It also lets a Democrat win every district."
	}
	list := bullets{"The curve predicts the winner's race from the district's " + inputs + "."}
	if w.opportunity {
		list = bullets{"The curve scores the opportunity to elect from the district's Black share."}
	}
	list = append(list, "The "+w.knapsack+" ignores geography, so no map need exist that reaches "+
		"it. It assumes districts of equal "+w.people+"; real ones differ by a few percent, so under "+
		"tight bounds a real plan can score slightly above it. "+knapsack)
	if w.twoStage {
		list = append(list, "The chance that a Democrat wins is that of the elections behind the curve, "+
			"and carries their national mood. It takes no account of incumbents.")
	}
	if anyState(states, state.hasUnitCeiling) {
		list = append(list, "Ceilings from units have no intervals, so a plan's interval can reach above one. "+
			"They ignore the bounds on shares and allow unequal districts, "+
			"so they can lie above the "+w.knapsack+".")
	}
	if w.held != "" {
		list = append(list, "A plan is scored with its districts' own values of "+w.held+
			", where it has them. The knapsack, and any simulated plans read from a file, give every "+
			"district the state's value. So the knapsack is not the most that a plan can give.")
	}
	if !w.intervals {
		list = append(list, "No intervals are shown, because the curve has no measure of its "+
			"uncertainty or no draws were asked for. That does not make the figures certain.")
	} else {
		list = append(list, "Intervals cover doubt about the curve's coefficients only. They do not "+
			"cover a curve of the wrong shape, errors in the counts, or changes in how people vote.")
	}
	if w.intervals && chosen {
		list = append(list, "The curve was chosen from several, by how well each predicts the same "+
			"elections. The intervals ignore that choosing, so they are somewhat too narrow.")
	}
	list = append(list, "The chance of each number of seats treats districts as independent. "+
		"A wave election moves them together, so real results vary more.")
	return []block{heading{2, "What the numbers assume and do not show"}, list}
}
