package optimize

import (
	"iter"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/verify"
)

// Rule is a limit on one measure of a plan. Its Name is that of its flag, such as "max-cut-edges",
// and From says where its Limit came from: "given", "default", "plan" or "sample".
type Rule = rules.Rule

// RuleResult sets a plan against a [Rule]. Value is the measure that is limited.
// It and Met are nil if that is not known.
type RuleResult struct {
	Name  string   `json:"name"`
	Value *float64 `json:"value"`
	Met   *bool    `json:"met"`
}

// Graph describes the neighbours of a state's units.
type Graph struct {
	Units int `json:"units"`
	Edges int `json:"edges"` // pairs of neighbours, Joined included
	// Joined are the identifiers of neighbours that share no border.
	Joined [][2]string `json:"joined"`
	// Pieces is 1 unless the graph is in pieces, and so cannot be sampled or searched.
	Pieces int `json:"pieces"`
}

// Measures are what a plan made of units is like on the ground. Each is nil if
// the units lack the neighbours, counties or shapes that it needs.
type Measures struct {
	CutEdges   *int  `json:"cut_edges"` // pairs of neighbours in different districts
	Contiguous *bool `json:"contiguous"`
	// Strays are the pieces of districts, other than each one's most populous.
	Strays []Stray `json:"strays,omitempty"`
	// CountySplits adds up, over counties, the districts that a county is in, less one.
	CountySplits *int `json:"county_splits"`
	// PolsbyPopper and Reock are means over the districts.
	PolsbyPopper *float64 `json:"polsby_popper"`
	Reock        *float64 `json:"reock"`
	// IncumbentsPaired counts those who share a district with another.
	IncumbentsPaired *int `json:"incumbents_paired"`
	// Core is the greatest [Options.MinCore] that the plan meets.
	Core *float64 `json:"core"`
}

// Stray is a piece of a district that is cut off from the rest.
type Stray struct {
	District   string   `json:"district"`
	Units      int      `json:"units"`
	Population float64  `json:"population"`
	IDs        []string `json:"ids"` // of its first 20 units
}

// Bound says which plans a compact or a majority ceiling covers, or why there is none.
type Bound struct {
	Covers string `json:"covers,omitempty"`
	Reason string `json:"reason,omitempty"`
	// PerCutEdge is what each further cut edge adds to the bound that the same
	// certificate proves.
	PerCutEdge  float64             `json:"per_cut_edge"`
	Certificate *verify.Certificate `json:"-"`
}

// Sample is the distribution of plans drawn with no use of race.
type Sample struct {
	Plans           int     `json:"plans"`
	Sampler         string  `json:"sampler"`
	Chains          int     `json:"chains"`
	Tolerance       float64 `json:"tolerance"`
	KeepCounties    bool    `json:"keep_counties"`
	MaxCountySplits *int    `json:"max_county_splits"`
	// Rules are what every plan meets, besides contiguity. UsesVotes is set if one is about the parties. NearPlan is
	// set if one keeps the first plan's cores: the plans then inherit whatever shaped it, and are not race-blind.
	Rules     []Rule `json:"rules"`
	UsesVotes bool   `json:"uses_votes"`
	NearPlan  bool   `json:"near_plan"`

	// These describe the plans' expected seats. Middle holds the central 95%.
	Mean   float64    `json:"mean"`
	Median float64    `json:"median"`
	Middle [2]float64 `json:"middle"`
	Min    float64    `json:"min"`
	Max    float64    `json:"max"`
	// Histogram counts the plans in equal steps from Min to Max.
	Histogram []int `json:"histogram"`
	// MajorityBlack[k] counts the plans with k districts above 50%.
	MajorityBlack []int `json:"majority_black"`
	// Likely[k] counts those with k districts whose chance is above a half.
	Likely []int `json:"likely"`
	// LikelyChance[k] is the mean chance in those k districts, or 0 if there are none.
	LikelyChance []float64 `json:"likely_chance"`
	// DemocraticLeaning[k] counts those with k such districts. It is nil if the units have no votes.
	DemocraticLeaning []int `json:"democratic_leaning"`
	// PolsbyPopper is the spread of the plans' means. It is nil if the units have no shapes.
	PolsbyPopper *Spread `json:"polsby_popper"`
	// RankedShares[j] is the spread of each plan's j-th lowest Black share.
	RankedShares []Spread `json:"ranked_shares"`

	// CutEdges and CountySplits are means.
	CutEdges           float64  `json:"cut_edges"`
	CutEdgesSpread     Spread   `json:"cut_edges_spread"`
	CountySplits       *float64 `json:"county_splits"`
	CountySplitsSpread *Spread  `json:"county_splits_spread"`

	// RHat is the rank-normalised split R-hat of expected seats, and ESS their
	// effective sample size. They are nil if the chains are too short, or never vary.
	RHat *float64 `json:"rhat"`
	ESS  *float64 `json:"ess"`
	// Mixed is false if the chains disagree, are too short, or are only one.
	Mixed bool `json:"mixed"`
	// Settled is set if the sample is Mixed, or if its chains fix the Median and both ends of the Middle to a standard
	// error of 0.02 seats, or of 1% of the Median if that is more. MedianError is nil where RHat is, and for one chain.
	Settled     bool     `json:"settled"`
	MedianError *float64 `json:"median_error"`

	// The files are set by whoever stores the sample.
	File            string   `json:"file"`
	AssignmentsFile string   `json:"assignments_file,omitempty"`
	SavedFiles      []string `json:"saved_files,omitempty"`
	// Saved holds the assignments that [SampleOptions.Save] asks for.
	Saved [][]int32 `json:"-"`
	// Kept has the Draw of up to 2,000 evenly spaced plans, and Assignments yields those. The next overwrites the last.
	Kept        []int             `json:"-"`
	Assignments iter.Seq[[]int32] `json:"-"`
	// Each visits every plan in order, until visit fails. The next overwrites the last.
	Each func(visit func(*SampledPlan) error) error `json:"-"`
}

// SampledPlan is one plan of a [Sample].
type SampledPlan struct {
	Draw, Chain  int // from 1; the chains' draws follow each other
	CutEdges     int
	CountySplits int // 0 if the units have no counties
	Districts    []SampledDistrict

	polsbyPopper float64
}

// SampledDistrict is one district of a SampledPlan.
type SampledDistrict struct {
	Population, VAP, BVAP, Chance float64
	Votes                         district.Votes // 0 if the units have none
}

// Spread is what a box plot shows.
type Spread struct {
	Min       float64    `json:"min"`
	Middle    [2]float64 `json:"middle"` // the central 95%
	Quartiles [2]float64 `json:"quartiles"`
	Median    float64    `json:"median"`
	Max       float64    `json:"max"`
}

// Skip is a step that was left undone in one place.
type Skip struct {
	// Step is "sample", "search", "like-plan", "match-party", "party" for all that needs votes,
	// "plan" for the scoring of the one named by Plan, or the kind of a ceiling followed by "-ceiling".
	Step   string `json:"step"`
	Plan   string `json:"plan,omitempty"`
	Reason string `json:"reason"`
}

// The kinds of [Scenario].
const (
	OtherCurve    = "curve"
	OtherElection = "election"
	Swing         = "swing"
	SameSplit     = "split"
)

// Scenario is the plans and the samples' kept maps, scored under one other assumption.
// The samples are not drawn again.
type Scenario struct {
	// Kind is OtherCurve, OtherElection, Swing, or SameSplit for just those race-blind maps
	// that have some number of Democratic-leaning districts.
	Kind string `json:"kind"`
	Name string `json:"name"`
	// Record is a fitted curve's, in the state's region.
	Record       *Record        `json:"record"`
	SampleMedian *float64       `json:"sample_median"`
	SampleMean   *float64       `json:"sample_mean"`
	Plans        []ScenarioPlan `json:"plans"` // in the order of the state's
}

// ScenarioPlan has a [Plan]'s figures under a scenario. Each is nil if it cannot be had.
type ScenarioPlan struct {
	Name                  string   `json:"name"`
	Expected              *float64 `json:"expected"`
	SamplePercentile      *float64 `json:"sample_percentile"`
	PartySampleMedian     *float64 `json:"party_sample_median"`
	PartySamplePercentile *float64 `json:"party_sample_percentile"`
}

// Record compares the Black winners that a curve expects in some of history's seats with those who Won.
type Record struct {
	Expected float64 `json:"expected"`
	Won      int     `json:"won"`
	Of       int     `json:"of"`
	// Misfit is set if they differ by more than two standard deviations, and by two winners or more.
	Misfit bool `json:"misfit"`
	// Year is set if the seats are one state's, in one year.
	Year int `json:"year,omitempty"`
}
