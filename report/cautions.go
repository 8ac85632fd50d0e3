package report

import (
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize"
)

// mostBoxed is the most notes that the main part has room for.
const mostBoxed = 5

// readersNotes leaves out what the subtitle says of the history and, beside a place's real maps, the knapsack's notes.
func readersNotes(s *optimize.Solution, states []state) note.List {
	return lists.Without(notesOf(s, states), func(n district.Note) bool {
		return n.Kind == district.AboutExample ||
			n.Kind == district.AboutKnapsack && !n.Alters && len(states) == 1 && states[0].hasScale()
	})
}

// notesOf pools the notes of a nation, whose states have their own in full.
func notesOf(s *optimize.Solution, states []state) note.List {
	if isNation(states) {
		return pooled(note.With(s.Notes, s.Warnings))
	}
	return note.With(s.Notes, s.Warnings)
}

// sortNotes parts the notes that change how the main figures should be read from the others.
func sortNotes(notes note.List, states []state) (boxed, others note.List) {
	for _, n := range notes {
		matters := n.Advice != ""
		switch n.Kind {
		case district.AboutCurve, district.AboutRules, district.AboutSkipped, district.AboutSearch:
			matters = true
		case district.AboutKnapsack:
			matters = false // the finding says what a reader needs
		case district.AboutSample:
			matters = n.Alters || n.Setting == rules.Tolerance // which is the cure for a sampler that is stuck
		case district.AboutMisfit:
			matters = !anyState(states, func(st state) bool { return st.regional != nil })
		}
		hasPage := anyState(states, func(st state) bool { return strings.HasPrefix(n.State, st.code) })
		if matters && (!isNation(states) || !hasPage || isGrave(n)) {
			boxed = append(boxed, n)
		} else {
			others = append(others, n)
		}
	}
	slices.SortStableFunc(boxed, func(a, b district.Note) int { return hasFirst(isGrave(a), isGrave(b)) })
	room := min(len(boxed), mostBoxed)
	return boxed[:room], slices.Concat(boxed[room:], others)
}

// isGrave reports whether a note puts the headline itself in doubt.
func isGrave(n district.Note) bool {
	return n.Kind == district.AboutData || n.Kind == district.AboutSize
}

// withGravest moves the first few grave notes to just under the headline.
func withGravest(f finding, boxed note.List, states []state) (finding, note.List) {
	const most = 2
	grave := min(lists.Count(boxed, isGrave), most)
	f.caution = sentences(lists.Map(boxed[:grave], func(n district.Note) string { return factOf(n, states) })...)
	return f, boxed[grave:]
}

// factOf words a note for a reader who runs no program.
func factOf(n district.Note, states []state) string {
	n.Advice = ""
	return worded(n, states)
}

// worded gives a whole note, in which a plan goes by the report's name for it.
func worded(n district.Note, states []state) string {
	mayOpenWithName := n.Plan == "" && (n.State == "" || n.File != "")
	if n.Plan != "" {
		n = note.Calling(n, planName(states[0].labels.of(n.Plan)))
	}
	if len(states) == 1 {
		n.State = ""
	}
	if mayOpenWithName {
		return n.String()
	}
	return capitalised(n.String())
}

func cautionsSection(notes note.List, states []state, knapsackAside bool) []block {
	// Advice on a figure that the report sets aside is for the analyst alone.
	notes = lists.Without(notes, func(n district.Note) bool {
		return knapsackAside && n.Kind == district.AboutKnapsack && n.Advice != ""
	})
	if len(notes) == 0 {
		return nil
	}
	facts := lists.Map(notes, func(n district.Note) string { return factOf(n, states) })
	return section(2, "Further cautions", bullets(facts))
}

// adviceSection gives in full the notes that have advice.
func adviceSection(notes note.List, states []state) []block {
	var list advice
	for _, n := range notes {
		if n.Advice != "" {
			list = append(list, worded(n, states))
		}
	}
	if !anyState(states, state.hasScale) {
		list = append(list, "To see what a real map could give, give seatbound assess a state's precincts with "+
			"their boundaries.")
	}
	if hint := planHint(states); hint != "" {
		list = append(list, hint)
	}
	if list == nil {
		return nil
	}
	return []block{heading{2, "Notes for the analyst"}, list}
}

// planHint is "" unless maps were drawn where no plan was given.
func planHint(states []state) string {
	lacksPlan := func(st state) bool { return st.Sample != nil && (st.sources == nil || st.sources[0] == nil) }
	if anyState(states, lacksPlan) {
		return "Give a plan's file to hold the computer's maps to its shape and party split."
	}
	return ""
}

// pooled says once what several states' notes say alike.
func pooled(notes note.List) (all note.List) {
	sameWords := func(n district.Note) string {
		isOfState := either(n.State != "", "+", "")
		n.State = ""
		return isOfState + n.String()
	}
	for _, alike := range lists.Group(notes, sameWords) {
		n := alike[0]
		n.State = strings.Join(slices.Compact(lists.Map(alike, func(n district.Note) string { return n.State })), ", ")
		all = append(all, n)
	}
	return all
}
