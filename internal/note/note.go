// Package note makes the warnings that travel with each stage's results.
package note

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
)

// List is some notes, in the order in which they are given.
type List []district.Note

// Entry is the note that was last added to a list. Its methods fill in its other fields.
type Entry struct{ *district.Note }

// Add appends a note.
func (l *List) Add(kind district.NoteKind, format string, args ...any) Entry {
	*l = append(*l, district.Note{Kind: kind, Fact: fmt.Sprintf(format, args...)})
	return Entry{&(*l)[len(*l)-1]}
}

// Advise appends a note that has advice.
func (l *List) Advise(kind district.NoteKind, fact, advice string) {
	l.Add(kind, "%s", fact).Advice = advice
}

// Of makes a plan the subject of a fact that was added without one, such as "has no votes."
func (e Entry) Of(plan string) Entry {
	e.Plan, e.Fact = plan, Plan(plan)+" "+e.Fact
	return e
}

// OfPlanOr is Of, but takes another subject if the plan's name is "".
func (e Entry) OfPlanOr(plan, subject string) Entry {
	if plan != "" {
		return e.Of(plan)
	}
	e.Fact = subject + " " + e.Fact
	return e
}

// Try gives advice on a setting, whose flag takes the place of %s.
func (e Entry) Try(setting, advice string) Entry {
	e.Setting, e.Advice = setting, fmt.Sprintf(advice, "--"+setting)
	return e
}

// Altering says that a figure was changed or removed, and by which setting, if that is not "".
func (e Entry) Altering(setting string) { e.Alters, e.Setting = true, cmp.Or(setting, e.Setting) }

// Plan is what a note calls the plan of this name.
func Plan(name string) string { return fmt.Sprintf("the plan %q", name) }

// Calling returns a note on a plan with another subject, such as "the 2021 plan".
func Calling(n district.Note, subject string) district.Note {
	if n.File != "" {
		n.File = subject
	} else {
		n.Fact = subject + strings.TrimPrefix(n.Fact, Plan(n.Plan))
	}
	return n
}

// In returns the notes as being about one state.
func (l List) In(state string) List {
	about := slices.Clone(l)
	for i := range about {
		about[i].State = state
	}
	return about
}

// Warnings returns each note as one string. It is never nil.
func (l List) Warnings() []string { return lists.Map(l, district.Note.String) }

// With returns the notes of a stage's result. A warning that has none, since it was stored
// before format 3 or added by another program, follows them as a bare fact.
func With(notes List, warnings []string) List {
	all, worded := slices.Clone(notes), notes.Warnings()
	for _, warning := range warnings {
		if !slices.Contains(worded, warning) {
			all = append(all, district.Note{Fact: warning})
		}
	}
	return all
}

// Obstacle is why a step cannot be taken, and what would help. Neither ends in a full stop.
type Obstacle struct {
	Reason, Advice string
	Setting        string // as a note's
}

func (o *Obstacle) Error() string { return strings.TrimSuffix(o.Reason+". "+o.Advice, ". ") }

// Tell appends the note that an obstacle has cost a figure. Its reason takes the place of %s.
func (l *List) Tell(kind district.NoteKind, fact string, o *Obstacle) Entry {
	e := l.Add(kind, fact, o.Reason)
	e.Altering(o.Setting)
	if o.Advice != "" {
		e.Advice = o.Advice + "."
	}
	return e
}
