// Package optimize scores plans under a model, and finds the ceiling that no
// plan can pass: by the knapsack of package snk, and from the state's own units.
// Given the units' neighbours, it also samples plans and searches for the best.
package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/optimize/internal/curve"
)

// Solve is [Settle] and then [Analysis.Solve], with no cache. A state whose bounds are
// infeasible keeps its plans; if that is every state, the error wraps [snk.ErrInfeasible].
func Solve(ctx context.Context, data *district.Data, model *calibrate.Model, opts Options) (*Solution, error) {
	a, err := Settle(ctx, data, model, opts)
	if err != nil {
		return nil, err
	}
	return a.Solve(ctx, nil)
}

// Solve scores each problem's plans, and takes its steps. The cache may be nil, and changes no result.
func (a *Analysis) Solve(ctx context.Context, cache Cache) (*Solution, error) {
	results := make([]result, len(a.Problems))
	task := progress.Start(ctx, "scoring plans", int64(len(results)))
	err := parallel.For(ctx, len(results), func(i int) (err error) {
		defer task.Add(1)
		results[i], err = scorePlace(ctx, a.Problems[i])
		return inState(a.Problems[i], err)
	})
	task.Done()
	if err := cmp.Or(err, checkRestricted(lists.Map(results, func(r result) State { return r.state }))); err != nil {
		return nil, err
	}
	regional, err := scoreAlternatives(ctx, results, a.model, a.Settings.Draws, a.Settings.Seed)
	if err == nil {
		err = a.solveStates(ctx, cache, results)
	}
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(results, func(r result) bool { return r.work.spared }) {
		a.Settings.Assess = a.assessment // plain options would not spare the search
	}
	s := a.newSolution(results, regional)
	notes := slices.Concat(note.With(a.data.Notes, a.data.Warnings), modelNotes(a.data, results), a.notes,
		resultNotes(s, results))
	s.Notes, s.Warnings = append([]district.Note{}, notes...), notes.Warnings()
	if a.assessment != nil {
		s.Unmet = errors.Join(slices.Concat(a.failed, lists.Map(results, unmet))...)
	}
	return s, nil
}

// solveStates takes the dearest states first, so that no core is left idle at the end.
func (a *Analysis) solveStates(ctx context.Context, cache Cache, results []result) error {
	costs := lists.Map(a.Problems, (*Problem).cost)
	order := lists.Sequence(len(results))
	slices.SortStableFunc(order, func(i, j int) int { return costs[j] - costs[i] })
	rivals := sync.OnceValue(func() []calibrate.Rival { return calibrate.Rivals(ctx, a.data, a.model) })
	ctx, jobs := progress.StartJobs(ctx, "states", costs)
	defer jobs.Done()
	return parallel.For(ctx, len(order), func(k int) error {
		defer jobs.Finish(order[k])
		r := &results[order[k]]
		err := r.solve(ctx, cache, rivals)
		if err == nil && a.Finished != nil {
			err = a.Finished(ctx, &r.state)
			r.release()
		}
		return inState(r.problem, err)
	})
}

func inState(p *Problem, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", p.State, err)
}

// unmet says why something that was asked for by name was not done in a place, or is nil.
func unmet(r result) error {
	err := r.problem.unmet
	if m := lists.First(r.misses(), func(m miss) bool { return m.unmet }); m.unmet {
		err = &m.Obstacle
	}
	return inState(r.problem, err)
}

// newSolution has all but the notes.
func (a *Analysis) newSolution(results []result, regional []Alternative) *Solution {
	first := results[0].local
	s := Solution{
		Example: a.data.Example, Bundled: a.data.Bundled, Bounds: cmp.Or(a.Settings.Bounds, boundsGiven),
		Draws: len(first.Draws) - 1, Seed: a.Settings.Seed,
		Opportunity: first.Model.Opportunity, Held: append([]string{}, first.Model.DistrictCovariates()...),
	}
	var all, feasible []scored
	var locals []*curve.Local
	for _, r := range results {
		s.States = append(s.States, r.state)
		all = append(all, r.scored)
		locals = append(locals, r.local)
		if r.state.Ceiling != nil {
			feasible = append(feasible, r.scored)
		}
	}
	s.Total = total(all)
	s.Total.Alternatives = regional
	addMapTotals(&s.Total, results, a.Settings.Seed)
	if len(feasible) > 0 && len(feasible) < len(all) {
		s.TotalFeasible = new(total(feasible))
	}
	return withCurves(s, locals)
}

// solve takes the place's slow steps, and scores what they give.
func (r *result) solve(ctx context.Context, cache Cache, rivals func() []calibrate.Rival) error {
	if r.place.Units != nil {
		w, err := doWork(ctx, r.problem, cache)
		if err != nil {
			return err
		}
		if err := r.addWork(ctx, w); err != nil {
			return err
		}
	}
	if r.problem.Scenarios {
		r.addScenarios(rivals())
	}
	for _, under := range r.regional {
		r.state.Alternatives = append(r.state.Alternatives, stateAlternative(under.curve, under.scored, *r))
	}
	return ctx.Err()
}
