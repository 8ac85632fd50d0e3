//go:build unix

package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// These jobs are on real states, whose files are in the folder that SEATBOUND_REAL_DATA names.

const (
	alabama = "--units shapes/Geojson_AL.v06.zip"
	// louisiana, like the states that follow, takes its limit on cut edges from its plan.
	louisiana  = "--units shapes/Geojson_LA.v06.zip --plan plans/LA_2022_Congress_Official_vtd.csv"
	published  = " --model fravel-2020"
	benchSeeds = 5
)

func withGraph(state string) string {
	return fmt.Sprintf("--units units/Demographic_Data_%s.v06.zip --graph graphs/%[1]s_2020_graph.json", state)
}

func withPlan(state string) string {
	return fmt.Sprintf("%s --plan plans/%s_2022_Congress_Official_Proxy.csv", withGraph(state), state)
}

func withVotes(state string) string {
	return fmt.Sprintf("%s --votes units/Election_Data_%s.v06.zip", withPlan(state), state)
}

func hasRealData() bool {
	if os.Getenv("SEATBOUND_REAL_DATA") == "" {
		log.Print("SEATBOUND_REAL_DATA is not set, so the real states are left out")
	}
	return os.Getenv("SEATBOUND_REAL_DATA") != ""
}

// runState runs the whole pipeline once. A word of the line with a slash in it is a real file.
func (b *bench) runState(program, line string) (optimize.State, cost) {
	args := []string{"-measure", "--", b.path("stdout"), program, "run", "--dir", b.path("state")}
	for word := range strings.FieldsSeq(line) {
		if strings.Contains(word, "/") {
			word = filepath.Join(os.Getenv("SEATBOUND_REAL_DATA"), word)
		}
		args = append(args, word)
	}
	var spent cost
	var solution optimize.Solution
	check(os.RemoveAll(b.path("state")))
	ask(&spent, must(os.Executable()), args...)
	readJSON(b.path("state/solution.json"), &solution)
	return solution.States[0], spent
}

// besideRelease prints what describe says of this program and, if there is one and it has the flags,
// of the release.
func (b *bench) besideRelease(job string, released bool, describe func(program string) string) {
	theirs := ""
	if b.release != "" && released {
		theirs = "the release: " + describe(b.release)
	}
	fmt.Printf("| %s | %s | %s | |\n", job, describe(b.program), theirs)
}

// seeds shows how much the search's result depends on its seed.
func (b *bench) seeds() {
	if !hasRealData() {
		return
	}
	for _, state := range [][2]string{
		{"Alabama", alabama + " --max-cut-edges 432"}, {"Louisiana", louisiana},
		{"Georgia", withVotes("GA")}, {"North Carolina", withVotes("NC")},
	} {
		for _, curve := range []string{published, " --curve two-stage"} {
			line := state[1] + curve + " --tolerance 0.5% --draws 0 --search --seed "
			compared := state[0] == "Alabama" && curve == published
			b.besideRelease("Search, "+state[0]+","+curve, compared, func(program string) string {
				var scores []float64
				var mean cost
				for seed := range benchSeeds {
					st, spent := b.runState(program, line+strconv.Itoa(seed+1))
					scores = append(scores, *st.Found.Expected)
					mean.Seconds += spent.Seconds / benchSeeds
				}
				return fmt.Sprintf("%.3f to %.3f, in %v", slices.Min(scores), slices.Max(scores), mean)
			})
		}
	}
}

// mixing shows how long the hardest samples take to mix. A release draws a fixed number of plans.
func (b *bench) mixing() {
	if !hasRealData() {
		return
	}
	const mergeSplit = alabama + " --sampler merge-split --max-cut-edges none"
	for _, c := range []struct{ job, line, auto, fixed string }{
		{"Georgia's Senate", withGraph("GA") + " --seats 56 --tolerance 5% --max-cut-edges none", "auto", "40000"},
		{"Georgia, 21 county splits", withGraph("GA") + " --max-county-splits 21 --max-cut-edges none", "auto", "10000"},
		{"California, with the search and the proofs", withPlan("CA") + " --search", "auto --like-plan", "10000"},
		{"Merge-split, Alabama", mergeSplit, "40000", "40000"},
		{"The same, keeping counties", mergeSplit + " --keep-counties", "40000", "40000"},
	} {
		b.besideRelease(c.job, true, func(program string) string {
			size := c.fixed
			if program == b.program {
				size = c.auto
			}
			st, spent := b.runState(program, c.line+published+" --sample "+size)
			if s := st.Sample; s != nil {
				return fmt.Sprintf("%s plans, R-hat %.3f, worth %.0f, in %v",
					words.Number(s.Plans), *s.RHat, *s.ESS, spent)
			}
			return "no sample, in " + spent.String()
		})
	}
}

// nation times the whole analysis of all the states, and then the same again.
func (b *bench) nation() {
	if !hasRealData() {
		return
	}
	args := []string{"-measure", "--", b.path("stdout"), b.program, "assess", "--dir", b.path("nation")}
	for _, folder := range []string{"units", "plans-2022", "plans-2024", "plans-2026"} {
		args = append(args, filepath.Join(os.Getenv("SEATBOUND_REAL_DATA"), "nation", folder))
	}
	for _, job := range []string{"The nation, with three plans", "The same again"} {
		var spent cost
		var s optimize.Solution
		ask(&spent, must(os.Executable()), args...)
		readJSON(b.path("nation/solution.json"), &s)
		alone(job, spent, fmt.Sprintf("race-blind maps give %.1f, and the best %.1f", s.Total.Sample.Median, *s.Total.Found))
	}
}
