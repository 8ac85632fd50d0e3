package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/optimize/verify"
)

// Verification lists the claims of a solution, all of which hold.
type Verification struct {
	// Verified has the unit ceilings, and those of any kind that has no key of its own.
	Verified []optimize.Verified     `json:"verified"`
	Compact  []optimize.Verified     `json:"compact,omitempty"`
	Majority []optimize.Verified     `json:"majority,omitempty"`
	Found    []optimize.VerifiedPlan `json:"found,omitempty"`

	// Unsealed is set if the folder has lost digests that would show other changes.
	// Lost names the files that held them.
	Unsealed bool     `json:"unsealed,omitempty"`
	Lost     []string `json:"lost,omitempty"`
}

// HasClaims reports whether the solution has anything for [Pipeline.Verify] to recheck.
func (p *Pipeline) HasClaims() bool {
	return slices.ContainsFunc(p.Solution.States, func(st optimize.State) bool {
		return st.Ceilings() != nil || st.Found != nil
	})
}

// Verify rechecks every certified ceiling and every found plan in the stored solution.
func (p *Pipeline) Verify(ctx context.Context) (*Verification, error) {
	if err := p.loadSolution(ctx, unitsName, districtsName, plansName); err != nil {
		return nil, err
	}
	for _, name := range []string{ingestName, modelName, solutionName} {
		if err := store.CheckKeys(p.Folder.Path(name)); err != nil {
			return nil, err
		}
	}
	// Loading checks only the sources that a file lists.
	sources := []Digest{{ingestName, p.dataDigest}, {modelName, p.modelDigest}}
	if !slices.Equal(p.Solution.MadeFrom, sources) {
		return nil, p.damaged(solutionName, stageOptimize, errors.New("it does not record its sources"))
	}
	if !p.HasClaims() {
		return nil, fmt.Errorf("%s claims no unit ceiling, so there is no certificate to verify: run with --units",
			p.Folder.Path(solutionName))
	}
	if err := cmp.Or(p.settleStored(ctx), p.loadFound(ctx)); err != nil {
		return nil, err
	}
	verified, err := p.analysis.Verify(ctx, &p.Solution.Solution, p.readCertificate)
	if err != nil {
		return nil, err
	}
	all := &Verification{Verified: []optimize.Verified{}, Found: verified.Found}
	keys := map[string]*[]optimize.Verified{"compact": &all.Compact, "majority": &all.Majority}
	for _, v := range verified.Ceilings {
		list := cmp.Or(keys[v.Kind], &all.Verified)
		*list = append(*list, v)
	}
	// This comes last, since a false claim says more than a changed digest.
	all.Lost, err = p.checkAllUnaltered()
	all.Unsealed = all.Lost != nil
	return all, err
}

func (p *Pipeline) readCertificate(
	st *optimize.State, claim *optimize.Ceiling,
) (*verify.Certificate, string, error) {
	var c certificateFile
	name := certificateName(st.State, claim.Kind)
	_, err := p.Folder.ReadJSON(name, stageOptimize, &c)
	if err := cmp.Or(err, store.CheckKeys(p.Folder.Path(name))); err != nil {
		return nil, name, err
	}
	if !slices.Contains(c.MadeFrom, p.Data.table(unitsName)) {
		return nil, name, fmt.Errorf("%s was made for other units than those in %s", name, unitsName)
	}
	migrateCovers(claim, &c, st.UnitBound.Units)
	return &c.Certificate, name, nil
}

// checkAllUnaltered holds every file that any stage wrote to its digest. It returns
// the manifests that are gone, or say nothing of their stages' files, although those are there.
func (p *Pipeline) checkAllUnaltered() (lost []string, err error) {
	var errs []error
	for _, stage := range []string{stageIngest, stageCalibrate, stageOptimize, stageReport} {
		written := p.Folder.Written(stage)
		for _, name := range written {
			errs = append(errs, p.checkUnaltered(stage, name))
		}
		isUnlisted := func(name string) bool {
			_, err := os.Stat(p.Folder.Path(name))
			return err == nil && !slices.Contains(written, name)
		}
		if slices.ContainsFunc(mainFiles[stage], isUnlisted) {
			lost = append(lost, store.ManifestName(stage))
		}
	}
	return lost, errors.Join(errs...)
}
