package optimize

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/draw"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// This file has the choices of an [Assessment].

const (
	// mostDeviation is how far from equal a plan's districts may be, if other maps are to be compared with it.
	mostDeviation = 0.25
	// chamberTolerance is for seats other than a state's in the U.S. House.
	chamberTolerance = 0.05
	// likePlanEffort saves time. The plan's rules make each move dearer, and leave less to explore.
	likePlanEffort = 0.6
)

// chooseSteps adds the steps that were left open and that the place's units allow, and skips the others.
func chooseSteps(ctx context.Context, p *Problem, opts Options) {
	at, held := p.place, opts.Assess
	if (at.IsChamber() || at.HasOwnSeats() && !at.HasPlan) && opts.Tolerance == nil {
		chooseTolerance(ctx, p)
	}
	var open []string
	if !held.NoSample && !opts.Sample.wanted() {
		open = append(open, stepSample)
	}
	if !held.NoSearch && !opts.Search {
		open = append(open, stepSearch)
	}
	obstacle := againstDrawing(at, opts)
	if obstacle != nil {
		p.skip(obstacle, open...)
		open = nil
	}
	if slices.Contains(open, stepSample) {
		p.Sample.Auto, p.Sample.Settled = true, true
	}
	p.Search = p.Search || slices.Contains(open, stepSearch)

	switch {
	case obstacle != nil || held.NoLikePlan || !at.HasPlan || !p.Sample.wanted() && !p.Search:
	case at.Plans[0].Assignment(at.State) == nil:
		p.skip(&note.Obstacle{
			Reason: "its lines are not known",
			Advice: "Give the plan as each unit's district, or as polygons", Setting: "plan",
		}, stepLikePlan)
	default:
		p.likePlan = true
	}
	if p.likePlan && opts.Effort == 0 {
		p.effort = likePlanEffort
	}

	switch {
	case at.Units.Votes == nil:
		p.skip(&note.Obstacle{
			Reason: "the units have no votes that can be used", Setting: "votes",
			Advice: cmp.Or(at.Units.Contest.Unusable, "Add them with --votes, or name their columns with --column"),
		}, stepParty)
	case p.MatchParty && !p.Sample.wanted():
		p.MatchParty = false
		p.skip(&note.Obstacle{Reason: "there are no race-blind maps to set beside them"}, stepMatchParty)
	case held.NoMatchParty || !at.HasPlan || !p.Sample.wanted():
	case democraticLeaning(at.Plans[0].Districts) == nil:
		p.skip(&note.Obstacle{Reason: "the plan's districts have no party votes"}, stepMatchParty)
	default:
		p.MatchParty, p.MatchSafety = true, !held.NoMatchSafety
	}
}

// chooseTolerance holds a chamber's maps to 5%, whatever putting its plan on whole units does to that plan.
// They may be wider if the plan's own blocks are, or if no map can be drawn.
func chooseTolerance(ctx context.Context, p *Problem) {
	at := p.place
	limit, why := cmp.Or(at.Units.Tolerance, chamberTolerance), ""
	var deviation *float64
	isExact := false
	if at.HasPlan {
		_, deviation = measure.Deviations(at.Plans[0].Districts)
		finer := at.Plans[0].FinerIn(at.State)
		isExact = finer != nil && finer.ScoredOn != district.OnUnits
	}
	if isExact && deviation != nil && *deviation > limit {
		limit, why = math.Ceil(*deviation*1e4)/1e4, ", which is the plan's own deviation on its blocks"
	}
	for wider := limit; at.HasPlan && at.HasGraph() && wider <= mostDeviation; wider += chamberTolerance / 2 {
		wider = math.Round(wider*1e4) / 1e4
		problem := draw.Blind(measure.Geography{Units: at.Units}, at.Seats, nil).
			Under(rules.List{{Name: rules.Tolerance, Limit: wider}})
		if _, err := redraw.FirstPlan(ctx, problem, 1); err != nil {
			continue
		}
		if wider > limit {
			limit, why = wider, ", since none could be drawn within "+words.Percent(limit)
		}
		break
	}
	at.Tolerance, p.choseTolerance = Rule{Name: rules.Tolerance, Limit: limit, From: rules.Given}, true
	if at.HasPlan {
		p.notes.Add(district.AboutRules, "the computer's maps of this chamber are held within %s of equal population%s.",
			words.PercentUp(limit), why).Altering(rules.Tolerance)
	}
	if !isExact && deviation != nil && *deviation > limit {
		p.notes.Add(district.AboutRules, "is up to %s from equal on these units, as a plan may be that splits them, "+
			"so its score may be a little off.", words.Percent(*deviation)).Of(at.Plans[0].Name).
			Try("blocks", "Its list of blocks, with %s, would score it exactly.").Altering("")
	}
}

// againstDrawing says why no maps should be drawn unless they are asked for, or is nil.
func againstDrawing(at *place.Place, opts Options) *note.Obstacle {
	var deviation *float64
	if at.HasPlan {
		_, deviation = measure.Deviations(at.Plans[0].Districts)
	}
	switch {
	case at.Seats == 1:
		return &note.Obstacle{Reason: "one seat has no lines to draw"}
	case !at.HasGraph():
		return &note.Obstacle{
			Reason: "they need the units' boundaries",
			Advice: "Give them with --shapes or --graph", Setting: "shapes",
		}
	case deviation != nil && *deviation > mostDeviation && !at.IsChamber():
		return &note.Obstacle{
			Reason: "the plan's districts are more than 25% from equal, so no other map can be compared with it",
		}
	case !at.HasPlan && opts.Seats == 0 && at.HasOwnSeats():
		return &note.Obstacle{
			Reason: "the number of seats is not known",
			Advice: "So a part of a state needs a plan, or --seats", Setting: "seats",
		}
	}
	return nil
}

// giveUpDrawing goes on without maps. That leaves a request unmet, unless all that stood in the way was a default.
func giveUpDrawing(p *Problem, why *note.Obstacle, opts Options) {
	if p.drawing() == nil {
		p.notes.Tell(district.AboutSkipped, "a rule is not applied: %s.", why)
	}
	p.skipDrawing(why)
	isDefault := why.Setting == "" || why.Setting == "join" || why.Setting == rules.Tolerance && opts.Tolerance == nil
	if !isDefault || needingGraph(opts) != "" {
		p.unmet = why
	}
}

// admitLaterPlans adds the plans that were set aside, now that the problem is settled, if they can be scored.
func admitLaterPlans(p *Problem) {
	at := p.place
	for _, plan := range at.Later {
		var why string
		if n := len(plan.Districts); n != at.Seats {
			why = fmt.Sprintf("it has %s, and the first plan has %d", words.Count(n, "district"), at.Seats)
		} else if p.curve.Check(&place.Place{Plans: []district.Plan{plan}}) != nil {
			why = "the curve needs party votes, and it has none that can be used"
		} else {
			at.Plans = append(at.Plans, plan)
			continue
		}
		p.skipped = append(p.skipped, Skip{stepPlan, plan.Name, why})
		p.notes.Add(district.AboutSkipped, "is not scored: %s.", why).Of(plan.Name).Altering("plan")
	}
}

// pinned writes the choices for the only place into the options. The Assessment stays
// if anything was set aside or skipped, here or elsewhere, which plain options would not do.
func pinned(opts Options, p *Problem, elsewhere bool) Options {
	if p.unmet == nil {
		opts.Sample, opts.Search, opts.MatchParty = p.Sample, p.Search, p.MatchParty
		opts.MatchSafety, opts.Scenarios = p.MatchParty && p.MatchSafety, p.Scenarios
		opts.LikePlan = opts.LikePlan || p.likePlan && p.drawing() != nil
	}
	if opts.Search {
		opts.Effort = p.effort
	}
	if p.skipped == nil && p.unmet == nil && p.place.Later == nil && !elsewhere {
		opts.Assess, opts.Effort = nil, cmp.Or(opts.Effort, 1)
		if p.choseTolerance {
			opts.Tolerance = &p.place.Tolerance.Limit
		}
	}
	return opts
}
