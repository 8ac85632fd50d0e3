package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize"
)

// The references are from independent programs. The stages run apart, so that all comes through the stored files.
func TestRealScenariosAndSafeSeats(t *testing.T) {
	type plan struct {
		safe, least, most, down, up float64
		wins                        map[string]int
	}
	for _, c := range []struct {
		ingest string
		plans  []plan
	}{
		{withVotes("AL", "2022_Congress_Official_Proxy", "2023_Remedial3_vtd"), []plan{
			{1.02, 1.078623, 1.079563, 1.077820, 1.079926, nil},
			{1.40, 1.604847, 1.882397, 1.635327, 1.933471, map[string]int{"2": 15, "7": 16}},
		}},
		{withVotes("LA", "2022_Congress_Official_vtd", "2024_Congress_SB8_vtd"), []plan{
			{0.89, 1.074127, 1.076635, 1.074112, 1.075492, nil},
			{1.59, 1.621827, 1.976802, 1.903083, 1.978142, map[string]int{"2": 17, "6": 13}},
		}},
	} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			for _, line := range []string{
				"ingest " + c.ingest, "calibrate --curve best",
				"optimize --tolerance 0.5% --sample 2000 --match-safety --scenarios", "report",
			} {
				succeed(t, withReal(t, line, dir)...)
			}
			st := readSolution(dir).States[0]
			must(os.Stat(filepath.Join(dir, "sample", st.State+"-plan-2-party-assignments.parquet")))
			for i, want := range c.plans {
				got := st.Plans[i]
				under := func(kind string) []float64 {
					alike := lists.Filter(st.Scenarios, func(s optimize.Scenario) bool { return s.Kind == kind })
					return lists.Map(alike, func(s optimize.Scenario) float64 { return *s.Plans[i].Expected })
				}
				near(t, got.Name+", as safe", cmp.Or(got.PartySample, st.PartySample).Median, want.safe, 0.08)
				elections := append(under(optimize.OtherElection), *got.Expected)
				near(t, got.Name+", least", slices.Min(elections), want.least, 1e-6)
				near(t, got.Name+", greatest", slices.Max(elections), want.most, 1e-6)
				near(t, got.Name+", swung down", under(optimize.Swing)[0], want.down, 1e-6)
				near(t, got.Name+", swung up", under(optimize.Swing)[1], want.up, 1e-6)
				for _, d := range got.Districts {
					if wins, known := want.wins[d.District]; known && *d.DemocraticWins != wins {
						t.Errorf("%s: district %s has %d wins, want %d", got.Name, d.District, *d.DemocraticWins, wins)
					}
				}
			}
		})
	}
}

func TestRealSteeringReachesTwoSafeSeats(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, withReal(t, "run "+withVotes("LA")+" --sample 200 --party-seats dem:2:57%", dir)...)
	if s := readSolution(dir).States[0].Sample; s == nil || s.Chains != 4 || s.DemocraticLeaning[0]+s.DemocraticLeaning[1] > 0 {
		t.Errorf("the sample is %+v", s)
	}
}
