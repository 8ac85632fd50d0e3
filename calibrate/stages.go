package calibrate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/internal/words"
)

// This file fits the two-stage curve. Its likelihood factors, so it is two
// ordinary fits and a proportion, whose errors are independent.

// stages are the two-stage curve's parts, each with the seats that it is fitted on.
type stages struct {
	party, race    *fitted
	all, won, lost *sample // won and lost by Democrats; all is the two together
	// These are the estimates from which it predicts.
	partyAt, raceAt []float64
	otherChance     float64
}

var margin = Covariate{Name: district.Margin, FromVotes: true}

// fitStages fits the two-stage curve. It is judged on every seat that has an outcome, as other curves are.
func fitStages(ctx context.Context, data *district.Data, opts Options) (*trial, error) {
	s, err := selectSample(data, opts, nil)
	if err != nil {
		return nil, err
	}
	if _, lacking := s.column(margin); lacking != nil {
		return nil, errors.New(s.explainLack(margin, data.Contest, lacking))
	}
	defer progress.Start(ctx, "fitting", 0).Done()
	st, err := newStages(ctx, s, opts)
	if err != nil {
		return nil, err
	}
	m, err := st.model()
	if err != nil {
		return nil, err
	}
	m.describe(s, data)
	m.Contest = data.Contest
	unknown := lists.Filter(s.districts, func(d *district.District) bool { return d.WinnerParty == 0 })
	if unknown != nil {
		m.warn("The winner's party is not known in %s, which the fit leaves out: %s.",
			words.Count(len(unknown), "seat"), words.List(lists.Map(unknown, (*district.District).String), 8))
	}
	t := &trial{Model: m, sample: s, heldOut: st.holdOut(s)}
	chances := lists.Map(s.districts, func(d *district.District) float64 { return st.predict(d).chance })
	m.diagnose(st.race, s, chances, t.heldOut)
	const parameters = 5
	m.Diagnostics.AIC = 2*parameters - 2*(*m.LogLikelihood+*m.Party.LogLikelihood+st.otherLogLikelihood())
	return t, ctx.Err()
}

func isDemocratic(d *district.District) bool { return d.WinnerParty == district.Democratic }

func newStages(ctx context.Context, s *sample, opts Options) (*stages, error) {
	st := &stages{all: s.where(func(d *district.District) bool { return d.WinnerParty != 0 })}
	st.won = st.all.where(isDemocratic)
	st.lost = st.all.where(func(d *district.District) bool { return !isDemocratic(d) })
	if st.all.districts == nil {
		return nil, errors.New("history gives no winner's party: add a column winner_party, name one with " +
			"--column party=HEADER, or run `seatbound ingest` again if an earlier version wrote this folder")
	}
	margins, _ := st.all.column(margin)
	democratic := lists.Map(st.all.districts, isDemocratic)
	var err error
	st.party, err = fitColumn(ctx, ofParty, margins, democratic, opts)
	if err != nil {
		return nil, fmt.Errorf("the first stage, which party wins, cannot be fitted: %w", err)
	}
	st.race, err = fitColumn(ctx, ofDemocrats, st.won.columns[0], st.won.won, opts)
	if err != nil {
		return nil, fmt.Errorf("the second stage, whether a Democratic winner is Black, cannot be fitted: %w", err)
	}
	st.partyAt, st.raceAt, st.otherChance = st.party.theta, st.race.theta, st.lost.rate()
	return st, nil
}

func (st *stages) model() (*Model, error) {
	m, raceErr := st.race.model(st.won.clusters())
	first, partyErr := st.party.model(st.all.clusters())
	if err := cmp.Or(raceErr, partyErr); err != nil {
		return nil, err
	}
	m.note(first.Notes...)
	m.Curve, m.OtherChance, m.OtherSeats = TwoStage, &st.otherChance, len(st.lost.districts)
	m.OtherEffectiveSeats = float64(m.OtherSeats) / st.lost.designEffect()
	black, others := st.otherChance*m.OtherEffectiveSeats, (1-st.otherChance)*m.OtherEffectiveSeats
	m.SEOtherChance = new(distuv.Beta{Alpha: black + 0.5, Beta: others + 0.5}.StdDev()) // Jeffreys', as in the intervals
	m.Party = &PartyStage{
		Method: first.Method, Gamma: first.Beta, Gamma0: first.Beta0,
		SEGamma: first.SEBeta, SEGamma0: first.SEBeta0,
		Covariance: first.Covariance, Clusters: first.Clusters, LogLikelihood: first.LogLikelihood,
		Observations: first.Observations, Democrats: first.Winners,
	}
	return m, nil
}

func (st *stages) otherLogLikelihood() (sum float64) {
	for _, black := range st.lost.won {
		sum += math.Log(math.Abs(indicator(!black) - st.otherChance))
	}
	return sum
}

// predict works in logs, since a confident miss would otherwise have an infinite loss.
func (st *stages) predict(d *district.District) prediction {
	m, _ := d.Margin()
	y, x := st.party.index(st.partyAt, m), st.race.index(st.raceAt, d.Share)
	f := st.race.link
	logChance := func(x, other float64) float64 {
		return floats.LogSumExp([]float64{f(y).logF + f(x).logF, f(-y).logF + math.Log(other)})
	}
	black := logChance(x, st.otherChance)
	if d.Outcome == district.BlackWinner {
		return prediction{math.Exp(black), -black}
	}
	return prediction{math.Exp(black), -logChance(-x, 1-st.otherChance)}
}

// holdOut predicts each state from all three parts fitted to the others, or returns nil if it cannot.
func (st *stages) holdOut(s *sample) []prediction {
	party, race := st.party.withoutEach(st.all, s.states), st.race.withoutEach(st.won, s.states)
	if party == nil || race == nil {
		return nil
	}
	refits := make([]stages, len(s.states))
	for i, state := range s.states {
		rest := st.lost.where(func(d *district.District) bool { return d.State != state })
		refits[i] = *st
		refits[i].partyAt, refits[i].raceAt, refits[i].otherChance = party[i], race[i], rest.rate()
	}
	var predictions []prediction
	for _, d := range s.districts {
		i, _ := slices.BinarySearch(s.states, d.State)
		predictions = append(predictions, refits[i].predict(d))
	}
	return predictions
}
