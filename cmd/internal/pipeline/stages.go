package pipeline

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report"
)

// Ingest reads the inputs, and stores them as tables.
func (p *Pipeline) Ingest(ctx context.Context, opts ingest.Options, arguments []string) error {
	for _, path := range opts.Paths() {
		p.protect(path)
	}
	shares := &shareSpool{folder: p.Folder}
	opts.OnSimulated = shares.add
	data, err := ingest.Read(ctx, opts)
	if err != nil {
		return err
	}
	if err := shares.finish(); err != nil {
		return err
	}
	if data.Bundled == district.Chambers && opts.History == "" { // the record pins what was chosen
		arguments = append(arguments, "--history", string(data.Bundled))
	}
	p.Data = &IngestFile{Stamp: newStamp(arguments), Data: *data}
	if err := p.writeTables(ctx); err != nil {
		return err
	}
	if err := p.Folder.WriteJSON(stageIngest, ingestName, p.Data); err != nil {
		return err
	}
	return p.digestData()
}

// labelLines matches a plan's label in ingest.json, and the flag that gave it.
var labelLines = regexp.MustCompile(`\n {6}"label": ".*",|,\n {4}"--label",\n {4}".*"`)

// digestData takes the digest by which later stages know ingest.json. From format 4 it leaves
// out the labels, so that a new one makes nothing stale.
func (p *Pipeline) digestData() error {
	text, err := os.ReadFile(p.Folder.Path(ingestName))
	if p.Data.FormatVersion >= 4 {
		text = labelLines.ReplaceAll(text, nil)
	}
	p.dataDigest = fmt.Sprintf("%x", sha256.Sum256(text))
	return err
}

// Calibrate fits the model to the stored history.
func (p *Pipeline) Calibrate(ctx context.Context, opts calibrate.Options, arguments []string) error {
	tables := []string{districtsName}
	// Choosing a curve asks whether the units and plans have votes.
	if opts.Curve == calibrate.Best || slices.Contains(opts.Covariates, "auto") {
		tables = append(tables, plansName, unitsName)
	}
	if err := p.loadData(ctx, tables...); err != nil {
		return err
	}
	model, err := calibrate.Fit(ctx, &p.Data.Data, opts)
	if err != nil {
		return err
	}
	sources := []Digest{p.Data.table(districtsName)}
	if model.Candidates != nil {
		sources = append(sources, Digest{ingestName, p.dataDigest})
	}
	return p.storeModel(&ModelFile{Stamp: newStamp(arguments, sources...), Model: *model})
}

// UseModel stores a curve that needs no fitting.
func (p *Pipeline) UseModel(model *calibrate.Model, arguments []string) error {
	return p.storeModel(&ModelFile{Stamp: newStamp(arguments), Model: *model})
}

// UseSavedModel stores a copy of a model.json from another run.
func (p *Pipeline) UseSavedModel(path string, arguments []string) error {
	p.protect(path)
	saved := unreadModel()
	digest, err := store.ReadJSON(path, saved)
	if err != nil {
		return err
	}
	if err := saved.check(); err != nil {
		return fmt.Errorf("%s is not a usable model: %w", path, err)
	}
	return p.storeModel(&ModelFile{newStamp(arguments), saved.Model, &Digest{path, digest}})
}

func (p *Pipeline) storeModel(m *ModelFile) error {
	p.Model = m
	err := p.Folder.WriteJSON(stageCalibrate, modelName, m)
	p.modelDigest = p.Folder.Staged(modelName)
	return err
}

// Settle works out the problems of the stored data under the stored model.
// It refuses a folder that has no room for their files or, if one is to follow, the report's.
func (p *Pipeline) Settle(ctx context.Context, opts optimize.Options, withReport bool) (err error) {
	if err := p.loadData(ctx, districtsName, plansName, unitsName); err != nil {
		return err
	}
	if err := cmp.Or(p.loadModel(), p.attachEnsembles(ctx)); err != nil {
		return err
	}
	if p.Data.Example && (opts.Scenarios || opts.Assess != nil && !opts.Assess.NoScenarios) {
		other := map[district.Bundled]district.Bundled{district.House: district.Chambers}[p.Data.Bundled]
		if p.Data.Other, err = ingest.Read(ctx, ingest.Options{History: other}); err != nil {
			return err
		}
	}
	if p.analysis, err = optimize.Settle(ctx, &p.Data.Data, &p.Model.Model, opts); err != nil {
		return err
	}
	return p.checkRoom(withReport)
}

// Optimize solves what Settle has settled. The cache may be nil.
// pin gives the arguments that stand for the settings.
func (p *Pipeline) Optimize(ctx context.Context, cache optimize.Cache, pin func(optimize.Options) []string) error {
	var key string
	if cache != nil && p.isNation() {
		key = p.resultsKey(pin(p.analysis.Settings))
		p.UpToDate = p.hasResults(cache, key)
	}
	if p.UpToDate {
		return p.loadSolution(ctx)
	}
	p.analysis.Finished = p.storeState
	solution, err := p.analysis.Solve(ctx, cache)
	if err != nil {
		return err
	}
	stamp := newStamp(pin(p.analysis.Settings), Digest{ingestName, p.dataDigest}, Digest{modelName, p.modelDigest})
	p.Solution = &SolutionFile{stamp, &p.analysis.Settings, *solution}
	err = p.Folder.WriteJSON(stageOptimize, solutionName, p.Solution)
	if err == nil && key != "" && solution.Unmet == nil {
		cache.Store(resultsKind, key, []byte(p.Folder.Staged(solutionName)))
	}
	return err
}

// storeState writes a state's own files, and names them in its results.
func (p *Pipeline) storeState(ctx context.Context, st *optimize.State) error {
	for _, c := range st.Ceilings() {
		file := certificateFile{newStamp(nil, p.Data.table(unitsName)), *c.Certificate}
		if err := p.Folder.WriteJSON(stageOptimize, certificateName(st.State, c.Kind), file); err != nil {
			return err
		}
	}
	samples, stems := []*optimize.Sample{st.Sample, st.PartySample}, []string{st.State, partyStem(st.State, 0)}
	for i, plan := range st.Plans {
		if !slices.Contains(samples, plan.PartySample) { // plans may share one
			samples, stems = append(samples, plan.PartySample), append(stems, partyStem(st.State, i))
		}
	}
	err := parallel.For(ctx, len(samples), func(i int) error { return p.storeSample(ctx, st, samples[i], stems[i]) })
	for i, found := range st.FoundPlans() {
		err = cmp.Or(err, p.storeFound(st, found, foundStems(st.State)[i]))
	}
	return err
}

func (p *Pipeline) unitsOf(state string) *district.Units {
	i := slices.IndexFunc(p.Data.Units, func(u district.Units) bool { return u.State == state })
	if i < 0 {
		return nil
	}
	return &p.Data.Units[i]
}

// Report renders the stored solution. The plans go by their labels from ingest, and then by these.
func (p *Pipeline) Report(ctx context.Context, labels []ingest.Label, arguments []string) error {
	if err := p.loadSolution(ctx, districtsName, plansName, unitsName); err != nil {
		return err
	}
	err := cmp.Or(p.checkUnaltered(stageOptimize, solutionName), p.loadFound(ctx), p.Data.Label(labels))
	if err != nil {
		return err
	}
	for _, st := range p.Solution.States {
		if err := p.checkUnaltered(stageOptimize, foundStems(st.State)[0]+".csv"); err != nil {
			return err
		}
		for i, plan := range st.Plans {
			given := lists.First(p.Data.Plans, func(given ingest.Plan) bool { return given.Name == plan.Name })
			st.Plans[i].Label = given.Label
		}
	}
	data := p.Data.Data
	if saved := p.Model.SavedModel; saved != nil {
		data.Inputs = append(slices.Clip(data.Inputs), ingest.Input{
			Kind: "model", Path: saved.Name, SHA256: saved.SHA256,
		})
	}
	files, err := report.Render(ctx, report.Input{
		Data: &data, Model: &p.Model.Model, Solution: &p.Solution.Solution,
		Command: slices.Concat([]string{"seatbound", "run"},
			p.Data.Arguments, p.Model.Arguments, p.Solution.Arguments, arguments),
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
