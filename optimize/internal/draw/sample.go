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
	// Until, if not nil, has the sample grow by half until its scores meet the Goal. The chains never see those.
	Until *curve.Scorer
	Goal  mixing.Goal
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

// Chains have had time to meet after patientSteps for each seat. If they keep apart, each is cut to briefSteps.
const patientSteps, briefSteps = 400, 30

// Run draws a sample. Missing a rule is a result, and no error.
func Run(ctx context.Context, r Request) (Sample, error) {
	keepApart := false
	chains, err := r.record(ctx, func(plans int, trust mixing.Trust, length int) int {
		isSlow := length >= patientSteps*r.Seats && trust.KeepApart() || plans >= mixing.MostPlans
		keepApart = r.Goal == mixing.UntilSettled && !trust.Enough() && isSlow
		if trust.Enough() || keepApart {
			return plans
		}
		const round = 1000
		return min((3*plans/2)/round*round, mixing.MostPlans)
	})
	if err == nil && keepApart {
		chains, err = r.widen(ctx, chains)
	}
	if miss := MissOf(err); miss != nil {
		return Sample{Miss: miss}, nil //nolint:nilerr // a miss is a result
	}
	return Sample{Chains: lists.Map(chains, func(r *recorder) Chain { return r.Chain })}, err
}

// record runs the chains. If the sample chooses its own size, wanted says how many plans it is to have.
func (r Request) record(
	ctx context.Context, wanted func(plans int, trust mixing.Trust, length int) int,
) ([]*recorder, error) {
	problem, outlines := r.Under(r.Rules), r.Geography.Outlines()
	problem.Starts = r.Initial
	chains := lists.Map(r.Sampling.Lengths(), func(int) *recorder {
		return &recorder{shapes: make([]float64, r.Seats), chances: make([]float64, r.Seats)}
	})
	record := func(next *redraw.Draw) error {
		chains[next.Chain].record(next, outlines, r.Until)
		return nil
	}
	reports, err := redraw.SampleUntil(ctx, problem, r.Sampling, record, func(plans int) int {
		if r.Until == nil || wanted == nil {
			return plans
		}
		return wanted(plans, r.judge(chains), plans/len(chains))
	})
	for i, report := range reports {
		chains[i].Stuck = report.Stuck || report.Frozen > 0
	}
	return chains, err
}

func (r Request) judge(chains []*recorder) mixing.Trust {
	return mixing.Judge(lists.Map(chains, func(r *recorder) []float64 { return r.scores }), 0, r.Seats, r.Goal)
}

// widen cuts the chains short, and adds others from starts of their own until the sample has settled.
// Past manyChains, it gives up if the errors are too large for mostChains to mend.
func (r Request) widen(ctx context.Context, chains []*recorder) ([]*recorder, error) {
	const leastBatch, manyChains, mostChains = 8, 200, 1200
	length := min(briefSteps*r.Seats, chains[len(chains)-1].Plans)
	for _, c := range chains {
		c.Plans, c.scores = length, c.scores[:length]
	}
	for tried, needed := len(chains), 0.0; tried < mostChains && (tried < manyChains || needed < 2*mostChains); {
		r.Sampling.Seed += 1 << 32
		r.Sampling.Chains = max(leastBatch, tried/5)
		r.Sampling.Plans = r.Sampling.Chains * length
		tried += r.Sampling.Chains
		plans, err := Steering{Problem: r.Problem, Sampling: r.Sampling}.approach(ctx, r.Rules, nil)
		r.Initial = assignments(lists.Filter(plans, r.Rules.MetBy))
		if err != nil || len(r.Initial) == 0 {
			return chains, err
		}
		r.Sampling.Chains, r.Sampling.Plans = len(r.Initial), len(r.Initial)*length
		more, err := r.record(ctx, nil)
		if err != nil {
			return nil, err
		}
		chains = append(chains, more...)
		trust := r.judge(chains)
		if trust.Enough() || len(chains)*length >= mixing.MostPlans {
			break
		}
		needed = float64(tried) * trust.Excess * trust.Excess
	}
	return chains, nil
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
