package district

// Unit is a block, precinct or county.
type Unit struct{ Population, VAP, BVAP float64 }

// UnitKind says what a state's units are. It is empty if nothing shows that.
type UnitKind string

// The kinds of unit that can be recognised.
const (
	Blocks    UnitKind = "blocks"
	Precincts UnitKind = "precincts"
	Counties  UnitKind = "counties"
)

// Units is one state's units, with their totals.
type Units struct {
	State string   `json:"state"`
	Count int      `json:"units"`
	Kind  UnitKind `json:"kind,omitempty"`
	// Population is 0 if the source has no total population.
	Population float64 `json:"population"`
	VAP        float64 `json:"vap"`
	BVAP       float64 `json:"bvap"`
	// HVAP is nil if the source has no Hispanic counts.
	HVAP    *float64 `json:"hvap"`
	Basis   Basis    `json:"basis"`
	Contest Contest  `json:"contest,omitzero"` // of Votes
	// Elections are all the contests that the sources have, Contest among them, by name.
	Elections []Election `json:"elections,omitempty"`
	// Tolerance is the default population tolerance that suits these units, or 0 for the usual one.
	Tolerance float64 `json:"tolerance,omitempty"`
	// Incumbents has the place in List of the unit where each lives.
	Incumbents []int32 `json:"incumbents,omitempty"`
	List       []Unit  `json:"-"` // in the source's order

	// Each list below has an entry for each unit of List, or is empty if the
	// source lacks it. Units that were stored in format 1 have none of them.

	IDs      IDs       `json:"-"` // as the source spelt them
	Counties []int32   `json:"-"` // numbered from 0 within the state
	Hispanic []float64 `json:"-"` // Hispanic VAP
	Votes    []Votes   `json:"-"`

	Graph  *Graph  `json:"-"` // nil if the neighbours are not known
	Shapes *Shapes `json:"-"` // nil if the polygons are not known
}

// Election is one contest's votes in a state's units.
type Election struct {
	Name string `json:"name"` // as a [Contest]'s
	// DemocraticShare is of the two parties' votes. It is nil if there are none.
	DemocraticShare *float64 `json:"democratic_share"`
	// Reason says why the contest is not used as an election, or is "".
	Reason string `json:"reason,omitempty"`
	// Votes has an entry for each unit, or is empty if the contest could not be read.
	Votes []Votes `json:"-"`
}
