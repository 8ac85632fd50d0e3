package optimize

import (
	"cmp"

	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/mixing"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/redraw"
)

const (
	boundsGiven    = "given"
	boundsObserved = "observed"
	boundsUnits    = "units"

	maxSeats  = 10_000
	maxDraws  = 100_000
	maxSample = 10_000_000
	maxChains = 256
	maxSaved  = 10_000
	maxEffort = 10_000

	// settlingChains is more than usual, since their differences give the standard errors.
	settlingChains = 8
)

// Options says what to solve. Start from [DefaultOptions]. Its JSON form is the settings in solution.json.
type Options struct {
	// Min and Max bound every district's share, unless Bounds is set.
	Min float64 `json:"min"`
	Max float64 `json:"max"`
	// Bounds is "observed" for the range of each state's scored districts,
	// "units" for the range that its units allow, or "".
	Bounds string `json:"bounds"`
	// States limits the analysis. It may include "south" and "deep-south".
	States []string `json:"states"`
	// Seats replaces the number of seats of the one state analysed. Zero takes
	// it from the plans, the ensemble or history.
	Seats int `json:"seats"`
	// Tolerance is how far from the ideal population a district under the unit
	// ceiling may be. Nil means 0.5%, widened to cover the plans or, under Assess, the first.
	Tolerance *float64 `json:"tolerance"`
	// Draws is the number of draws behind the intervals; zero gives none.
	Draws int    `json:"draws"`
	Seed  uint64 `json:"seed"`

	Restrictions Restrictions `json:"restrictions"`

	// The rest needs units and, but for the majority ceiling, their neighbours.
	// All of it uses the unit ceiling's tolerance.

	Sample SampleOptions `json:"sample"`
	// Search asks for the best plan that can be found.
	Search bool `json:"search"`
	// Objective is what makes a plan best: MostExpected or "", or MostMajority.
	// That also asks for the majority ceiling, with or without a search.
	Objective string `json:"objective"`
	// Effort is a multiple of the search's default number of steps. Zero means 1.
	Effort float64 `json:"effort"`
	// MaxCutEdges limits the search, and asks for the compact ceiling. Nil means,
	// for a search, the first plan's cut edges, or else the sample's median.
	// [NoLimit] lifts the limit.
	MaxCutEdges *int `json:"max_cut_edges"`
	// MaxCountySplits, if not nil, limits the sample and the search.
	MaxCountySplits *int `json:"max_county_splits"`

	// These rules too bind both, as do the units' Incumbents. MinPolsbyPopper is of the districts' mean.
	MinPolsbyPopper *float64     `json:"min_polsby_popper"`
	PartySeats      []PartySeats `json:"party_seats"`
	// MinCore is the share of its people that each of the first plan's districts keeps together, in one of its own.
	MinCore *float64 `json:"min_core"`
	// LikePlan takes from the first plan the limits on cut edges, county splits and Polsby-Popper that
	// are not given. MaxCutEdges then binds the sample too.
	LikePlan bool `json:"like_plan"`
	// MatchParty asks for a further sample for each of the first three plans, with as many Democratic-leaning
	// districts as it has. MatchSafety does too, and also keeps each party's seats about as safe as the plan's.
	MatchParty  bool `json:"match_party"`
	MatchSafety bool `json:"match_safety"`
	// Scenarios scores the plans and the samples again, under other curves and elections. With a Search,
	// it also looks briefly for the most majority districts, and proves a ceiling on those.
	Scenarios bool `json:"scenarios"`

	// Assess, if not nil, has each place settled as assess does.
	Assess *Assessment `json:"assess,omitempty"`
}

// Assessment asks for all that each place's data allow: a sample that has settled, a search, Scenarios and, where
// there is a plan, LikePlan and MatchSafety. Its fields hold those back. What other options ask for is never held back.
//
// Only a place's first plan then bears on its problem. What cannot be done in one place is recorded,
// and the others go on. These defaults may improve between releases.
type Assessment struct {
	NoSample      bool `json:"no_sample"`
	NoSearch      bool `json:"no_search"`
	NoLikePlan    bool `json:"no_like_plan"`
	NoMatchParty  bool `json:"no_match_party"`
	NoMatchSafety bool `json:"no_match_safety"`
	NoScenarios   bool `json:"no_scenarios"`
}

// givenRules returns the rules that the options give, besides the tolerance.
func (o Options) givenRules() (list rules.List) {
	give := func(name string, limit *float64) {
		if limit != nil {
			list = list.With(Rule{Name: name, Limit: *limit, From: rules.Given})
		}
	}
	if limit := o.MaxCutEdges; limit != nil && *limit != NoLimit {
		give(rules.CutEdges, new(float64(*limit)))
	}
	if limit := o.MaxCountySplits; limit != nil {
		give(rules.CountySplits, new(float64(*limit)))
	}
	give(rules.PolsbyPopper, o.MinPolsbyPopper)
	give(rules.Core, o.MinCore)
	for _, s := range o.PartySeats {
		list = list.With(Rule{
			Name: rules.PartySeats, Limit: float64(s.Count), From: rules.Given,
			Party: s.Party, Share: cmp.Or(s.Share, 0.5),
		})
	}
	return list
}

// PartySeats asks for at least Count districts that give Party, "dem" or "rep",
// more than Share of the two parties' votes. A Share of 0 means one half.
type PartySeats struct {
	Party string  `json:"party"`
	Count int     `json:"count"`
	Share float64 `json:"share"`
}

// NoLimit is the [Options.MaxCutEdges] that allows any shape.
const NoLimit = -1

// The samplers and the objectives, named as their flags take them.
const (
	ReCom      = "recom"
	MergeSplit = "merge-split"

	MostExpected = "expected"
	MostMajority = "majority"
)

// SampleOptions asks for plans that are drawn with no use of race.
type SampleOptions struct {
	Plans   int    `json:"plans"`   // in all chains together; 0 for no sample
	Sampler string `json:"sampler"` // ReCom or MergeSplit; "" means ReCom
	Chains  int    `json:"chains"`  // 0 means 4, or 8 under Settled
	// KeepCounties prefers plans that leave counties whole.
	KeepCounties bool `json:"keep_counties"`
	// Save is how many plans, evenly spaced, to keep in [Sample.Saved].
	Save int `json:"save"`
	// Auto takes the place of Plans. It draws until the chains have mixed, or up to 500,000 plans.
	Auto bool `json:"auto"`
	// Settled, with Auto, also stops once the sample is [Sample.Settled].
	Settled bool `json:"settled"`
}

func (o SampleOptions) wanted() bool { return o.Plans > 0 || o.Auto }

// sampling is for the whole sample or, under Auto, its first round.
func (o SampleOptions) sampling(seed uint64) redraw.Sampling {
	s := redraw.Sampling{
		Plans: o.Plans, Chains: o.Chains, Sampler: redraw.Sampler(cmp.Or(o.Sampler, ReCom)),
		KeepCounties: o.KeepCounties, Seed: seed,
	}
	if o.Auto {
		s.Plans = mixing.LeastPlans
	}
	return s
}

// DefaultOptions returns bounds of 0 and 1, and 2,000 draws from seed 1.
func DefaultOptions() Options { return Options{Max: 1, Draws: 2000, Seed: 1} }

// Restrictions ask how far each scored plan could go if its districts differed
// in what they may become. They apply on top of the state's bounds. A district
// is named as "7" or, where several states are analysed, as "AL-7".
type Restrictions struct {
	// Keep lists districts that stay as they are, whatever the bounds.
	Keep []string `json:"keep"`
	// Limits replace the state's bounds for single districts.
	Limits []Limit `json:"limits"`
	// MaxMove, if not nil, is the most by which any share may change.
	MaxMove *float64 `json:"max_move"`
	// RequireCount districts, whichever do best, must reach RequireShare.
	RequireCount int     `json:"require_count"`
	RequireShare float64 `json:"require_share"`
	// Gap and MaxNodes are as in [snk.Unequal].
	Gap      float64 `json:"gap"`
	MaxNodes int     `json:"max_nodes"`
}

// Limit bounds one district's share.
type Limit struct {
	District string  `json:"district"`
	Min      float64 `json:"min"`
	Max      float64 `json:"max"`
}

func (o Options) request() place.Request {
	return place.Request{States: o.States, Seats: o.Seats, Tolerance: o.Tolerance, FirstPlan: o.Assess != nil}
}
