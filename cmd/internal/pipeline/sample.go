package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/optimize"
)

// storeSample writes the sampled districts, and the assignments that were kept or saved. The sample may be nil.
func (p *Pipeline) storeSample(
	ctx context.Context, st *optimize.State, sample *optimize.Sample, stem string,
) error {
	if sample == nil {
		return nil
	}
	names, units := sampleNames(stem, len(sample.Saved)), p.unitsOf(st.State)
	sample.File, sample.AssignmentsFile, sample.SavedFiles = names[0], names[1], names[2:]
	type writer func(context.Context, io.Writer, *optimize.Sample, *district.Units) error
	table := func(name string, write writer) func() error {
		return func() error {
			return p.Folder.Write(stageOptimize, name, func(w io.Writer) error {
				// Arrow panics where a write fails.
				return parallel.Guard(func() error { return write(ctx, w, sample, units) })
			})
		}
	}
	err := parallel.Do(ctx, table(sample.File, writeSample), table(sample.AssignmentsFile, writeMatrix))
	for k := 0; k < len(sample.Saved) && err == nil; k++ {
		err = cmp.Or(ctx.Err(), p.storeAssignment(sample.SavedFiles[k], st.State, sample.Saved[k]))
	}
	return err
}

// sampleRows is one row group of a sample's table.
type sampleRows struct {
	state                                            string
	counties, votes                                  bool
	draws, chains, districts, cutEdges, countySplits []int32
	population, vap, bvap, chance, dem, rep          []float64
}

func (r *sampleRows) add(plan *optimize.SampledPlan) {
	for i, d := range plan.Districts {
		r.draws = append(r.draws, int32(plan.Draw))
		r.chains = append(r.chains, int32(plan.Chain))
		r.districts = append(r.districts, int32(i+1))
		r.population = append(r.population, d.Population)
		r.vap = append(r.vap, d.VAP)
		r.bvap = append(r.bvap, d.BVAP)
		r.chance = append(r.chance, d.Chance)
		r.dem, r.rep = append(r.dem, d.Votes.Dem), append(r.rep, d.Votes.Rep)
		r.cutEdges = append(r.cutEdges, int32(plan.CutEdges))
		r.countySplits = append(r.countySplits, int32(plan.CountySplits))
	}
}

func (r *sampleRows) columns() []columnar.Column {
	columns := []columnar.Column{
		columnar.Texts("state", slices.Repeat([]string{r.state}, len(r.draws))),
		columnar.Integers("draw", r.draws), columnar.Integers("chain", r.chains),
		columnar.Integers("district", r.districts), columnar.Floats("population", r.population),
		columnar.Floats("vap", r.vap), columnar.Floats("bvap", r.bvap), columnar.Floats("chance", r.chance),
		columnar.Integers("cut_edges", r.cutEdges),
	}
	if r.counties {
		columns = append(columns, columnar.Integers("county_splits", r.countySplits))
	}
	if r.votes {
		columns = append(columns, columnar.Floats(demColumn, r.dem), columnar.Floats(repColumn, r.rep))
	}
	return columns
}

func writeSample(ctx context.Context, w io.Writer, sample *optimize.Sample, units *district.Units) error {
	task := progress.Start(ctx, "storing the sample", int64(sample.Plans))
	defer task.Done()
	empty := sampleRows{state: units.State, counties: units.Counties != nil, votes: units.Votes != nil}
	note := fmt.Sprintf("a row for each district of each sampled plan; counts of %s", units.Basis)
	file, err := columnar.NewWriter(w, note, empty.columns()...)
	if err != nil {
		return err
	}
	rows := empty
	err = sample.Each(func(plan *optimize.SampledPlan) error {
		rows.add(plan)
		task.Add(1)
		if len(rows.draws) < groupRows && plan.Draw < sample.Plans {
			return nil
		}
		group := rows.columns()
		rows = empty
		return cmp.Or(ctx.Err(), file.Write(group...))
	})
	if err != nil {
		return err
	}
	return file.Close()
}
