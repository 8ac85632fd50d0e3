package ingest

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/geography"
	"github.com/seatbound/seatbound/ingest/internal/party"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/words"
)

// openFolders puts the files of each folder of units or of a plan in its place.
// A folder that is one table stays as it is.
func (j *job) openFolders(ctx context.Context) error {
	f := j.files
	units, plans := j.unpack(ctx, f.units), j.unpack(ctx, f.plans)
	kinds := make([]Kind, len(units))
	err := parallel.For(ctx, len(units), func(i int) error {
		kinds[i] = UnitsFile
		if units[i].Folder != "" {
			kinds[i] = kindOf(ctx, units[i])
		}
		return nil
	})
	f.units, f.plans = nil, plans
	lists := map[Kind]*[]*source.File{
		UnitsFile: &f.units, district.ShapesFile: &f.shapes,
		district.GraphFile: &f.graphs, district.VotesFile: &f.votes,
	}
	for i, file := range units {
		if list := lists[kinds[i]]; list != nil {
			*list = append(*list, file.As(kinds[i]))
			continue
		}
		err = errors.Join(err, file.Log.Errorf("it holds no counts of people, votes, polygons or neighbours "+
			"that can be made out: move it out of the folder, or give it by itself to see why"))
	}
	if err == nil && len(units) > 0 && f.units == nil {
		return errors.New(units[0].Folder + ": no file in this folder counts the units' Black adults")
	}
	return err
}

func (j *job) unpack(ctx context.Context, given []*source.File) (all []*source.File) {
	for _, file := range given {
		inside, papers := file.Contents(ctx)
		if inside == nil {
			inside = []*source.File{file}
		}
		if papers != nil {
			j.notes.Add(district.AboutData, "In the folder %s, these are passed over as no data: %s.",
				filepath.Base(file.Path), words.List(papers, 6)).Altering("")
		}
		j.files.request.Files += len(inside) - 1
		all = append(all, inside...)
	}
	return all
}

// kindOf tells what a file holds, or gives "". One that counts people has units, whatever else it has.
func kindOf(ctx context.Context, f *source.File) Kind {
	switch {
	case geography.IsMapOfNeighbours(ctx, f):
		return district.GraphFile
	case f.Holds(ctx, people.Present):
		return UnitsFile
	case geography.HasPolygons(ctx, f):
		return district.ShapesFile
	case f.Holds(ctx, party.Present):
		return district.VotesFile
	case geography.IsGraph(ctx, f):
		return district.GraphFile
	}
	return ""
}

// planFiles returns the files of each plan: those of one folder, or one alone.
func (f *files) planFiles() (all [][]*source.File) {
	for i, file := range f.plans {
		if i > 0 && file.Folder != "" && file.Folder == f.plans[i-1].Folder && file.Path > f.plans[i-1].Path {
			all[len(all)-1] = append(all[len(all)-1], file)
		} else {
			all = append(all, []*source.File{file})
		}
	}
	return all
}

// joinPlans makes one plan of those in a folder's files.
func joinPlans(files []*source.File, plans []Plan) (Plan, error) {
	whole := Plan{
		Name: files[0].FolderName(), Basis: plans[0].Basis, Contest: plans[0].Contest, FromUnits: true,
	}
	given := map[string]*source.File{}
	for i, plan := range plans {
		for _, d := range plan.Districts {
			if other := given[d.State]; other != nil && other != files[i] {
				return whole, files[i].Log.Errorf("the plan of %s is also in %s: keep one of them in the folder",
					d.State, other.Log.Name())
			} else if other == nil {
				whole.Parts = append(whole.Parts, district.Part{
					State: d.State, Basis: plan.Basis, Contest: plan.Contest, FromUnits: plan.FromUnits,
				})
			}
			given[d.State] = files[i]
			files[i].IsOf(d.State)
		}
		files[i].Log.Plan = whole.Name
		whole.FromUnits = whole.FromUnits && plan.FromUnits
		whole.Districts = append(whole.Districts, plan.Districts...)
		whole.Assignments = append(whole.Assignments, plan.Assignments...)
		whole.Finer = append(whole.Finer, plan.Finer...)
	}
	slices.SortStableFunc(whole.Districts, func(a, b District) int { return strings.Compare(a.State, b.State) })
	slices.SortFunc(whole.Assignments, func(a, b district.Assignment) int { return strings.Compare(a.State, b.State) })
	return whole, nil
}
