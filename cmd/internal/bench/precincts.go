//go:build unix

package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/optimize/redraw"
)

const (
	precinctSeats     = 7
	precinctTolerance = 0.005
)

// precincts is the map that is sampled and searched. Its JSON is the form that a
// baseline program reads.
type precincts struct {
	Population []float64 `json:"pop"`
	VAP        []float64 `json:"vap"`
	BVAP       []float64 `json:"bvap"`
	Neighbours [][]int   `json:"adj"`

	name   string
	maxCut int
}

// loadPrecincts returns the baseline's Alabama, and builds the baseline's
// program. Without a baseline it makes a map of about the same size.
func (b *bench) loadPrecincts() *precincts {
	if b.baseline == "" {
		return makePrecincts(43)
	}
	build := exec.Command("go", "build", "-buildvcs=false", "-o", b.path("baseline"), ".")
	build.Dir = b.baseline
	output(build)
	p := &precincts{name: "Alabama's precincts", maxCut: 432} // as the plan of 2021
	readJSON(b.baselineMap(), p)
	return p
}

func (b *bench) baselineMap() string { return filepath.Join(b.baseline, "AL.json") }

func makePrecincts(side int) *precincts {
	units := makeTowns(side)
	p := &precincts{Neighbours: make([][]int, units.Count), maxCut: precinctSeats * side}
	p.name = words.Number(units.Count) + " generated units"
	for _, u := range units.List {
		p.Population = append(p.Population, u.Population)
		p.VAP, p.BVAP = append(p.VAP, u.VAP), append(p.BVAP, u.BVAP)
	}
	for _, e := range units.Graph.Edges {
		p.Neighbours[e[0]] = append(p.Neighbours[e[0]], int(e[1]))
		p.Neighbours[e[1]] = append(p.Neighbours[e[1]], int(e[0]))
	}
	return p
}

func (b *bench) writePrecincts(p *precincts) {
	id := func(u int) string { return fmt.Sprintf("01%03d%06d", 1+2*(u/30), u) }
	graph := map[string][]string{}
	for u, neighbours := range p.Neighbours {
		for _, v := range neighbours {
			graph[id(u)] = append(graph[id(u)], id(v))
		}
	}
	b.writeLines("precincts.csv", "geoid,population,vap,bvap", len(p.VAP), func(u int) string {
		return fmt.Sprintf("%s,%v,%v,%v", id(u), p.Population[u], p.VAP[u], p.BVAP[u])
	})
	b.write("graph.json", func(w io.Writer) { check(json.NewEncoder(w).Encode(graph)) })
}

// finished is what a command printed, and the seconds that it took.
type finished struct {
	output    string
	cpu, wall float64
}

func runOnCores(cores int, name string, args ...string) finished {
	command := exec.Command(name, args...)
	command.Env = append(os.Environ(), fmt.Sprintf("GOMAXPROCS=%d", cores))
	start := time.Now()
	out := output(command)
	cpu := command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	return finished{string(out), cpu.Seconds(), time.Since(start).Seconds()}
}

const (
	sampledPlans = 40_000
	// medianGap is how far two samplers' median expected seats may differ by chance.
	medianGap = 0.02
)

// sample times the whole of `optimize --sample`, with its scoring and writing.
// One core is timed in CPU seconds, as the baseline times itself.
func (b *bench) sample() {
	b.writePrecincts(b.loadPrecincts())
	runOnCores(1, b.program, "run", "--model", "fravel-2020", "--dir", b.path("sampled"),
		"--units", b.path("precincts.csv"), "--graph", b.path("graph.json"))
	var one, two, theirs float64 // plans a second
	for range repeats {
		single, sample := b.drawSample(1, "recom")
		double, _ := b.drawSample(2, "recom")
		one, two = max(one, sampledPlans/single.cpu), max(two, sampledPlans/double.wall)
		theirs = max(theirs, b.baselineRate(sample.Median))
	}
	printRate("one core", one, theirs)
	printRate("two cores", two, theirs)

	run, sample := b.drawSample(2, "merge-split")
	job := fmt.Sprintf("Merge-split, %s plans, two cores", words.Number(sampledPlans))
	alone(job, cost{Seconds: run.wall}, fmt.Sprintf("an effective sample of %.0f", *sample.ESS))
}

func (b *bench) drawSample(cores int, sampler string) (finished, *optimize.Sample) {
	run := runOnCores(cores, b.program, "optimize", "--json", "--dir", b.path("sampled"),
		"--sample", strconv.Itoa(sampledPlans), "--sampler", sampler,
		"--tolerance", fmt.Sprint(precinctTolerance))
	var solution optimize.Solution
	check(json.Unmarshal([]byte(run.output), &solution))
	return run, solution.States[0].Sample
}

// baselineRate returns the baseline's plans for each CPU second, or 0 if there
// is none. It fails if the baseline's median is not ours.
func (b *bench) baselineRate(median float64) float64 {
	if b.baseline == "" {
		return 0
	}
	run := runOnCores(1, b.path("baseline"), "-mode", "neutral", "-s", "6", b.baselineMap())
	var rate, trees, low, middle float64
	_, err := fmt.Sscanf(run.output, "%f steps/s, %f trees/step; score %f %f", &rate, &trees, &low, &middle)
	if err != nil {
		fail("the baseline printed %q: %w", run.output, err)
	}
	if math.Abs(middle-median) > medianGap {
		fail("the baseline's median is %v, not %v", middle, median)
	}
	return rate
}

func printRate(cores string, ours, theirs float64) {
	peer, ratio := "", ""
	if theirs > 0 {
		peer = fmt.Sprintf("the baseline, on one core: %s", words.Number(int(theirs)))
		ratio = fmt.Sprintf("%.1f× faster", ours/theirs)
	}
	fmt.Printf("| ReCom, the whole `optimize`, %s | %s plans a second | %s | %s |\n",
		cores, words.Number(int(ours)), peer, ratio)
}

// search gives the score against the time, at several efforts on precincts. Each is run once.
func (b *bench) search() {
	p := b.loadPrecincts()
	for _, effort := range []float64{0.03, 0.1, 0.3, 1} {
		b.searchOnce(p, effort, b.baseline != "")
	}
}

// fineSearch sets a map of as many units as a state has blocks beside the same map in larger squares.
func (b *bench) fineSearch() {
	const side, merged = 450, 9
	blocks := makePrecincts(side)
	b.searchOnce(blocks, 1, false)
	squares := makePrecincts(side / merged)
	squares.name = "the same, merged into " + words.Number(len(squares.VAP)) + " squares"
	for _, counts := range [][2][]float64{
		{blocks.Population, squares.Population}, {blocks.VAP, squares.VAP}, {blocks.BVAP, squares.BVAP},
	} {
		clear(counts[1])
		for u, count := range counts[0] {
			counts[1][u/side/merged*(side/merged)+u%side/merged] += count
		}
	}
	b.searchOnce(squares, 1, false)
}

func (b *bench) searchOnce(p *precincts, effort float64, besideBaseline bool) {
	problem := redraw.Problem{Population: p.Population, Seats: precinctSeats, Tolerance: precinctTolerance}
	for u, neighbours := range p.Neighbours {
		for _, v := range neighbours {
			problem.Edges = append(problem.Edges, [2]int{u, v})
		}
	}
	objective := redraw.Objective{Weight: p.BVAP, Size: p.VAP, Curve: authorsCurve().Value}
	searching := redraw.Searching{MaxCutEdges: redraw.AtMost(p.maxCut), Effort: effort, Seed: 1}

	start, spent := time.Now(), cpuSeconds()
	found := must(redraw.Search(context.Background(), problem, objective, searching))
	wall, cpu := cost{Seconds: time.Since(start).Seconds()}, cpuSeconds()-spent
	peer := ""
	if besideBaseline {
		peer = b.baselineSearch(p.maxCut, cpu)
	}
	fmt.Printf("| Search, %s, effort %v | %.4f seats in %v (%.1f CPU s) | %s | |\n",
		p.name, effort, found.Score, wall, cpu, peer)
}

// baselineSearch describes what the baseline finds in so many CPU seconds.
func (b *bench) baselineSearch(maxCut int, seconds float64) string {
	args := strings.Fields("-mode hybrid -share .15 -rounds 4 -t0 2e-3 -t1 1.5e-4") // its own advice
	args = append(args, "-cut", strconv.Itoa(maxCut), "-s", fmt.Sprint(seconds), b.baselineMap())
	run := runOnCores(1, b.path("baseline"), args...)
	score, _, _ := strings.Cut(strings.TrimSpace(run.output), " ")
	return "the baseline, in the same CPU time: " + score
}

func cpuSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// compactCeiling times the proofs at the size of a state's precincts, and of its
// blocks. Each is run once, since the larger takes about a minute.
func (b *bench) compactCeiling() {
	for _, side := range []int{50, 450} {
		units := makeTowns(side)
		opts := optimize.Options{Max: 1, Seats: 7, MaxCutEdges: new(7 * side), Objective: optimize.MostMajority}
		data := &district.Data{Units: []district.Units{units}}
		var st optimize.State
		proving := once(func() {
			st = must(optimize.Solve(context.Background(), data, calibrate.Published()[0], opts)).States[0]
		})
		checking := once(func() { must(st.CompactBound.Certificate.CheckState(&units)) })
		note := fmt.Sprintf("%.4f falls to %.4f, with %d majorities at most; "+
			"its y is %.1f MB, and checking it takes %v",
			*st.UnitCeiling, *st.CompactCeiling, *st.MajorityCeiling,
			float64(len(st.CompactBound.Certificate.Compact.Y))/1e6, checking)
		alone(fmt.Sprintf("Unit, compact and majority ceilings, %s units", words.Number(units.Count)), proving, note)
	}
}
