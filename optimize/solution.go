package optimize

import "github.com/seatbound/seatbound/ingest/district"

// Solution is the result of Solve. A figure that does not apply is nil.
type Solution struct {
	Example bool             `json:"example"` // history is a bundled one, which the next names
	Bundled district.Bundled `json:"history"`
	// Bounds is "given", "observed" or "units".
	Bounds string `json:"bounds"`
	// Draws is 0 if there are no intervals.
	Draws  int     `json:"draws"`
	Seed   uint64  `json:"seed"`
	States []State `json:"states"` // by postal code
	Total  Total   `json:"total"`
	// TotalFeasible covers just the states that have a ceiling, if some do not.
	TotalFeasible *Total `json:"total_feasible,omitempty"`
	// Opportunity is set if the figures count opportunity districts, not Black representatives.
	Opportunity bool `json:"opportunity"`
	// Held names the covariates that the knapsack and ensembles hold at the state's
	// value. A plan's districts have their own, so it can pass the knapsack's ceiling.
	Held []string `json:"held"`
	// Curve samples the states' curve. If covariates give them different curves, it
	// is the one at the covariates' fitted means, and CurveIsAverage is set.
	Curve          []CurvePoint `json:"curve"`
	CurveIsAverage bool         `json:"curve_is_average"`
	// Under two stages, Curve is for a seat that a Democrat is sure to win. TossUp is then for one
	// with even odds, and SafeRepublican for one that no Democrat can win. Otherwise both are nil.
	TossUp         []CurvePoint `json:"curve_toss_up,omitempty"`
	SafeRepublican []CurvePoint `json:"curve_safe_republican,omitempty"`
	// Tangents holds the construction for the authors' published curve, and for
	// this model if it is another and has a tangent point in [0,1].
	Tangents []Tangent `json:"tangents"`
	// Warnings include those of the earlier stages that bear on these states. Notes has them in parts.
	Warnings []string        `json:"warnings"`
	Notes    []district.Note `json:"notes"`
	// Unmet is nil unless, under an [Assessment], a place was left out, or a rule or a step that
	// was asked for by name could not be had there. The notes say so too.
	Unmet error `json:"-"`
}

// Total adds up states. Its Score is for each state's first plan, and is nil
// unless every state has one; its Ceiling is nil unless every state has one.
type Total struct {
	States int `json:"states"`
	Seats  int `json:"seats"`
	Score
	Bounded
	Won *Won `json:"won"`
	// Plans has the plans that cover every state.
	Plans       []PlanTotal  `json:"plans"`
	Differences []Difference `json:"differences"`
	// Alternatives add up all the states under each regional curve that any of
	// them has. Expected has one entry, for each state's first plan, or none.
	Alternatives []Alternative `json:"alternatives,omitempty"`

	// Each of these four is nil if no state has such a figure. A state that lacks it
	// counts at its first plan's score, and AtPlan names those.
	Sample      *SampleTotal `json:"sample"`
	PartySample *SampleTotal `json:"party_sample"`
	Found       *float64     `json:"found"`
	// MapCeiling adds up each state's lowest ceiling from its units.
	MapCeiling *float64 `json:"map_ceiling"`
	AtPlan     AtPlan   `json:"at_plan"`
	// Scenarios has the curves and swings that every state has, and all the elections.
	Scenarios []ScenarioTotal `json:"scenarios"`
}

// PlanTotal is a plan's score over all states.
type PlanTotal struct {
	Name string `json:"name"`
	Score
	// SamplePercentile is among the total's Sample. LeadInterval is for Expected less that sample's Mean.
	SamplePercentile *float64  `json:"sample_percentile"`
	LeadInterval     *Interval `json:"lead_interval"`
	// PartySample adds up the samples that match this plan. A state with none counts at this plan's score.
	PartySample *SampleTotal `json:"party_sample"`
}

// SampleTotal is the distribution of a sum of maps, one from each state's sample, taken independently.
type SampleTotal struct {
	Mean   float64    `json:"mean"`
	Median float64    `json:"median"`
	Middle [2]float64 `json:"middle"`
	// Interval is the Mean's. Each of the curve's draws holds for all states at once.
	Interval *Interval `json:"interval"`
}

// AtPlan has, for each figure of a [Total], the postal codes of the states that count at their plan's score.
type AtPlan struct {
	Sample      []string `json:"sample"`
	PartySample []string `json:"party_sample"`
	Found       []string `json:"found"`
	MapCeiling  []string `json:"map_ceiling"`
}

// ScenarioTotal adds up a [Scenario] over the States that have it. The others count as they are.
type ScenarioTotal struct {
	Kind       string    `json:"kind"`
	Name       string    `json:"name"`
	States     int       `json:"states"`
	SampleMean *float64  `json:"sample_mean"`
	Expected   []float64 `json:"expected"` // in the order of the total's Plans
}
