//go:build unix

package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

func (b *bench) fit() {
	for _, n := range []int{1e6, 1e7} {
		r, shares, won := seeded(), make([]float64, n), make([]bool, n)
		for i := range n {
			shares[i] = 0.7 * math.Pow(r.Float64(), 3)
			won[i] = r.Float64() < authorsCurve().Value(shares[i])
		}
		var model *calibrate.Model
		ours := timed(func() {
			model = must(calibrate.FitShares(context.Background(), shares, won, calibrate.Options{}))
		})
		job := fmt.Sprintf("Probit fit, %s rows in memory", words.Number(n))
		alone(job, ours, "")
		if n > 1e6 {
			continue
		}
		b.writeLines("fit.csv", "share,won", n, func(i int) string {
			return fmt.Sprintf("%v,%t", shares[i], won[i])
		})
		for _, peer := range []struct {
			name, program, script string
			probe                 []string
		}{
			{"statsmodels", b.python, "peers/fit.py", []string{"-c", "import statsmodels"}},
			{"R glm", "Rscript", "peers/fit.R", []string{"--version"}},
		} {
			if !installed(peer.name, peer.program, peer.probe...) {
				continue
			}
			var theirs struct{ Seconds, Beta, Beta0 float64 }
			ask(&theirs, peer.program, b.path(peer.script), b.path("fit.csv"), strconv.Itoa(repeats))
			if math.Abs(theirs.Beta/model.Beta-1) > 1e-6 || math.Abs(theirs.Beta0/model.Beta0-1) > 1e-6 {
				fail("%s gives %+v, not %v and %v", peer.name, theirs, model.Beta, model.Beta0)
			}
			beside(job, ours, peer.name, cost{Seconds: theirs.Seconds})
		}
	}
}

type districtSum struct {
	FIPS, District        int
	Population, VAP, BVAP float64
}

func (b *bench) blocks() {
	hasDuckDB := installed("DuckDB", "node", "-e", `require("@duckdb/node-api")`)
	for _, n := range []int{820_000, 8_200_000} {
		b.writeBlocks(makeBlocks(n, 50, 9))
		for _, format := range []string{"csv", "parquet"} {
			units, plan := b.path("units."+format), b.path("plan."+format)
			job := fmt.Sprintf("%s blocks and their plan, joined and summed, .%s", words.Number(n), format)
			ours := b.measure(b.program, "ingest", "--units", units, "--plan", plan, "--dir", b.path("out"))
			if !hasDuckDB {
				alone(job, ours, "")
				continue
			}
			theirs := b.measure("node", b.path("peers/join.cjs"), units, plan)
			var peer struct {
				Seconds   float64 // of the query, without starting Node
				Districts []districtSum
			}
			readJSON(b.path("stdout"), &peer)
			b.checkSums(peer.Districts)
			beside(job, ours, "DuckDB", cost{peer.Seconds, theirs.Megabytes})
		}
	}
}

func (b *bench) checkSums(theirs []districtSum) {
	want := map[districtSum]bool{}
	for _, d := range theirs {
		want[d] = true
	}
	r := must(table.Open(context.Background(), b.path("out/plans.parquet"), table.Options{}))
	defer r.Close()
	for {
		row, err := r.Read()
		if err == io.EOF && len(want) == 0 { //nolint:errorlint // Read returns it bare
			return
		} else if err != nil {
			fail("%d of DuckDB's districts were not found: %w", len(want), err)
		}
		number := func(column int) float64 { value, _ := row[column].Plain(); return value }
		state, _ := usa.Find(row[1].String())
		d := districtSum{state.FIPS, int(number(2)), number(3), number(4), number(5)}
		if !want[d] {
			fail("DuckDB has no district %+v", d)
		}
		delete(want, d)
	}
}

func (b *bench) unitCeiling() {
	for _, n := range []int{500_000, 5_000_000} {
		d := makeBlocks(n, 1, 52)
		b.writeLines("state.csv", "population,vap,bvap", n, func(i int) string {
			return fmt.Sprintf("%d,%d,%d", d.population[i], d.vap[i], d.bvap[i])
		})
		ours := b.measure(b.program, "run", "--units", b.path("state.csv"), "--state", "CA", "--dir", b.path("out"))
		checking := b.measure(b.program, "verify", "--dir", b.path("out"))
		job := fmt.Sprintf("Unit ceiling, %s blocks, the whole `run`", words.Number(n))
		alone(job, ours, fmt.Sprintf("`verify` takes %v", checking))
	}
}

func (b *bench) ensemble() {
	const seats = 52
	for _, plans := range []int{10_000, 100_000} {
		r, best, score := seeded(), 0.0, 0.0
		b.writeLines("ensemble.csv", "draw,district,total_vap,vap_black", plans*seats, func(i int) string {
			vap := 580_000 + r.IntN(20_000)
			bvap := int(0.35 * math.Pow(r.Float64(), 4) * float64(vap))
			score += authorsCurve().Value(float64(bvap) / float64(vap))
			if i%seats == seats-1 {
				best, score = max(best, score), 0
			}
			return fmt.Sprintf("%d,%d,%d,%d", 1+i/seats, 1+i%seats, vap, bvap)
		})
		ours := b.measure(b.program, "run", "--ensemble", b.path("ensemble.csv"), "--state", "CA",
			"--model", "fravel-2020", "--json", "--dir", b.path("out"))
		var solution optimize.Solution
		readJSON(b.path("stdout"), &solution)
		if got := solution.States[0].Ensemble.Max; math.Abs(got-best) > 1e-9 {
			fail("the best plan scores %v, not %v", best, got)
		}
		alone(fmt.Sprintf("Ensemble of %s plans of 52 districts, the whole `run`", words.Number(plans)), ours, "")
	}
}

func (b *bench) example() {
	alone("`seatbound run` on the example", b.measure(b.program, "run", "--dir", b.path("out")), "")
}
