package report

import (
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/internal/words"
)

// yardsticks gives each ceiling a line, the tightest kind first.
func yardsticks(w wording, st state) grid {
	rows := slices.Concat(proofRows(st), knapsackRows(w, st))
	if e := st.Ensemble; e != nil {
		rows = append(rows, cells("Best simulated plan", fine.number(e.Max),
			fmt.Sprintf("Number %s in “%s”. %s", words.Number(e.Best), e.Name, ensembleSentence(st))))
	}
	for _, plan := range st.Plans {
		if r := plan.Restricted; r != nil && r.Value != nil {
			rows = append(rows, cells("Restricted", st.digits.reached(*r.Value),
				fmt.Sprintf("The best shares found from %s (%s). The proven upper bound is %s.",
					planName(plan.Name), r.Rules, st.digits.bound(r.UpperBound))))
		}
	}
	rows = append(rows, cells("Proportional", digits(1).number(st.Proportional),
		fmt.Sprintf("%s of %s.", words.Percent(st.Share), words.Count(st.Seats, "seat"))))
	return grid{header: []string{"Yardstick", "Seats", "What it is"}, rows: rows, prose: true}
}

func missingRow(name, why string) []cell { return cells(name, none, sentences("None.", why)) }

// proofRows has the ceilings from units, and why any that was asked for is missing.
func proofRows(st state) [][]cell {
	var rows [][]cell
	for _, p := range st.proofs {
		meaning := sentences("Proved for "+p.covers+".", ignoredSentence(st.State))
		rows = append(rows, cells(p.name, p.text(), meaning))
	}
	if st.CompactBound != nil && st.CompactCeiling == nil {
		why := st.noProof
		if st.MaxCutEdges == nil {
			why = "There is no limit on cut edges."
		}
		rows = append(rows, missingRow("Compact ceiling", why))
	}
	if st.UnitBound != nil && st.UnitCeiling == nil {
		rows = append(rows, missingRow("Unit ceiling", st.noProof))
	}
	if st.MajorityCeiling != nil {
		rows = append(rows, cells("Majority ceiling", words.Number(*st.MajorityCeiling),
			"The most districts above 50% Black. Proved for "+plansCovered(st.State, st.noun, st.MaxCutEdges)+"."))
	} else if st.MajorityBound != nil {
		rows = append(rows, missingRow("Majority ceiling", st.noProof))
	}
	return rows
}

func knapsackRows(w wording, st state) [][]cell {
	name := capitalised(w.knapsack)
	if st.Ceiling == nil {
		return [][]cell{missingRow(name, whyInfeasible(st))}
	}
	rows := [][]cell{{{text: name}, st.digits.cell(st.Ceiling, st.CeilingInterval), {text: knapsackMeaning(w, st)}}}
	if st.Floor != nil && !st.hasScale() {
		rows = append(rows, cells("Floor", st.digits.optional(st.Floor), "The least from the same arithmetic."))
	}
	return rows
}

func whyInfeasible(st state) string {
	side, bound := "below the least share allowed", st.Min
	if st.Share > st.Max {
		side, bound = "above the greatest allowed", st.Max
	}
	share, allowed := words.Percents(st.Share, bound)
	return fmt.Sprintf("The %s %s is %s, %s.", words.WholeShare(st.Place != nil), share, side, allowed)
}

func knapsackMeaning(w wording, st state) string {
	shares := fmt.Sprintf("equal districts with any shares from %s to %s",
		words.Percent(st.Min), words.Percent(st.Max))
	text := "The most from " + shares + ", ignoring where people live."
	if w.twoStage {
		return "No " + shares + " give more, however people vote and wherever they live. " +
			"Districts that come nearest, if Democrats win them all: " + levelsPhrase(st.Levels) + "."
	}
	if w.held != "" {
		text = fmt.Sprintf("Not a limit on real plans. It is for %s, so long as every district has "+
			"its state's value of %s.", shares, w.held)
	}
	return text + " Districts that reach it: " + levelsPhrase(st.Levels) + "."
}
