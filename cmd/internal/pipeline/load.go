package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/internal/lists"
)

// table returns the digest that ingest recorded for a table, which is empty if it wrote none.
func (f *IngestFile) table(name string) Digest {
	return Digest{name, lists.First(f.Tables, func(d Digest) bool { return d.Name == name }).SHA256}
}

// loadData makes ingest.json and the named tables available.
func (p *Pipeline) loadData(ctx context.Context, tables ...string) error {
	if p.Data == nil {
		p.Data, p.loaded = &IngestFile{}, map[string]bool{}
		_, err := p.Folder.ReadJSON(ingestName, stageIngest, p.Data)
		if err := cmp.Or(err, p.digestData()); err != nil {
			return err
		}
		if p.Data.table(districtsName).SHA256 == "" {
			return p.damaged(ingestName, stageIngest, fmt.Errorf("it does not list %s", districtsName))
		}
		migrateHistory(p.Data.Example, &p.Data.Bundled)
		for _, input := range p.Data.Inputs {
			p.protect(input.Path)
		}
	}
	for _, name := range withCompanions(tables) {
		if p.loaded == nil || p.loaded[name] || p.Data.table(name).SHA256 == "" {
			continue
		}
		if err := p.checkTable(name); err != nil {
			return err
		}
		if err := p.readTable(ctx, name); err != nil {
			return p.damaged(name, stageIngest, err)
		}
		p.loaded[name] = true
		if p.Data.FormatVersion < 3 && name == identifiersName {
			p.migrateUnits()
		}
	}
	return nil
}

func (p *Pipeline) checkTable(name string) error {
	digest, err := store.Digest(p.Folder.Path(name))
	if err != nil {
		return fmt.Errorf("%w: run `seatbound ingest` again", err)
	}
	if digest != p.Data.table(name).SHA256 {
		return fmt.Errorf("%s is not the file that %s records; it is truncated, altered or from another run: "+
			"run `seatbound ingest` again", p.Folder.Path(name), ingestName)
	}
	return nil
}

// checkUnaltered refuses a file that is known to differ from what its stage wrote.
func (p *Pipeline) checkUnaltered(stage, name string) error {
	if p.Folder.Altered(stage, name) {
		return p.damaged(name, stage, fmt.Errorf("it has been altered since %s wrote it", stage))
	}
	return nil
}

func (p *Pipeline) damaged(name, stage string, cause error) error {
	return fmt.Errorf("%s cannot be used (%w): run `seatbound %s` again", p.Folder.Path(name), cause, stage)
}

// unreadModel is ready to be read into, such that a missing coefficient does not pass for zero.
func unreadModel() *ModelFile {
	unread := math.NaN()
	party := &calibrate.PartyStage{Gamma: unread, Gamma0: unread}
	return &ModelFile{Model: calibrate.Model{Curve: calibrate.OneStage, Beta: unread, Beta0: unread, Party: party}}
}

// check is for an [unreadModel] that has been read.
func (m *ModelFile) check() error {
	if math.IsNaN(m.Beta) || math.IsNaN(m.Beta0) {
		return errors.New(`it lacks "beta" or "beta0"`)
	}
	if m.Party != nil && math.IsNaN(m.Party.Gamma) && math.IsNaN(m.Party.Gamma0) {
		m.Party = nil
	}
	migrateHistory(m.Example, &m.Bundled)
	return m.Validate()
}

// loadModel is called after loadData.
func (p *Pipeline) loadModel() (err error) {
	if p.Model != nil {
		return nil
	}
	p.Model = unreadModel()
	if p.modelDigest, err = p.Folder.ReadJSON(modelName, stageCalibrate, p.Model); err != nil {
		return err
	}
	if err := p.Model.check(); err != nil {
		return p.damaged(modelName, stageCalibrate, err)
	}
	return p.checkFresh(modelName, stageCalibrate, p.Model.MadeFrom)
}

func (p *Pipeline) loadSolution(ctx context.Context, tables ...string) error {
	if p.Solution != nil {
		return nil
	}
	p.Solution = &SolutionFile{}
	if _, err := p.Folder.ReadJSON(solutionName, stageOptimize, p.Solution); err != nil {
		return err
	}
	if len(p.Solution.States) == 0 || len(p.Solution.MadeFrom) == 0 {
		return p.damaged(solutionName, stageOptimize, fmt.Errorf("it has no states, or no record of its sources"))
	}
	if err := p.loadData(ctx, tables...); err != nil {
		return err
	}
	if err := p.loadModel(); err != nil {
		return err
	}
	if err := p.checkFresh(solutionName, stageOptimize, p.Solution.MadeFrom); err != nil {
		return err
	}
	return p.migrateSolution(ctx)
}

// checkFresh refuses a file that was made from other files than those now in the folder.
func (p *Pipeline) checkFresh(name, stage string, madeFrom []Digest) error {
	for _, source := range madeFrom {
		now, earlier := p.Data.table(source.Name).SHA256, stageIngest
		switch source.Name {
		case ingestName:
			now = p.dataDigest
		case modelName:
			now, earlier = p.modelDigest, stageCalibrate
		}
		if now != source.SHA256 {
			return fmt.Errorf("%s is stale: %s has changed since it was made, as when %s is rerun. "+
				"Run `seatbound %s` again", p.Folder.Path(name), source.Name, earlier, stage)
		}
	}
	return nil
}
