package pipeline

import (
	"context"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/cmd/internal/store"
)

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
