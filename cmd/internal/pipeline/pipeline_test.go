package pipeline

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

// run gives work a pipeline that knows only what is in the folder, and commits what it stages.
func run(t *testing.T, dir string, work func(*Pipeline) error) error {
	t.Helper()
	folder, err := store.Open(t.Context(), dir, func() {})
	check(t, err)
	defer folder.Close()
	if err := work(&Pipeline{Folder: folder}); err != nil {
		return err
	}
	return folder.Commit()
}

func verifyIn(t *testing.T, dir string) (v *Verification, err error) {
	t.Helper()
	err = run(t, dir, func(p *Pipeline) error {
		v, err = p.Verify(t.Context())
		return err
	})
	return v, err
}

// formatTwo returns a copy of a folder that was optimized with --max-cut-edges 60.
func formatTwo(t *testing.T) string {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("../../seatbound/testdata/format-2")))
	return dir
}

// edit replaces the first match of a pattern in a stored file.
func edit(t *testing.T, dir, name, pattern, replacement string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	check(t, err)
	at := regexp.MustCompile(pattern).FindIndex(text)
	if at == nil {
		t.Fatalf("%s has no %s", name, pattern)
	}
	check(t, os.WriteFile(filepath.Join(dir, name), slices.Replace(text, at[0], at[1], []byte(replacement)...), 0o666))
}

// unseal removes optimize's digests, so that only the contents of its files can give an edit away.
func unseal(t *testing.T, dir string) {
	check(t, os.Remove(filepath.Join(dir, ".seatbound-optimize.json")))
}

// madeUpData has one state with every optional column, and one with none. Counts are multiples of step.
func madeUpData(step float64) district.Data {
	const n = 9
	r := rand.New(rand.NewPCG(1, 2))
	count := func() float64 { return step * float64(1+r.IntN(1000)) }
	all := []district.Units{{State: "AL", Count: n}, {State: "GA", Count: n, IDs: district.IDsOf()}}
	for i := range 2 * n {
		units, u := &all[i/n], district.Unit{Population: count(), VAP: count(), BVAP: count()}
		units.List = append(units.List, u)
		units.Population += u.Population
		units.VAP += u.VAP
		units.BVAP += u.BVAP
	}
	full := &all[0]
	full.IDs = district.NewIDs(n, func(text []byte, i int) []byte { return fmt.Appendf(text, "01%03d", i) })
	full.Graph = &district.Graph{Edges: [][2]int32{{0, 1}, {0, 8}, {2, 5}}, Joined: [][2]int32{{2, 5}, {0, 8}}}
	full.Shapes = &district.Shapes{Degrees: true}
	for i := range n {
		x := r.Float64()
		full.Shapes.List = append(full.Shapes.List, district.Shape{{{{x, 0}, {x + 1, 0}, {x, 1}, {x, 0}}}})
		full.Counties = append(full.Counties, int32(i/4))
		full.Hispanic = append(full.Hispanic, count())
		full.Votes = append(full.Votes, district.Votes{Dem: count(), Rep: count()})
	}
	full.Elections = []district.Election{{Name: "unread", Reason: "it has rivals"}, {Name: "read", Votes: full.Votes}}
	seat := func(state, name string) district.District {
		return district.District{State: state, Name: name, Population: count(), VAP: count(), Share: r.Float64()}
	}
	return district.Data{
		Units: all,
		History: []district.District{
			{Year: 2020, State: "AL", Name: "01", Share: r.Float64(), Outcome: district.OtherWinner},
			{Year: 2022, State: "AL", Name: "12A", Outcome: district.BlackWinner, Votes: &district.Votes{Rep: 3}},
			{Year: 2022, State: "GA", Name: "1", Covariates: []district.Covariate{{Name: "income", Value: -2.5}}},
		},
		Plans: []district.Plan{
			{Name: "of districts", Districts: []district.District{seat("GA", "1")}},
			{
				Name: "of units", FromUnits: true, Districts: []district.District{seat("AL", "1"), seat("AL", "2")},
				Assignments: []district.Assignment{{State: "AL", District: []int32{0, 1, 1, -1, 0, 0, 1, 0, 1}}},
			},
		},
	}
}

func TestStoredTablesRoundTrip(t *testing.T) {
	for _, step := range []float64{1, 0.1} { // whole counts are stored as integers
		dir := t.TempDir()
		check(t, run(t, dir, func(p *Pipeline) error {
			p.Data = &IngestFile{Stamp: newStamp(nil), Data: madeUpData(step)}
			check(t, p.writeTables(t.Context()))
			return p.Folder.WriteJSON(stageIngest, ingestName, p.Data)
		}))
		check(t, run(t, dir, func(p *Pipeline) error {
			check(t, p.loadData(t.Context(), districtsName, plansName, unitsName))
			if want := madeUpData(step); !reflect.DeepEqual(p.Data.Data, want) {
				t.Errorf("read\n%+v\nwant\n%+v", p.Data.Data, want)
			}
			return nil
		}))
	}
}

func TestAlteredFilesAreRefused(t *testing.T) {
	for _, c := range []struct{ name, pattern, replacement, want string }{
		{unitsName, `format_version`, `Format_version`, "units.parquet is not the file that ingest.json records"},
		{shapesName, `PAR1$`, ``, "shapes.parquet is not the file that ingest.json records"},
		{ingestName, `The proposal`, `A proposal`, "solution.json is stale: ingest.json has changed"},
		{ingestName, `"format_version": 2`, `"format_version": 99`, "upgrade seatbound"},
		{modelName, `"sha256": "`, `"sha256": "0`, "model.json is stale: districts.parquet has changed"},
		{modelName, `"beta0"`, `"other"`, `it lacks "beta" or "beta0"`},
		{solutionName, `}\s*$`, ``, "solution.json is truncated or damaged"},
		{solutionName, `"seed": 1`, `"seed": 2`, "altered since optimize wrote it"},
		{certificateName("AL", "unit"), `\{`, `{ `, "altered since optimize wrote it"},
	} {
		dir := formatTwo(t)
		edit(t, dir, c.name, c.pattern, c.replacement)
		_, err := verifyIn(t, dir)
		refused(t, err, c.want)
	}
}

func TestForgedFilesAreRefusedWithoutTheirDigests(t *testing.T) {
	for _, c := range []struct{ name, pattern, replacement, want string }{
		{ingestName, `"name": "districts.parquet"`, `"name": "other"`, "it does not list districts.parquet"},
		{solutionName, `"made_from"`, `"other"`, "no record of its sources"},
		{solutionName, `\{\s+"name": "ingest.json",[^}]*\},`, ``, "it does not record its sources"},
		{solutionName, `"file": "found/AL.csv"`, `"file": "found/other.csv"`, "another file than optimize would"},
		{certificateName("AL", "unit"), `"sha256": "`, `"sha256": "0`, "was made for other units"},
		{foundStems("AL")[0] + ".csv", `geoid`, `unit`, "its columns are not geoid and district"},
		{foundStems("AL")[0] + ".csv", `\n01003,`, "\n01003,1,", "wrong number of fields"},
	} {
		dir := formatTwo(t)
		unseal(t, dir)
		edit(t, dir, c.name, c.pattern, c.replacement)
		_, err := verifyIn(t, dir)
		refused(t, err, c.want)
	}
	_, err := readAssignment("found/MS.csv", nil, 4)
	refused(t, err, "the state has no units")
	for name, want := range map[string]string{unitsName: "run `seatbound ingest` again", foundStems("AL")[0] + ".csv": "found/AL.csv"} {
		dir := formatTwo(t)
		unseal(t, dir)
		check(t, os.Remove(filepath.Join(dir, name)))
		_, err := verifyIn(t, dir)
		refused(t, err, want)
	}
}

func TestFormat2IsNotHeldToTodaysMeasureOfShapes(t *testing.T) {
	dir := formatTwo(t)
	unseal(t, dir)
	edit(t, dir, solutionName, `"polsby_popper": 0.33604`, `"polsby_popper": 0.33605`)
	_, err := verifyIn(t, dir)
	check(t, err)
}

func TestANewModelMakesTheSolutionStale(t *testing.T) {
	dir := formatTwo(t)
	check(t, run(t, dir, func(p *Pipeline) error { return p.UseModel(calibrate.Published()[0], nil) }))
	_, err := verifyIn(t, dir)
	refused(t, err, "solution.json is stale: model.json has changed")
}

func TestVerifyReadsSettingsAndNotArguments(t *testing.T) {
	dir := formatTwo(t)
	check(t, run(t, dir, func(p *Pipeline) error {
		misleading := []string{"--max-cut-edges", "7", "--seats", "3", "--tolerance", "0.3"}
		err := p.Settle(t.Context(), optimize.Options{Max: 1, MaxCutEdges: new(60)}, false)
		check(t, err)
		return p.Optimize(t.Context(), nil, func(optimize.Options) []string { return misleading })
	}))
	v, err := verifyIn(t, dir)
	check(t, err)
	if len(v.Compact) != 1 || *v.Compact[0].MaxCutEdges != 60 || v.Compact[0].Seats != 7 {
		t.Errorf("verified %+v", v.Compact)
	}
	unseal(t, dir)
	edit(t, dir, solutionName, `"max_cut_edges": 60`, `"max_cut_edges": 61`) // the settings come first
	_, err = verifyIn(t, dir)
	refused(t, err, "another limit on cut edges than its settings give")

	edit(t, dir, solutionName, `"settings"`, `"other"`)
	_, err = verifyIn(t, dir)
	refused(t, err, "has no settings")
}

func TestFormat2IsMigrated(t *testing.T) {
	check(t, run(t, formatTwo(t), func(p *Pipeline) error {
		_, err := p.Verify(t.Context())
		check(t, err)
		want := []optimize.Rule{
			{Name: rules.Tolerance, Limit: 0.1, From: rules.Default},
			{Name: rules.CutEdges, Limit: 60, From: rules.Given},
		}
		if got := p.Solution.States[0].Rules; !slices.Equal(got, want) {
			t.Errorf("the rules are %+v, want %+v", got, want)
		}
		if kind := p.Data.Units[0].Kind; kind != district.Counties {
			t.Errorf("the units are %q", kind)
		}
		return nil
	}))
}

func TestFormat2IsHeldToItsRecordedFlags(t *testing.T) {
	for flags, want := range map[string]string{
		`"59"`:                             "another limit on cut edges than its settings give",
		`"60", "--seats", "6"`:             "has settings that do not fit its inputs",
		`"60", "--tolerance", "0.2"`:       "another number of seats or tolerance",
		`"60", "--max-county-splits", "0"`: `does not have the "rules"`,
	} {
		dir := formatTwo(t)
		unseal(t, dir)
		edit(t, dir, solutionName, `"60"`, flags)
		_, err := verifyIn(t, dir)
		refused(t, err, want)
	}
}
