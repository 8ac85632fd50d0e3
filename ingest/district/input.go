package district

// Kind is the part that a file plays.
type Kind string

// The kinds are named as their flags are.
const (
	DistrictsFile  Kind = "districts"
	ElectionsFile  Kind = "elections"
	MembersFile    Kind = "members"
	UnitsFile      Kind = "units"
	PlanFile       Kind = "plan"
	EnsembleFile   Kind = "ensemble"
	ShapesFile     Kind = "shapes"
	GraphFile      Kind = "graph"
	IncumbentsFile Kind = "incumbents"
	// BlocksFile has the Census blocks of the units.
	BlocksFile Kind = "blocks"
	JoinFile   Kind = "join"
	VotesFile  Kind = "votes"
)

// Input accounts for one file. RowsRead is RowsUsed plus RowsLeftOut.
type Input struct {
	Kind        Kind      `json:"kind"`
	Path        string    `json:"path"`
	SHA256      string    `json:"sha256"`
	Format      string    `json:"format"`
	RowsRead    int       `json:"rows_read"`
	RowsUsed    int       `json:"rows_used"`
	RowsLeftOut int       `json:"rows_left_out"`
	LeftOut     []LeftOut `json:"left_out"`
	Columns     []Column  `json:"columns"`
	Units       []Units   `json:"units,omitempty"` // totals by state, for a file of units
	// States are those that it is about, if it was found in a folder.
	States []string `json:"states,omitempty"`
	// Notices say how the file was understood.
	Notices []string `json:"notices"`
}

// LeftOut counts the rows left out for one reason.
type LeftOut struct {
	Reason string `json:"reason"`
	Rows   int    `json:"rows"`
	Lines  []int  `json:"lines,omitempty"` // the first few
}

// Column ties a role to a column.
type Column struct {
	Kind Kind   `json:"-"` // the files it applies to; "" for all
	Role string `json:"role"`
	// Header is the column's name, or "#1" for the first column. In
	// "A+B", counts are added and the parts of an identifier are joined.
	Header string `json:"header"`
}

// Filter keeps only some rows of a file. Filters on one column allow any of
// their values, and those on different columns must all hold.
type Filter struct {
	Kind   Kind   // the files it applies to; "" for all that have the column
	Header string // as in Column
	// Value is matched exactly if any row has it, and otherwise without regard
	// to case or leading zeros. A * at its end stands for any text.
	Value string
}
