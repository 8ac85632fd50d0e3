package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/snk"
)

// Analysis is a problem for each place, and what they share.
type Analysis struct {
	Problems []*Problem // by postal code
	// Settings give these same problems again. They are the options that were given, with the
	// choices of an [Assessment] written in, and without it if it then makes no difference.
	Settings Options
	// Finished, if not nil, is given each state's results as soon as they are whole, on several goroutines at once.
	// The samples' plans are then let go, so that only the states at work take memory.
	Finished func(context.Context, *State) error

	data  *district.Data
	model *calibrate.Model
	notes note.List
	// failed says why each place that was left out under an Assessment could not be analysed.
	failed     []error
	assessment *Assessment
}

// Settle turns the data and the options into a problem for each state of the plans, or else of the units and
// ensembles, or else of history's latest year. It draws and proves nothing, and refuses what it can tell would fail.
func Settle(ctx context.Context, data *district.Data, model *calibrate.Model, opts Options) (*Analysis, error) {
	if err := cmp.Or(opts.Validate(), model.Validate()); err != nil {
		return nil, err
	}
	places, notes, err := place.All(data, opts.request())
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(opts.Restrictions.check(places, model), checkGeography(places, opts)); err != nil {
		return nil, err
	}
	if lacking := lists.Without(places, (*place.Place).HasGraph); lacking != nil && needingGraph(opts) != "" {
		codes := lists.Map(lacking, func(at *place.Place) string { return at.State })
		notes.Add(district.AboutData, "The neighbours of units in %s are not known, so no plans are drawn there, "+
			"and there is no compact ceiling.", words.List(codes, 12)).Altering("graph")
	}
	draws := curve.Draws(model, opts.Draws, opts.Seed)
	problems, errs := make([]*Problem, len(places)), make([]error, len(places))
	err = parallel.For(ctx, len(places), func(i int) error {
		problems[i], errs[i] = settlePlace(ctx, places[i], model, draws, opts)
		return ctx.Err()
	})
	a := &Analysis{Settings: opts, data: data, model: model, notes: notes, assessment: opts.Assess}
	for i, at := range places {
		if errs[i] == nil {
			a.Problems = append(a.Problems, problems[i])
			continue
		}
		a.failed = append(a.failed, fmt.Errorf("%s: %w", at.State, errs[i]))
		why := &note.Obstacle{Reason: errs[i].Error()}
		a.notes.Tell(district.AboutSkipped, "it is left out of every figure: %s.", why).State = at.State
	}
	if err != nil || a.failed != nil && (opts.Assess == nil || a.Problems == nil) {
		return nil, cmp.Or(err, errors.Join(a.failed...))
	}
	if opts.Assess != nil && len(places) == 1 {
		isSkip := func(n district.Note) bool { return n.Kind == district.AboutSkipped }
		a.Settings = pinned(opts, a.Problems[0], len(notes) > 0 || slices.ContainsFunc(data.Notes, isSkip))
	}
	return a, checkFeasible(a.Problems)
}

// checkGeography refuses options that no analysed state has the data for.
func checkGeography(places []*place.Place, opts Options) error {
	anyUnits := slices.ContainsFunc(places, func(p *place.Place) bool { return p.Units != nil })
	switch flag := needingGraph(opts); {
	case flag == "" && opts.Objective == MostMajority && !anyUnits:
		return errors.New("--objective majority needs the state's precincts, blocks or counties: give --units")
	case flag == "":
	case !anyUnits:
		return fmt.Errorf("%s needs the state's precincts, blocks or counties, and their neighbours: "+
			"give --units, with --shapes or --graph unless that file holds polygons", flag)
	case !slices.ContainsFunc(places, (*place.Place).HasGraph):
		return fmt.Errorf("%s needs the units' neighbours, and none are stored: "+
			"run `seatbound ingest` again, with --shapes or --graph unless the units' file holds polygons", flag)
	}
	return nil
}

func checkFeasible(problems []*Problem) error {
	reasons := infeasibility(problems)
	if len(reasons) < len(problems) {
		return nil
	}
	return fmt.Errorf("the bounds are %w in every state analysed:\n%s",
		snk.ErrInfeasible, strings.Join(reasons, "\n"))
}

func settlePlace(
	ctx context.Context, at *place.Place, model *calibrate.Model, draws []curve.Draw, opts Options,
) (p *Problem, err error) {
	if at.Err != nil {
		return nil, at.Err
	}
	p = &Problem{
		State: at.State, Seats: at.Seats, Rules: []Rule{}, place: at, notes: at.Notes, seed: opts.Seed,
		Sample: opts.Sample, Search: opts.Search, likePlan: opts.LikePlan,
		MatchParty: opts.MatchParty || opts.MatchSafety, MatchSafety: opts.MatchSafety,
		Scenarios: opts.Scenarios || opts.Assess != nil && !opts.Assess.NoScenarios,
		objective: cmp.Or(opts.Objective, MostExpected), effort: cmp.Or(opts.Effort, 1),
		restrictions: opts.Restrictions.within(at.Plans), sparing: opts.Assess != nil,
	}
	if !at.HasGraph() {
		p.skipDrawing(&note.Obstacle{Reason: "the units' neighbours are not known"})
		p.notes = at.Notes // Settle has one note for all such states
	}
	if opts.Assess != nil && at.Units != nil {
		chooseSteps(ctx, p, opts)
	}
	if p.Sample.Settled {
		p.Sample.Chains = cmp.Or(p.Sample.Chains, settlingChains)
	}
	if p.curve, err = curve.In(at, model, draws); err != nil {
		return nil, err
	}
	if p.bounds, err = settleBounds(at, opts); err != nil {
		return nil, err
	}
	if at.Units != nil {
		p.Held = p.curve.Held()
		if obstacle := settleRules(ctx, p, opts); obstacle != nil {
			if opts.Assess == nil {
				return nil, obstacle
			}
			giveUpDrawing(p, obstacle, opts)
		}
		p.Ceilings = ceilingsFor(p.objective == MostMajority || p.SeeksMajorities())
	}
	admitLaterPlans(p)
	return p, nil
}

// Setting is what [Solve] takes one state's problem to be. A certificate is
// worth nothing unless it is for that problem.
type Setting struct {
	Seats     int
	Tolerance float64
	// Covariates are the state's values of the model's covariates.
	Covariates []float64
}

// SettingOf works out a state's Setting, and solves nothing. Of the options, only
// Seats and Tolerance bear on it.
func SettingOf(data *district.Data, model *calibrate.Model, opts Options, state string) (Setting, error) {
	if err := model.Validate(); err != nil {
		return Setting{}, err
	}
	opts.States = []string{state}
	places, _, err := place.All(data, opts.request())
	if err != nil {
		return Setting{}, err
	}
	p := places[0]
	local, err := curve.In(p, model, nil)
	if err != nil {
		return Setting{}, fmt.Errorf("%s: %w", p.State, err)
	}
	return Setting{p.Seats, p.Tolerance.Limit, local.Values[:len(model.Covariates)]}, nil
}

// UnitID returns a unit's identifier, or its place from 1 if the units have none.
func UnitID(units *district.Units, unit int) string { return measure.UnitID(units, unit) }
