package district

// Note is a warning, kept in parts so that each reader can be given what they need.
type Note struct {
	Kind NoteKind `json:"kind"`
	// State or File is set if the note is about just one. Fact then starts in lower case.
	State string `json:"state,omitempty"`
	File  string `json:"file,omitempty"` // without its folder
	// Plan is the name of the plan that the note is about, if any. That plan is then the subject of Fact.
	Plan string `json:"plan,omitempty"`
	// Setting is the name of the flag that the note bears on, if any, such as "tolerance".
	Setting string `json:"setting,omitempty"`
	// Alters is set if what the note tells of has changed a figure, or removed one.
	Alters bool `json:"alters,omitempty"`
	// Fact is for whoever reads the results, and names no flag.
	Fact string `json:"fact"`
	// Advice is for whoever runs the program. It may be empty.
	Advice string `json:"advice,omitempty"`
}

// NoteKind says what a Note bears on. It is empty for a warning that came as bare text.
type NoteKind string

// The kinds of Note.
const (
	AboutData      NoteKind = "data"
	AboutExample   NoteKind = "example" // that the history is the bundled one
	AboutCurve     NoteKind = "curve"
	AboutSize      NoteKind = "size"   // that the curve comes from larger districts
	AboutMisfit    NoteKind = "misfit" // of the curve, in one region
	AboutParty     NoteKind = "party"  // that the curve ignores it
	AboutPlan      NoteKind = "plan"
	AboutKnapsack  NoteKind = "knapsack"
	AboutCeiling   NoteKind = "ceiling"    // from units
	AboutNoCeiling NoteKind = "no-ceiling" // why the units prove none
	AboutRules     NoteKind = "rules"
	AboutSample    NoteKind = "sample"
	AboutSearch    NoteKind = "search"
	AboutSkipped   NoteKind = "skipped" // why a step was not tried
)

// String returns the whole note, as a list of Warnings has it.
func (n Note) String() string {
	text := n.Fact
	if n.Advice != "" {
		text += " " + n.Advice
	}
	if subject := n.State + n.File; subject != "" {
		return subject + ": " + text
	}
	return text
}
