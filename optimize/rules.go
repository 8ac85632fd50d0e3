package optimize

import (
	"cmp"
	"context"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/prove"
)

// settleRules sets the rules of a place that has units, and the plans from which its search starts.
// It returns what keeps a rule from being applied, or any plan from being drawn.
func settleRules(ctx context.Context, p *Problem, opts Options) *note.Obstacle {
	at := p.place
	asked := opts.givenRules()
	if len(at.Units.Incumbents) > 0 {
		asked = asked.With(Rule{Name: rules.Incumbents, From: rules.Given})
	}
	settleGeography(ctx, p, asked.Need(rules.Shapes))

	list := rules.List{at.Tolerance}
	var obstacle *note.Obstacle
	for _, r := range asked {
		if lack := lacking(p, r.Name, rules.Needs(r)); lack != nil {
			obstacle = cmp.Or(obstacle, lack)
		} else if r.Name != rules.CutEdges || p.likePlan {
			list = list.With(r)
		}
	}
	if p.likePlan {
		obstacle = cmp.Or(lacking(p, stepLikePlan, rules.Reference), obstacle)
	}
	if opts.MatchSafety {
		obstacle = cmp.Or(obstacle, lackingSplit(p, rules.MatchSafety))
	} else if opts.MatchParty {
		obstacle = cmp.Or(obstacle, lackingSplit(p, rules.MatchParty))
	}
	for _, name := range rules.OfShape() {
		isGiven := len(asked.Only(name)) > 0 || name == rules.CutEdges && opts.MaxCutEdges != nil
		if !p.likePlan || p.reference == nil || isGiven {
			continue
		}
		if limit := rules.Value(Rule{Name: name}, p.reference); limit != nil {
			list = list.With(Rule{Name: name, Limit: *limit, From: rules.FromPlan})
		} else {
			p.notes.Add(district.AboutRules, "the plan cannot be measured for %s on these units, "+
				"so other maps are not held to that.", rules.Title(name)).Altering(name)
		}
	}
	p.Rules = list
	if at.HasGraph() {
		settleSearch(p, opts)
	}
	switch {
	case obstacle != nil:
		return obstacle
	case p.drawing() != nil:
		return checkDrawing(p)
	case opts.Assess != nil: // a rule that no plan can meet is refused, even if no map is drawn
		return list.Check(at.Units, p.Seats)
	}
	return nil
}

// settleGeography leaves the shapes alone unless some plan will be measured.
func settleGeography(ctx context.Context, p *Problem, needsShapes bool) {
	at := p.place
	p.geography.Units = at.Units
	isAssigned := func(plan district.Plan) bool { return plan.Assignment(at.State) != nil }
	if needsShapes || p.drawing() != nil || slices.ContainsFunc(slices.Concat(at.Plans, at.Later), isAssigned) {
		var err error
		if p.geography, err = p.geography.WithShapes(ctx); err != nil {
			p.notes.Add(district.AboutData,
				"the units' shapes cannot be used, so no plan's compactness is measured: %v.", err).
				Altering("shapes")
		}
	}
	if len(at.Plans) > 0 && isAssigned(at.Plans[0]) {
		p.geography.Reference = at.Plans[0].Assignment(at.State)
		p.reference = p.geography.MeasureGiven(&at.Plans[0], at.Seats)
	}
}

func cannotApply(setting, need string) *note.Obstacle {
	reason := "the place lacks the data for a rule that was given"
	return &note.Obstacle{Reason: reason, Advice: "--" + setting + " needs " + need, Setting: setting}
}

// lacking returns an obstacle unless the place has what a setting needs.
func lacking(p *Problem, setting string, need rules.Need) *note.Obstacle {
	switch units := p.place.Units; {
	case need == rules.Reference && p.reference == nil:
		return cannotApply(setting, "a first --plan that is made of the units")
	case need == rules.Shapes && !p.geography.HasShapes():
		return cannotApply(setting, "the units' shapes: give ingest --shapes")
	case need == rules.Votes && units.Votes == nil:
		return cannotApply(setting, cmp.Or(units.Contest.Unusable, "the units' party votes: give ingest --votes"))
	}
	return nil
}

func lackingSplit(p *Problem, setting string) *note.Obstacle {
	lack := lacking(p, setting, rules.Votes)
	if plans := p.place.Plans; lack == nil && (len(plans) == 0 || democraticLeaning(plans[0].Districts) == nil) {
		return cannotApply(setting, "a first --plan whose districts have party votes")
	}
	return lack
}

// settleSearch takes the search's starts from the plans, and its limit on cut edges from the first of those.
func settleSearch(p *Problem, opts Options) {
	at := p.place
	assigned := lists.Filter(at.Plans, func(plan district.Plan) bool { return plan.Assignment(at.State) != nil })
	for i := 0; i < len(assigned) && p.Search; i++ {
		p.starts = append(p.starts, measure.Completed(at.Units.Graph, assigned[i].Assignment(at.State)))
	}
	limit := Rule{Name: rules.CutEdges, From: noLimit}
	switch given := opts.MaxCutEdges; {
	case given == nil && !p.Search && !p.likePlan:
		return
	case p.likePlan || given != nil && *given == NoLimit:
	case given != nil:
		limit.Limit, limit.From = float64(*given), rules.Given
	case assigned != nil:
		limit.Limit, limit.From = float64(measure.CutEdges(at.Units.Graph, p.starts[0])), rules.FromPlan
		if p.reference == nil {
			p.notes.Add(district.AboutRules,
				"sets the limit on cut edges, since the first plan's lines are not known.").
				Of(assigned[0].Name).Altering(rules.CutEdges)
		}
	case p.Sample.wanted():
		limit.From = rules.FromSample
	}
	p.cutEdges = limit
}

// checkDrawing returns what plainly rules out every plan.
func checkDrawing(p *Problem) *note.Obstacle {
	if p.place.Units.Population == 0 || p.place.Tolerance.Limit >= 1 {
		obstacle := prove.Of(p.place).Check()
		obstacle.Reason, obstacle.Setting = "no plan can be drawn: "+obstacle.Reason, ""
		return obstacle
	}
	obstacle := p.blind(p.Rules).Check(p.Sample.KeepCounties)
	searchesAlone := !p.Sample.wanted() && !p.needsSteering() && p.place.Units.Counties != nil
	if obstacle != nil && obstacle.Setting == rules.CountySplits && searchesAlone {
		return nil // the search says so itself, and the other results are kept
	}
	return obstacle
}
