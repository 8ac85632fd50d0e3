package pipeline

import (
	"cmp"
	"context"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/optimize"
)

// Settle works out the problems of the stored data under the stored model, and returns the settings
// that pin them. It refuses a folder that has no room for their files or, if one is to follow, the report's.
func (p *Pipeline) Settle(ctx context.Context, opts optimize.Options, withReport bool) (_ optimize.Options, err error) {
	if err := p.loadData(ctx, districtsName, plansName, unitsName); err != nil {
		return opts, err
	}
	if err := cmp.Or(p.loadModel(), p.attachEnsembles(ctx)); err != nil {
		return opts, err
	}
	if p.analysis, err = optimize.Settle(ctx, &p.Data.Data, &p.Model.Model, opts); err != nil {
		return opts, err
	}
	return p.analysis.Settings, p.checkRoom(withReport)
}

// Optimize solves what Settle has settled. The cache may be nil.
func (p *Pipeline) Optimize(ctx context.Context, cache optimize.Cache, arguments []string) error {
	solution, err := p.analysis.Solve(ctx, cache)
	if err != nil {
		return err
	}
	for i := range solution.States {
		if err := p.storeState(ctx, &solution.States[i]); err != nil {
			return err
		}
	}
	stamp := newStamp(arguments, Digest{ingestName, p.dataDigest}, Digest{modelName, p.modelDigest})
	p.Solution = &SolutionFile{stamp, &p.analysis.Settings, *solution}
	return p.Folder.WriteJSON(stageOptimize, solutionName, p.Solution)
}

// storeState writes a state's own files, and names them in its results.
func (p *Pipeline) storeState(ctx context.Context, st *optimize.State) error {
	for _, c := range st.Ceilings() {
		file := certificateFile{newStamp(nil, p.Data.table(unitsName)), *c.Certificate}
		if err := p.Folder.WriteJSON(stageOptimize, certificateName(st.State, c.Kind), file); err != nil {
			return err
		}
	}
	err := parallel.Do(ctx,
		func() error { return p.storeSample(ctx, st, st.Sample, st.State) },
		func() error { return p.storeSample(ctx, st, st.PartySample, partyStem(st.State)) })
	if err == nil && st.Found != nil {
		return p.storeFound(st)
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
