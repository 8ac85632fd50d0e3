package ingest

import (
	"context"
	"errors"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/districts"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/party"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
)

// isByDistrict tells a table of districts' votes from one of units'.
func (j *job) isByDistrict(f *source.File) bool {
	return len(j.files.units) == 0 || f.Peek(heading.District) != nil && f.Peek(heading.Unit) == nil
}

// readDistrictVotes loads the files of votes. A table of districts goes to the
// user's own history if that has no votes, and otherwise waits for a plan.
func (j *job) readDistrictVotes(ctx context.Context, hasVotes bool) error {
	var errs []error
	for _, f := range j.files.votes {
		err := f.Load(ctx)
		if err == nil {
			err = party.Widen(f)
		}
		switch {
		case err != nil || !j.isByDistrict(f):
		case hasVotes || len(j.data.History) == 0:
			j.planVotes = append(j.planVotes, f)
		default:
			f.Log.Notice("these votes are by district, and are taken for the history's")
			f.Pooled = j.data.History[0].Chamber != ""
			j.data.Contest, err = districts.JoinVotes(f, j.data.History, j.data.Contest.Name)
			hasVotes = true
		}
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

func (j *job) readUnitVotes(ctx context.Context) error {
	var errs []error
	for _, f := range j.files.votes {
		if f.Frame != nil && !j.isByDistrict(f) {
			errs = append(errs, units.JoinVotes(ctx, f, j.states, j.data.Contest.Name))
		}
		if f.Bundled != nil {
			j.states[0].Contest.Name = heading.President2020
		}
	}
	return errors.Join(errs...)
}

// givePlanVotes joins a table of districts' votes to the one plan that can take it.
// Districts of the same name in two plans are different places.
func (j *job) givePlanVotes() (err error) {
	if len(j.planVotes) == 0 {
		return nil
	}
	var takers []*Plan
	for i := range j.data.Plans {
		plan := &j.data.Plans[i]
		if !slices.ContainsFunc(plan.Districts, func(d District) bool { return d.Votes != nil }) {
			takers = append(takers, plan)
		}
	}
	f := j.planVotes[len(j.planVotes)-1]
	if len(takers) != 1 || len(j.planVotes) > 1 {
		return f.Log.Errorf("its votes are by district, so they need a history of your own or one plan, with no " +
			"votes yet: put each plan's votes in its own table, or give votes by unit with --units")
	}
	f.Log.Notice("these votes are by district, and are taken for the plan %q", takers[0].Name)
	takers[0].Contest, err = districts.JoinVotes(f, takers[0].Districts, j.data.Contest.Name)
	return err
}
