package ingest

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/internal/usa"
)

// Options says what to read. With neither Districts nor Elections, history is
// a bundled one. A path is as for [table.Open].
type Options struct {
	Districts, Elections, Members []string
	Units, Plans, Ensembles       []string

	// Columns override detection. Each must fit at least one file.
	Columns []Column
	// Bases say which population files count, where they do not say so
	// themselves. The empty Kind stands for every file.
	Bases map[Kind]Basis
	// State and Year serve files that name none.
	State string
	Year  int
	// Shares is "fraction" or "percent", or "" to judge each column by its values.
	Shares string

	// Stdin is read for the path "-". Nil means os.Stdin.
	Stdin io.Reader
	// OnShare, if set, receives each ensemble's shares as they are read, one
	// ensemble after another, and Ensemble.Each is left nil. Otherwise they are
	// kept in memory.
	OnShare func(ensemble, plan int, share float64) error
	// OnDistrict takes the place of OnShare, and also receives each district's margin, or NaN if it has no votes.
	OnDistrict func(ensemble, plan int, share, margin float64) error
	// OnSimulated takes the place of both, and receives all that is known of a district.
	OnSimulated func(ensemble int, d district.Simulated) error

	// Where keeps only some rows. Each filter must fit at least one file.
	Where []Filter
	// Shapes and Graphs hold the units' polygons and neighbours, in place of any
	// in their own files. Joins hold pairs of units to treat as neighbours too.
	Shapes, Graphs, Joins []string
	// Votes hold the parties' votes, by unit or by district.
	Votes []string
	// Incumbents hold the identifier of the unit where each lives, or a point.
	Incumbents []string
	// Blocks hold the units' Census blocks: each one's unit, its counts, or both.
	Blocks []string
	// Place is what to call units that are not a whole state.
	Place string
	// OnlyCovered keeps only the units that the first plan assigns.
	OnlyCovered bool
	// History is the bundled one to take. "" means [district.House], unless FirstPlan is set.
	History district.Bundled
	// FirstPlan reads as assess does. A later plan that does not fit the units is passed over, with a note.
	// The history is the chambers' for any body but the U.S. House: that of the first plan, or of so many Seats.
	FirstPlan bool
	Seats     int
	// Labels say what a report calls the plans.
	Labels []Label
	// Example is "alabama" to take that state's bundled counties as the units, or "".
	Example string
}

// Paths returns every path to be read.
func (o Options) Paths() []string {
	return slices.Concat(o.Districts, o.Elections, o.Members, o.Units, o.Plans, o.Ensembles,
		o.Shapes, o.Graphs, o.Joins, o.Votes, o.Incumbents, o.Blocks)
}

// Validate reports what is wrong with the options, without opening a file.
func (o Options) Validate() error {
	_, isState := usa.Find(o.State)
	paths := o.Paths()
	stdin, hasUnits := slices.Index(paths, "-"), len(o.Units) > 0 || o.Example != ""
	switch {
	case o.State != "" && !isState:
		return fmt.Errorf("--state %q is not a state", o.State)
	case o.Year != 0 && !label.IsYear(o.Year):
		return fmt.Errorf("--year %d is not an election year", o.Year)
	case o.Shares != "" && o.Shares != "fraction" && o.Shares != "percent":
		return fmt.Errorf("--shares must be fraction or percent, not %q", o.Shares)
	case stdin >= 0 && slices.Contains(paths[stdin+1:], "-"):
		return errors.New("standard input can be read only once")
	case slices.Contains(paths, ""):
		return errors.New("a file's name is empty")
	case len(o.Members) > 0 && len(o.Districts)+len(o.Elections) == 0:
		return errors.New("--members needs --elections, whose winners it names")
	case o.History != "" && o.History != district.House && o.History != district.Chambers:
		return fmt.Errorf("--history must be house or chambers, not %q", o.History)
	case o.History != "" && len(o.Districts)+len(o.Elections) > 0:
		return errors.New("--history names a bundled one, so it cannot go with --districts or --elections")
	case o.Example != "" && o.Example != alabama:
		return fmt.Errorf("--example must be %s, not %q", alabama, o.Example)
	case o.Example != "" && len(o.Units) > 0:
		return errors.New("--example brings its own units, so it cannot go with --units")
	case !hasUnits && len(slices.Concat(o.Shapes, o.Graphs, o.Joins, o.Incumbents, o.Blocks)) > 0:
		return errors.New("--shapes, --graph, --join, --incumbents and --blocks describe units, and so need --units")
	case o.OnlyCovered && (!hasUnits || len(o.Plans) == 0):
		return errors.New("--only-covered keeps the units that a plan assigns, and so needs --units and --plan")
	case slices.Contains(o.Shapes, "-"):
		return errors.New("--shapes cannot be read from standard input")
	}
	for _, c := range o.Columns {
		if err := validateColumn(c); err != nil {
			return fmt.Errorf("--column %s=%s: %w", c.Role, c.Header, err)
		}
	}
	if slices.ContainsFunc(o.Where, func(f Filter) bool { return f.Header == "" }) {
		return errors.New("--where names no column")
	}
	return nil
}
