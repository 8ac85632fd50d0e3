//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/usa"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(2020, 94171)) }

func (b *bench) write(name string, fill func(w io.Writer)) {
	file := must(os.Create(b.path(name)))
	w := bufio.NewWriterSize(file, 1<<20)
	fill(w)
	check(errors.Join(w.Flush(), file.Sync(), file.Close()))
}

func (b *bench) writeLines(name, header string, n int, line func(i int) string) {
	b.write(name, func(w io.Writer) {
		must(io.WriteString(w, header+"\n"))
		for i := range n {
			must(io.WriteString(w, line(i)+"\n"))
		}
	})
}

// blockData is Census blocks and a plan for them.
type blockData struct {
	geoids                          []string
	population, vap, bvap, district []int32
}

// makeBlocks spreads n blocks over some states. As in the Census, nearly a third
// are empty, sizes are skewed, and neighbouring blocks have like shares.
func makeBlocks(n, states, seats int) blockData {
	r := seeded()
	var codes []int
	for fips := 1; len(codes) < states; fips++ {
		if state, ok := usa.ByFIPS(fips); ok && state.Voting() {
			codes = append(codes, fips)
		}
	}
	var d blockData
	var local float64
	perState := (n + states - 1) / states
	for i := range n {
		k := i % perState
		if k%40 == 0 {
			local = math.Pow(r.Float64(), 4)
		}
		var population float64
		if r.Float64() > 0.3 {
			population = math.Ceil(math.Exp(3.3 + 1.2*r.NormFloat64()))
		}
		vap := math.Round(population * (0.6 + 0.35*r.Float64()))
		county, tract, block := 1+2*(k/4000), 100*(k%4000/40), 1000+k%40
		d.geoids = append(d.geoids, fmt.Sprintf("%02d%03d%06d%04d", codes[i/perState], county, tract, block))
		d.population, d.vap = append(d.population, int32(population)), append(d.vap, int32(vap))
		d.bvap = append(d.bvap, int32(math.Round(vap*min(max(local+0.08*r.NormFloat64(), 0), 1))))
		d.district = append(d.district, int32(1+k*seats/perState))
	}
	return d
}

// writeBlocks writes units and plan as CSV and Parquet. The plan is shuffled
// within each state, so that the join cannot simply walk both files in step.
func (b *bench) writeBlocks(d blockData) {
	r, n := seeded(), len(d.geoids)
	planned, districts := make([]string, n), make([]int32, n)
	for i, start := 0, 0; i < n; i++ {
		if d.geoids[i][:2] != d.geoids[start][:2] {
			start = i
		}
		j := start + r.IntN(i-start+1)
		planned[i], districts[i] = planned[j], districts[j]
		planned[j], districts[j] = d.geoids[i], d.district[i]
	}
	b.writeLines("units.csv", "geoid,population,vap,bvap", n, func(i int) string {
		return fmt.Sprintf("%s,%d,%d,%d", d.geoids[i], d.population[i], d.vap[i], d.bvap[i])
	})
	b.writeLines("plan.csv", "geoid,district", n, func(i int) string {
		return fmt.Sprintf("%s,%d", planned[i], districts[i])
	})
	b.writeParquet("units.parquet", n, func(i, j int) []columnar.Column {
		return []columnar.Column{
			columnar.Texts("geoid", d.geoids[i:j]),
			columnar.Integers("population", d.population[i:j]),
			columnar.Integers("vap", d.vap[i:j]),
			columnar.Integers("bvap", d.bvap[i:j]),
		}
	})
	b.writeParquet("plan.parquet", n, func(i, j int) []columnar.Column {
		return []columnar.Column{
			columnar.Texts("geoid", planned[i:j]),
			columnar.Integers("district", districts[i:j]),
		}
	})
}

func (b *bench) writeParquet(name string, n int, columns func(from, to int) []columnar.Column) {
	const group = 122_880 // DuckDB's own size
	b.write(name, func(w io.Writer) {
		file := must(columnar.NewWriter(w, "", columns(0, 0)...))
		for i := 0; i < n; i += group {
			check(file.Write(columns(i, min(i+group, n))...))
		}
		check(file.Close())
	})
}

// makeTowns returns a square of units, in which the Black share is high near some towns.
func makeTowns(side int) district.Units {
	r := seeded()
	towns := make([]struct{ x, y, radius float64 }, 20)
	for i := range towns {
		towns[i].x, towns[i].y, towns[i].radius = r.Float64(), r.Float64(), 0.02+0.06*r.Float64()
	}
	units := district.Units{State: "AL", Count: side * side, Graph: &district.Graph{}}
	for u := range units.Count {
		column, row := u%side, u/side
		share := 0.08
		for _, town := range towns {
			far := math.Hypot(float64(column)/float64(side)-town.x, float64(row)/float64(side)-town.y) / town.radius
			share += 0.6 * math.Exp(-far*far/2)
		}
		population := math.Floor(5e6 / float64(units.Count) * r.ExpFloat64())
		vap := math.Round(0.78 * population)
		black := math.Round(vap * min(share*2*r.Float64(), 1))
		units.List = append(units.List, district.Unit{Population: population, VAP: vap, BVAP: black})
		units.Population += population
		units.VAP += vap
		units.BVAP += black
		if column+1 < side {
			units.Graph.Edges = append(units.Graph.Edges, [2]int32{int32(u), int32(u + 1)})
		}
		if row+1 < side {
			units.Graph.Edges = append(units.Graph.Edges, [2]int32{int32(u), int32(u + side)})
		}
	}
	return units
}
