package optimize

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/internal/restrict"
	"github.com/seatbound/seatbound/optimize/snk"
)

func TestRestrictionsHold(t *testing.T) {
	data, model := example()
	s := must(solve(data, model, func(o *Options) {
		o.States = []string{"AL"}
		o.Restrictions = Restrictions{Keep: []string{"07"}, Limits: []Limit{{"AL-4", 0.05, 0.1}}, MaxMove: new(0.25), RequireCount: 2, RequireShare: 0.5}
	}))
	p := s.States[0].Plans[0]
	var moved float64
	majorities := 0
	for i, share := range p.Restricted.Shares {
		d := p.Districts[i]
		moved, majorities = moved+*d.VAP*(share-d.Share), majorities+lists.OneIf(share >= 0.5)
		near(t, "a share", share, d.Share, 0.25+1e-15)
	}
	near(t, "Black adults gained or lost", moved, 0, 1e-6)
	near(t, "district 7", p.Restricted.Shares[6], p.Districts[6].Share, 0)
	near(t, "district 4", p.Restricted.Shares[3], 0.075, 0.025+1e-15)
	near(t, "the gap", *p.Restricted.UpperBound, *p.Restricted.Value, 2e-6)
	if majorities < 2 || !p.Restricted.Closed {
		t.Errorf("got %+v", p.Restricted)
	}
}

func TestRestrictedPlansKeepTheirCovariates(t *testing.T) {
	data, model := example("hispanic")
	for _, st := range must(solve(data, model, func(o *Options) { o.Draws, o.Restrictions.MaxMove = 0, new(0.0) })).States {
		near(t, st.State+" when nothing may move", *st.Plans[0].Restricted.UpperBound, *st.Plans[0].Expected, 1e-9)
	}
}

func TestRestrictedPlanAboveTheCeilingIsExplained(t *testing.T) {
	data, model := example()
	s := must(solve(data, model, func(o *Options) {
		o.States, o.Restrictions = []string{"AL"}, Restrictions{RequireCount: 3, RequireShare: 0.4}
	}))
	wantWarning(t, s, "can pass the ceiling", true)
}

func TestRestrictionsThatCannotBeMet(t *testing.T) {
	data, model := example()
	for want, r := range map[string]Restrictions{
		"too low for 4 districts of 50%": {RequireCount: 4, RequireShare: 0.5},
		"only 1 district can reach 50%":  {RequireCount: 2, RequireShare: 0.5, MaxMove: new(0.05)},
		"may not move far enough":        {Keep: []string{"1"}, Limits: []Limit{{"1", 0.5, 1}}},
		"contradict each other":          {Limits: []Limit{{"2", 0.45, 0.55}, {"2", 0, 0.1}}},
		"cannot average":                 {Limits: []Limit{{"1", 1, 1}, {"2", 1, 1}}},
		"no scored plan has a district":  {Keep: []string{"8"}},
	} {
		if _, err := solve(data, model, func(o *Options) { o.States, o.Restrictions = []string{"AL"}, r }); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := solve(data, model, func(o *Options) { o.Restrictions.Keep = []string{"7"} }); err == nil || !strings.Contains(err.Error(), "AL-7") {
		t.Errorf("a district of many states: %v", err)
	}
}

func TestRequireFindsTheBestOfAllChoices(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var districts []district.District
		for range 6 {
			districts = append(districts, district.District{Share: even(t, 0.05, 0.55, "share"), VAP: even(t, 80, 120, "vap")})
		}
		r := Restrictions{RequireCount: rapid.IntRange(1, 3).Draw(t, "count"), RequireShare: even(t, 0.3, 0.8, "level"), MaxMove: new(even(t, 0.1, 1, "move"))}
		sign := float64(2*rapid.IntRange(0, 1).Draw(t, "rising") - 1)
		curve := snk.Probit{Beta: sign * 6.826, Beta0: sign * 2.827}
		problem, _ := r.problem(districts, 0, 1)
		want := math.Inf(-1)
		for chosen := range uint(1 << 6) {
			sub := problem
			sub.Items = slices.Clone(problem.Items)
			for i := range sub.Items {
				sub.Items[i].Min = max(sub.Items[i].Min, r.RequireShare*float64(chosen>>i&1))
			}
			if bits.OnesCount(chosen) != r.RequireCount {
				continue
			}
			if a, err := snk.SolveUnequal(context.Background(), curve, sub); err == nil {
				want = max(want, a.Value)
			}
		}
		for _, problem.MaxNodes = range []int{0, 1} {
			got, reason, err := restrict.Requirement{Count: r.RequireCount, Share: r.RequireShare}.Solve(context.Background(), curve, problem, make([]float64, 6), sign > 0)
			if err != nil || (got == nil) != math.IsInf(want, -1) {
				t.Fatalf("got %+v, %q, %v; want %v", got, reason, err, want)
			}
			if got != nil && (got.Bound < want-1e-9 || got.Value > want+2e-6 || problem.MaxNodes == 0 && !got.Closed) {
				t.Fatalf("got %+v, want %v", got, want)
			}
		}
	})
}
