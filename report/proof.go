package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// proof is a ceiling from units.
type proof struct {
	name    string
	value   float64
	covers  string // "every plan of ..."
	compact bool
	digits  digits
}

func (p proof) text() string { return p.digits.exactly(math.Ceil, p.value) }

// proofsOf returns a state's ceilings from units, the tightest first. covariates are
// those that differ by district.
func proofsOf(st optimize.State, units noun, covariates []string, d digits) []proof {
	var all []proof
	if st.CompactCeiling != nil {
		covers := plansCovered(st, units, st.MaxCutEdges) + scoringCovered(st, covariates)
		all = append(all, proof{"Compact ceiling", *st.CompactCeiling, covers, true, d})
	}
	if st.UnitCeiling != nil {
		covers := plansCovered(st, units, nil) + scoringCovered(st, covariates)
		all = append(all, proof{"Unit ceiling", *st.UnitCeiling, covers, false, d})
	}
	// Of two that print alike, the unit ceiling says more.
	if len(all) == 2 && all[0].text() == all[1].text() {
		slices.Reverse(all)
	}
	return all
}

// plansCovered says which plans a ceiling is proved for. With scoringCovered, it must
// claim no more than the certificate's own Covers.
func plansCovered(st optimize.State, units noun, maxCutEdges *int) string {
	b := st.UnitBound
	rules := []string{"each district within " + words.PercentDown(b.Tolerance) + " of the ideal population"}
	if maxCutEdges != nil {
		rules = append(rules, atMostCutEdges(*maxCutEdges)+" in all")
	}
	return fmt.Sprintf("every plan of %s made of these %s whole %s, contiguous or not, with %s",
		words.Count(st.Seats, "district"), words.Number(b.Units), units.after(b.Units),
		words.List(rules, len(rules)))
}

// scoringCovered says how those plans' districts must be scored. It is "" if the share alone scores them.
func scoringCovered(st optimize.State, covariates []string) string {
	if len(covariates) == 0 && st.UnitBound.OwnCovariates { // the curve has two stages
		return ", each district being scored with its own party votes"
	}
	held := st.Held
	if len(held) == 0 && !st.UnitBound.OwnCovariates {
		held = covariates // an older folder does not say which
	}
	own := lists.Without(covariates, func(name string) bool { return slices.Contains(held, name) })
	text := ""
	if len(own) > 0 {
		kind := "value of "
		if own[0] == district.Margin { // units carry no margin but that of their votes
			kind = "party "
		}
		text = ", each district being scored with its own " + kind + words.List(own, len(own))
	}
	if len(held) > 0 {
		text += ", but only when all districts are scored at the state's value of " + words.List(held, len(held)) +
			": with their own values, a plan can score more"
	}
	return text
}

// beyondCeilings returns the rules that bind the maps, and that no ceiling uses.
func beyondCeilings(st optimize.State) rules.List {
	if st.UnitCeiling == nil || st.Sample == nil && st.Found == nil {
		return nil
	}
	return lists.Filter(st.Rules, func(r optimize.Rule) bool {
		return r.Name != rules.Tolerance && r.Name != rules.CutEdges
	})
}

// ignoredSentence is "" if the ceilings use all the rules.
func ignoredSentence(st optimize.State) string {
	if beyondCeilings(st) == nil {
		return ""
	}
	return "A ceiling uses only the rules that it names, and stays true under the others."
}

// movesPeople reports whether putting a plan on whole units changes anyone's district.
func movesPeople(plan optimize.Plan) bool { return plan.Moved != nil && *plan.Moved > 0 }

// isOver reports whether a plan is known to be among those that the ceiling covers.
func (p proof) isOver(plan optimize.Plan) bool {
	return p.compact && plan.UnderCompactCeiling || !p.compact && plan.UnderUnitCeiling
}

// whyOutside says why a ceiling does not cover a plan, or "" if nothing shows that.
func (p proof) whyOutside(st optimize.State, plan optimize.Plan) string {
	switch {
	case p.isOver(plan):
		return ""
	case p.compact && plan.CutEdges != nil && st.MaxCutEdges != nil && *plan.CutEdges > *st.MaxCutEdges:
		return "which has " + words.Count(*plan.CutEdges, "cut edge")
	case plan.Deviation != nil && *plan.Deviation > st.UnitBound.Tolerance && !plan.UnderUnitCeiling:
		return "whose populations are up to " + words.FinePercentUp(*plan.Deviation) + " from equal"
	case movesPeople(plan):
		return "which splits these units"
	case plan.CutEdges == nil && (st.Graph != nil || plan.Name == "enacted"):
		return "which may split these units"
	case p.compact && plan.UnderUnitCeiling:
		return "which passes the limit once the empty units that it leaves out are put in districts"
	}
	return ""
}

// whyNoProof is a sentence on why a state's units prove no ceiling, or "" if nothing says.
func whyNoProof(st optimize.State, notes note.List) string {
	for _, n := range notes {
		if n.Kind == district.AboutNoCeiling && n.State == st.State {
			return capitalised(n.Fact)
		}
	}
	if st.UnitBound == nil || st.UnitBound.Reason == "" {
		return ""
	}
	return capitalised(st.UnitBound.Reason) + "."
}
