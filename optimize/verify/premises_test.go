package verify

import (
	"strings"
	"testing"

	"github.com/seatbound/seatbound/ingest/district"
)

func twoUnits() *district.Units {
	return &district.Units{
		List:  []district.Unit{{Population: 10, VAP: 8, BVAP: 2}, {Population: 10, VAP: 8, BVAP: 6}},
		Graph: &district.Graph{Edges: [][2]int32{{0, 1}}},
	}
}

func TestAPlanIsRefusedIfItsRulesCannotBeChecked(t *testing.T) {
	for want, edit := range map[string]func(*Rules, *district.Units){
		"the tolerance in [0,1)": func(r *Rules, _ *district.Units) { r.Tolerance = 1 },
		"neighbours":             func(_ *Rules, u *district.Units) { u.Graph = nil },
		"lack the counts":        func(r *Rules, _ *district.Units) { r.Terms = []Term{{Count: district.Hispanic}} },
		"have no votes":          func(r *Rules, _ *district.Units) { r.Party = &Party{} },
		"gives it no chance":     func(r *Rules, _ *district.Units) { r.Link = "unknown" },
		"cannot be checked":      func(r *Rules, _ *district.Units) { r.Limits = []Limit{{Name: "fair"}} },
		"have no counties":       func(r *Rules, _ *district.Units) { r.MaxCountySplits = new(1) },
		"is of other units":      func(r *Rules, _ *district.Units) { r.Cores, r.MinCore = []int32{0}, 0.5 },
		"none of the units":      func(_ *Rules, u *district.Units) { u.Incumbents = []int32{2} },
	} {
		r, units := &Rules{Seats: 2, Link: "probit", Beta: 7, Beta0: 2}, twoUnits()
		if _, err := r.Check(units, []int32{0, 1}); err != nil {
			t.Fatal(err)
		}
		edit(r, units)
		if _, err := r.Check(units, []int32{0, 1}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestACertificateIsRefusedIfItsCurveCannotBeChecked(t *testing.T) {
	for want, c := range map[string]Certificate{
		`the link "unknown" is unknown`: {Link: "unknown"},
		"lack the counts":               {Link: "probit", Party: &Party{}, Points: make([][2]float64, 1)},
	} {
		c.Seats, c.Beta, c.Beta0, c.Mu, c.Cuts = 2, 7, 2, []float64{0}, []float64{0, 1}
		if _, err := c.CheckState(twoUnits()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
