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
	each := func(label string, step func(*Problem, *result) error) error {
		task := progress.Start(ctx, label, int64(len(results)))
		defer task.Done()
		return parallel.For(ctx, len(results), func(i int) error {
			defer task.Add(1)
			if err := step(a.Problems[i], &results[i]); err != nil {
				return fmt.Errorf("%s: %w", a.Problems[i].State, err)
			}
			return nil
		})
	}
	err := each("scoring plans", func(p *Problem, r *result) (err error) {
		*r, err = scorePlace(ctx, p)
		return err
	})
	if err := cmp.Or(err, checkRestricted(lists.Map(results, func(r result) State { return r.state }))); err != nil {
		return nil, err
	}
	err = each("solving states", func(p *Problem, r *result) error {
		if p.place.Units == nil {
			return nil
		}
		w, err := doWork(ctx, p, cache)
		if err != nil {
			return err
		}
		return r.addWork(ctx, w)
	})
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(a.Problems, func(p *Problem) bool { return p.Scenarios }) {
		rivals := calibrate.Rivals(ctx, a.data, a.model)
		err := each("scoring the scenarios", func(_ *Problem, r *result) error {
			r.addScenarios(rivals)
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
	}
	regional, err := addAlternatives(ctx, results, a.model, a.Settings.Draws, a.Settings.Seed)
	if err != nil {
		return nil, err
	}
	s := a.newSolution(results, regional)
	notes := slices.Concat(note.With(a.data.Notes, a.data.Warnings), modelNotes(a.data, results), a.notes,
		resultNotes(s, results))
	s.Notes, s.Warnings = append([]district.Note{}, notes...), notes.Warnings()
	if a.assesses {
		s.Unmet = errors.Join(slices.Concat(a.failed, lists.Map(results, unmet))...)
	}
	return s, nil
}

// unmet says why something that was asked for by name was not done in a place, or is nil.
func unmet(r result) error {
	err := r.problem.unmet
	if m := lists.First(r.misses(), func(m miss) bool { return m.unmet }); m.unmet {
		err = &m.Obstacle
	}
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", r.place.State, err)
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
	if len(feasible) > 0 && len(feasible) < len(all) {
		s.TotalFeasible = new(total(feasible))
	}
	return withCurves(s, locals)
}
