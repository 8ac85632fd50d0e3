package report

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

// state is a read-only view of one state's results, in which plans go by their labels.
type state struct {
	optimize.State
	code, name string                // "AL" and "Alabama"
	digits     digits                // of all its seat counts, so that they can be compared
	regional   *optimize.Alternative // the curve to set beside the main one, or nil

	history []district.District // of every state
	units   district.Units      // empty if it has none
	noun    noun                // for its units
	// county and district are what the place calls those.
	county, district noun
	labels           labels
	sources          []*district.Plan // the data behind each of Plans, or nil

	proofs  []proof // the tightest first
	noProof string  // why there are none
	// conditional is set if the proofs hold covariates at the state's values, so that a real plan can pass them.
	conditional bool
}

// statesOf returns the views in the solution's order. The terminal's data is empty.
func statesOf(s *optimize.Solution, data *district.Data, labels labels) []state {
	notes := note.With(s.Notes, s.Warnings)
	var states []state
	for _, solved := range s.States {
		st := state{State: labels.inState(solved), code: solved.State, labels: labels, history: data.History}
		st.name = figure.PlaceName(solved)
		st.digits, st.regional = seatDigits(st), bestAlternative(st.Alternatives)
		st.units = lists.First(data.Units, func(u district.Units) bool { return u.State == st.code })
		st.county, st.district = countyIn(st.code), districtIn(data.Inputs)
		st.noun = nounOf(st.units.Kind, st.county)
		for _, plan := range solved.Plans {
			st.sources = append(st.sources, sourceOf(data.Plans, plan.Name, st.code))
		}
		st.proofs, st.noProof = proofsOf(solved, st.noun, s.Held, st.digits), whyNoProof(solved, notes)
		st.conditional = len(s.Held) > 0 && (st.UnitBound == nil || !st.UnitBound.OwnCovariates)
		states = append(states, st)
	}
	return states
}

// nameWidth is the most characters of a name that the terminal shows.
const nameWidth = 40

// foundScore is rounded down, unless it would then seem to lose to a map that it beats.
func (st state) foundScore() string {
	found, others := *st.Found.Expected, lists.Map(st.Plans, func(p optimize.Plan) float64 { return *p.Expected })
	if st.Sample != nil {
		others = append(others, st.Sample.Middle[1])
	}
	d := st.digits
	if slices.ContainsFunc(others, func(x float64) bool { return x < found+0.001 && d.round(x) > found }) {
		return "about " + d.number(found)
	}
	return d.exactly(math.Floor, found)
}

// again names a plan that has been named already.
func (st state) again(plan optimize.Plan) string {
	if len(st.Plans) == 1 {
		return "the plan"
	}
	place := slices.IndexFunc(st.leadingPlans(), func(p optimize.Plan) bool { return p.Name == plan.Name })
	if place >= 0 && !plainLabel.MatchString(plan.Name) {
		return "the " + [plansInProse]string{"first", "second", "third"}[place] + " plan"
	}
	return planName(plan.Name)
}

// inOwnWords puts the place's words for counties and districts into a rule's.
func (st state) inOwnWords(text string) string {
	return strings.NewReplacer("county", st.county.one, "district", st.district.one).Replace(text)
}

// hasCounties reports whether the place has several, so that splitting them means something.
func (st state) hasCounties() bool {
	return st.units.Counties == nil || slices.Max(st.units.Counties) > 0
}

// tag is what the terminal calls the place.
func (st state) tag() string {
	if st.Place != nil {
		return words.Clip(words.Printable(st.name), nameWidth)
	}
	return st.code
}

// isUnnamedPart reports whether the name is such as "part of Colorado".
func (st state) isUnnamedPart() bool { return st.name == "part of "+usa.Name(st.code) }

// subject is the name at the start of a sentence.
func (st state) subject() string {
	if st.isUnnamedPart() {
		return "This " + st.name
	}
	return st.name
}

// inSentence is the name within a sentence.
func (st state) inSentence() string {
	if st.isUnnamedPart() {
		return "this " + st.name
	}
	return st.name
}

// its writes "Alabama's 7 seats".
func (st state) its(thing string) string {
	if st.isUnnamedPart() {
		return "the " + thing + " of this " + st.name
	}
	return st.name + "'s " + thing
}

// partSentence is "" for a whole state.
func (st state) partSentence() string {
	switch {
	case st.Place == nil:
		return ""
	case st.PlaceShare == 0:
		return fmt.Sprintf("%s is not the whole of %s.", st.subject(), usa.Name(st.code))
	}
	whole := usa.Name(st.code)
	if st.isUnnamedPart() {
		whole = "the state"
	}
	share, _ := words.Percents(st.PlaceShare, 1)
	return fmt.Sprintf("%s has %s of the people of %s, by the 2020 Census.", st.subject(), share, whole)
}

func seatDigits(st state) digits {
	if st.hasScale() && st.Chamber {
		return 1
	} else if st.hasScale() {
		return fine
	}
	d := justified(2, st.CeilingInterval)
	for _, plan := range st.Plans {
		d = justified(d, plan.Interval)
	}
	return d
}

// sourceOf returns the plan of a name, preferring one that assigns the state's units.
func sourceOf(plans []district.Plan, name, code string) *district.Plan {
	var named *district.Plan
	for i := range plans {
		if plans[i].Name == name && (named == nil || plans[i].Assignment(code) != nil) {
			named = &plans[i]
		}
	}
	return named
}

func anyState(states []state, test func(state) bool) bool { return slices.ContainsFunc(states, test) }

// hasScale reports whether anything is known of a state's real maps.
func (st state) hasScale() bool { return st.UnitCeiling != nil || st.Sample != nil || st.Found != nil }

// hasMarks reports whether the scale is drawn. One seat has only one map.
func (st state) hasMarks() bool { return st.hasScale() && st.Seats > 1 }

// limitsCutEdges reports whether a limit on them binds a map or a ceiling that is shown.
func (st state) limitsCutEdges() bool {
	return st.hasMarks() && st.MaxCutEdges != nil && (st.Found != nil || st.limit() != "" && st.proofs[0].compact)
}

// partySampleOf returns the maps that match a plan's parties, or nil. An older folder ranks every plan among the first's.
func (st state) partySampleOf(plan optimize.Plan) *optimize.Sample {
	switch {
	case plan.PartySamplePercentile == nil || plan.PartySample != nil:
		return plan.PartySample
	case plan.DemocraticLeaning == nil || *plan.DemocraticLeaning != *st.Plans[0].DemocraticLeaning:
		return nil
	}
	return st.PartySample
}

// matched is a party sample, with the first plan that it matches.
type matched struct {
	*optimize.Sample
	plan optimize.Plan
}

// partySamples lists the different ones.
func (st state) partySamples() (all []matched) {
	for _, plan := range st.Plans {
		s := st.partySampleOf(plan)
		if s != nil && !slices.ContainsFunc(all, func(m matched) bool { return reflect.DeepEqual(m.Rules, s.Rules) }) {
			all = append(all, matched{s, plan})
		}
	}
	return all
}

// hasLeads is false if a plan has covariates of its own that the maps lack, so that their scores are not of one kind.
func (st state) hasLeads() bool { return len(st.Held) == 0 }

// leadingPlans are those that the main part speaks of.
func (st state) leadingPlans() []optimize.Plan { return st.Plans[:min(len(st.Plans), plansInProse)] }

// sampled is what a sentence calls the sample's maps, or "" if there is no sample.
func (st state) sampled() string {
	if st.Sample == nil {
		return ""
	}
	return strings.ToLower(figure.SampleLabel(st.Sample))
}

func (st state) hasUnitCeiling() bool { return st.UnitCeiling != nil }

// limit is the tightest ceiling that may be quoted alone, or "".
func (st state) limit() string {
	if st.proofs == nil || st.conditional {
		return ""
	}
	return st.proofs[0].text()
}

// limitingPlan is the plan whose cut edges set the limit on them, or nil.
func (st state) limitingPlan() *optimize.Plan {
	measured := slices.IndexFunc(st.Plans, func(p optimize.Plan) bool { return p.CutEdges != nil })
	if st.MaxCutEdgesFrom != "plan" || st.isLoosened(rules.CutEdges) || measured < 0 {
		return nil
	}
	return &st.Plans[measured]
}

func (st state) isLoosened(name string) bool {
	return slices.ContainsFunc(st.Rules, func(r optimize.Rule) bool { return r.Name == name && r.Asked != nil })
}

// misfit marks a figure, which may travel without the report, as by the main curve.
func (st state) misfit() string {
	if st.regional == nil {
		return ""
	}
	return "By the main curve, which misfits " + st.regional.Record.Region
}

// totals is a read-only view of the sums over states, in which plans go by their labels.
type totals struct {
	all, feasible optimize.Total // feasible is of the states that have a knapsack ceiling
	partial       bool           // those are not all
}

func totalsOf(s *optimize.Solution, labels labels) totals {
	return totals{
		all:      labels.inTotal(s.Total),
		feasible: labels.inTotal(*cmp.Or(s.TotalFeasible, &s.Total)),
		partial:  s.TotalFeasible != nil,
	}
}
