package ingest

import (
	"context"
	"errors"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/blocks"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/geography"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/plans"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/parallel"
)

// readUnitsAndPlans loads those files side by side, and then joins them.
func (j *job) readUnitsAndPlans(ctx context.Context) error {
	tables := slices.Concat(j.files.units, j.files.plans)
	own, errs := make([]geography.Own, len(j.files.units)), make([]error, len(tables))
	err := parallel.For(ctx, len(tables)+len(own), func(i int) error {
		if i >= len(tables) {
			o := &own[i-len(tables)]
			o.File = j.files.units[i-len(tables)]
			o.Layer, o.Err = geography.Decode(ctx, o.File)
			return nil
		}
		errs[i] = loadWide(ctx, tables[i])
		return nil
	})
	if err := errors.Join(append(errs, err)...); err != nil {
		return err
	}
	if err := j.readUnits(ctx, own); err != nil {
		return err
	}
	return j.readPlans(ctx)
}

func loadWide(ctx context.Context, f *source.File) error {
	suits := people.Present
	if f.Kind == district.PlanFile {
		suits = func(f *source.File) bool { return people.Present(f) || f.Peek(heading.District) != nil }
	}
	if err := f.ChooseMember(ctx, suits); err != nil {
		return err
	}
	if err := f.Load(ctx); err != nil {
		return geography.Explain(ctx, f, err)
	}
	return f.Widen()
}

func (j *job) readUnits(ctx context.Context, own []geography.Own) error {
	var inPlan *frame.Column
	if len(j.files.plans) > 0 {
		inPlan = plans.Identifiers(j.files.plans[0])
	}
	var errs []error
	for _, o := range own {
		states, err := units.Read(ctx, o.File, o.Layer != nil, inPlan)
		if err == nil {
			err = errors.Join(units.ReadOwnVotes(o.File, states, j.data.Contest.Name), j.addStates(o.File, states))
		}
		errs = append(errs, geography.Explain(ctx, o.File, err))
	}
	if err := errors.Join(errs...); err != nil || len(j.states) == 0 {
		return err
	}
	units.Sort(j.states)
	var err error
	from := geography.Sources{Own: own, Shapes: j.files.shapes, Graphs: j.files.graphs, Joins: j.files.joins}
	j.systems, err = geography.Attach(ctx, j.states, from)
	if err := errors.Join(err, j.readUnitVotes(ctx)); err != nil {
		return err
	}
	for _, f := range j.files.incumbents {
		account, err := geography.ReadIncumbents(ctx, f, j.states, j.systems)
		if err != nil {
			return err
		}
		defer func() { account(j.states) }() // which --only-covered may yet cut
	}
	j.blocks, err = blocks.Read(ctx, j.files.blocks, j.states)
	if err == nil && j.opts.OnlyCovered {
		j.files.plans[0].LastResort = j.onlyState()
		j.states, j.data.Covered, err = plans.KeepCovered(ctx, j.files.plans[0], j.known())
	}
	for _, s := range j.states {
		if j.opts.Example == alabama {
			s.Tolerance = alabamaTolerance
		}
		s.JudgeElections()
		j.data.Units = append(j.data.Units, s.Units)
	}
	return err
}

func (j *job) known() plans.Known {
	return plans.Known{
		Units: j.states, Systems: j.systems, Contest: j.data.Contest.Name, Blocks: j.blocks, Cut: j.data.Covered,
	}
}

func (j *job) addStates(f *source.File, states []*units.State) error {
	for _, s := range states {
		f.IsOf(s.State)
		if i := slices.IndexFunc(j.states, func(other *units.State) bool { return other.State == s.State }); i >= 0 {
			return f.Log.Errorf("the units of %s are also in %s: give each state's units in one file",
				s.State, j.states[i].Keys.File.Log.Name())
		}
	}
	j.states = append(j.states, states...)
	return nil
}
