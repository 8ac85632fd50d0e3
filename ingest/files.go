package ingest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/data"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/history"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
)

const (
	alabama = "alabama"
	// Whole counties cannot make districts of nearly equal size.
	alabamaTolerance = 0.1
)

type files struct {
	request                   *source.Request
	units, plans, ensembles   []*source.File
	history                   history.Files
	shapes, graphs, joins     []*source.File
	votes, incumbents, blocks []*source.File
}

func newFiles(opts Options) *files {
	state, _ := usa.Find(opts.State)
	r := &source.Request{
		Columns: lists.Map(opts.Columns, func(c Column) *source.Override { return &source.Override{Column: c} }),
		Where:   lists.Map(opts.Where, func(f Filter) *source.Condition { return &source.Condition{Filter: f} }),
		Bases:   opts.Bases, State: state.Code, Year: opts.Year, Shares: opts.Shares, Stdin: opts.Stdin,
		Files: len(opts.Paths()),
	}
	f := &files{request: r}
	f.units, f.plans = f.open(UnitsFile, opts.Units), f.open(PlanFile, opts.Plans)
	f.ensembles = f.open(EnsembleFile, opts.Ensembles)
	f.history = history.Files{
		Districts: f.open(DistrictsFile, opts.Districts), Elections: f.open(ElectionsFile, opts.Elections),
		Members: f.open(MembersFile, opts.Members),
	}
	f.shapes, f.graphs = f.open(district.ShapesFile, opts.Shapes), f.open(district.GraphFile, opts.Graphs)
	f.joins, f.votes = f.open(district.JoinFile, opts.Joins), f.open(district.VotesFile, opts.Votes)
	f.incumbents = f.open(district.IncumbentsFile, opts.Incumbents)
	f.blocks = f.open(district.BlocksFile, opts.Blocks)

	if opts.Example == alabama {
		f.units = f.bundled(UnitsFile, "alabama-counties.csv")
		if len(f.shapes) == 0 {
			f.shapes = f.bundled(district.ShapesFile, "alabama-counties.geojson")
		}
		if len(f.votes) == 0 {
			f.votes = f.bundled(district.VotesFile, "alabama-county-votes.csv")
		}
	}
	return f
}

func (f *files) open(kind Kind, paths []string) []*source.File {
	list := make([]*source.File, len(paths))
	for i, path := range paths {
		list[i] = source.New(f.request, kind, path)
		list[i].Siblings = len(paths)
	}
	return list
}

func (f *files) bundled(kind Kind, name string) []*source.File {
	// What the user says of their own files does not apply.
	file := source.New(&source.Request{}, kind, "bundled example: "+name)
	file.Bundled, _ = data.Files.ReadFile(name) // it is built in, and the tests read it
	return []*source.File{file}
}

func (f *files) useBundled(name district.Bundled) {
	if name == district.Chambers {
		f.history = history.Files{Districts: f.bundled(DistrictsFile, "chambers.csv")}
		return
	}
	f.history.Districts = f.bundled(DistrictsFile, "districts.csv")
	f.history.Elections = f.bundled(ElectionsFile, "elections.csv")
}

// all returns the files in the order of Data.Inputs.
func (f *files) all() []*source.File {
	return slices.Concat(f.units, f.shapes, f.graphs, f.joins, f.votes, f.incumbents, f.blocks, f.plans, f.ensembles,
		f.history.Districts, f.history.Elections, f.history.Members)
}

// checkFlags refuses a --column or a --where that fitted no file, which would
// otherwise leave detection's choice, or every row, silently in force. allRead is
// false if some file failed, perhaps before the flag could apply.
func (f *files) checkFlags(allRead bool) error {
	var errs []error
	unread := slices.ContainsFunc(f.all(), func(file *source.File) bool { return file.Frame == nil })
	for _, c := range f.request.Columns {
		couldFit := unread || slices.ContainsFunc(f.all(), func(file *source.File) bool { return file.Has(c) })
		if !c.Applied.Load() && (allRead || !couldFit) {
			errs = append(errs,
				fmt.Errorf("--column %s=%s: no file that uses the role %[1]s has such a column", c.Role, c.Header))
		}
	}
	for _, c := range f.request.Where {
		if !c.Applied.Load() && (allRead || !unread) {
			errs = append(errs,
				fmt.Errorf("--where %s=%s: no file that it applies to has such a column", c.Header, c.Value))
		}
	}
	return errors.Join(errs...)
}
