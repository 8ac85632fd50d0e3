package optimize

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/draw"
	"github.com/seatbound/seatbound/optimize/internal/mixing"
	"github.com/seatbound/seatbound/optimize/internal/place"
)

// Problem is all that is settled about one place before anything is drawn, proved or scored. It is only read.
type Problem struct {
	State string
	Seats int
	// Rules bind the sample and the search. Those that come from the first plan may yet be loosened.
	Rules []Rule
	// Held is as a [State]'s.
	Held []string

	// These are the steps to take. Ceilings has the kind of each that may be proved.
	Sample                 SampleOptions
	MatchParty, Search     bool
	MatchSafety, Scenarios bool
	Ceilings               []string

	place        *place.Place
	curve        *curve.Local
	bounds       bounds
	restrictions Restrictions
	// sparing is set if there is to be no search where the ceiling leaves little to find.
	sparing bool

	// geography is empty without units. reference is the first plan on them, or nil.
	geography measure.Geography
	reference *measure.Plan
	// choseTolerance is set if the tolerance counts as given, but was an Assessment's choice.
	likePlan, choseTolerance bool
	// cutEdges limits the search and the ceilings, unless Rules has such a limit. Its From
	// is "" if nothing asks for one, and may be "none" or "sample". Its Limit is then not set.
	cutEdges Rule
	// starts are the plans from which the search sets out.
	starts    [][]int32
	objective string
	effort    float64
	seed      uint64

	skipped []Skip
	notes   note.List
	// unmet, if not nil, is why something that was asked for by name cannot be done.
	unmet error
}

// noLimit is the From of a limit on cut edges that was lifted, or that nothing could set.
const noLimit = "none"

const (
	stepSample     = "sample"
	stepSearch     = "search"
	stepLikePlan   = "like-plan"
	stepMatchParty = "match-party"
	stepParty      = "party"
	stepPlan       = "plan"
)

var stepWords = map[string]string{
	stepSample:     "the race-blind maps",
	stepSearch:     "the search",
	stepLikePlan:   "holding other maps to the plan's shape",
	stepMatchParty: "the maps with the plan's party split",
	stepParty:      "all that needs party",
}

// skip records that some steps are not to be taken, with one note for them all.
func (p *Problem) skip(why *note.Obstacle, steps ...string) {
	for _, step := range steps {
		p.skipped = append(p.skipped, Skip{Step: step, Reason: why.Reason})
	}
	if names := lists.Map(steps, func(step string) string { return stepWords[step] }); len(names) > 0 {
		p.notes.Tell(district.AboutSkipped, "skipped "+words.List(names, len(names))+": %s.", why)
	}
}

// drawing lists the steps that draw maps.
func (p *Problem) drawing() []string {
	taken := map[string]bool{stepSample: p.Sample.wanted(), stepSearch: p.Search, stepMatchParty: p.MatchParty}
	return lists.Filter([]string{stepSample, stepMatchParty, stepSearch}, func(step string) bool {
		return taken[step]
	})
}

// blind is what the sampler and the search are told of the place.
func (p *Problem) blind(list rules.List) draw.Problem { return draw.Blind(p.geography, p.Seats, list) }

// needsSteering reports whether a random plan will not do as a chain's initial one.
func (p *Problem) needsSteering() bool {
	return p.likePlan || len(rules.List(p.Rules).Only(rules.Tolerance, rules.CountySplits)) < len(p.Rules)
}

// goal is what ends a sample. Chains that all set out from the first plan cannot vouch for each other.
func (p *Problem) goal() mixing.Goal {
	switch {
	case !p.Sample.Auto:
		return mixing.GivenSize
	case p.Sample.Settled && !rules.List(p.Rules).Need(rules.Reference):
		return mixing.UntilSettled
	}
	return mixing.UntilMixed
}

// mostMatched is how many plans may each have a sample that is matched to its parties.
const mostMatched = 3

// matching returns the rules that match a sample to some districts, or nil if their votes are not known.
func (p *Problem) matching(districts []district.District) rules.List {
	if democraticLeaning(districts) == nil {
		return nil
	}
	return rules.Matching(districts, p.MatchSafety)
}

// Matched returns the places of the plans that are to have a party sample of their own. Others may share one.
func (p *Problem) Matched() (places []int) {
	for i := 0; p.MatchParty && i < min(len(p.place.Plans), mostMatched); i++ {
		wanted := p.matching(p.place.Plans[i].Districts)
		shares := func(j int) bool { return slices.Equal(wanted, p.matching(p.place.Plans[j].Districts)) }
		if wanted != nil && !slices.ContainsFunc(places, shares) {
			places = append(places, i)
		}
	}
	return places
}

// SeeksMajorities reports whether a second search is to look for the most majority districts.
func (p *Problem) SeeksMajorities() bool {
	return p.Scenarios && p.Search && p.objective != MostMajority
}

// skipDrawing gives up those steps.
func (p *Problem) skipDrawing(why *note.Obstacle) {
	p.skip(why, p.drawing()...)
	p.Sample.Plans, p.Sample.Auto, p.MatchParty, p.Search = 0, false, false, false
}

// infeasibility says why each place that has no knapsack ceiling has none.
func infeasibility(problems []*Problem) (reasons []string) {
	for _, p := range problems {
		if p.bounds.infeasible != "" {
			reasons = append(reasons, p.State+": "+p.bounds.infeasible)
		}
	}
	return reasons
}

// cost is a guess at how long the problem's steps take, beside another's.
func (p *Problem) cost() int {
	if p.place.Units == nil || p.drawing() == nil {
		return 0
	}
	const least = 2000 // which stands for the work that does not grow with the units
	return least + p.place.Units.Count
}
