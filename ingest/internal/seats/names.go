package seats

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/internal/words"
)

// readNames gives each row its district's name, and its state if only the label or a GEOID says.
func (t *Table) readNames() {
	if t.Geoid != nil {
		t.readGeoids()
	}
	mistaken := t.statesWithMistakes()
	for row := range t.Rows {
		r := &t.Rows[row]
		if r.Status != Seat || r.Name != "" {
			continue
		}
		switch parsed := t.parse(row); {
		case r.State == "" && parsed.State == "" && parsed.Name != label.Unassigned:
			t.failOrTotal(row, func() { t.file.Fail(row, t.Main, "%s names no state", t.Main.Quote(row)) })
		case r.State == "" || r.State == parsed.State:
			r.State, r.Name = parsed.State, parsed.Name
		case parsed.State != "" && mistaken[r.State] && !label.IsSenate(t.Main.Text(row)):
			t.fail(row, t.Main, "%s is in %s, but the row's state is %s", t.Main.Quote(row), parsed.State, r.State)
		default:
			r.Name = parsed.Bare
		}
	}
}

// readGeoids takes the states from the GEOIDs, and the names too if there are no labels.
func (t *Table) readGeoids() {
	split := frame.Memo(t.Geoid, func(row int) Key {
		if parsed := label.Parse(t.Geoid.Text(row)); parsed.State != "" || parsed.Name == label.Unassigned {
			return Key{State: parsed.State, Name: parsed.Name}
		}
		state, name := splitGeoid(t.Geoid.Text(row), t.geoidWidth)
		return Key{State: state, Name: name}
	})
	for row := range t.Rows {
		r := &t.Rows[row]
		if r.Status != Seat {
			continue
		}
		found := split(row)
		if t.Geoid == t.Main {
			r.Name = found.Name
		}
		switch parsed := t.parse(row); {
		case found.State != "" && r.State != "" && found.State != r.State:
			t.fail(row, t.Geoid, "%s is in %s, but the row's state is %s",
				t.Geoid.Quote(row), found.State, r.State)
		case found.State != "":
			r.State = found.State
		case parsed.State == "" && parsed.Name != label.Unassigned:
			t.fail(row, t.Geoid, "%s is not the GEOID of a district "+
				"(a file of blocks, precincts or counties is --units)",
				t.Geoid.Quote(row))
		}
	}
}

// statesWithMistakes returns the states in which a label that names another state is an error.
func (t *Table) statesWithMistakes() map[string]bool {
	type evidence struct {
		rule.Labels
		others map[string]bool
	}
	states := map[string]*evidence{}
	for row, r := range t.Rows {
		if r.Status != Seat || r.Name != "" || r.State == "" {
			continue
		}
		e := cmp.Or(states[r.State], &evidence{others: map[string]bool{}})
		states[r.State] = e
		switch parsed := t.parse(row); {
		case parsed.State == r.State:
			e.Own++
		case parsed.State != "":
			e.others[parsed.State], e.Spelt = true, e.Spelt || !parsed.Coded
		case !label.IsNumbered(parsed.Name) && !label.SoundsLikeTotal(parsed.Name):
			e.Words++
		}
	}
	mistaken := map[string]bool{}
	for state, e := range states {
		e.Others = len(e.others)
		mistaken[state] = rule.NameWrongState(e.Labels)
	}
	return mistaken
}

// Names returns the names of one plan's districts in a state, given their
// different labels. Numbered districts get their usual names, so that 07 and AL-07
// are 7, unless that would merge two labels: then every label stays as it was spelt.
// A warning goes to the ledger if labels that look alike are kept apart.
func Names(labels []string, state string, log *ledger.Ledger) []string {
	names := make([]string, len(labels))
	byName, byLook := map[string]bool{}, map[string][]string{}
	for i, text := range labels {
		parsed := label.Parse(text)
		names[i] = parsed.Bare
		if parsed.State == state {
			names[i] = parsed.Name
		}
		byName[names[i]] = true
		look := strings.ToUpper(names[i])
		byLook[look] = append(byLook[look], strconv.Quote(text))
	}
	var alike []string
	for _, look := range slices.Sorted(maps.Keys(byLook)) {
		if spellings := byLook[look]; len(spellings) > 1 {
			alike = append(alike, slices.Sorted(slices.Values(spellings))...)
		}
	}
	if alike != nil {
		log.Advise("the labels "+words.List(alike, ledger.ShownKeys)+" look alike, "+
			"but each is taken for a district of its own.", "If some are one district, spell it one way.")
	}
	if len(byName) < len(labels) {
		return labels
	}
	return names
}
