package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/realdata"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/optimize"
)

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g", name, got, want)
	}
}

// withReal splits a command line, and finds the words with a slash among the real files.
func withReal(t *testing.T, line, dir string) []string {
	args := strings.Fields(line)
	for i, arg := range args {
		if strings.Contains(arg, "/") {
			args[i] = realdata.Path(t, arg)
		}
	}
	return append(args, "--dir", dir)
}

// The values are from R 4.2's glm, and sandwich's vcovCL for the pooled years.
func TestRealFits(t *testing.T) {
	t.Parallel()
	example := []float64{435, 58, 7.030994438, 2.3795185617, 0.71918559176, 0.16920202023, -100.9119702863}
	const elections = " --elections parquet/elections-duckdb.parquet"
	for _, c := range []struct {
		ingest, calibrate string
		want              []float64
	}{
		{"districts/saxon-113-115.csv", "", []float64{1305, 131, 8.0788856533, 2.915094784, 0.90028841506, 0.23105827972, -166.1900959415}},
		{"districts/saxon-113-115.csv", "--fit-years 2016", []float64{435, 46, 8.0503831921, 2.8315972877, 0.83262429338, 0.22206869543, -61.222193588}},
		{"districts/census-cvap-2016-CD.csv --elections elections/mggg-cbc-115.csv", "", []float64{435, 46, 7.9541809399, 2.9201187354, 0.82649348629, 0.23370463534, -57.6330411314}},
		{"districts/dailykos-118-members-guide.csv", "", []float64{431, 59, 6.9151203451, 2.3324294189, 0.70962441452, 0.16573886612, -103.607752362}},
		{"parquet/districts-duckdb.parquet" + elections, "", example},
		{"parquet/districts-duckdb-v2.parquet" + elections, "", example},
		{"parquet/districts-polars.parquet" + elections, "", example},
		{"parquet/districts-partitioned" + elections, "", example},
	} {
		dir := t.TempDir()
		succeed(t, withReal(t, "ingest --districts "+c.ingest, dir)...)
		var m pipeline.ModelFile
		check(json.Unmarshal([]byte(succeed(t, withReal(t, "calibrate --json "+c.calibrate, dir)...)), &m))
		for i, got := range []float64{float64(m.Observations), float64(m.Winners), m.Beta, m.Beta0, *m.SEBeta, *m.SEBeta0, *m.LogLikelihood} {
			near(t, c.ingest, got, c.want[i], 1e-6*math.Abs(c.want[i]))
		}
		if c.want[0] == 435 && strings.HasPrefix(c.ingest, "parquet") {
			succeed(t, "optimize", "--draws", "0", "--dir", dir)
			near(t, c.ingest+": expected", *readSolution(dir).Total.Expected, 57.744051, 5e-7)
			near(t, c.ingest+": ceiling", *readSolution(dir).Total.Ceiling, 99.850246, 5e-7)
		}
	}
}

func TestRealReturns(t *testing.T) {
	t.Parallel()
	// Louisiana decided these in runoffs, and the files give no candidate a majority.
	runoffs := []string{"2006,LA,2", "2012,LA,3", "2014,LA,5", "2014,LA,6", "2016,LA,3", "2016,LA,4", "2020,LA,5"}
	for file, seats := range map[string]int{"elections/1976-2018-house.csv": 22*435 - 6, "elections/1976-2024-house.tab": 25*435 - 7} {
		dir := t.TempDir()
		succeed(t, withReal(t, "ingest --elections "+file, dir)...)
		winners := strings.ToUpper(strings.ReplaceAll(string(must(os.ReadFile(filepath.Join(dir, "winners.csv")))), ".", ""))
		for _, want := range []string{"\n2018,NY,1,LEE M ZELDIN,", "\n2006,TX,23,CIRO D RODRIGUEZ,", "\n2006,TX,22,NICK LAMPSON,", "\n1996,TX,9,NICK LAMPSON,", "\n1998,GA,5,JOHN LEWIS,"} {
			if !strings.Contains(winners, want) {
				t.Errorf("%s lacks %q", file, want)
			}
		}
		for _, seat := range runoffs {
			if strings.Contains(winners, "\n"+seat+",") {
				t.Errorf("%s names a winner of %s", file, seat)
			}
		}
		if got := strings.Count(winners, "\n") - 1; got != seats {
			t.Errorf("%s has %d winners, want %d", file, got, seats)
		}
	}
}

func TestRealUnits(t *testing.T) {
	t.Parallel()
	for file, want := range map[string][3]float64{ // rows; Alabama's population and BVAP
		"units/Demographic_Data_AL.v06.zip": {1837, 5024279, 1014372}, "units/alarm-al_2020_vtd.csv": {1837, 5024279, 976732},
		"units/DECENNIALPL2020.P3-Data.csv": {3221, 0, 1014372}, "units/al_cnty_demographics_2020.csv": {67, 5024279, 981723},
		"units/al_county_graph.json": {67, 5024279, 1014372},
	} {
		var data pipeline.IngestFile
		check(json.Unmarshal([]byte(succeed(t, withReal(t, "ingest --json --units "+file, t.TempDir())...)), &data))
		al := data.Units[min(1, len(data.Units)-1)]
		if got := [3]float64{float64(data.Inputs[0].RowsUsed), al.Population, al.BVAP}; got != want || al.VAP != 3917166 {
			t.Errorf("%s: got %v and a VAP of %v, want %v", file, got, al.VAP, want)
		}
	}
	code, _, stderr := invoke(withReal(t, "ingest --units units/Demographic_Data_NC.v06.zip --plan plans/NY_2022_Congress_Official_Proxy.csv", t.TempDir())...)
	if code != exitFailure || !strings.Contains(stderr, "does not fit the units") {
		t.Errorf("New York's plan with the wrong identifiers exits with %d: %s", code, stderr)
	}
}

func solveReal(t *testing.T, ingest, options string) (optimize.State, string) {
	dir := t.TempDir()
	for _, line := range []string{"ingest " + ingest, "calibrate --model fravel-2020", "optimize " + options} {
		succeed(t, withReal(t, line, dir)...)
	}
	return readSolution(dir).States[0], dir
}

func TestRealPlansAndUnitCeilings(t *testing.T) {
	precincts := func(state string, plans ...string) string {
		line := "--units units/Demographic_Data_" + state + ".v06.zip"
		for _, plan := range plans {
			line += " --plan plans/" + state + "_" + plan + ".csv"
		}
		return line
	}
	const enacted, tight, loose = "2022_Congress_Official_Proxy", "--tolerance 0.5%", "--tolerance 10%"
	for _, c := range []struct {
		ingest, options string
		plans           []float64
		knapsack, unit  float64 // reference figures; 0 where there is none
	}{
		{precincts("AL", enacted, "2023_Remedial3_vtd"), tight, []float64{1.449978, 1.692808}, 2.7177, 2.2015},
		{precincts("GA", enacted), tight, []float64{4.503017}, 6.6716, 5.7175},
		{precincts("LA", "2022_Congress_Official_vtd", "2024_Congress_SB8_vtd"), tight, []float64{1.732937, 1.909903}, 2.7819, 2.4886},
		{precincts("NC", enacted), tight, []float64{1.817057}, 4.5003, 2.9990},
		{precincts("CA", enacted), "", []float64{0.834127}, 0, 0},
		{precincts("AL", "2022_Upper_Official_Proxy"), "", []float64{8.667292}, 0, 0},
		{precincts("GA", "2022_Lower_Official_Proxy"), "--bounds units", []float64{61.088032}, 0, 0},
		{precincts("GA"), "--seats 180 --tolerance 5%", nil, 0, 76.266},
		{"--units units/al_cnty_demographics_2020.csv", loose, nil, 0, 1.7701},
		{"--units units/ms_cnty_demographics_2020.csv", loose, nil, 0, 1.7358},
		{"--units units/la_cnty_demographics_2020.csv", loose, nil, 0, 1.8151},
		{"--units units/sc_cnty_demographics_2020.csv", loose, nil, 0, 1.4443},
		{"--plan districts/al-district-statistics.csv", "", []float64{1.693958}, 0, 0},
		{"--plan districts/ga-district-statistics.csv", "", []float64{4.782585}, 0, 0},
		{"--plan districts/la-district-statistics.csv", "", []float64{1.911884}, 0, 0},
	} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			st, dir := solveReal(t, c.ingest, c.options)
			for i, want := range c.plans {
				near(t, st.Plans[i].Name, *st.Plans[i].Expected, want, 5e-7)
			}
			if c.knapsack != 0 {
				near(t, c.ingest+": ceiling", *st.Ceiling, c.knapsack, 5e-5)
			}
			if c.unit != 0 {
				near(t, c.ingest+": unit ceiling", *st.UnitCeiling, c.unit, 0.002*c.unit)
			}
			if st.UnitBound != nil {
				succeed(t, "verify", "--dir", dir)
			}
		})
	}
}

func TestRealEnsembles(t *testing.T) {
	t.Parallel()
	for line, want := range map[string][]float64{
		"ensembles/NC_congress_by-district.jsonl": {101, 1.534895, 1.631665, 1.817057},
		"ensembles/DOJBVAP_2000.csv --state VA":   {2000, 1.070068, 1.177508, 1.375444},
	} {
		st, _ := solveReal(t, "--ensemble "+line, "")
		for i, got := range []float64{float64(st.Ensemble.Plans), st.Ensemble.Min, st.Ensemble.Median, st.Ensemble.Max} {
			near(t, line, got, want[i], 5e-7)
		}
	}
}

func TestRealCommandsOfTheInputsPage(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, path := range must(filepath.Glob(filepath.Join(realdata.Path(t, "."), "*", "*"))) {
		check(os.Symlink(must(filepath.Abs(path)), filepath.Join(dir, filepath.Base(path))))
	}
	// Three of the page's files are the reader's own.
	check(os.WriteFile(filepath.Join(dir, "members.csv"), []byte("name,state\nTerri Sewell,AL\nJohn Lewis,GA\nMia Love,UT\n"), 0o666))
	check(os.WriteFile(filepath.Join(dir, "AL_cd_2020_stats.csv"), []byte("draw,district,total_pop,total_vap,vap_black\n"+
		"cd_2020,1, 1200, 1000, 200\ncd_2020,2, 1200, 1000, 300\n1,1, 1200, 1000, 110\n1,2, 1200, 1000, 390\n"), 0o666))
	book := excelize.NewFile()
	must(book.NewSheet("2022"))
	for i, row := range [][]any{{"Seat", "Adults", "Black adults", "Race"}, {"GA-1", 4000, 400, "White"}, {"GA-2", 4000, 2000, "Black"}, {"GA-3", 4000, 900, "White"}} {
		check(book.SetSheetRow("2022", must(excelize.CoordinatesToCellName(1, i+1)), &row))
	}
	check(book.SaveAs(filepath.Join(dir, "history.xlsx")))

	commands := strings.Join(blocks("docs/inputs.md", "sh"), "")
	if commands == "" {
		t.Fatal("the page has no commands")
	}
	for line := range strings.Lines(commands) {
		shell(t, dir, line)
	}
}

// A state of the nation is whole, and counted as the curve is. Some of them also have every election.
func TestRealStatesDrawNoWarningAboutTheirPeople(t *testing.T) {
	t.Parallel()
	var files []string
	for _, pattern := range []string{"*_precincts.csv.gz", "Demographic_*", "Geojson_*"} {
		files = append(files, must(filepath.Glob(filepath.Join(realdata.Path(t, "nation/units"), pattern)))...)
	}
	if len(files) != 50 {
		t.Fatalf("there are %d states", len(files))
	}
	doubts := regexp.MustCompile(`Census|counts|count is|levels|any-part`)
	for _, file := range files {
		data := must(ingest.Read(t.Context(), ingest.Options{Units: []string{file}}))
		units, census := data.Units[0], usa.CensusOf(data.Units[0].State)
		if slices.ContainsFunc(data.Warnings, doubts.MatchString) || units.Basis.Black != "any-part" {
			t.Errorf("%s counts %s: %q", units.State, units.Basis, data.Warnings)
		}
		if units.BVAP != census.Black || units.Population != census.Population {
			t.Errorf("%s has %v Black adults of %v people, and the Census %+v", units.State, units.BVAP, units.Population, census)
		}
		used := lists.Count(units.Elections, func(e district.Election) bool { return e.Reason == "" })
		if want, known := map[string]int{"LA": 18, "AL": 16}[units.State]; known && used != want {
			t.Errorf("%s has %d elections, want %d", units.State, used, want)
		}
	}
}

func TestRealNarrowCountsAreSaidToRunLow(t *testing.T) {
	t.Parallel()
	for file, want := range map[string]string{
		"shapes/RI_precincts.zip":             "non-Hispanic Black-alone VAP. That count is lower, so the figures run low. Against",
		"units/alarm-al_2020_vtd.csv":         "Alabama's is 3.7% short",
		"units/al_cnty_demographics_2020.csv": "Alabama's is 3.2% short",
	} {
		code, _, stderr := invoke("assess", realdata.Path(t, file), "--sample", "0", "--search=false", "--dir", t.TempDir())
		if code != 0 || !strings.Contains(stderr, want) {
			t.Errorf("%s exits with %d:\n%s", file, code, stderr)
		}
	}
}
