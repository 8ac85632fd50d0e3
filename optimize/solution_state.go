package optimize

import (
	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/verify"
)

// Interval is a 95% interval, low then high. It reflects doubt about the
// model's coefficients, not the chance in any one election.
type Interval = [2]float64

// State is one state's plans and what bounds them.
type State struct {
	State string `json:"state"`
	// Place is what a part of a state is called, and PlaceShare its share of the state's people, if that is known.
	Place      *string `json:"place"`
	PlaceShare float64 `json:"place_share,omitempty"`
	// Chamber is set if the seats are those of a whole state, and not of the U.S. House.
	Chamber bool `json:"chamber"`

	Seats int            `json:"seats"`
	Share float64        `json:"share"` // statewide
	Basis district.Basis `json:"basis"`
	Min   float64        `json:"min"`
	Max   float64        `json:"max"`
	// Beta0 is the model's, less the covariates' terms at the state's values.
	Beta0 float64 `json:"beta0"`

	Bounded
	// Reason says why there is no Ceiling.
	Reason string `json:"reason,omitempty"`
	// Levels are shares that reach the Ceiling, and Case is their shape.
	Levels []Level `json:"levels"`
	Case   string  `json:"case,omitempty"`

	// UnitCeiling bounds every plan made of the state's units.
	UnitCeiling *float64   `json:"unit_ceiling"`
	UnitBound   *UnitBound `json:"unit_bound,omitempty"` // set whenever there are units
	// Held names the covariates that differ by district, and that the units do not carry.
	// Whatever is made of the units, ceilings included, is scored at the state's value of them.
	Held []string `json:"held,omitempty"`

	// Graph is nil if the units' neighbours are not known.
	Graph *Graph `json:"graph"`
	// Sample is nil unless [Options.Sample] asks for plans.
	Sample *Sample `json:"sample"`
	// PartySample is the first plan's, if [Options.MatchParty] asks. If either could not be drawn, NotSampled says why.
	PartySample *Sample `json:"party_sample"`
	NotSampled  string  `json:"not_sampled,omitempty"`
	// Found is the best plan of a search. If a search found none, NotFound says why.
	Found    *Found `json:"found"`
	NotFound string `json:"not_found,omitempty"`
	// FoundMajority is the plan of a short search for the most majority districts. See [Options.Scenarios].
	FoundMajority *Found `json:"found_majority"`
	// Scenarios is empty unless the options ask for them.
	Scenarios []Scenario `json:"scenarios"`

	// Elections are the units' contests, each with any reason that it is not used.
	Elections []district.Election `json:"elections"`
	// Skipped lists the steps that were asked for, or that an [Assessment] would have taken, and that gave nothing.
	Skipped []Skip `json:"skipped"`

	// Rules are what a found plan must meet, besides contiguity. They are empty without units.
	Rules []Rule `json:"rules"`
	// MaxCutEdges limits the search, and the compact and majority ceilings.
	MaxCutEdges *int `json:"max_cut_edges"`
	// MaxCutEdgesFrom is "given", "plan" (the first that has cut edges), "sample"
	// (its median) or "none". It is empty if nothing asked for a limit.
	MaxCutEdgesFrom string `json:"max_cut_edges_from,omitempty"`
	// CompactCeiling bounds the plans under the unit ceiling that have at most
	// MaxCutEdges cut edges. It is never above UnitCeiling.
	CompactCeiling *float64 `json:"compact_ceiling"`
	CompactBound   *Bound   `json:"compact_bound,omitempty"`
	// MajorityCeiling bounds the number of districts above 50% in the same plans,
	// or in all those under the unit ceiling if MaxCutEdges is nil.
	MajorityCeiling *int   `json:"majority_ceiling"`
	MajorityBound   *Bound `json:"majority_bound,omitempty"`

	// Alternatives is empty unless the model misfits the state's region.
	Alternatives []Alternative `json:"alternatives"`

	// Record is the curve's in the state's own seats, in history's latest year.
	Record *Record `json:"record"`

	Won         *Won         `json:"won"`
	Plans       []Plan       `json:"plans"`
	Differences []Difference `json:"differences"`
	Ensemble    *Ensemble    `json:"ensemble"`
	Sensitivity Sensitivity  `json:"sensitivity"`
}

// FoundPlans lists those of Found and FoundMajority that are not nil.
func (st *State) FoundPlans() []*Found {
	return lists.Filter([]*Found{st.Found, st.FoundMajority}, func(f *Found) bool { return f != nil })
}

// Bounded is what the knapsack says of one state or of several.
type Bounded struct {
	// Ceiling and Floor are the most and the fewest expected seats that any
	// shares within the bounds can give, if districts have equal voting-age populations.
	// Under two stages the Ceiling holds whatever the votes, and Floor is nil.
	Ceiling         *float64  `json:"ceiling"`
	CeilingInterval *Interval `json:"ceiling_interval"`
	// CeilingChances[k] is the chance of k seats at the ceiling's shares, taking districts as independent.
	CeilingChances []float64 `json:"ceiling_chances"`
	Floor          *float64  `json:"floor"`
	Proportional   float64   `json:"proportional"` // seats × share
	// Published gives the same results under each published curve.
	Published []Published `json:"published"`
}

// Level is a number of districts with one share.
type Level struct {
	Share float64 `json:"share"`
	Count int     `json:"count"`
}

// UnitBound says what a unit ceiling covers, or why there is none.
type UnitBound struct {
	Units       int                 `json:"units"`
	Tolerance   float64             `json:"tolerance"`
	Covers      string              `json:"covers,omitempty"`
	Reason      string              `json:"reason,omitempty"`
	Certificate *verify.Certificate `json:"-"`
	// OwnCovariates is set if the model has two stages, or covariates that differ by district,
	// and the ceilings from units cover plans scored with their districts' own.
	OwnCovariates bool `json:"own_covariates,omitempty"`
}

// Alternative is the results under a regional curve, which the model carries
// because its own curve misfits that region.
type Alternative struct {
	Covariates []string `json:"covariates"`
	// Record compares the two curves in the region.
	Record          calibrate.Record `json:"record"`
	Ceiling         *float64         `json:"ceiling"` // the knapsack's
	CeilingInterval *Interval        `json:"ceiling_interval"`
	// Expected and Interval are in the order of the plans.
	Expected []float64   `json:"expected"`
	Interval []*Interval `json:"interval"`
	// Found is the score of the found plan, which was chosen under the model's own curve.
	Found *float64 `json:"found,omitempty"`
	// Sample is the race-blind plans under this curve. It is nil if there are none, or if
	// the curve has a term that differs by district.
	Sample *AlternativeSample `json:"sample,omitempty"`
}

// AlternativeSample is a [Sample] scored under another curve.
type AlternativeSample struct {
	Median float64    `json:"median"`
	Middle [2]float64 `json:"middle"`
	// Percentile and Ties are as a Plan's SamplePercentile and SampleTies, in the order of the plans.
	Percentile []float64 `json:"percentile"`
	Ties       []float64 `json:"ties"`
}

// Won is the result of history's latest election.
type Won struct {
	Year  int `json:"year"` // 0 if unknown
	Seats int `json:"seats"`
	Of    int `json:"of"` // the seats whose outcome is known
}

// Score is a plan's expected seats, in one state or several.
type Score struct {
	Expected *float64  `json:"expected"`
	Interval *Interval `json:"interval"`
	// Gap is the ceiling less Expected.
	Gap         *float64  `json:"gap"`
	GapInterval *Interval `json:"gap_interval"`
	// Chances[k] is the chance of k seats, taking districts as independent.
	Chances       []float64 `json:"chances"`
	MajorityBlack int       `json:"majority_black"` // districts above 50%
}

// Plan is a plan's score in one state. Expected is never nil.
type Plan struct {
	Name string `json:"name"`
	// Label is what a report calls the plan. If it is empty, Name serves.
	Label string `json:"label,omitempty"`
	// KeptFrom is set if a national plan lacks this state. It names the plan whose lines stand in, or is "history".
	KeptFrom string `json:"kept_from,omitempty"`
	Score
	// SeatsRange holds the middle 95% of the seats won, allowing both for doubt about the curve and for luck.
	SeatsRange *[2]int `json:"seats_range"`
	Measures
	// ScoredOn and Moved are set for a plan that is finer than its units. See [district.Finer].
	ScoredOn string   `json:"scored_on,omitempty"`
	Moved    *float64 `json:"moved,omitempty"`
	// DemocraticLeaning counts the districts with more Democratic than Republican votes.
	DemocraticLeaning *int `json:"democratic_leaning"`
	// SamplePercentile is the percent of the Sample that scores lower, ties counting half.
	SamplePercentile *float64 `json:"sample_percentile"`
	// SampleTies is the percent of the Sample that scores the same.
	SampleTies float64 `json:"sample_ties,omitempty"`
	// These two are the same for maps that match the plan's parties. Those are its own PartySample, or else the
	// state's. The percentile is nil if no sample matches the plan.
	PartySamplePercentile *float64 `json:"party_sample_percentile"`
	PartySampleTies       float64  `json:"party_sample_ties,omitempty"`
	PartySample           *Sample  `json:"party_sample"`
	// These are the two percentiles' intervals, over the curve's draws.
	SamplePercentileInterval      *Interval `json:"sample_percentile_interval"`
	PartySamplePercentileInterval *Interval `json:"party_sample_percentile_interval"`
	// AgainstRules is in the order of the state's Rules.
	AgainstRules []RuleResult `json:"against_rules,omitempty"`
	// UnderUnitCeiling and UnderCompactCeiling say whether the plan is one of
	// those that each ceiling covers.
	UnderUnitCeiling    bool `json:"under_unit_ceiling"`
	UnderCompactCeiling bool `json:"under_compact_ceiling"`
	// Deviation is the largest relative distance of a district's population from the ideal.
	Deviation *float64 `json:"deviation"`
	// Percentile is the percent of the ensemble that scores lower, ties counting half.
	Percentile *float64 `json:"percentile,omitempty"`
	// RankedAt is the score that Percentile is of. It is Expected, but with any
	// covariates at the state's values, as the ensemble's are.
	RankedAt *float64 `json:"ranked_at,omitempty"`
	// OutOfBounds counts the districts whose shares the ceiling does not allow.
	OutOfBounds int         `json:"out_of_bounds"`
	Districts   []District  `json:"districts"`
	Restricted  *Restricted `json:"restricted,omitempty"`
}

// Found is the best plan of a search. It is contiguous, within the unit
// ceiling's tolerance, and within the state's MaxCutEdges.
type Found struct {
	Objective string `json:"objective"`
	Plan
	// Rules says in words what the plan had to meet.
	Rules           string `json:"rules"`
	MaxCountySplits *int   `json:"max_county_splits"`
	// Effort is 0 if the ceiling left too little to search for, and this is the best plan that was at hand.
	Effort float64 `json:"effort"`
	// ProvenOptimal is set if MajorityBlack equals the state's MajorityCeiling. It
	// says nothing of expected seats.
	ProvenOptimal bool `json:"proven_optimal"`
	// Differences are this plan less each scored plan.
	Differences []Difference `json:"differences"`
	// File and ShapesFile are set by whoever stores the plan.
	File       string `json:"file"`
	ShapesFile string `json:"shapes_file,omitempty"`
	// Assignment has each unit's place in Districts.
	Assignment []int32 `json:"-"`
	// Shapes has each district's, in the units' coordinates, if those are known.
	Shapes []district.Shape `json:"-"`
}

// District is one district of a scored plan.
type District struct {
	District   string   `json:"district"`
	Population *float64 `json:"population"`
	Deviation  *float64 `json:"deviation"`
	VAP        *float64 `json:"vap"`
	Share      float64  `json:"share"`
	Chance     float64  `json:"chance"`
	// DemocraticChance is the first of two stages: the chance that a Democrat wins.
	DemocraticChance *float64 `json:"democratic_chance,omitempty"`
	// DemocraticShare is of the two parties' votes.
	DemocraticShare *float64 `json:"democratic_share,omitempty"`
	// DemocraticWins counts the elections, of those that are used, in which the Democrat had more votes here.
	DemocraticWins *int `json:"democratic_wins,omitempty"`
	// Pieces is 1 for a contiguous district, and 0 if the neighbours are not known.
	Pieces       int      `json:"pieces,omitempty"`
	PolsbyPopper *float64 `json:"polsby_popper,omitempty"`
	Reock        *float64 `json:"reock,omitempty"`
}

// Restricted is the best that can be made of a plan under [Restrictions], with
// each district keeping its voting-age population and covariates.
type Restricted struct {
	Rules string `json:"rules"`
	// Value is reached by Shares, which are in the order of the plan's districts.
	// Nothing under the rules exceeds UpperBound.
	Value      *float64  `json:"value"`
	UpperBound *float64  `json:"upper_bound"`
	Closed     bool      `json:"closed"` // false if the limit on work stopped the search
	Shares     []float64 `json:"shares"`
	Reason     string    `json:"reason,omitempty"` // why the rules cannot be met
}

// Difference is one plan's expected seats less another's.
type Difference struct {
	Plan     string    `json:"plan"`
	Minus    string    `json:"minus"`
	Value    float64   `json:"value"`
	Interval *Interval `json:"interval"`
}

// Ensemble is the distribution of simulated plans' expected seats.
type Ensemble struct {
	Name   string  `json:"name"`
	Plans  int     `json:"plans"`
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
	Mean   float64 `json:"mean"`
	// Middle holds the central 95% of the plans.
	Middle [2]float64 `json:"middle"`
	// Best is the place in the source, from 1, of the first plan that scores Max.
	Best       int       `json:"best"`
	BestShares []float64 `json:"best_shares"` // ascending
	// Histogram counts the plans in equal steps from Min to Max.
	Histogram []int `json:"histogram"`
}

// Sensitivity is the ceiling as one bound moves and the other stays. It has only feasible bounds.
type Sensitivity struct {
	Min []BoundPoint `json:"min"`
	Max []BoundPoint `json:"max"`
}

// BoundPoint is the ceiling at one value of a bound.
type BoundPoint struct {
	Bound   float64 `json:"bound"`
	Ceiling float64 `json:"ceiling"`
}

// Published is the results under a published curve.
type Published struct {
	Model   string   `json:"model"`
	Ceiling *float64 `json:"ceiling"`
	// Expected is in the order of the plans. For a Total it is the one sum, if there is one.
	Expected []float64 `json:"expected"`
}

// CurvePoint is the chance of a Black representative at one share.
type CurvePoint struct {
	Share    float64   `json:"share"`
	Chance   float64   `json:"chance"`
	Interval *Interval `json:"interval"`
}

// Tangent is the point at which a line from the curve's start touches it: the
// share that turns Black voters into expected seats most efficiently.
type Tangent struct {
	Model  string    `json:"model"` // a published name, or "" for this model
	Share  float64   `json:"share"`
	Chance float64   `json:"chance"`
	Curve  []float64 `json:"curve"` // the chance at the shares of Solution.Curve
}
