package report

import (
	"encoding/csv"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

const gridSeats = 4

// gridState is a square state whose units shrink toward a Black city in one corner.
// Its one plan has a quarter of the units in each district.
func gridState(t *testing.T, side int) *district.Data {
	t.Helper()
	data := must(ingest.Read(t.Context(), ingest.Options{}))
	units := district.Units{
		State: "AL", Count: side * side, Basis: data.Basis,
		Graph: &district.Graph{}, Shapes: &district.Shapes{Degrees: true},
	}
	plan := district.Plan{Name: "quarters_v2", Label: "2021 plan", Basis: data.Basis, FromUnits: true}
	plan.Districts = make([]district.District, gridSeats)
	units.IDs = district.NewIDs(side*side, func(text []byte, i int) []byte { return append(text, "u"+strconv.Itoa(i)...) })
	var assignment []int32
	edge := func(i int) float64 { return math.Pow(float64(i)/float64(side), 5) }
	for i := range side * side {
		x, y := i%side, i/side
		west, east, south, north := edge(x)-87, edge(x+1)-87, edge(y)+32, edge(y+1)+32
		ring := district.Ring{{west, south}, {east, south}, {east, north}, {west, north}, {west, south}}
		unit := district.Unit{Population: 100, VAP: 80, BVAP: 70 * math.Pow(1-float64(x+y)/float64(2*side), 2)}
		units.Shapes.List = append(units.Shapes.List, district.Shape{{ring}})
		units.List = append(units.List, unit)
		units.Population, units.VAP, units.BVAP = units.Population+100, units.VAP+80, units.BVAP+unit.BVAP

		quarter := 2*x/side + 2*(2*y/side)
		assignment = append(assignment, int32(quarter))
		d := &plan.Districts[quarter]
		d.State, d.Name, d.Population, d.VAP = "AL", strconv.Itoa(quarter+1), d.Population+100, d.VAP+80
		d.Share += unit.BVAP / float64(80*side*side/gridSeats)
	}
	for _, pair := range must(geometry.NewMesh(t.Context(), units.Shapes.List, true)).Neighbours() {
		units.Graph.Edges = append(units.Graph.Edges, [2]int32{int32(pair[0]), int32(pair[1])})
	}
	plan.Assignments = []district.Assignment{{State: "AL", District: assignment}}
	data.Units, data.Plans = []district.Units{units}, []district.Plan{plan}
	return data
}

func solved(t *testing.T, data *district.Data, model *calibrate.Model, search bool) Input {
	t.Helper()
	opts := optimize.DefaultOptions()
	opts.States, opts.Seats, opts.Tolerance, opts.Draws = []string{"AL"}, gridSeats, new(0.1), 200
	if search {
		opts.Sample.Plans, opts.Search, opts.Effort, opts.MaxCutEdges = 200, true, 0.002, new(22)
	}
	return Input{Data: data, Model: model, Solution: must(optimize.Solve(t.Context(), data, model, opts))}
}

func headline(t *testing.T, in Input) string {
	t.Helper()
	f := must(compose(t.Context(), in)).blocks[0].(finding)
	return sentences(f.headline, sentences(lists.Map(f.answers, func(p point) string { return p.text })...))
}

func TestMappedReport(t *testing.T) {
	t.Parallel()
	data := gridState(t, 8)
	data.Inputs[0].Path = "/home/analyst/secret/history.csv"
	data.Plans[0].Split = &district.Split{Units: 2, Population: 200}
	data.Units[0].Graph.Joined = data.Units[0].Graph.Edges[:1]
	in := solved(t, data, calibrate.Published()[0], true)
	in.Command = []string{"seatbound", "run", "--districts=" + data.Inputs[0].Path}
	st := &in.Solution.States[0]
	st.Found.Expected, st.CompactCeiling, st.UnitCeiling = new(1.019), new(1.101), new(1.301)

	files := renderInput(t, in)
	says(t, files, "Under the 2021 plan, this part of Alabama has 1", "drawn by race, has 2 likely districts, and gives 1.01.", "no map of whole units",
		"can give more than 1.11.", "at most 22 cut edges", "What may be claimed",
		"No rank is evidence of intent", "Its lines split 2 units, with 200 people", "u0 with u1",
		"Each lettered box", "no map need reach it")
	for _, name := range []string{"scale-AL", "map-AL-units", "map-AL-plan-1", "map-AL-found", "ranks-AL", "tangent", "bounds"} {
		if files["figures/"+name+".svg"] == "" || files["figures/"+name+".png"] == "" {
			t.Errorf("there is no figure %s", name)
		}
	}
	if page := files["report.md"]; regexp.MustCompile(`figures/(tangent|bounds|shares)|bundled|legal plan|\| Floor`).MatchString(page) {
		t.Errorf("beside real maps, the page has more than it needs:\n%s", page)
	}
	if n := strings.Count(files["figures/map-AL-found.svg"], "<title>District "); n != gridSeats {
		t.Errorf("%d districts have tooltips", n)
	}
	for _, name := range []string{"report.html", "terminal"} {
		if strings.Contains(files[name], "secret") || strings.Contains(files[name], "quarters_v2") {
			t.Errorf("%s shows a folder, or a labelled plan's file name", name)
		}
	}
	rows := must(csv.NewReader(strings.NewReader(files["seats.csv"])).ReadAll())
	for column, want := range map[string][2]string{
		"plan": {"quarters_v2", "found"}, "label": {"2021 plan", ""}, "found": {"false", "true"},
		"contiguous": {"true", "true"}, "compact_ceiling": {"1.101", "1.101"},
	} {
		at := slices.Index(rows[0], column)
		if got := [2]string{rows[1][at], rows[2][at]}; got != want {
			t.Errorf("seats.csv has %s %q, want %q", column, got, want)
		}
	}
	if !maps.Equal(files, renderInput(t, in)) {
		t.Error("a second rendering differs")
	}

	st.Plans[0].UnderCompactCeiling, st.Plans[0].CutEdges = false, new(30)
	want := "It does not cover the plan, which has 30 cut edges."
	if got := outsideSentence(statesOf(in.Solution, in.Data, labelsOf(in.Solution))[0]); got != want {
		t.Errorf("got %q", got)
	}
}

func TestTheMainPartIsShortAndAnswersFirst(t *testing.T) {
	t.Parallel()
	data := gridState(t, 8)
	data.Plans[0].Label = ""
	main, appendix, _ := strings.Cut(renderInput(t, solved(t, data, calibrate.Published()[0], true))["report.md"], "## Appendix")
	rest := main
	for _, part := range []string{"give?** Under the plan “quarters v2”", "**Is that unusual?", "**What is possible?", "scale-AL", "map-AL-plan-1", "map-AL-found", "| Districts likely", "## What may be"} {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("%q is missing, or out of order:\n%s", part, main)
		}
	}
	if n := len(strings.Fields(main)); n > 900 || strings.Contains(main, "_v2") || strings.Count(main, "|---") != 1 {
		t.Errorf("the main part has %d words:\n%s", n, main)
	}
	if !strings.Contains(appendix, "map-AL-units") {
		t.Error("the appendix lacks the map of units")
	}
}

func TestASecondPlanHasAPlaceInTheMainPart(t *testing.T) {
	t.Parallel()
	data := gridState(t, 4)
	for _, year := range []string{"2023", "2025"} {
		later := data.Plans[0]
		later.Name, later.Label = year, year+" plan"
		data.Plans = append(data.Plans, later)
	}
	in := solved(t, data, calibrate.Published()[0], true)
	in.Solution.States[0].Plans[1].Expected = new(1.5)
	if got := headline(t, in); !regexp.MustCompile(`Under the 2023 plan it has 1, and can expect 1.50. Under the 2025 plan`).MatchString(got) {
		t.Errorf("the headline is %q", got)
	}
	main, appendix, _ := strings.Cut(renderInput(t, in)["report.md"], "## Appendix")
	for _, part := range []string{"can expect 1.50", "map-AL-plan-1", "map-AL-plan-2", "map-AL-found"} {
		if !strings.Contains(main, part) || strings.Contains(appendix, part) {
			t.Errorf("%q is not in the main part alone", part)
		}
	}
	if strings.Contains(main, "map-AL-plan-3") || !strings.Contains(appendix, "map-AL-plan-3") {
		t.Error("the third plan's map is not in the appendix alone")
	}
}

func TestHeadlineNeverQuotesAConditionalCeiling(t *testing.T) {
	t.Parallel()
	in := solved(t, gridState(t, 4), calibrate.Published()[0], false)
	st := &in.Solution.States[0]
	in.Solution.Held, st.UnitBound.OwnCovariates = []string{"margin"}, true
	if got := headline(t, in); !strings.Contains(got, "give more than "+fine.bound(st.UnitCeiling)+".") {
		t.Errorf("with a ceiling that holds: %s", got)
	}
	st.UnitBound.OwnCovariates = false
	if got := headline(t, in); strings.Contains(got, "more than") {
		t.Errorf("with a conditional unit ceiling: %s", got)
	}
	st.Plans, st.UnitBound, st.UnitCeiling = nil, nil, nil
	if got := headline(t, in); !strings.HasPrefix(got, "These data prove no ceiling") {
		t.Errorf("with the knapsack alone: %s", got)
	}
}

func TestReportOnCitizens(t *testing.T) {
	t.Parallel()
	data := gridState(t, 4)
	data.Units[0].Basis.Population, data.Plans[0].Basis.Population = "cvap", "cvap"
	in := solved(t, data, calibrate.Published()[0], false)
	const votingAge = "voting-age population"
	for name, text := range renderInput(t, in) {
		if strings.Contains(text, votingAge) {
			t.Errorf("%s speaks of the %s", name, votingAge)
		}
	}
}

func TestManyUnitsAreDrawnAsPixels(t *testing.T) {
	t.Parallel()
	in := solved(t, gridState(t, 4), calibrate.Published()[0], false)
	in.Data = gridState(t, 150)
	page := renderInput(t, in)["report.html"]
	if !strings.Contains(page, "<image ") || len(page) > 500_000 {
		t.Errorf("the page has %d bytes", len(page))
	}
}

func TestOnlyFarEmptyIslandsAreLeftOffTheMaps(t *testing.T) {
	t.Parallel()
	in := solved(t, gridState(t, 4), calibrate.Published()[0], false)
	for _, c := range []struct {
		people, away float64
		cropped      bool
	}{{0, 5, true}, {1, 5, false}, {0, 0.5, false}} {
		in.Data = gridState(t, 4)
		units := &in.Data.Units[0]
		units.List[0] = district.Unit{Population: c.people}
		units.Shapes.List[0] = geometry.Transform(units.Shapes.List[0], func(p geometry.Point) geometry.Point {
			return geometry.Point{p[0] - c.away, p[1]}
		})
		if said := slices.ContainsFunc(must(compose(t.Context(), in)).blocks, func(b block) bool {
			k, isKey := b.(key)
			return isKey && strings.Contains(string(k), "where nobody lives")
		}); said != c.cropped {
			t.Errorf("%+v: cropped is %v", c, said)
		}
	}
}

func TestChosenCurveIsOwnedUpTo(t *testing.T) {
	t.Parallel()
	var terminal strings.Builder
	files := render(t, func(in *Input, o *optimize.Options) {
		in.Model, o.States = fitWith(in, "auto"), []string{"AL"}
		must(0, WriteModel(&terminal, in.Model))
	})
	says(t, files, "The intervals ignore that choosing", "0.2377")
	if !regexp.MustCompile(`none +0.2377\n.*\(chosen\)`).MatchString(terminal.String()) {
		t.Errorf("the terminal has\n%s", &terminal)
	}
}

func TestNotesAreChosenByKindAndNeverEdited(t *testing.T) {
	notes := note.With([]district.Note{
		{Kind: district.AboutPlan, State: "AL", Fact: "it is off.", Advice: "Try --seats."},
		{Kind: district.AboutKnapsack, Fact: "Rough.", Advice: "Give --max."},
	}, []string{"AL: it is off. Try --seats.", "Rough. Give --max.", "old: give --flag. Now."})
	for _, c := range []struct {
		states int
		aside  bool
		want   bullets
	}{
		{2, false, bullets{"AL: it is off.", "Rough.", "old: give --flag. Now."}},
		{1, true, bullets{"It is off.", "old: give --flag. Now."}},
	} {
		if got := cautionsSection(notes, make([]state, c.states), c.aside)[1].(bullets); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	if got := adviceSection(notes, nil)[1].(advice); got[0] != "AL: it is off. Try --seats." || got[1] != "Rough. Give --max." {
		t.Errorf("the analyst is told %q", got)
	}
}

func TestShortPath(t *testing.T) {
	all := []string{"/a/2022/plan.csv", "/a/2024/plan.csv", `C:\b\units.zip#d/u.shp`, "c#/x.csv"}
	for i, want := range []string{"2022/plan.csv", "2024/plan.csv", "units.zip#d/u.shp", "x.csv"} {
		if got := shortPath(all[i], all); got != want {
			t.Errorf("%s became %s", all[i], got)
		}
	}
}

func TestRoundingWeakensTheClaim(t *testing.T) {
	for _, c := range [][2]string{
		{words.FinePercentUp(0.005), "0.5%"}, {words.FinePercentUp(0.017701), "1.78%"}, {words.FinePercentUp(0.1), "10%"},
		{rank(99.96, 0), "above 99% of them"}, {rank(0.04, 0), "below 99% of them"},
		{rank(94.4, 10.2), "above 89% of them"}, {rank(25.3, 10.2), "below 69% of them"},
		{rank(100, 0), "above all of them"}, {blackShare(0.49996), "49.996%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
