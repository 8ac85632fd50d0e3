package main

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/seatbound/seatbound/optimize"
)

// analyse runs the first three stages, each with its flags, and verifies the one state's results.
func analyse(t *testing.T, ingest, calibrate, solve string) optimize.State {
	t.Helper()
	dir := t.TempDir()
	for _, line := range []string{"ingest " + ingest, "calibrate " + calibrate, "optimize " + solve, "verify"} {
		succeed(t, withReal(t, line, dir)...)
	}
	return readSolution(dir).States[0]
}

const (
	alabamaPrecincts   = "--units shapes/Geojson_AL.v06.zip"
	louisianaPrecincts = "--units shapes/Geojson_LA.v06.zip"
)

// The measures are from pyproj and Shapely, the scores from R, and the ceilings from linear programs.
func TestRealPlansOnTheGroundAndUnderTheMargin(t *testing.T) {
	t.Parallel()
	type plan struct {
		file                           string
		cutEdges, pieces, countySplits int
		polsbyPopper, reock, expected  float64
	}
	for _, c := range []struct {
		units   string
		ceiling float64
		plans   [2]plan
	}{
		{alabamaPrecincts, 2.437, [2]plan{
			{"plans/AL_2022_Congress_Official_Proxy.csv", 432, 7, 6, 0.2264, 0.3816, 1.315378},
			{"plans/AL_2023_Remedial3_vtd.csv", 454, 7, 6, 0.2348, 0.3490, 1.737510},
		}},
		{louisianaPrecincts, 2.777, [2]plan{
			{"plans/LA_2022_Congress_Official_vtd.csv", 722, 6, 15, 0.1464, 0.3672, 1.521312},
			{"plans/LA_2024_Congress_SB8_vtd.csv", 963, 7, 18, 0.1133, 0.3057, 1.922863},
		}},
	} {
		inputs := c.units + " --plan " + c.plans[0].file + " --plan " + c.plans[1].file
		st := analyse(t, inputs, "--covariate auto", "--tolerance 0.5%")
		near(t, st.State+"'s unit ceiling", *st.UnitCeiling, c.ceiling, 0.005*c.ceiling)
		for i, want := range c.plans {
			got := st.Plans[i]
			counts := []int{*got.CutEdges, st.Seats + len(got.Strays), *got.CountySplits}
			if !slices.Equal(counts, []int{want.cutEdges, want.pieces, want.countySplits}) {
				t.Errorf("%s has the counts %v", want.file, counts)
			}
			near(t, want.file, *got.PolsbyPopper, want.polsbyPopper, 0.002)
			near(t, want.file, *got.Reock, want.reock, 0.002)
			near(t, want.file, *got.Expected, want.expected, 1e-6)
		}
	}
}

// The references are from SciPy's L-BFGS-B on the same inequality.
func TestRealCompactAndMajorityCeilings(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		units, limit string
		compact      float64
		majority     int
	}{
		{alabamaPrecincts, "432", 2.096, 2},
		{"--units units/Demographic_Data_NC.v06.zip --graph graphs/NC_2020_graph.json", "604", 2.697, 3},
	} {
		st := analyse(t, c.units, "--model fravel-2020", "--objective majority --max-cut-edges "+c.limit)
		near(t, st.State+"'s compact ceiling", *st.CompactCeiling, c.compact, 0.003*c.compact)
		if *st.MajorityCeiling != c.majority {
			t.Errorf("%s's majority ceiling is %d", st.State, *st.MajorityCeiling)
		}
	}
}

func TestFoundAndSampledPlansReadBack(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, "run", "--example", "alabama", "--covariate", "margin", "--covariate", "hispanic", "--dir", dir,
		"--sample", "400", "--save-plans", "400", "--search", "--effort", "0.1", "--max-cut-edges", "none")
	st := readSolution(dir).States[0]
	score := func(args ...string) optimize.State {
		other := t.TempDir()
		succeed(t, slices.Concat([]string{"ingest", "--dir", other}, args)...)
		succeed(t, "calibrate", "--model", filepath.Join(dir, "model.json"), "--dir", other)
		succeed(t, "optimize", "--draws", "0", "--dir", other)
		return readSolution(other).States[0]
	}
	file := func(name string) string { return filepath.Join(dir, name) }
	near(t, "the found plan's polygons", *score("--plan", file(st.Found.ShapesFile)).Plans[0].Expected,
		*st.Found.Expected, 1e-12)

	args := []string{"--example", "alabama", "--plan", file(st.Found.File), "--ensemble", file(st.Sample.File)}
	for _, name := range st.Sample.SavedFiles {
		args = append(args, "--plan", file(name))
	}
	again := score(args...)
	near(t, "the found plan", *again.Plans[0].Expected, *st.Found.Expected, 1e-12)
	var mean, held float64
	for _, plan := range again.Plans[1:] {
		mean += *plan.Expected / 400
		held += *plan.RankedAt / 400
	}
	near(t, "the saved plans' mean", mean, st.Sample.Mean, 1e-12)
	near(t, "the stored sample's mean, at the state's covariates", again.Ensemble.Mean, held, 1e-12)
}

func TestDrawingGivesTheSameBytesOnAnyCores(t *testing.T) {
	t.Parallel()
	drawing := strings.Fields("--sample 300 --chains 3 --sampler merge-split --keep-counties --save-plans 2 " +
		"--search --effort 0.2 --objective majority --max-county-splits 0")
	whole, staged := t.TempDir(), t.TempDir()
	onCores := func(cores, dir string, args ...string) {
		command := exec.Command("seatbound", append(args, "--dir", dir)...)
		command.Env = append(os.Environ(), "GOMAXPROCS="+cores)
		must(command.Output())
	}
	onCores("4", whole, append([]string{"run", "--example", "alabama"}, drawing...)...)
	onCores("1", staged, "ingest", "--example", "alabama")
	onCores("1", staged, "calibrate")
	onCores("1", staged, append([]string{"optimize"}, drawing...)...)
	onCores("1", staged, "report")
	sameFiles(t, snapshot(staged), snapshot(whole))

	// The recorded flags, switches among them, must be such as the command takes.
	solution := readSolution(staged)
	onCores("2", staged, append([]string{"optimize"}, solution.Arguments...)...)
	sameFiles(t, snapshot(staged), snapshot(whole))
	if st := solution.States[0]; st.Found == nil || st.Alternatives[0].Found == nil {
		t.Errorf("the found plan is %v, and the alternatives %v", st.Found, st.Alternatives)
	}
}

func TestAnInterruptedSampleOrSearchLeavesTheEarlierResults(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, "run", "--example", "alabama", "--sample", "20", "--dir", dir)
	before := results(dir)
	for _, endless := range []string{"--sample 1000000", "--search --effort 10000"} {
		ctx, interrupt := context.WithCancel(context.Background())
		time.AfterFunc(300*time.Millisecond, interrupt)
		args := append([]string{"optimize", "--dir", dir}, strings.Fields(endless)...)
		if code := run(ctx, args, nil, io.Discard, io.Discard); code != exitInterrupted {
			t.Errorf("%s exits with %d", endless, code)
		}
		sameFiles(t, results(dir), before)
	}
}

func TestFormat1SaysWhatItLacks(t *testing.T) {
	dir := copyOf(t, "testdata/format-1")
	for _, line := range []string{"optimize --search", "optimize --sample 5", "calibrate --covariate margin"} {
		code, _, stderr := invoke(append(strings.Fields(line), "--dir", dir)...)
		if code != exitFailure || !strings.Contains(stderr, "run `seatbound ingest` again") {
			t.Errorf("%s exits with %d: %s", line, code, stderr)
		}
	}
}

// The regional curve is the one that --covariate deep-south fits, so it must rank a plan as that does.
func TestTheRegionalCurveRanksPlansToo(t *testing.T) {
	t.Parallel()
	run := func(flags ...string) (optimize.State, string) {
		dir := t.TempDir()
		succeed(t, append(strings.Fields("run --example alabama --sample 2000 --draws 0 --dir "+dir), flags...)...)
		return readSolution(dir).States[0], string(must(os.ReadFile(filepath.Join(dir, "report.md"))))
	}
	national, page := run()
	regional, _ := run("--covariate", "deep-south")
	got := national.Alternatives[0].Sample
	near(t, "the median", got.Median, regional.Sample.Median, 1e-9)
	near(t, "the percentile", got.Percentile[0], *regional.Plans[0].SamplePercentile, 1e-9)
	if !strings.Contains(page, "The two curves disagree") {
		t.Errorf("the report does not set %v beside %v", got.Percentile[0], *national.Plans[0].SamplePercentile)
	}
}

func TestVerifyHoldsTheFoundPlanToItsStatedRules(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, strings.Fields("run --example alabama --search --effort 0.01 --draws 0 --dir "+dir)...)
	if _, _, stderr := invoke("calibrate", "--dir", dir); !strings.Contains(stderr, "are from an earlier run") {
		t.Errorf("no note of the earlier report: %s", stderr)
	}
	check(os.Remove(filepath.Join(dir, ".seatbound-optimize.json")))
	path := filepath.Join(dir, "solution.json")
	forged := strings.Replace(string(must(os.ReadFile(path))), "each within 10%", "each within 1%", 1)
	check(os.WriteFile(path, []byte(forged), 0o666))
	if code, _, stderr := invoke("verify", "--dir", dir); code != exitFailure || !strings.Contains(stderr, `"rules"`) {
		t.Errorf("verify exits with %d: %s", code, stderr)
	}
}
