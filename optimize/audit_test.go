package optimize

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/verify"
)

// forged returns a deep copy of a state's results, after an edit.
func forged(st State, edit func(*State)) *Solution {
	var again State
	must(0, json.Unmarshal(must(json.Marshal(st)), &again))
	again.Found.Assignment = slices.Clone(st.Found.Assignment)
	for _, c := range st.Ceilings() {
		c.Certificate = new(*c.Certificate)
		ceilingKindOf(c.Kind).set(&again, &c.Value, &c.Bound)
	}
	edit(&again)
	return &Solution{States: []State{again}}
}

func TestEveryRefusalOfVerify(t *testing.T) {
	t.Parallel()
	units := voting(grid(6, 4))
	units.Incumbents = []int32{0, 23}
	opts := DefaultOptions()
	opts.Draws, opts.Search, opts.Effort, opts.Objective = 0, true, 0.02, MostMajority
	opts.MaxCutEdges, opts.MaxCountySplits, opts.MinPolsbyPopper, opts.MinCore = new(13), new(6), new(0.65), new(0.3)
	a := must(Settle(t.Context(), dataOf(units, drawn("112233 112233 112233 112233")), givenStages("probit", 7, 2.4, 9, 0, 0.02), opts))
	st := must(a.Solve(t.Context(), nil)).States[0]
	if v, err := a.Verify(t.Context(), forged(st, func(*State) {}), nil); err != nil || len(v.Ceilings) != 3 || len(v.Found) != 1 {
		t.Fatalf("the true results give %+v and %v", v, err)
	}
	redrawn := func(picture string) func(*State) { return func(st *State) { st.Found.Assignment = drawn(picture) } }
	for _, c := range []struct {
		want string
		edit func(*State)
	}{
		{"is for other units", func(st *State) { st.State = "MS" }},
		{"is for other units", func(st *State) { st.UnitBound.Units++ }},
		{"another number of seats or tolerance", func(st *State) { st.Seats++ }},
		{"another number of seats or tolerance", func(st *State) { st.UnitBound.Tolerance /= 2 }},
		{"another curve than the one", func(st *State) { st.Beta0 += 0.01 }},
		{"another curve than the one", func(st *State) { st.Held = []string{"hispanic"} }},
		{"another limit on cut edges than its settings", func(st *State) { *st.MaxCutEdges++ }},
		{"other rules than its settings", func(st *State) { st.Rules = rules.List(st.Rules).Without(rules.Incumbents) }},

		{"another state, number of seats or tolerance", func(st *State) { st.UnitBound.Certificate.Tolerance = 0 }},
		{"another state, number of seats or tolerance", func(st *State) { st.UnitBound.Certificate = nil }},
		{"bounds another figure", func(st *State) { st.CompactBound.Certificate = st.MajorityBound.Certificate }},
		{"it is for another limit on cut edges", func(st *State) { st.UnitBound.Certificate = st.CompactBound.Certificate }},
		{"it is for another curve", func(st *State) { st.UnitBound.Certificate.Beta /= 2 }},
		{"it is for another curve", func(st *State) { st.UnitBound.Certificate.Party = nil }},
		{"covers other plans", func(st *State) { st.UnitBound.Covers = "every plan" }},
		{"another price per cut edge", func(st *State) { st.CompactBound.PerCutEdge++ }},
		{"certificate: ", func(st *State) { st.UnitBound.Certificate.Bound /= 2 }},
		{"proves only", func(st *State) { *st.CompactCeiling -= 1e-6 }},
		{"proves only", func(st *State) { *st.MajorityCeiling-- }},

		{"does not give each unit", redrawn("112233")},
		{"has 900 people", redrawn("111233 112233 112233 112233")},
		{"is in 2 pieces", redrawn("112233 112233 112233 113232")},
		{"cut edges, and may have 13", redrawn("111111 112222 222233 333333")},
		{"Polsby-Popper", redrawn("111222 111222 113322 333333")},

		{`"expected"`, func(st *State) { *st.Found.Expected += 1e-6 }},
		{`"majority_black"`, func(st *State) { st.Found.MajorityBlack++ }},
		{`"cut_edges"`, func(st *State) { *st.Found.CutEdges-- }},
		{`"county_splits"`, func(st *State) { *st.Found.CountySplits++ }},
		{`"democratic_leaning"`, func(st *State) { *st.Found.DemocraticLeaning++ }},
		{`"proven_optimal"`, func(st *State) { st.Found.ProvenOptimal, *st.MajorityCeiling = true, 3 }},
		{`"rules"`, func(st *State) { st.Found.Rules += ", and fair" }},
		{`"max_county_splits"`, func(st *State) { *st.Found.MaxCountySplits-- }},
		{`"polsby_popper"`, func(st *State) { *st.Found.PolsbyPopper += 0.01 }},
		{`"core"`, func(st *State) { *st.Found.Core += 0.01 }},
		{`"incumbents_paired"`, func(st *State) { *st.Found.IncumbentsPaired++ }},
		{`"deviation"`, func(st *State) { *st.Found.Deviation += 0.001 }},
		{`"contiguous"`, func(st *State) { *st.Found.Contiguous = false }},
		{`"districts"`, func(st *State) { st.Found.Districts = st.Found.Districts[1:] }},
		{`"districts"`, func(st *State) { st.Found.Districts[0].Share += 0.01 }},
		{`"districts"`, func(st *State) { *st.Found.Districts[2].DemocraticChance += 0.01 }},
	} {
		if _, err := a.Verify(t.Context(), forged(st, c.edit), nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	if _, err := a.Verify(t.Context(), &Solution{States: []State{st, st}}, nil); err == nil || !strings.Contains(err.Error(), "AL twice") {
		t.Errorf("a state that is there twice gives %v", err)
	}
	lost := errors.New("it is lost")
	evidence := func(*State, *Ceiling) (*verify.Certificate, string, error) { return nil, "", lost }
	if _, err := a.Verify(t.Context(), forged(st, func(*State) {}), evidence); !errors.Is(err, lost) {
		t.Errorf("a lost certificate gives %v", err)
	}
}
