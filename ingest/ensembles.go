package ingest

import (
	"context"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/ensembles"
)

func (j *job) readEnsembles(ctx context.Context) error {
	for index, f := range j.files.ensembles {
		f.LastResort = j.onlyState()
		var kept []district.Simulated
		emit := func(d district.Simulated) error {
			switch {
			case j.opts.OnSimulated != nil:
				return j.opts.OnSimulated(index, d)
			case j.opts.OnDistrict != nil:
				return j.opts.OnDistrict(index, d.Plan, d.Share, d.Margin)
			case j.opts.OnShare != nil:
				return j.opts.OnShare(index, d.Plan, d.Share)
			}
			kept = append(kept, d)
			return nil
		}
		ensemble, named, err := ensembles.Read(ctx, f, j.known(), emit)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(j.data.Ensembles, func(e Ensemble) bool { return e.State == ensemble.State }) {
			return f.Log.Errorf("%s already has an ensemble: give one for each state", ensemble.State)
		}
		if kept != nil {
			ensemble.Attach(func(visit func(district.Simulated)) error {
				for _, d := range kept {
					visit(d)
				}
				return nil
			})
		}
		j.data.Ensembles = append(j.data.Ensembles, ensemble)
		for _, plan := range named {
			j.addPlan(plan)
		}
	}
	return nil
}
