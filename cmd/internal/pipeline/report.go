package pipeline

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/report"
)

// Report renders the stored solution. The plans go by their labels from ingest, and then by these.
func (p *Pipeline) Report(ctx context.Context, labels []ingest.Label, arguments []string) error {
	if err := p.loadSolution(ctx, districtsName, plansName, unitsName); err != nil {
		return err
	}
	if err := cmp.Or(p.checkUnaltered(stageOptimize, solutionName), p.loadFound(ctx), p.Data.Label(labels)); err != nil {
		return err
	}
	for _, st := range p.Solution.States {
		if err := p.checkUnaltered(stageOptimize, foundName(st.State)); err != nil {
			return err
		}
		for i, plan := range st.Plans {
			given := lists.First(p.Data.Plans, func(given ingest.Plan) bool { return given.Name == plan.Name })
			st.Plans[i].Label = given.Label
		}
	}
	data := p.Data.Data
	if saved := p.Model.SavedModel; saved != nil {
		data.Inputs = append(slices.Clip(data.Inputs), ingest.Input{Kind: "model", Path: saved.Name, SHA256: saved.SHA256})
	}
	files, err := report.Render(ctx, report.Input{
		Data: &data, Model: &p.Model.Model, Solution: &p.Solution.Solution,
		Command: slices.Concat([]string{"seatbound", "run"}, p.Data.Arguments, p.Model.Arguments, p.Solution.Arguments,
			arguments),
	})
	if err != nil {
		return err
	}
	for _, file := range files {
		if err := p.Folder.Write(stageReport, file.Name, func(w io.Writer) error {
			_, err := w.Write(file.Data)
			return err
		}); err != nil {
			return err
		}
	}
	return nil
}

// OutdatesReport reports whether the staged files would leave the folder's report behind its other results.
func (p *Pipeline) OutdatesReport() bool {
	const page = "report.html"
	staged := func(name string) bool { return p.Folder.Staged(name) != "" }
	return slices.Contains(p.Folder.Written(stageReport), page) && !staged(page) &&
		slices.ContainsFunc([]string{ingestName, modelName, solutionName}, staged)
}
