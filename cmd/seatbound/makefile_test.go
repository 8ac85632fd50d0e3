package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

var update = flag.Bool("update", false, "write the Makefile's variables from the flags")

// makeVariable returns a flag's variable, which is "" for a rare flag, and the
// Makefile's function that turns the one into the other.
func makeVariable(f *pflag.Flag) (name, function string) {
	const rare = "assess year shares basis method fit-states fit-years beta beta0 draws keep limit require max-move gap max-nodes"
	if slices.Contains(strings.Fields(rare), f.Name) {
		return "", ""
	}
	plurals := map[string]string{"plan": "PLANS", "ensemble": "ENSEMBLES", "label": "LABELS", "covariate": "COVARIATES"}
	name = cmp.Or(plurals[f.Name], strings.ToUpper(strings.ReplaceAll(f.Name, "-", "_")))
	switch placeholder, _ := pflag.UnquoteUsage(f); {
	case f.Value.Type() == "bool":
		return name, "switch"
	case placeholder == "file":
		return name, "files"
	case strings.Contains(placeholder, "="):
		return name, "several"
	case f.Value.Type() == "stringArray" || f.Value.Type() == "stringSlice":
		return name, "each"
	}
	return name, "whole"
}

// makeSettings writes the part of the Makefile that follows from the flags.
func makeSettings() string {
	var declared, used strings.Builder
	var files []string
	a := &app{}
	for i, s := range []*stage{a.ingestStage(), a.calibrateStage(), a.optimizeStage()} {
		stage := []string{"ingest", "calibrate", "optimize"}[i]
		fmt.Fprintf(&declared, "# %s\n", stage)
		var calls []string
		s.flags.VisitAll(func(f *pflag.Flag) {
			name, function := makeVariable(f)
			if name == "" {
				return
			}
			fmt.Fprintf(&declared, "%s =\n", name)
			calls = append(calls, fmt.Sprintf("$(call %s,%s,%s)", function, f.Name, name))
			if function == "files" {
				files = append(files, name)
			}
		})
		rest := strings.ToUpper(stage) + "_FLAGS"
		fmt.Fprintf(&declared, "%s =\n\n", rest)
		fmt.Fprintf(&used, "%s_args = $(strip", stage)
		for line := range slices.Chunk(append(calls, "$("+rest+"))"), 3) {
			fmt.Fprintf(&used, " \\\n\t%s", strings.Join(line, " "))
		}
		used.WriteString("\n")
	}
	return declared.String() + used.String() + "file_variables = " + strings.Join(files, " ") + "\n"
}

func TestTheMakefileFollowsTheFlags(t *testing.T) {
	text := string(must(os.ReadFile(repo("Makefile"))))
	parts := regexp.MustCompile(`(?s)^(.*?# From here .*?\n\n)(.*?)(\n# That is all .*)$`).FindStringSubmatch(text)
	if *update {
		check(os.WriteFile(repo("Makefile"), []byte(parts[1]+makeSettings()+parts[3]), 0o666))
	} else if parts[2] != makeSettings() {
		t.Error("the Makefile's variables are out of date: run `make settings`")
	}
}

func TestMakeTurnsSwitchesOffAndRefusesAFolderThatItCannotName(t *testing.T) {
	t.Parallel()
	dir := clone(t)
	out := shell(t, dir, "make -n assess UNITS=data/alabama-counties.csv SEARCH=no LIKE_PLAN=false MATCH_PARTY=0 KEEP_COUNTIES=yes")
	for _, flag := range []string{"--search=false", "--like-plan=false", "--match-party=false", "--keep-counties "} {
		if !strings.Contains(out, flag) {
			t.Errorf("%s is not in\n%s", flag, out)
		}
	}
	if out := shell(t, dir, "! make DIR='my out' 2>&1"); !strings.Contains(out, "DIR must be one word") {
		t.Error(out)
	}
}
