package ingest

import "github.com/seatbound/seatbound/ingest/district"

// The data that Read returns is defined in package district, which a program
// can import without the file readers.
type (
	// Data is everything that Read validated.
	Data = district.Data
	// District is one district in one year or plan.
	District = district.District
	// Outcome says whether a district elected a Black representative.
	Outcome = district.Outcome
	// Covariate is a number that a model may use beside the Black share.
	Covariate = district.Covariate
	// Basis says who was counted.
	Basis = district.Basis
	// Plan is a set of districts to score.
	Plan = district.Plan
	// Unit is a block, precinct or county.
	Unit = district.Unit
	// Units is one state's units.
	Units = district.Units
	// Ensemble is a set of simulated plans for one state.
	Ensemble = district.Ensemble
	// Winner is the candidate who took a seat.
	Winner = district.Winner
	// Unmatched lists the keys that found no partner.
	Unmatched = district.Unmatched
	// Input accounts for one file.
	Input = district.Input
	// LeftOut counts the rows left out for one reason.
	LeftOut = district.LeftOut
	// Kind is the part that a file plays.
	Kind = district.Kind
	// Column ties a role to a column.
	Column = district.Column
	// Filter keeps only some rows of a file.
	Filter = district.Filter
	// Label gives a plan another name for readers.
	Label = district.Label
)

// These are package district's constants of the same names.
const (
	NoOutcome   = district.NoOutcome
	OtherWinner = district.OtherWinner
	BlackWinner = district.BlackWinner

	Hispanic = district.Hispanic

	DistrictsFile = district.DistrictsFile
	ElectionsFile = district.ElectionsFile
	MembersFile   = district.MembersFile
	UnitsFile     = district.UnitsFile
	PlanFile      = district.PlanFile
	EnsembleFile  = district.EnsembleFile
)
