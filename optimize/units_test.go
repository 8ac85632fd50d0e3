package optimize

import (
	"context"
	"flag"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/snk"
	"github.com/seatbound/seatbound/optimize/verify"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "2022", "rapid.nofailfile": "true"} {
		must(0, flag.Set(name, value))
	}
	os.Exit(m.Run())
}

// even draws uniformly; rapid's own numbers crowd toward zero.
func even(t *rapid.T, lo, hi float64, label string) float64 {
	return lo + (hi-lo)*float64(rapid.Uint32().Draw(t, label)*2654435761%1001)/1000
}

func withUnits(list ...ingest.Unit) *ingest.Data {
	units := ingest.Units{State: "AL", Count: len(list), List: list}
	for _, u := range list {
		units.Population, units.VAP, units.BVAP = units.Population+u.Population, units.VAP+u.VAP, units.BVAP+u.BVAP
	}
	return &ingest.Data{Units: []ingest.Units{units}}
}

func TestNoPlanOfATinyMapExceedsTheBounds(t *testing.T) {
	legal, tight := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		units := make([]ingest.Unit, 8)
		for i := range units {
			population := math.Round(even(t, 20, 100, "population"))
			vap := math.Round(population * even(t, 0.5, 1, "adults"))
			units[i] = ingest.Unit{Population: population, VAP: vap, BVAP: math.Round(vap * max(even(t, -0.3, 1, "share"), 0))}
		}
		seats, tolerance := rapid.IntRange(1, 3).Draw(t, "seats"), even(t, 0.02, 0.4, "tolerance")
		beta, link := even(t, 2, 30, "beta"), rapid.SampledFrom([]string{"probit", "logit", "cauchit"}).Draw(t, "link")
		model := must(calibrate.NewModel(link, beta, beta*even(t, 0.1, 0.7, "centre")))
		data, curve := withUnits(units...), must(snk.NewCurve(link, model.Beta, model.Beta0))
		s, err := solve(data, model, func(o *Options) { o.Seats, o.Tolerance, o.Bounds = seats, &tolerance, "units" })
		ideal := data.Units[0].Population / float64(seats)
		tooLarge := slices.ContainsFunc(units, func(u ingest.Unit) bool { return u.Population > (1+tolerance)*ideal })
		if tooLarge != (err != nil) || tooLarge && !strings.Contains(err.Error(), "larger than a district") {
			t.Fatalf("a unit is larger than a district: %v, and the error is %v", tooLarge, err)
		}
		if tooLarge {
			return
		}
		st, best := s.States[0], math.Inf(-1)
		if _, err := st.UnitBound.Certificate.Check(units); err != nil {
			t.Fatal(err)
		}
		for code := range int(math.Pow(float64(seats), 8)) {
			districts := make([]ingest.Unit, seats)
			for _, u := range units {
				d := &districts[code%seats]
				*d, code = ingest.Unit{Population: d.Population + u.Population, VAP: d.VAP + u.VAP, BVAP: d.BVAP + u.BVAP}, code/seats
			}
			if slices.ContainsFunc(districts, func(d ingest.Unit) bool { return math.Abs(d.Population/ideal-1) > tolerance }) {
				continue
			}
			score := 0.0
			for _, d := range districts {
				if score += curve.Value(d.BVAP / d.VAP); d.BVAP/d.VAP < st.Min-1e-12 || d.BVAP/d.VAP > st.Max+1e-12 {
					t.Fatalf("a legal district has the share %v, outside %v to %v", d.BVAP/d.VAP, st.Min, st.Max)
				}
			}
			best = max(best, score)
		}
		if best > *st.UnitCeiling {
			t.Fatalf("a plan scores %v, above the unit ceiling %v", best, *st.UnitCeiling)
		}
		legal, tight = legal+lists.OneIf(best > 0), tight+lists.OneIf(best > 0.75**st.UnitCeiling)
	})
	if legal < 80 || tight < 30 {
		t.Errorf("only %d maps had a legal plan, and %d came near their bound", legal, tight)
	}
}

func counties() *ingest.Data {
	return must(ingest.Read(context.Background(), ingest.Options{Units: []string{"../data/alabama-counties.csv"}}))
}

func TestAlteredCertificatesFail(t *testing.T) {
	data := counties()
	s := must(solve(data, authors(), func(o *Options) { o.Tolerance = new(0.1) }))
	sound := s.States[0].UnitBound.Certificate
	wantWarning(t, s, `the plan "enacted" is not made of these units`, true)
	near(t, "what is proved", must(sound.Check(data.Units[0].List)), *s.States[0].UnitCeiling, 1e-8)
	for name, alter := range map[string]func(*verify.Certificate, []ingest.Unit){
		"a lower bound":     func(c *verify.Certificate, _ []ingest.Unit) { c.Bound -= 1e-7 },
		"no bound":          func(c *verify.Certificate, _ []ingest.Unit) { c.Bound = math.NaN() },
		"another theta":     func(c *verify.Certificate, _ []ingest.Unit) { c.Theta += 0.2 },
		"a huge theta":      func(c *verify.Certificate, _ []ingest.Unit) { c.Theta, c.Tolerance = 1e18, 0 },
		"a negative mu":     func(c *verify.Certificate, _ []ingest.Unit) { c.Mu[0] = -1e-9 },
		"cuts short of one": func(c *verify.Certificate, _ []ingest.Unit) { c.Cuts, c.Mu = c.Cuts[:1001], c.Mu[:1000] },
		"cuts out of order": func(c *verify.Certificate, _ []ingest.Unit) { c.Cuts[2000] = 0 },
		"no cells":          func(c *verify.Certificate, _ []ingest.Unit) { c.Cuts, c.Mu = nil, nil },
		"a falling curve":   func(c *verify.Certificate, _ []ingest.Unit) { c.Beta = -1 },
		"a wider tolerance": func(c *verify.Certificate, _ []ingest.Unit) { c.Tolerance = 0.2 },
		"more Black adults": func(_ *verify.Certificate, units []ingest.Unit) { units[2].BVAP += 1000 },
	} {
		c, units := *sound, slices.Clone(data.Units[0].List)
		c.Cuts, c.Mu = slices.Clone(c.Cuts), slices.Clone(c.Mu)
		if alter(&c, units); !failed(c.Check(units)) {
			t.Errorf("a certificate with %s passes", name)
		}
	}
}

func failed(_ float64, err error) bool { return err != nil }

func TestTheUnitCeilingSaysWhenItDoesNotApply(t *testing.T) {
	for want, s := range map[string]*Solution{
		"curve that rises":       must(solve(counties(), must(calibrate.NewModel("probit", -3, -1)), nil)),
		"larger than a district": must(solve(counties(), authors(), func(o *Options) { o.Seats = 35 })),
		"no total population":    must(solve(withUnits(ingest.Unit{VAP: 10, BVAP: 3}), authors(), func(o *Options) { o.Seats = 1 })),
	} {
		if st := s.States[0]; st.UnitCeiling != nil || !strings.Contains(st.UnitBound.Reason, want) || st.Ceiling == nil {
			t.Errorf("got %+v, want %q", st.UnitBound, want)
		}
		wantWarning(t, s, want, true)
	}
}

func TestTolerance(t *testing.T) {
	data := must(ingest.Read(context.Background(), ingest.Options{Units: []string{"../data/alabama-counties.csv"}, Plans: []string{"../docs/tutorial/proposal.csv"}}))
	s := must(solve(data, authors(), nil))
	near(t, "the widened tolerance", s.States[0].UnitBound.Tolerance, *s.States[0].Plans[0].Deviation+5e-5, 5e-5)
	wantWarning(t, s, "widened from 0.5% to 3.73%", true)
	s = must(solve(data, authors(), func(o *Options) { o.Tolerance = new(0.01) }))
	near(t, "the given tolerance", s.States[0].UnitBound.Tolerance, 0.01, 0)
	wantWarning(t, s, "the unit ceiling does not cover it", true)
}
