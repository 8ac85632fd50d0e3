package optimize

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/place"
)

// askedRules are those that bind the sample as well as the search. The options must pass checkRuleData.
func askedRules(p *place.Place, plans []*measure.Plan, opts Options) rules.List {
	list := rules.List{p.Tolerance}
	give := func(name string, limit float64) { list = list.With(Rule{Name: name, Limit: limit, From: rules.Given}) }
	if limit := opts.MaxCutEdges; opts.LikePlan && limit != nil && *limit != NoLimit {
		give(rules.CutEdges, float64(*limit))
	}
	if limit := opts.MaxCountySplits; limit != nil {
		give(rules.CountySplits, float64(*limit))
	}
	if limit := opts.MinPolsbyPopper; limit != nil {
		give(rules.PolsbyPopper, *limit)
	}
	for _, s := range opts.PartySeats {
		list = list.With(Rule{
			Name: rules.PartySeats, Limit: float64(s.Count), From: rules.Given, Party: s.Party, Share: cmp.Or(s.Share, 0.5),
		})
	}
	if len(p.Units.Incumbents) > 0 {
		give(rules.Incumbents, 0)
	}
	if limit := opts.MinCore; limit != nil {
		give(rules.Core, *limit)
	}
	for _, name := range likePlan(opts) {
		if limit := rules.Value(Rule{Name: name}, plans[0]); limit != nil {
			list = list.With(Rule{Name: name, Limit: *limit, From: rules.FromPlan})
		}
	}
	return list
}

// likePlan names the rules that are to be taken from the first plan.
func likePlan(opts Options) (names []string) {
	for name, given := range map[string]bool{
		rules.CutEdges:     opts.MaxCutEdges != nil,
		rules.CountySplits: opts.MaxCountySplits != nil,
		rules.PolsbyPopper: opts.MinPolsbyPopper != nil,
	} {
		if opts.LikePlan && !given {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// partyRule holds a sample to the first plan's party split, which must be known.
func partyRule(p *place.Place) Rule {
	leaning := float64(*democraticLeaning(p.Plans[0].Districts))
	return Rule{Name: rules.MatchParty, Limit: leaning, From: rules.FromPlan, Party: rules.Democratic, Share: 0.5}
}

// checkRuleData refuses rules that a place lacks the data for.
func checkRuleData(p *place.Place, on measure.Geography, opts Options) error {
	const ofUnits = "a first --plan that is made of the units"
	const votes = "the units' party votes: give ingest --votes"
	for _, need := range []struct {
		asked, lacking bool
		flag, what     string
	}{
		{opts.LikePlan, on.Reference == nil, "--like-plan", ofUnits},
		{opts.MinCore != nil, on.Reference == nil, "--min-core", ofUnits},
		{opts.MinPolsbyPopper != nil, !on.HasShapes(), "--min-polsby-popper", "the units' shapes: give ingest --shapes"},
		{opts.PartySeats != nil, p.Units.Votes == nil, "--party-seats", cmp.Or(p.Units.Contest.Unusable, votes)},
		{opts.MatchParty, p.Units.Votes == nil, "--match-party", cmp.Or(p.Units.Contest.Unusable, votes)},
		{
			opts.MatchParty, len(p.Plans) == 0 || democraticLeaning(p.Plans[0].Districts) == nil,
			"--match-party", "a first --plan whose districts have party votes",
		},
	} {
		if need.asked && need.lacking {
			return fmt.Errorf("%s needs %s", need.flag, need.what)
		}
	}
	return nil
}

func asksForCutEdges(p *place.Place, opts Options) bool {
	return p.HasGraph() && (opts.MaxCutEdges != nil || opts.Search || opts.LikePlan)
}

// withCutEdges adds a limit on cut edges that does not bind the sample, and may come from it.
func withCutEdges(list rules.List, p *place.Place, plans []*measure.Plan, sample *Sample, opts Options) rules.List {
	with := func(limit int, from string) rules.List {
		return list.With(Rule{Name: rules.CutEdges, Limit: float64(limit), From: from})
	}
	first := slices.IndexFunc(plans, func(plan *measure.Plan) bool { return plan != nil })
	switch given := opts.MaxCutEdges; {
	case !asksForCutEdges(p, opts), opts.LikePlan, given != nil && *given == NoLimit:
	case given != nil:
		return with(*given, rules.Given)
	case first >= 0:
		return with(*plans[first].CutEdgesWhenWhole, rules.FromPlan)
	case sample != nil:
		return with(int(sample.CutEdgesSpread.Median), rules.FromSample)
	}
	return list
}

// cutEdgesFrom is [State.MaxCutEdgesFrom].
func cutEdgesFrom(list rules.List, p *place.Place, opts Options) string {
	if limits := list.Only(rules.CutEdges); len(limits) > 0 {
		return limits[0].From
	} else if asksForCutEdges(p, opts) {
		return "none"
	}
	return ""
}
