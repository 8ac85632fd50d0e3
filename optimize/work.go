package optimize

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/draw"
	"github.com/seatbound/seatbound/optimize/internal/search"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// work is what the slow steps gave in one place. It is empty if there are no units.
type work struct {
	// rules are the problem's as they could be met, and any limit on cut edges for the search.
	rules rules.List
	// party is the sample that has the first plan's party split.
	blind, party sample
	ceilings     []ceiling
	found        search.Result
}

// doWork steers to the rules, samples, and then proves and searches.
func doWork(ctx context.Context, p *Problem, cache Cache) (w work, err error) {
	blind, party, err := steer(ctx, p, cache)
	if err != nil {
		return w, err
	}
	w.rules = blind.Rules
	scorer := sync.OnceValue(func() *curve.Scorer { return p.curve.Scorer(p.place.Units) })
	if p.Sample.wanted() {
		err = parallel.Do(ctx, func() (err error) {
			w.blind, err = drawSample(ctx, p, cache, blind, scorer(), p.seed)
			return err
		}, func() (err error) {
			if party.Rules != nil {
				w.party, err = drawSample(ctx, p, cache, party, scorer(), partySeed(p.seed))
			}
			return err
		})
	}
	if err != nil {
		return w, err
	}
	if w.blind.summary == nil {
		w.party = sample{}
	}
	switch limit := p.cutEdges; {
	case limit.From == rules.FromSample && w.blind.summary != nil:
		limit.Limit = math.Trunc(w.blind.summary.CutEdgesSpread.Median)
		w.rules = w.rules.With(limit)
	case limit.From == rules.Given || limit.From == rules.FromPlan:
		w.rules = w.rules.With(limit)
	}
	err = parallel.Do(ctx, func() (err error) {
		w.ceilings, err = proveCeilings(ctx, p, cache, w.rules.Count(rules.CutEdges))
		return err
	}, func() (err error) {
		if p.Search {
			w.found, err = kept(ctx, cache, "search", search.Run, searchRequest(p, &w, blind.Plans, scorer()))
		}
		return err
	})
	return w, err
}

func partySeed(seed uint64) uint64 { return ^seed }

// steer finds the initial plans of both samples, which have the same rules but for the party split.
// The second is empty unless it is to be drawn.
func steer(ctx context.Context, p *Problem, cache Cache) (blind, party draw.Initial, err error) {
	blind.Rules = p.Rules
	if p.drawing() != nil && p.needsSteering() {
		s := draw.Steering{Problem: p.blind(p.Rules), Sampling: p.Sample.sampling(p.seed)}
		if !p.Sample.wanted() { // a search needs only one plan, and the first may serve
			s.Sampling = redraw.Sampling{Plans: 1, Seed: p.seed}
			if p.reference != nil {
				s.From = p.starts[:1]
			}
		}
		blind, err = kept(ctx, cache, "steering", draw.Steer, s)
	}
	if err != nil || !p.MatchParty || blind.Miss != nil {
		return blind, party, err
	}
	s := draw.Steering{
		Problem:  p.blind(blind.Rules.With(p.partyRule())),
		Sampling: p.Sample.sampling(partySeed(p.seed)),
	}
	party, err = kept(ctx, cache, "steering", draw.Steer, s)
	blind.Rules = party.Rules.Without(rules.MatchParty)
	return blind, party, err
}

func drawSample(
	ctx context.Context, p *Problem, cache Cache, from draw.Initial, scorer *curve.Scorer, seed uint64,
) (sample, error) {
	if from.Miss != nil {
		return sample{Sample: draw.Sample{Miss: from.Miss}, rules: from.Rules}, nil //nolint:nilerr // a miss is a result
	}
	r := draw.Request{Problem: p.blind(from.Rules), Sampling: p.Sample.sampling(seed), Initial: from.Plans}
	if p.Sample.Auto {
		r.Until = scorer
	}
	drawn, err := kept(ctx, cache, "sample", draw.Run, r)
	if err != nil || drawn.Miss != nil {
		return sample{Sample: drawn, rules: from.Rules}, err
	}
	return scoreSample(p, drawn, from.Rules, scorer), nil
}

// searchRequest starts from the problem's plans, each chain's best, and the initial plans.
func searchRequest(p *Problem, w *work, initial [][]int32, scorer *curve.Scorer) search.Request {
	limit := w.rules.Count(rules.CutEdges)
	r := search.Request{Problem: p.blind(w.rules), Scorer: scorer, Effort: p.effort, Seed: p.seed}
	r.Starts = slices.Concat(p.starts, w.blind.bestPlans(limit), w.party.bestPlans(limit), initial)
	if p.objective == MostMajority {
		r.Members = lists.Map(p.place.Units.List, func(u district.Unit) float64 { return u.BVAP })
	}
	return r
}
