package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// measureNotes says what the comparison's figures leave out.
func measureNotes(w wording, st state) bullets {
	var notes bullets
	if w.intervals && (len(st.Plans) > 0 || st.Found != nil) {
		notes = append(notes, "The range with a plan's expected number is its 95% interval.")
	}
	if st.Sample != nil {
		notes = append(notes, "For the sampled maps, the table gives the median and the middle 95%.")
	}
	if st.Found != nil {
		notes = append(notes, foundNote(st.Found, st.units.Kind))
	} else if st.NotFound != "" {
		notes = append(notes, "The search found no map. "+capitalised(st.NotFound)+".")
	}
	if f := st.FoundMajority; f != nil {
		notes = append(notes, fmt.Sprintf("The map with the most majority-Black districts that was found is in %s. "+
			"It has %d, and gives %s.", cmp.Or(f.File, "the results"), f.MajorityBlack, fine.reached(*f.Expected)))
	}
	if st.MaxCutEdges != nil && (st.Found != nil || st.CompactCeiling != nil) {
		notes = append(notes, limitNote(st))
	}
	for i, plan := range st.Plans {
		notes = append(notes, planNotes(plan, st.sources[i], st.noun)...)
	}
	if pairs := joinedPhrase(st.Graph); pairs != "" {
		notes = append(notes, fmt.Sprintf("Some %s that share no border, such as islands, count as "+
			"neighbours: %s.", st.noun.many, pairs))
	}
	return notes
}

func foundNote(f *optimize.Found, kind district.UnitKind) string {
	text := capitalised(foundName) + " had to meet these rules: " + f.Rules + "."
	if f.MaxCountySplits == nil && kind != district.Counties {
		text += " It was not asked to keep counties whole."
	}
	text += " Unless it says “about”, its score is rounded down, while the plans' are rounded to the nearest."
	if f.File != "" {
		text += " It is in the file " + f.File + "."
	}
	return text
}

// limitNote says where the limit on cut edges came from.
func limitNote(st state) string {
	origin := "was set by the analyst"
	if plan := st.limitingPlan(); plan != nil {
		origin = "is the count of " + planName(plan.Name)
		if *plan.CutEdges != *st.MaxCutEdges {
			origin += ", once the empty units that it leaves out are put in districts"
		}
	} else if st.MaxCutEdgesFrom == "sample" {
		origin = "is the sampled maps' median"
	} else if st.isLoosened(rules.CutEdges) {
		origin = "is as near to the first plan's count as other maps came"
	}
	return fmt.Sprintf("The limit of %s %s.", words.Count(*st.MaxCutEdges, "cut edge"), origin)
}

// planNotes says how a plan fits the units. source may be nil.
func planNotes(plan optimize.Plan, source *district.Plan, units noun) []string {
	var notes, strays []string
	for _, s := range plan.Strays {
		strays = append(strays, fmt.Sprintf("%s of district %s, with %s people (%s)",
			units.count(s.Units), s.District, words.Number(s.Population), listIDs(s.IDs, s.Units)))
	}
	name := capitalised(planName(plan.Name))
	if strays != nil {
		notes = append(notes, fmt.Sprintf("%s is scored although it has stray pieces: %s. Moving a "+
			"plan onto whole %s can cause this.", name, words.List(strays, listedNames), units.many))
	}
	if plan.Moved != nil {
		notes = append(notes, movedSentence(name, plan, units))
	} else if source != nil && source.Split != nil { // stored before the people who moved were counted
		notes = append(notes, fmt.Sprintf("%s was given as a map. Its lines split %s, with %s "+
			"people; each is counted whole in the district that holds most of it.",
			name, units.count(source.Split.Units), words.Number(source.Split.Population)))
	}
	return notes
}

// isInPieces reports whether a plan cuts some people off from their district. The strays
// of a plan that splits units are only those of its likeness in whole ones.
func isInPieces(plan optimize.Plan) bool {
	isInhabited := func(s optimize.Stray) bool { return s.Population > 0 }
	return !movesPeople(plan) && slices.ContainsFunc(plan.Strays, isInhabited)
}

// piecesSentence names the plans that are not contiguous.
func piecesSentence(st state) string {
	names := lists.Map(lists.Filter(st.leadingPlans(), isInPieces), st.again)
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("A %s of %s is not in one piece, and is scored as given. "+
		"Fitting a plan to whole %s can cause this.",
		st.district.one, words.List(names, len(names)), st.noun.many)
}

// fitOfPlans is what the main part says of how the plans lie on the units.
func fitOfPlans(st state) string {
	if len(st.Plans) == 0 || !movesPeople(st.Plans[0]) {
		return piecesSentence(st)
	}
	return sentences(piecesSentence(st), movedSentence(capitalised(st.again(st.Plans[0])), st.Plans[0], st.noun))
}

// listIDs names the first few of a number of units.
func listIDs(ids []string, units int) string {
	const shown = 3
	text := strings.Join(ids[:min(len(ids), shown)], ", ")
	if units > shown {
		text += " and others"
	}
	return text
}

// movedSentence says what putting a finer plan on whole units does, and which figures that touches.
func movedSentence(name string, plan optimize.Plan, units noun) string {
	moved := words.Number(math.Round(*plan.Moved))
	if *plan.Moved == 0 {
		return fmt.Sprintf("%s splits no %s's people.", name, units.one)
	}
	if plan.ScoredOn == district.OnUnits {
		return fmt.Sprintf("%s splits %s. All its figures put each in one district, which moves about %s people to "+
			"another district.", name, units.many, moved)
	}
	counts := "its own counts"
	if plan.ScoredOn == district.Shared {
		counts = "estimates for its blocks"
	}
	return fmt.Sprintf("%s splits %s, and is scored on %s. Its map here, and its measures of shape, are a "+
		"likeness in whole %s, which moves %s people to another district.",
		name, units.many, counts, units.many, moved)
}
