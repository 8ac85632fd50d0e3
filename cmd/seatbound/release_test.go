package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/internal/realdata"
)

// These tests hold this version to a release, whose source and program are in the
// folder $SEATBOUND_RELEASE. `make compatibility` builds that and runs them.

func releaseFile(t *testing.T, name string) string {
	t.Helper()
	if os.Getenv("SEATBOUND_RELEASE") == "" {
		t.Skip("SEATBOUND_RELEASE is not set")
	}
	return filepath.Join(os.Getenv("SEATBOUND_RELEASE"), name)
}

func runRelease(t *testing.T, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.Command(releaseFile(t, "seatbound"), args...)
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("the release fails on %v: %v\n%s", args, err, &stderr)
	}
	return string(out)
}

// releaseHas reports whether the release's help names a command, or a flag of run.
func releaseHas(t *testing.T, name string) bool {
	return strings.Contains(runRelease(t, "--help")+runRelease(t, "run", "--help"), "  "+name+" ")
}

func TestReleasedFlagsAndVariablesRemain(t *testing.T) {
	flag := regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[\w-]+) `)
	commands := strings.Fields("run ingest calibrate optimize report solve verify")
	if releaseHas(t, "assess") {
		commands = append(commands, "assess")
	}
	for _, command := range commands {
		now := succeed(t, command, "--help")
		for _, m := range flag.FindAllStringSubmatch(runRelease(t, command, "--help"), -1) {
			if !strings.Contains(now, " "+m[1]+" ") {
				t.Errorf("%s has lost %s", command, m[1])
			}
		}
	}
	name := regexp.MustCompile(`(?m)^([A-Z_]+ =|[a-z-]+:)`)
	now := name.FindAllString(string(must(os.ReadFile(repo("Makefile")))), -1)
	for _, old := range name.FindAllString(string(must(os.ReadFile(releaseFile(t, "Makefile")))), -1) {
		if !slices.Contains(now, old) {
			t.Errorf("the Makefile has lost %q", old)
		}
	}
}

// mayDiffer matches the keys that hold prose, versions, or digests of files that carry versions.
var mayDiffer = regexp.MustCompile(`(version|warnings|notes|notices|made_from|tables|covers|columns)$`)

// isOfAnotherMap reports whether a key describes the found plan, which may be another one if it is as good.
func isOfAnotherMap(path string, object map[string]any, key string) bool {
	if strings.HasSuffix(path, ".found") {
		merit := map[any]string{"expected": "expected", "majority": "majority_black"}[object["objective"]]
		return !slices.Contains([]string{merit, "objective", "effort", "rules", "file", "shapes_file"}, key)
	}
	isAlternative := strings.Contains(path, ".alternatives[") && key == "found"
	return object["found"] == "true" || strings.Contains(path, "found/") && key == "district" || isAlternative || key == "per_cut_edge"
}

// redrawn starts the path of a result whose samples are drawn in a better way than the release's.
const redrawn = "redrawn: "

// mayImprove matches the keys whose values are another draw, or follow from assess's own defaults. A chain
// under a rule on party now strays, a later plan has its own party sample, and assess settles its samples.
var mayImprove = regexp.MustCompile(`^(party_sample.*|sample|sample_(percentile|ties|median|low|high)|` +
	`majority_(ceiling|bound)|proven_optimal|arguments|settings)$`)

// keepsKeys is keeps for a value that may change. A median may move only within its noise.
func keepsKeys(t *testing.T, path string, old, now any) {
	t.Helper()
	object, _ := now.(map[string]any)
	was, _ := old.(map[string]any)
	for key, value := range was {
		median, isNumber := object[key].(float64)
		if _, has := object[key]; !has || key == "median" && isNumber && strings.HasSuffix(path, ".sample") &&
			math.Abs(median-value.(float64)) > 0.2 {
			t.Errorf("%s.%s is %v, but was %v", path, key, object[key], value)
		}
	}
}

// keeps reports each value of old that now lacks or has changed.
func keeps(t *testing.T, path string, old, now any) {
	t.Helper()
	switch old := old.(type) {
	case map[string]any:
		object, _ := now.(map[string]any)
		// The bundled winners have gained their parties.
		if old["path"] == "bundled example: elections.csv" {
			delete(old, "sha256")
		}
		for key, value := range old {
			if _, has := object[key]; !has {
				t.Errorf("%s has lost %s", path, key)
			} else if strings.HasPrefix(path, redrawn) && mayImprove.MatchString(key) {
				keepsKeys(t, path+"."+key, value, object[key])
			} else if !mayDiffer.MatchString(key) && !isOfAnotherMap(path, old, key) {
				keeps(t, path+"."+key, value, object[key])
			}
		}
	case []any:
		list, _ := now.([]any)
		if len(list) != len(old) {
			t.Errorf("%s has %d items, but had %d", path, len(list), len(old))
			return
		}
		if strings.HasSuffix(path, "left_out") { // its items go by reason, in no promised order
			slices.SortFunc(old, byReason)
			slices.SortFunc(list, byReason)
		}
		for i := range old {
			keeps(t, fmt.Sprintf("%s[%d]", path, i), old[i], list[i])
		}
	case float64:
		least, most := old-1e-9*max(1, math.Abs(old)), old+1e-9*max(1, math.Abs(old))
		switch {
		case strings.HasSuffix(path, "_ceiling"): // it may be tighter, or looser by its search's own noise
			least, most = 0.97*old, 1.001*old
		case strings.HasSuffix(path, ".found.expected"), strings.HasSuffix(path, ".found.majority_black"):
			least, most = 0.99*old, math.Inf(1) // a brief search has more noise than a full one
		}
		if number, ok := now.(float64); !ok || number < least || number > most {
			t.Errorf("%s is %v, but was %v", path, now, old)
		}
	default:
		isNowKnown := strings.HasSuffix(path, "basis.black") && old == ""
		if old != now && !isNowKnown {
			t.Errorf("%s is %v, but was %v", path, now, old)
		}
	}
}

func byReason(a, b any) int {
	return strings.Compare(a.(map[string]any)["reason"].(string), b.(map[string]any)["reason"].(string))
}

func decoded(text string) (value any) {
	check(json.Unmarshal([]byte(text), &value))
	return value
}

// records reads a CSV file as JSON would hold it.
func records(text string) (list []any) {
	rows := must(csv.NewReader(strings.NewReader(text)).ReadAll())
	for _, row := range rows[1:] {
		record := map[string]any{}
		for i, cell := range row {
			var value any = cell
			var number float64
			if json.Unmarshal([]byte(cell), &number) == nil {
				value = number
			}
			record[rows[0][i]] = value
		}
		list = append(list, record)
	}
	return list
}

// sameAsRelease runs a command in both versions, and then this version on the release's folder.
func sameAsRelease(t *testing.T, args ...string) {
	t.Parallel()
	oldDir, dir := t.TempDir(), t.TempDir()
	old := runRelease(t, append(args, "--json", "--dir", oldDir)...)
	how := ""
	if args[0] == "assess" || slices.Contains(args, "--match-party") || slices.Contains(args, "--party-seats") {
		how = redrawn
	}
	keeps(t, how+"the output", decoded(old), decoded(succeed(t, append(args, "--json", "--dir", dir)...)))
	for name := range snapshot(oldDir) {
		before := string(must(os.ReadFile(filepath.Join(oldDir, name))))
		now, err := os.ReadFile(filepath.Join(dir, name))
		switch {
		case err != nil:
			t.Errorf("%s is no longer written", name)
		case name == "ingest.json" || name == "model.json":
			keeps(t, name, decoded(before), decoded(string(now)))
		case filepath.Ext(name) == ".csv":
			keeps(t, how+name, records(before), records(string(now)))
		}
	}
	if args[0] == "run" || args[0] == "assess" {
		keeps(t, "the release's folder", decoded(old), decoded(succeed(t, "report", "--json", "--dir", oldDir)))
	}
	if strings.Contains(old, `"unit_bound": {`) && !strings.Contains(old, `"reason": "`) {
		succeed(t, "verify", "--dir", oldDir)
	}
}

func TestReleasedOutputsRemain(t *testing.T) {
	tutorial := func(name string) string { return " " + releaseFile(t, "docs/tutorial/"+name) }
	counties := " --units " + releaseFile(t, "data/alabama-counties.csv")
	for _, line := range []string{
		"run",
		"run --states deep-south --covariate deep-south --link logit --bounds observed",
		"run --states AL --covariate hispanic --keep 7 --require 2:45% --max-move 20%",
		"run --states GA --seats 180 --model fravel-2010 --min 5% --max 65%",
		"run --state AL --bounds units" + counties + " --plan" + tutorial("proposal.csv") + " --ensemble" + tutorial("ensemble.csv"),
		"ingest --districts " + releaseFile(t, "data/districts.csv") + " --elections " + releaseFile(t, "data/elections.csv"),
		"solve --seats 14 --share 33% --min 5% --max 50% --beta 6.826 --beta0 2.827",
	} {
		t.Run("", func(t *testing.T) { sameAsRelease(t, strings.Fields(line)...) })
	}
}

// withRealPaths splits a command, and finds its files among the real ones.
func withRealPaths(t *testing.T, line string) (args []string) {
	for arg := range strings.FieldsSeq(line) {
		if strings.Contains(arg, "/") {
			arg = realdata.Path(t, arg)
		}
		args = append(args, arg)
	}
	return args
}

// A sample and a search may change between releases. So long as they do not, this holds them exactly.
func TestReleasedMapsRemain(t *testing.T) {
	if !releaseHas(t, "--search") {
		t.Skip("the release draws no maps")
	}
	const brief = " --sample 400 --search --effort 0.03"
	for _, line := range []string{
		"--example alabama --covariate auto --save-plans 2" + brief,
		"--example alabama --sampler merge-split --objective majority --max-cut-edges none --seed 5" + brief,
		"--example alabama --covariate hispanic --covariate south --link logit --seats 5" + brief,
		"--units shapes/Geojson_AL.v06.zip --plan plans/AL_2022_Congress_Official_Proxy.csv --covariate auto" + brief,
		"--units shapes/Geojson_LA.v06.zip --plan plans/LA_2024_Congress_SB8_vtd.csv --max-county-splits 20" + brief,
	} {
		t.Run(line, func(t *testing.T) { sameAsRelease(t, withRealPaths(t, "run "+line)...) })
	}
}

func TestReleasedRulesBlocksAndAssessmentsRemain(t *testing.T) {
	if !releaseHas(t, "assess") {
		t.Skip("the release has no rules, blocks or assess")
	}
	const brief = " --sample 400 --effort 0.03"
	const alabama = "shapes/Geojson_AL.v06.zip --plan plans/AL_2022_Congress_Official_Proxy.csv"
	for _, line := range []string{
		"run --curve two-stage --states deep-south",
		"run --example alabama --curve two-stage --party-seats rep:4:55% --min-polsby-popper 0.1 --search" + brief,
		"run --units " + alabama + " --plan plans/AL_2023_Remedial3_vtd.csv --curve best --like-plan --match-party --search" + brief,
		"run --units " + alabama + " --curve two-stage --min-core 60% --search" + brief,
		"run --units shapes/Geojson_CT.v06.zip --plan blocks/CT_2021_Senate.csv --incumbents plans/CT_senate_incumbents.csv " +
			"--blocks blocks/CT_2020_block_vtd.csv --blocks blocks/CT_2020_block_data.csv --curve two-stage --sample 400",
		"assess --example alabama --effort 0.03",
		"assess " + alabama + brief,
	} {
		t.Run(line, func(t *testing.T) { sameAsRelease(t, withRealPaths(t, line)...) })
	}
}

// Whatever real file the release read must read the same.
func TestReleasedReadingsRemain(t *testing.T) {
	releaseFile(t, "")
	for _, line := range []string{
		"--districts districts/saxon-113-115.csv", "--districts districts/dailykos-118-members-guide.csv",
		"--districts districts/house-2024.csv", "--districts parquet/districts-partitioned",
		"--districts districts/census-cvap-2016-CD.csv --elections elections/mggg-cbc-115.csv",
		"--plan districts/ga-district-statistics.csv", "--units units/DECENNIALPL2020.P3-Data.csv",
		"--units units/Demographic_Data_CA.v06.zip --plan plans/CA_2022_Congress_Official_Proxy.csv",
		"--units units/alarm-al_2020_vtd.csv --plan plans/AL_2022_Upper_Official_Proxy.csv",
		"--units units/al_county_graph.json --plan units/al_county_graph.json --column district=start_bvap --column bvap=BVAP",
		"--units units/ms_cnty_demographics_2020.csv", "--units graphs/sc_pl2020_cnty.json",
		"--ensemble ensembles/NC_congress_by-district.jsonl", "--ensemble ensembles/DOJBVAP_2000.csv --state VA",
	} {
		t.Run(line, func(t *testing.T) { sameAsRelease(t, withRealPaths(t, "ingest "+line)...) })
	}
	// Some of Louisiana's seats have lost their winners: see TestRealSeatsInDoubt.
	louisiana := regexp.MustCompile(`(?im)^\d{4},"?louisiana.*\n`)
	for _, name := range []string{"1976-2018-house.csv", "1976-2024-house.tab"} {
		t.Run(name, func(t *testing.T) {
			whole, others := must(os.ReadFile(realdata.Path(t, "elections/"+name))), filepath.Join(t.TempDir(), name)
			check(os.WriteFile(others, louisiana.ReplaceAll(whole, nil), 0o666))
			sameAsRelease(t, "ingest", "--elections", others)
		})
	}
}
