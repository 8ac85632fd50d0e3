// Package pipeline connects the stages through the files of a results folder.
// Each stage stores what it made and the digests of what it made it from, and
// the next refuses a file that is damaged, too new, or out of date.
package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/release"
	"github.com/seatbound/seatbound/internal/store"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/optimize/verify"
	"github.com/seatbound/seatbound/report"
)

const (
	stageIngest    = "ingest"
	stageCalibrate = "calibrate"
	stageOptimize  = "optimize"
	stageReport    = "report"

	ingestName   = "ingest.json"
	modelName    = "model.json"
	solutionName = "solution.json"
)

func certificateName(state string) string { return "certificates/" + state + ".json" }

// Stamp opens every stored JSON file.
type Stamp struct {
	FormatVersion int    `json:"format_version"`
	Version       string `json:"seatbound_version"`
	// Arguments are the flags that the stage was given.
	Arguments []string `json:"arguments"`
	MadeFrom  []Digest `json:"made_from"`
}

// Digest identifies a file's contents.
type Digest struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

func newStamp(arguments []string, madeFrom ...Digest) Stamp {
	return Stamp{release.Format, release.Version, append([]string{}, arguments...), append([]Digest{}, madeFrom...)}
}

// IngestFile is ingest.json.
type IngestFile struct {
	Stamp
	ingest.Data
	Tables []Digest `json:"tables"`
}

// ModelFile is model.json.
type ModelFile struct {
	Stamp
	calibrate.Model
	// SavedModel is the file that --model named, if it named one.
	SavedModel *Digest `json:"saved_model,omitempty"`
}

// SolutionFile is solution.json.
type SolutionFile struct {
	Stamp
	optimize.Solution
}

type certificateFile struct {
	Stamp
	verify.Certificate
}

// Pipeline runs stages in one folder. A stage takes its inputs from an earlier
// call if there was one, and otherwise from the folder. Nothing in the folder
// changes until the caller commits it.
type Pipeline struct {
	Folder *store.Folder

	Data     *IngestFile
	Model    *ModelFile
	Solution *SolutionFile

	dataDigest, modelDigest string
	loaded                  map[string]bool // tables read from the folder, by name; nil after Ingest, which has them all
}

// Ingest reads the inputs, and stores them as tables.
func (p *Pipeline) Ingest(ctx context.Context, opts ingest.Options, arguments []string) error {
	for _, path := range opts.Paths() {
		p.protect(path)
	}
	shares := &shareSpool{folder: p.Folder}
	opts.OnShare = shares.add
	data, err := ingest.Read(ctx, opts)
	if err != nil {
		return err
	}
	if err := shares.finish(); err != nil {
		return err
	}
	p.Data = &IngestFile{Stamp: newStamp(arguments), Data: *data}
	if err := p.writeTables(ctx); err != nil {
		return err
	}
	p.dataDigest, err = p.writeJSON(stageIngest, ingestName, p.Data)
	return err
}

func (p *Pipeline) protect(path string) {
	file, _ := table.Split(path)
	p.Folder.Protect(file)
}

func (p *Pipeline) writeJSON(stage, name string, value any) (digest string, err error) {
	err = p.Folder.WriteJSON(stage, name, value)
	return p.Folder.Staged(name), err
}

// Calibrate fits the model to the stored history.
func (p *Pipeline) Calibrate(ctx context.Context, opts calibrate.Options, arguments []string) (err error) {
	if err := p.loadData(ctx, districtsName); err != nil {
		return err
	}
	model, err := calibrate.Fit(ctx, &p.Data.Data, opts)
	if err != nil {
		return err
	}
	return p.storeModel(&ModelFile{Stamp: newStamp(arguments, p.Data.table(districtsName)), Model: *model})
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

func (p *Pipeline) storeModel(m *ModelFile) (err error) {
	p.Model = m
	p.modelDigest, err = p.writeJSON(stageCalibrate, modelName, m)
	return err
}

// Optimize solves the stored data under the stored model.
func (p *Pipeline) Optimize(ctx context.Context, opts optimize.Options, arguments []string) error {
	if err := p.loadData(ctx, districtsName, plansName, unitsName); err != nil {
		return err
	}
	if err := p.loadModel(); err != nil {
		return err
	}
	if err := p.attachEnsembles(ctx); err != nil {
		return err
	}
	solution, err := optimize.Solve(ctx, &p.Data.Data, &p.Model.Model, opts)
	if err != nil {
		return err
	}
	for _, st := range solution.States {
		if st.UnitCeiling != nil {
			file := certificateFile{newStamp(nil, p.Data.table(unitsName)), *st.UnitBound.Certificate}
			if _, err := p.writeJSON(stageOptimize, certificateName(st.State), file); err != nil {
				return err
			}
		}
	}
	p.Solution = &SolutionFile{newStamp(arguments, Digest{ingestName, p.dataDigest}, Digest{modelName, p.modelDigest}), *solution}
	_, err = p.writeJSON(stageOptimize, solutionName, p.Solution)
	return err
}

// Report renders the stored solution.
func (p *Pipeline) Report(ctx context.Context) error {
	if err := p.loadSolution(ctx, districtsName); err != nil {
		return err
	}
	if p.Folder.Altered(stageOptimize, solutionName) {
		return p.damaged(solutionName, stageOptimize, errors.New("it has been altered since optimize wrote it"))
	}
	data := p.Data.Data
	if saved := p.Model.SavedModel; saved != nil {
		data.Inputs = append(slices.Clip(data.Inputs), ingest.Input{Kind: "model", Path: saved.Name, SHA256: saved.SHA256})
	}
	files, err := report.Render(ctx, report.Input{
		Data: &data, Model: &p.Model.Model, Solution: &p.Solution.Solution,
		Command: slices.Concat([]string{"seatbound", "run"}, p.Data.Arguments, p.Model.Arguments, p.Solution.Arguments),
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
