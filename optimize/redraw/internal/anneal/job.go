package anneal

import (
	"context"
	"slices"

	"github.com/seatbound/seatbound/optimize/redraw/internal/chain"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

const (
	// One fewer job of a generation starts from nothing after each so many
	// generations, until only one in every second generation does.
	generationsPerPhase = 3

	// With fewer units than this to a district, they are as coarse as counties.
	coarseUnits = 25

	// A wide cycle reworks up to so many districts, which lets cut edges move to
	// where they earn most.
	wideSpan = 16
	// A narrow cycle's steps are about this share of the job's for each district.
	stepsPerDistrict = 0.035
	// Cutting out an arena and judging the result cost about so many steps for each unit.
	setupSteps = 20
)

// mix is the kinds of cycle that a job runs.
type mix struct {
	narrowSpan int     // a narrow cycle reworks from 2 to so many districts
	freshShare float64 // of narrow cycles, those that start from random borders
	wideShare  float64 // of all cycles
}

func (s *search) unitsPerDistrict() float64 {
	return float64(s.Graph.Len()) / float64(s.Rules.Seats)
}

func (j *job) mix() mix {
	if j.unitsPerDistrict() >= coarseUnits || j.Rules.Seats > wideSpan {
		return mix{narrowSpan: 6, freshShare: 0.65, wideShare: 0.1}
	}
	// A few districts of counties lock each other in place, and only many tries
	// at drawing them afresh will free them.
	if j.rng.Below(2) == 0 {
		return mix{narrowSpan: 4, freshShare: 0.9}
	}
	return mix{narrowSpan: 6, freshShare: 0.9, wideShare: 0.03}
}

// job is one independent piece of the search.
type job struct {
	*search
	rng   *random.Source
	chain *chain.Chain
	task  *task
}

// runJob returns a plan of contiguous districts, or nil if the job has no second half.
func (s *search) runJob(ctx context.Context, number, half, steps int) ([]int32, error) {
	rng := random.New(s.seed, uint64(halves*number+half))
	j := job{search: s, rng: rng, chain: chain.New(s.Graph, s.Rules, false, rng), task: &s.guide}
	generation, place := number/jobsPerGeneration, number%jobsPerGeneration
	if j.aims.most > 0 && place == 1 && generation >= shortGenerations {
		return j.venture(ctx, steps/halves)
	}
	if place < max(jobsPerGeneration-1-generation/generationsPerPhase, generation%2) {
		if half > 0 {
			return nil, nil
		}
		if err := j.chain.Sketch(ctx); err != nil {
			return nil, err
		}
		return j.aimedAtAny().cycle(ctx, s.units, j.chain.Plan, j.schedule(steps, true), rng)
	}
	// Some jobs keep to the best plans, and others give the whole pool its chance.
	choices := [jobsPerGeneration]int{poolSize, poolSize, 1, 3}[place]
	parent := s.pool.pick(choices, rng)
	if s.Members != nil && place == jobsPerGeneration-1 {
		// This job keeps the majorities that a plan has, and raises its score.
		j.task = &s.score
		parent = s.judge(j.task, parent.plan)
		if rng.Below(2) == 0 {
			parent = s.best
		}
	}
	return j.improve(ctx, parent, steps)
}

// improve reworks one part of a plan after another, and keeps what is no worse.
func (j *job) improve(ctx context.Context, best *candidate, steps int) ([]int32, error) {
	m := j.mix()
	for left := steps / halves; left > 0; {
		seats := min(2+j.rng.Below(m.narrowSpan-1), j.Rules.Seats)
		spend := int(stepsPerDistrict * float64(seats*steps) * j.rng.Between(0.5, 2))
		afresh := j.rng.Float() < m.freshShare
		if j.rng.Float() < m.wideShare {
			seats, spend, afresh = min(wideSpan, j.Rules.Seats), left, false
		}
		units := seats * j.Graph.Len() / j.Rules.Seats
		spend = min(max(spend, leastStepsPerUnit*units), stepsPerUnit*units, left)
		left -= spend + setupSteps*j.Graph.Len()

		a := j.newArena(best, j.neighbourhood(best.plan, seats))
		j.aimAtMore(a)
		plan, err := j.rework(ctx, a, afresh, j.schedule(spend, afresh))
		if err != nil {
			return nil, err
		}
		if child := j.judge(j.task, plan); !best.beats(child.merit) {
			best = child
		}
	}
	return best.plan, nil
}

// schedule draws a cycle's settings, since no one setting suits every state. A
// cycle that starts from a good plan may be finer and cooler, to keep more of it.
func (j *job) schedule(steps int, afresh bool) schedule {
	sch := schedule{
		steps:    steps,
		blunt:    1,
		grain:    j.rng.Between(9, 24),
		heat:     j.rng.Between(0.06, 0.18),
		contrast: j.rng.Between(0.07, 1.2),
		slack:    0.4 * j.rng.Float(),
		tension:  j.rng.Between(0.02, 0.5),
	}
	if j.Gate != nil {
		// A gate is steep: one large cluster can open or shut it.
		sch.heat *= j.rng.Between(1, 2.5)
		sch.blunt = j.rng.Between(2, 4)
	}
	finest := j.unitsPerDistrict()
	if finest < coarseUnits {
		// Counties' sizes vary a hundredfold, so no one heat suits them, and their
		// borders cannot fray.
		sch.heat *= j.rng.Between(0.3, 2.5)
		sch.tension /= 10
	}
	if !afresh {
		sch.grain = j.rng.Between(sch.grain, max(sch.grain, finest))
		sch.heat *= j.rng.Between(0.4, 1)
	}
	return sch
}

// neighbourhood returns so many districts that together are connected.
func (j *job) neighbourhood(plan []int32, seats int) []int32 {
	if seats == j.Rules.Seats {
		return graph.Sequence(seats)
	}
	var borders [][2]int32
	for _, e := range j.Graph.Edges {
		if a, b := plan[e.U], plan[e.V]; a != b {
			borders = append(borders, [2]int32{a, b}, [2]int32{b, a})
		}
	}
	districts := []int32{int32(j.rng.Below(j.Rules.Seats))}
	for len(districts) < seats {
		pair := borders[j.rng.Below(len(borders))]
		if slices.Contains(districts, pair[0]) && !slices.Contains(districts, pair[1]) {
			districts = append(districts, pair[1])
		}
	}
	return districts
}
