package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/draw"
	"github.com/seatbound/seatbound/optimize/internal/search"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// majorityEffort is that of the short search for majority districts, beside the main search's.
const majorityEffort = 0.25

// leastGain is how many seats must be at stake for an assessment to search.
const leastGain = 0.03

// work is what the slow steps gave in one place. It is empty if there are no units.
type work struct {
	// rules are the problem's as they could be met, and any limit on cut edges for the search.
	rules rules.List
	blind sample
	// party has a sample for each of the problem's Matched plans.
	party    []sample
	ceilings []ceiling
	// found is the search's plan, and majority is that of the short search for majority districts.
	found, majority search.Result
	// spared is set if there was no annealing, and the found plan was at hand.
	spared bool
}

// doWork steers to the rules, samples and proves, and then searches.
func doWork(ctx context.Context, p *Problem, cache Cache) (w work, err error) {
	initial, err := steer(ctx, p, cache)
	if err != nil {
		return w, err
	}
	limit := p.cutEdges
	if w.rules = initial.Rules; limit.From == rules.Given || limit.From == rules.FromPlan {
		w.rules = w.rules.With(limit)
	}
	scorer := sync.OnceValue(func() *curve.Scorer { return p.curve.Scorer(p.place.Units) })
	sample := func() (err error) {
		if p.Sample.wanted() {
			w.blind, w.party, err = drawSamples(ctx, p, cache, initial, scorer())
		}
		return err
	}
	prove := func() (err error) {
		w.ceilings, err = proveCeilings(ctx, p, cache, w.rules.Count(rules.CutEdges))
		return err
	}
	if limit.From != rules.FromSample {
		err = parallel.Do(ctx, prove, sample)
	} else if err = sample(); err == nil {
		if w.blind.summary != nil {
			limit.Limit = math.Trunc(w.blind.summary.CutEdgesSpread.Median)
			w.rules = w.rules.With(limit)
		}
		err = prove()
	}
	if err != nil || !p.Search {
		return w, err
	}
	request := searchRequest(p, &w, initial.Plans, scorer())
	if w.leavesLittle(p) {
		w.found = search.BestAtHand(request)
	}
	if w.spared = w.found.Plan != nil; !w.spared {
		w.found, err = kept(ctx, cache, "search", search.Run, request)
	}
	if err == nil && p.SeeksMajorities() && w.found.Plan != nil {
		w.majority, err = seekMajorities(ctx, p, cache, request, &w)
	}
	return w, err
}

// leavesLittle reports whether a ceiling is so near the first plan that an assessment need not search.
func (w *work) leavesLittle(p *Problem) bool {
	if !p.sparing || !p.place.HasPlan || p.objective != MostExpected {
		return false
	}
	score := floats.Sum(p.curve.Rows(p.place.Plans[0].Districts).Chances())
	return slices.ContainsFunc(w.ceilings, func(c ceiling) bool {
		return !c.isCount && c.certificate != nil && math.Abs(c.certificate.Bound-score) <= leastGain
	})
}

// steer finds the race-blind sample's initial plans, or one for the search.
func steer(ctx context.Context, p *Problem, cache Cache) (draw.Initial, error) {
	if p.drawing() == nil || !p.needsSteering() {
		return draw.Initial{Rules: p.Rules}, nil
	}
	s := draw.Steering{Problem: p.blind(p.Rules), Sampling: p.Sample.sampling(p.seed)}
	if !p.Sample.wanted() { // a search needs only one plan, and the first may serve
		s.Sampling = redraw.Sampling{Plans: 1, Seed: p.seed}
		if p.reference != nil {
			s.From = p.starts[:1]
		}
	}
	return kept(ctx, cache, "steering", draw.Steer, s)
}

// drawSamples draws the party samples beside the race-blind one. They have its rules, and those that match a plan.
func drawSamples(
	ctx context.Context, p *Problem, cache Cache, initial draw.Initial, scorer *curve.Scorer,
) (blind sample, party []sample, err error) {
	matched := p.Matched()
	if initial.Miss != nil {
		matched = nil
	}
	party = make([]sample, len(matched))
	err = parallel.For(ctx, 1+len(matched), func(i int) (err error) {
		if i == len(matched) {
			blind, err = drawSample(ctx, p, cache, initial, scorer, p.seed)
			return err
		}
		matching, list, seed := p.matching(p.place.Plans[matched[i]].Districts), initial.Rules, ^p.seed
		for _, r := range matching {
			list = list.With(r)
		}
		s := draw.Steering{Problem: p.blind(list), Sampling: p.Sample.sampling(seed)}
		own, err := kept(ctx, cache, "steering", draw.Steer, s)
		if err == nil {
			party[i], err = drawSample(ctx, p, cache, own, scorer, seed)
		}
		party[i].plan, party[i].matching = matched[i], matching
		return err
	})
	if blind.summary == nil {
		party = nil
	}
	return blind, party, err
}

func drawSample(
	ctx context.Context, p *Problem, cache Cache, from draw.Initial, scorer *curve.Scorer, seed uint64,
) (sample, error) {
	if from.Miss != nil {
		return sample{Sample: draw.Sample{Miss: from.Miss}, rules: from.Rules}, nil //nolint:nilerr // a miss is a result
	}
	r := draw.Request{Problem: p.blind(from.Rules), Sampling: p.Sample.sampling(seed), Initial: from.Plans}
	r.Sampling.Chains = cmp.Or(len(from.Plans), r.Sampling.Chains)
	if p.Sample.Auto {
		r.Until, r.Goal = scorer, p.goal()
	}
	drawn, err := kept(ctx, cache, "sample", draw.Run, r)
	if err != nil || drawn.Miss != nil {
		return sample{Sample: drawn, rules: from.Rules}, err
	}
	return scoreSample(p, drawn, from.Rules, scorer), nil
}

// firstParty returns the first plan's party sample, which may be empty.
func (w *work) firstParty() sample {
	return lists.First(w.party, func(s sample) bool { return s.plan == 0 })
}

// searchRequest starts from the problem's plans, each chain's best, and the initial plans.
// A later plan's sample has no part in it.
func searchRequest(p *Problem, w *work, initial [][]int32, scorer *curve.Scorer) search.Request {
	limit := w.rules.Count(rules.CutEdges)
	r := search.Request{Problem: p.blind(w.rules), Scorer: scorer, Effort: p.effort, Seed: p.seed}
	r.Starts = slices.Concat(p.starts, w.blind.bestPlans(limit), w.firstParty().bestPlans(limit), initial)
	if p.objective == MostMajority {
		r.Members = blackAdults(p.place.Units)
	}
	return r
}

func blackAdults(units *district.Units) []float64 {
	return lists.Map(units.List, func(u district.Unit) float64 { return u.BVAP })
}

// seekMajorities goes on from the main search, unless its plan has as many majority districts as any can.
func seekMajorities(ctx context.Context, p *Problem, cache Cache, r search.Request, w *work) (search.Result, error) {
	isMajority := func(t measure.Tally) bool { return 2*t.BVAP > t.VAP }
	found := lists.Count(measure.Tallies(p.place.Units, w.found.Plan, p.Seats), isMajority)
	for _, c := range w.ceilings {
		if c.isCount && c.certificate != nil && c.certificate.Bound < float64(found+1) {
			return w.found, nil
		}
	}
	r.Starts, r.Members = append(slices.Clip(r.Starts), w.found.Plan), blackAdults(p.place.Units)
	r.Effort *= majorityEffort
	return kept(ctx, cache, "search", search.Run, r)
}
