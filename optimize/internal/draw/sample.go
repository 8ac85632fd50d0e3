package draw

import (
	"context"
	"iter"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/mixing"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// Request asks for a sample.
type Request struct {
	Problem
	Sampling redraw.Sampling
	// Initial has each chain's initial plan. If it is empty, the chains find their own.
	Initial [][]int32
	// Until, if not nil, has the sample grow by half until its scores have mixed. The chains never see those.
	Until *curve.Scorer
}

// Sample is the plans that were drawn, or else why none was.
type Sample struct {
	Chains []Chain
	Miss   *Miss
}

// recorder logs one chain as it is drawn.
type recorder struct {
	Chain
	step            *Step
	shapes, chances []float64 // by district
	scores          []float64 // by step, if the sample's length depends on them
}

func (r *recorder) record(next *redraw.Draw, outlines *measure.Outlines, scorer *curve.Scorer) {
	for i := 0; i < len(next.Changed) && outlines != nil; i++ {
		d := next.Changed[i]
		r.shapes[d] = outlines.PolsbyPopper(next.Units[d], next.Plan)
	}
	r.step = r.add(r.step, next, stat.Mean(r.shapes, nil))
	if scorer == nil {
		return
	}
	for _, d := range r.step.Changed {
		r.chances[d] = scorer.Chance(r.step.Units[d])
	}
	r.scores = append(r.scores, lists.Sum(r.chances, func(chance float64) float64 { return chance }))
}

// Run draws a sample. Missing a rule is a result, and no error.
func Run(ctx context.Context, r Request) (Sample, error) {
	problem, outlines := r.Under(r.Rules), r.Geography.Outlines()
	problem.Starts = r.Initial
	recorders := lists.Map(r.Sampling.Lengths(), func(int) *recorder {
		return &recorder{shapes: make([]float64, r.Seats), chances: make([]float64, r.Seats)}
	})
	record := func(next *redraw.Draw) error {
		recorders[next.Chain].record(next, outlines, r.Until)
		return nil
	}
	reports, err := redraw.SampleUntil(ctx, problem, r.Sampling, record, func(plans int) int {
		scores := lists.Map(recorders, func(r *recorder) []float64 { return r.scores })
		if r.Until == nil || mixing.Judge(scores, 0, r.Seats, true).Enough() {
			return plans
		}
		const round = 1000
		return min((3*plans/2)/round*round, mixing.MostPlans)
	})
	if miss := MissOf(err); miss != nil {
		return Sample{Miss: miss}, nil //nolint:nilerr // a miss is a result
	}
	var s Sample
	for i, report := range reports {
		recorders[i].Stuck = report.Stuck || report.Frozen > 0
		s.Chains = append(s.Chains, recorders[i].Chain)
	}
	return s, err
}

// Assignments yields the plans at these rising places in the sample, which count from 0
// with the chains end to end. The next plan overwrites the last.
func (s Sample) Assignments(places []int) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		first, rest := 0, places
		for _, chain := range s.Chains {
			for i, step := range chain.Steps() {
				if len(rest) == 0 || rest[0] >= first+chain.Plans {
					break
				}
				if rest[0] != first+i {
					continue
				}
				rest = rest[1:]
				if !yield(step.Plan) {
					return
				}
			}
			first += chain.Plans
		}
	}
}

// Pick returns copies of the plans that Assignments yields.
func (s Sample) Pick(places []int) [][]int32 {
	picked := [][]int32{}
	for plan := range s.Assignments(places) {
		picked = append(picked, slices.Clone(plan))
	}
	return picked
}
