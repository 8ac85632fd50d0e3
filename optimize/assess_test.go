package optimize

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
)

func assessing(o *Options) {
	o.Assess, o.Draws, o.Sample.Plans, o.Effort = &Assessment{}, 20, 60, 0.01
}

// laterPlan is of a kind that could change a problem: unequal, scattered, of other
// seats, without votes, or with no lines and another statewide share.
func laterPlan(r *rand.Rand, units *district.Units, kind int) district.Plan {
	seats := 3 + lists.OneIf(kind == 2)
	assignment := lists.Times(len(units.List), func(u int) int32 {
		if kind == 0 {
			return int32(min(u/4, seats-1))
		}
		return int32(u % seats)
	})
	if kind != 0 {
		r.Shuffle(len(assignment), func(i, j int) { assignment[i], assignment[j] = assignment[j], assignment[i] })
	}
	later := dataOf(units, assignment).Plans[0]
	for i := range later.Districts {
		switch kind {
		case 3:
			later.Districts[i].Votes, later.Districts[i].Covariates = nil, nil
		case 4:
			later.Districts[i].Share, later.Assignments, later.FromUnits = r.Float64(), nil, false
		}
	}
	later.Name = "later"
	return later
}

// figuresOfFirst is a solution as JSON, without all that is about a later plan.
func figuresOfFirst(s *Solution) string {
	st := s.States[0]
	st.Plans, st.Differences = st.Plans[:1], nil
	st.Skipped = lists.Without(st.Skipped, func(skip Skip) bool { return skip.Plan != "" })
	for _, found := range st.FoundPlans() {
		found.Differences = found.Differences[:1]
	}
	st.Scenarios = lists.Filter(st.Scenarios, func(s Scenario) bool { return s.Plans[0].Expected != nil })
	for i := range st.Scenarios {
		st.Scenarios[i].Plans = st.Scenarios[i].Plans[:1]
	}
	for i := range st.Alternatives {
		a := &st.Alternatives[i]
		a.Expected, a.Interval = a.Expected[:1], a.Interval[:1]
		if a.Sample != nil {
			a.Sample.Percentile, a.Sample.Ties = a.Sample.Percentile[:1], a.Sample.Ties[:1]
		}
	}
	for i := range st.Published {
		st.Published[i].Expected = st.Published[i].Expected[:1]
	}
	var certificates []any
	for _, c := range st.Ceilings() {
		certificates = append(certificates, c.Certificate)
	}
	return string(must(json.Marshal([]any{st, s.Total.Expected, s.Total.Ceiling, certificates, st.Found.Assignment})))
}

func TestUnderAssessALaterPlanChangesNoOtherFigure(t *testing.T) {
	t.Parallel()
	history, _ := example()
	for seed := range uint64(15) {
		r := rand.New(rand.NewPCG(seed, 28))
		units := voting(grid(6, 4))
		for u := range units.List {
			units.List[u].BVAP = float64(r.IntN(70))
		}
		first := drawn([]string{"112233 112233 112233 112233", "111222 111222 113322 333333"}[r.IntN(2)])
		figures := func(later ...district.Plan) string {
			data := dataOf(units, first)
			data.History, data.Basis, data.Contest = history.History, history.Basis, history.Contest
			data.Plans = append(data.Plans, later...)
			fit := []calibrate.Options{{Curve: calibrate.Best}, {Covariates: []string{"hispanic"}}, {}}[seed%3]
			fit.FirstPlan = true
			s := must(solve(data, must(calibrate.Fit(t.Context(), data, fit)), func(o *Options) {
				assessing(o)
				o.Seed = seed
			}))
			if st := s.States[0]; st.Sample == nil || st.Found == nil || len(st.Plans)+len(st.Skipped) <= len(later) {
				t.Fatalf("seed %d: a step or a plan is lost: %q", seed, s.Warnings)
			}
			return figuresOfFirst(s)
		}
		if alone, beside := figures(), figures(laterPlan(r, units, int(seed%5))); alone != beside {
			at := lists.Places(min(len(alone), len(beside)), func(i int) bool { return alone[i] != beside[i] })[0]
			t.Errorf("seed %d: %.120s became %.120s", seed, alone[max(at-60, 0):], beside[max(at-60, 0):])
		}
	}
}

func TestALaterPlanThatBeatsTheFoundMapIsSaidTo(t *testing.T) {
	t.Parallel()
	data := dataOf(grid(6, 4), drawn("111111 112222 222233 333333"), drawn("112233 112233 112233 112233"))
	s := must(solve(data, authors(), func(o *Options) {
		assessing(o)
		o.MinCore = new(0.99)
	}))
	if st := s.States[0]; *st.Plans[1].Expected <= *st.Found.Expected {
		t.Fatalf("the found map gives %v, and the later plan %v", *st.Found.Expected, *st.Plans[1].Expected)
	}
	if !slices.ContainsFunc(s.Notes, func(n district.Note) bool { return n.Plan == "2" && n.Kind == district.AboutSearch }) {
		t.Errorf("the warnings are %q", s.Warnings)
	}
}

func TestOnePlacesFailureStopsRunButNotAssess(t *testing.T) {
	t.Parallel()
	data := dataOf(grid(7, 4))
	history, _ := example()
	data.History = history.History
	other := data.Units[0]
	other.State, other.Incumbents = "MS", []int32{0, 0}
	data.Units = append(data.Units, other)
	ask := func(o *Options) { o.Sample.Plans, o.Draws = 40, 0 }
	if _, err := solve(data, authors(), ask); err == nil || !strings.HasPrefix(err.Error(), "MS: ") {
		t.Errorf("plain options give %v", err)
	}
	s := must(solve(data, authors(), func(o *Options) {
		ask(o)
		o.Assess = &Assessment{NoSearch: true}
	}))
	if al, ms := s.States[0], s.States[1]; al.Sample == nil || ms.Sample != nil || ms.UnitCeiling == nil || ms.Skipped == nil {
		t.Errorf("the states are %+v", s.States)
	}
	if s.Unmet == nil || !strings.HasPrefix(s.Unmet.Error(), "MS: ") {
		t.Errorf("what is unmet is %v", s.Unmet)
	}
}
