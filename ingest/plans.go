package ingest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/geography"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/plans"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/words"
)

func (j *job) readPlans(ctx context.Context) error {
	var errs []error
	for place, files := range j.files.planFiles() {
		if files[0].Folder != "" {
			errs = append(errs, j.readPlanFolder(ctx, files))
			continue
		}
		found, err := j.readPlan(ctx, files[0], place > 0 && j.opts.FirstPlan)
		errs = append(errs, err)
		for _, plan := range found {
			j.addPlan(plan)
		}
		if len(found) == 1 {
			files[0].Log.Plan = j.data.Plans[len(j.data.Plans)-1].Name
		}
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	return j.givePlanVotes()
}

// readPlan passes over a plan that cannot be read, with a note, if it may.
func (j *job) readPlan(ctx context.Context, f *source.File, mayPassOver bool) ([]Plan, error) {
	f.LastResort = j.onlyState()
	known := j.known()
	known.Units = units.For(f, known.Units)
	found, err := plans.Read(ctx, f, known)
	why := geography.Explain(ctx, f, err)
	switch {
	case why == nil:
		return found, nil
	case mayPassOver:
		first, _, _ := strings.Cut(why.Error(), "\n")
		j.notes.Add(district.AboutSkipped, "is not scored: %s.", first).Of(f.Stem()).Altering("plan")
		return nil, nil
	}
	return nil, why
}

// readPlanFolder passes over the files that are named for states with no units.
func (j *job) readPlanFolder(ctx context.Context, files []*source.File) (err error) {
	var read []*source.File
	var parts []Plan
	var others []string
	for _, f := range files {
		state := f.NamedState()
		hasUnits := func(s *units.State) bool { return s.State == state }
		if state != "" && len(j.states) > 0 && !slices.ContainsFunc(j.states, hasUnits) {
			f.Log.Leave("a state with no units", 0, f.Rows)
			f.IsOf(state)
			others = append(others, state)
			continue
		}
		found, why := j.readPlan(ctx, f, false)
		if len(found) > 1 {
			why = f.Log.Errorf("it holds several plans, but a folder is one plan: give it by itself")
		}
		err = errors.Join(err, why)
		read, parts = append(read, f), append(parts, found...)
	}
	if err == nil && others != nil {
		j.notes.Add(district.AboutData, "The plan in the folder %s is not scored in %s, where there are no units.",
			files[0].FolderName(), words.List(others, 12)).Altering("")
	}
	if err != nil || parts == nil {
		return err
	}
	plan, err := joinPlans(read, parts)
	j.addPlan(plan)
	return err
}

func (j *job) onlyState() string {
	if len(j.states) != 1 {
		return ""
	}
	return j.states[0].State
}

// addPlan keeps the plans' names distinct, since they key every output.
func (j *job) addPlan(plan Plan) {
	name := plan.Name
	isTaken := func(p Plan) bool { return strings.EqualFold(p.Name, plan.Name) }
	for n := 2; slices.ContainsFunc(j.data.Plans, isTaken); n++ {
		plan.Name = fmt.Sprintf("%s (%d)", name, n)
	}
	if plan.Name != name {
		j.notes.Add(district.AboutData, "Two plans are named %q; the later one is shown as %q.", name, plan.Name)
	}
	j.notes = append(j.notes, seats.Skips(plan.Name, plan.Districts)...)
	if slices.ContainsFunc(plan.Districts, func(d District) bool { return d.Name == label.AtLarge && d.VAP == 0 }) {
		j.notes.Add(district.AboutData, "has a district 0, which counts as a seat.").Of(plan.Name).
			Advice = "Remove it if it is a total."
	}
	j.data.Plans = append(j.data.Plans, plan)
}
