package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/seatbound/seatbound/cmd/internal/cache"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/optimize"
)

const side = 6

func write(path, text string) {
	check(os.MkdirAll(filepath.Dir(path), 0o777))
	check(os.WriteFile(path, []byte(text), 0o666))
}

func cellID(code string, cell int) string {
	state, _ := usa.Find(code)
	return fmt.Sprintf("%02d001%06d", state.FIPS, cell)
}

// cellRows writes a row for each cell of a state's grid.
func cellRows(code, header string, row func(x, y int) string) string {
	text := "GEOID20," + header + "\n"
	for cell := range side * side {
		text += cellID(code, cell) + "," + row(cell%side, cell/side) + "\n"
	}
	return text
}

// smallNation has four states, each with another mix of files, and two plans that each lack some.
func smallNation(t *testing.T) string {
	dir := t.TempDir()
	for code, black := range map[string]float64{"RI": 0.12, "MS": 0.15, "NH": 0.002, "VT": 0.01} {
		people := math.Ceil(usa.Population(code) / side / side)
		counts := func(x, _ int) string {
			return fmt.Sprintf("%.0f,%.0f,%.0f", people, 0.8*people, 0.8*people*black*float64(x))
		}
		votes := func(x, y int) string { return fmt.Sprint(4000+900*x+100*y, ",", 6000) }
		neighbours, pairs := map[string][]string{}, "source,target\n"
		for cell := range side * side {
			for _, other := range []int{cell + 1, cell + side} {
				if other < side*side && (other == cell+side || other%side > 0) {
					neighbours[cellID(code, cell)] = append(neighbours[cellID(code, cell)], cellID(code, other))
					pairs += cellID(code, cell) + "," + cellID(code, other) + "\n"
				}
			}
		}
		at := func(name string) string { return filepath.Join(dir, "units", name) }
		if code == "RI" { // whose files' names tell nothing
			write(at("one.csv"), cellRows(code, "population,vap,bvap", counts))
			write(at("two.csv"), cellRows(code, "PRE20D,PRE20R", votes))
			write(at("three.csv"), pairs)
			continue
		}
		both := func(x, y int) string { return counts(x, y) + "," + votes(x, y) }
		write(at(code+".csv"), cellRows(code, "population,vap,bvap,PRE20D,PRE20R", both))
		write(at(code+"_graph.json"), string(must(json.Marshal(neighbours))))
	}
	write(filepath.Join(dir, "units/README.txt"), "Made up.")
	across := func(_, y int) string { return fmt.Sprint(1 + y/3) }
	write(filepath.Join(dir, "old/RI.csv"), cellRows("RI", "District", across))
	write(filepath.Join(dir, "old/NH.csv"), cellRows("NH", "District", across))
	write(filepath.Join(dir, "old/MS.csv"), cellRows("MS", "District", func(x, y int) string { return fmt.Sprint(1 + x/3 + y/3*2) }))
	write(filepath.Join(dir, "new/RI.csv"), cellRows("RI", "District", func(x, _ int) string { return fmt.Sprint(1 + x/3) }))
	write(filepath.Join(dir, "new/TX.csv"), cellRows("TX", "District", across))
	return dir
}

func nationArgs(inputs, dir string, more ...string) []string {
	return slices.Concat(strings.Fields("assess --draws 40 --effort 0.01 --dir"),
		[]string{dir, inputs + "/units", inputs + "/old", inputs + "/new"}, more)
}

func TestANationIsTheSumOfItsStates(t *testing.T) {
	t.Parallel()
	inputs, dir := smallNation(t), t.TempDir()
	said := succeed(t, nationArgs(inputs, dir)...)
	for _, want := range []string{
		"these 4 states", "No plan was given for VT", "“new” changes RI.", "passed over as no data: README.txt",
		"folder new is not scored in TX",
	} {
		if !strings.Contains(said, want) {
			t.Errorf("it does not say %q:\n%s", want, said)
		}
	}
	s := readSolution(dir)
	var plans [2]float64
	var mean, found, ceiling float64
	for _, st := range s.States {
		own := *st.Plans[0].Expected
		plans[0], plans[1] = plans[0]+own, plans[1]+*st.Plans[1].Expected
		if st.State == "VT" {
			mean, found, ceiling = mean+own, found+own, ceiling+*st.UnitCeiling
		} else {
			mean, found, ceiling = mean+st.Sample.Mean, found+*st.Found.Expected, ceiling+*st.CompactCeiling
		}
		if kept := map[string]string{"MS": "old", "NH": "old", "VT": "old"}[st.State]; st.Plans[1].KeptFrom != kept {
			t.Errorf("%s keeps the lines of %q", st.State, st.Plans[1].KeptFrom)
		}
		if st.Found != nil && (st.Found.Effort == 0) != (st.State == "NH") {
			t.Errorf("%s is searched with the effort %v", st.State, st.Found.Effort)
		}
		page := string(must(os.ReadFile(filepath.Join(dir, "states", st.State+".html"))))
		if !strings.Contains(page, "representation in "+usa.Name(st.State)) || strings.Contains(page, "two.csv") != (st.State == "RI") {
			t.Errorf("the page of %s is not its own", st.State)
		}
	}
	if page := string(must(os.ReadFile(filepath.Join(dir, "states/MS.html")))); strings.Count(page, "“new”") != 1 {
		t.Error("the page of MS repeats a plan that keeps its lines, or does not say that it does")
	}
	total := s.Total
	near(t, "old", *total.Plans[0].Expected, plans[0], 1e-12)
	near(t, "new", *total.Plans[1].Expected, plans[1], 1e-12)
	near(t, "mean", total.Sample.Mean, mean, 1e-12)
	near(t, "found", *total.Found, found, 1e-12)
	near(t, "ceiling", *total.MapCeiling, ceiling, 1e-12)
	if middle := total.Sample.Middle; !(middle[0] < mean && mean < middle[1]) || !slices.Equal(total.AtPlan.Sample, []string{"VT"}) {
		t.Errorf("the total sample is %+v, without %v", total.Sample, total.AtPlan.Sample)
	}
	if page := string(must(os.ReadFile(filepath.Join(dir, "report.html")))); !strings.Contains(page, `href="states/MS.html"`) {
		t.Error("the table has no link")
	}

	alone := t.TempDir()
	succeed(t, "assess", "--draws", "40", "--effort", "0.01", "--dir", alone,
		inputs+"/units/MS.csv", inputs+"/old/MS.csv", "--graph", inputs+"/units/MS_graph.json")
	figures := func(st optimize.State) string {
		return fmt.Sprint(*st.Plans[0].Expected, *st.Plans[0].Interval, st.Sample.Middle, st.PartySample.Mean,
			*st.Found.Expected, *st.CompactCeiling)
	}
	if got, want := figures(readSolution(alone).States[0]), figures(s.States[0]); got != want {
		t.Errorf("alone MS has %s, and in the nation %s", got, want)
	}
}

func TestANationGivesTheSameBytesResumedSpreadOrRepeated(t *testing.T) {
	t.Parallel()
	inputs, plain := smallNation(t), t.TempDir()
	succeed(t, nationArgs(inputs, plain)...)
	want := snapshot(plain)

	if _, _, said := invoke(nationArgs(inputs, plain)...); !strings.Contains(said, "are up to date") {
		t.Errorf("a second run says %q", said)
	}
	sameFiles(t, snapshot(plain), want)
	write(filepath.Join(plain, "found/MS.csv"), "spoiled")
	if said := reused(t, nationArgs(inputs, plain)); !strings.HasPrefix(said, "reused 7 samples") {
		t.Errorf("a run that mends a file says %q", said)
	}
	sameFiles(t, snapshot(plain), want)

	stopped := t.TempDir()
	command := exec.CommandContext(t.Context(), "seatbound", nationArgs(inputs, stopped, "--effort", "10000")...)
	check(command.Start())
	for len(entries(filepath.Join(stopped, cache.DefaultName), "sample")) < 2 && t.Context().Err() == nil {
		time.Sleep(10 * time.Millisecond)
	}
	check(command.Process.Kill())
	if code := exitCode(command.Wait()); code != -1 || reused(t, nationArgs(inputs, stopped)) == "" {
		t.Errorf("the stopped run exits with %d, or the next reuses nothing", code)
	}
	sameFiles(t, snapshot(stopped), want)

	// The manual's recipe, with xargs where GNU parallel is not installed.
	recipe := blocks("docs/nation.md", "sh")[0]
	if _, err := exec.LookPath("parallel"); err != nil {
		recipe = strings.NewReplacer("parallel -j 2", "xargs -P 2 -I {}", ":::: states.txt", "< states.txt").Replace(recipe)
	}
	recipe = strings.NewReplacer("units/ plans-2022/ plans-2024/ plans-2026/",
		"--draws 40 --effort 0.01 "+inputs+"/units "+inputs+"/old "+inputs+"/new").Replace(recipe)
	spread := t.TempDir()
	write(filepath.Join(spread, "states.txt"), "MS\nNH\nRI\nVT\n")
	if said := shell(t, spread, "set -e; exec 2>&1\n"+recipe); !strings.Contains(said, "reused 7 samples") {
		t.Errorf("the gathering run says %s", said)
	}
	sameFiles(t, snapshot(filepath.Join(spread, "out")), results(plain))
}

func TestOneSeatIsNotSteeredForEver(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, nationArgs(smallNation(t), dir, "--states", "VT", "--sample", "20")...)
	if s := readSolution(dir).States[0].Sample; s.Plans != 20 || s.Min != s.Max {
		t.Errorf("the sample is %+v", s)
	}
}

func TestAFolderThatSaysAThingTwiceIsRefused(t *testing.T) {
	t.Parallel()
	for copied, want := range map[string]string{
		"units/MS.csv":        "the units of MS are also in",
		"units/MS_graph.json": "it gives MS its graph, and so does",
		"units/two.csv":       "it gives RI its votes, and so does",
		"old/RI.csv":          "the plan of RI is also in",
		"units/README.txt":    "it holds no counts of people, votes, polygons or neighbours",
	} {
		inputs := smallNation(t)
		twin := filepath.Join(inputs, filepath.Dir(copied), "twin"+filepath.Ext(copied))
		write(twin, string(must(os.ReadFile(filepath.Join(inputs, copied)))))
		code, _, said := invoke(nationArgs(inputs, t.TempDir())...)
		namesBoth := strings.Contains(said, twin) && (strings.Contains(said, copied) || strings.Contains(copied, "README"))
		if code != 1 || !strings.Contains(said, want) || !namesBoth {
			t.Errorf("with %s twice it exits with %d: %s", copied, code, said)
		}
	}
}

func TestRealPlansOfTheNation(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, withReal(t, "assess nation/units nation/plans-2022 nation/plans-2024 nation/plans-2026 "+
		"--states AK,ID,MT,NH", dir)...)
	s := readSolution(dir)
	want := map[string][]float64{}
	for line := range strings.Lines(string(must(os.ReadFile(withReal(t, "nation/expected.csv", "")[0])))) {
		row := make([]float64, 4)
		if _, err := fmt.Sscanf(line[2:], ",%f,%f,%f,%f", &row[0], &row[1], &row[2], &row[3]); err == nil {
			want[line[:2]] = row[1:]
		}
	}
	for _, st := range s.States {
		for i, plan := range st.Plans {
			near(t, st.State+" "+plan.Name, *plan.Expected, want[st.State][i], 1e-6)
		}
		if len(st.Plans) != 3 || st.Seats > 1 && (!st.Sample.Settled || !st.PartySample.Settled) {
			t.Errorf("%s lacks a plan, or a settled sample", st.State)
		}
	}
}
