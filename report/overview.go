package report

import (
	"slices"
)

// overview is the main part's one table: a column for each plan and sample.
func overview(w wording, st state) []block {
	columns := comparedColumns(st)
	if columns == nil {
		return nil
	}
	// Plans' intervals are left to the text and the appendix, so that a range means one thing here.
	for i := range columns {
		if i < len(st.Plans) || i == len(st.Plans) && st.Found != nil {
			columns[i].expected.note = ""
		}
	}
	columns = slices.Delete(columns, len(st.leadingPlans()), len(st.Plans))
	blocks := []block{comparisonGrid(w, st, columns, true)}
	if text := overviewKey(w, st, columns); text != "" {
		blocks = append(blocks, key(text))
	}
	return blocks
}

func overviewKey(w wording, st state, columns []compared) string {
	var texts []string
	differ := func(c compared) bool { return c.likely.filled() && c.likely.text != c.majority.text }
	if slices.ContainsFunc(columns, differ) {
		texts = append(texts, "A "+st.district.one+"'s "+w.chance+" can pass 50% without a Black majority.")
	}
	hasCutEdges := slices.ContainsFunc(columns, func(c compared) bool { return c.cutEdges.filled() })
	if st.Sample != nil {
		texts = append(texts, "For a set of maps, the figure is the middle one, and the range holds 95% of them.")
	}
	if hasCutEdges && !st.limitsCutEdges() {
		texts = append(texts, cutEdgesMeaning(st))
	}
	if len(st.Plans) == 0 {
		return sentences(texts...)
	}
	texts = append(texts, piecesSentence(st))
	if plan := st.Plans[0]; movesPeople(plan) {
		texts = append(texts, movedSentence(capitalised(st.again(plan)), plan, st.noun))
	} else if plan.CutEdges == nil && hasCutEdges {
		texts = append(texts, "A dash means that a plan's lines were not given.")
	}
	return sentences(texts...)
}
