//go:build unix

package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/snk"
)

func authorsCurve() snk.Probit { return snk.Probit{Beta: 6.826, Beta0: 2.827} }

// each times one call of work, which is given a changing number in [0,1).
func each(calls int, work func(x float64) float64) cost {
	c := timed(func() {
		sum := 0.0
		for i := range calls {
			sum += work(float64(i&63) / 64)
		}
		if math.IsNaN(sum) {
			panic("a benchmark's result is not a number")
		}
	})
	return cost{Seconds: c.Seconds / float64(calls)}
}

func (b *bench) solver() {
	curve := authorsCurve()
	solver := must(snk.Prepare(curve, 0, 1, snk.Maximize))
	phi := each(5e6, curve.Value)
	for _, n := range []int{10, 1e9} {
		solve := func(x float64) float64 { r, _ := solver.Solve(n, 0.1+0.4*x); return r.Value }
		allocations := testing.AllocsPerRun(100, func() { solve(0.5) })
		job := fmt.Sprintf("One solve, curve prepared, n = %s (%v allocations)", words.Number(n), allocations)
		beside(job, each(2e6, solve), "one Φ", phi)
	}
	beside("One solve, new curve", each(5e5, func(x float64) float64 {
		s, _ := snk.Prepare(snk.Probit{Beta: 6 + 2*x, Beta0: 2.827}, 0, 1, snk.Maximize)
		r, _ := s.Solve(14, 0.3173)
		return r.Value
	}), "one Φ", phi)
	at52 := func(solve func(int, float64) (snk.Result, error)) cost {
		return each(4096, func(x float64) float64 { r, _ := solve(52, 0.1+0.4*x); return r.Value })
	}
	beside("One solve, n = 52", at52(solver.Solve), "the O(n) scan", at52(solver.Scan))
	beside("One solve, n = 52", at52(solver.Solve), "the O(n²) enumeration", at52(solver.Enumerate))

	if !installed("SciPy", b.python, "-c", "import scipy") {
		return
	}
	var peer struct {
		Seconds  float64
		Problems []struct{ Seats, Share, Value float64 }
	}
	ask(&peer, b.python, b.path("peers/slsqp.py"))
	short := 0
	for _, p := range peer.Problems {
		exact := must(solver.Solve(int(p.Seats), p.Share))
		if p.Value > exact.Value+1e-5 {
			fail("SLSQP reaches %v on %+v, but the optimum is given as %v", p.Value, p, exact.Value)
		}
		if p.Value < exact.Value-1e-4 {
			short++
		}
	}
	ours := each(1e6, func(x float64) float64 { r, _ := solver.Solve(2+int(44*x), 0.4-0.3*x); return r.Value })
	name := fmt.Sprintf("SciPy SLSQP, short of the optimum in %d of %d", short, len(peer.Problems))
	beside("One solve, n = 2 to 45", ours, name, cost{Seconds: peer.Seconds})
}

func (b *bench) batch() {
	for _, n := range []int{1e6, 1e7} {
		r := seeded()
		b.writeLines("batch.csv", "link,beta,beta0,seats,share,min,max", n, func(int) string {
			link := []string{"probit", "probit", "logit", "cauchit"}[r.IntN(4)]
			beta, beta0, seats := 5+5*r.Float64(), 2+2*r.Float64(), 1+r.IntN(52)
			share, least, most := 0.1+0.3*r.Float64(), 0.1*r.Float64(), 0.5+0.5*r.Float64()
			return fmt.Sprintf("%s,%.4f,%.4f,%d,%.4f,%.3f,%.3f", link, beta, beta0, seats, share, least, most)
		})
		ours := b.measure(b.program, "solve", "--batch", b.path("batch.csv"))
		b.checkBatch()
		copying := timed(b.copyBatch)
		job := fmt.Sprintf("`solve --batch`, %s rows", words.Number(n))
		beside(job, ours, "`encoding/csv` reading and writing them", copying)
	}
}

func (b *bench) eachRecord(name string, visit func([]string)) {
	file := must(os.Open(b.path(name)))
	defer file.Close()
	reader := csv.NewReader(file)
	reader.ReuseRecord = true
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return
		}
		visit(must(record, err))
	}
}

func (b *bench) copyBatch() {
	file := must(os.Create(b.path("stdout")))
	writer := csv.NewWriter(file)
	b.eachRecord("batch.csv", func(record []string) { check(writer.Write(record)) })
	writer.Flush()
	check(errors.Join(writer.Error(), file.Close()))
}

// checkBatch solves every thousandth row again by enumeration.
func (b *bench) checkBatch() {
	line := 0
	b.eachRecord("stdout", func(record []string) {
		line++
		if line%1000 != 0 {
			return
		}
		var v [8]float64
		for i := 1; i < len(v); i++ {
			v[i], _ = strconv.ParseFloat(record[i], 64) // a fault shows as a mismatch
		}
		curve := must(snk.NewCurve(record[0], v[1], v[2]))
		solver, _ := snk.Prepare(curve, v[5], v[6], snk.Maximize)
		if want, err := solver.Enumerate(int(v[3]), v[4]); err != nil || math.Abs(want.Value-v[7]) > 1e-9 {
			fail("line %d has %v, but enumeration gives %v", line, v[7], want.Value)
		}
	})
}

// limits tries districts that are nearly alike, the hard case for branch and bound.
func (b *bench) limits() {
	const instances = 1000
	r := seeded()
	var total, worst float64
	for range instances {
		p := snk.Unequal{Gap: 1e-4}
		spread, jitter := []float64{0, 0.001, 0.02, 0.2}[r.IntN(4)], []float64{0, 0.002, 0.03, 0.1}[r.IntN(4)]
		top := []float64{0.3, 0.45, 0.5, 0.9}[r.IntN(4)]
		p.Mean = 0.1 + 0.9*(top-0.1)*r.Float64()
		for range 52 {
			least, most := jitter*r.Float64(), top+jitter*r.Float64()
			p.Items = append(p.Items, snk.Item{Min: least, Max: most, Weight: 1 + spread*r.Float64()})
		}
		start := time.Now()
		if a := must(snk.SolveUnequal(context.Background(), authorsCurve(), p)); !a.Closed {
			fail("the gap did not close: %v", a.Bound-a.Value)
		}
		seconds := time.Since(start).Seconds()
		total, worst = total+seconds, max(worst, seconds)
	}
	note := fmt.Sprintf("the mean of %s instances; the slowest took %v",
		words.Number(instances), cost{Seconds: worst})
	alone("52 districts that differ, to a gap of 1e-4", cost{Seconds: total / instances}, note)
}
