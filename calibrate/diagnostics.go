package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/progress"
)

// z95 is the 97.5th percentile of the standard normal distribution.
const z95 = 1.959963984540054

// Diagnostics says how well a fitted model describes its data.
type Diagnostics struct {
	// Thresholds gives the shares at which the chance is 50% and 90%: under two stages, if a Democrat wins.
	Thresholds []Threshold `json:"thresholds"`
	AIC        float64     `json:"aic"`
	InSample   Accuracy    `json:"in_sample"`
	// HeldOut predicts each state from a fit to the others. It is nil if there
	// is one state, or the others cannot be fitted without some state.
	HeldOut    *Accuracy   `json:"held_out"`
	ShareRange [2]float64  `json:"share_range"` // of the fitted districts
	Separation *Separation `json:"separation"`
	Bands      []Band      `json:"bands"`
	Regions    []Region    `json:"regions"`
}

// Threshold is the share at which the curve reaches a chance, with any
// covariates at their means. It may lie outside [0,1].
type Threshold struct {
	Chance float64 `json:"chance"`
	Share  float64 `json:"share"`
	// Interval is Fieller's, at 95%. It is nil if the slope may be zero.
	Interval *[2]float64 `json:"interval"`
}

// Accuracy scores predicted chances against outcomes.
type Accuracy struct {
	Brier float64 `json:"brier"` // the mean squared error; lower is better
	AUC   float64 `json:"auc"`   // how often a Black winner's district outranks another
}

// Tally compares the Black winners in a set of districts with the model's count.
type Tally struct {
	Districts int     `json:"districts"`
	Observed  int     `json:"observed"`
	Expected  float64 `json:"expected"`
}

func (t *Tally) add(won bool, chance float64) {
	t.Districts++
	t.Observed += lists.OneIf(won)
	t.Expected += chance
}

// Band is the fitted districts with From ≤ share < To.
type Band struct {
	From      float64 `json:"from"`
	To        float64 `json:"to"`
	MeanShare float64 `json:"mean_share"`
	Tally
}

// diagnose takes the fit to the Black share, and the model's chance in each district of the sample.
func (m *Model) diagnose(f *fitted, s *sample, chances []float64, heldOut []prediction) {
	shares := s.columns[0]
	m.Diagnostics = &Diagnostics{
		Thresholds: []Threshold{},
		AIC:        2*float64(f.p) - 2**m.LogLikelihood,
		InSample:   accuracy(chances, s.won),
		ShareRange: [2]float64{floats.Min(shares), floats.Max(shares)},
		Separation: f.separated,
		Bands:      bands(shares, chances, s.won),
	}
	if heldOut != nil {
		for i, p := range heldOut {
			chances[i] = p.chance
		}
		m.Diagnostics.HeldOut = new(accuracy(chances, s.won))
	}
	for _, chance := range []float64{0.5, 0.9} {
		if math.Abs(m.Beta) > 1e-9 {
			m.Diagnostics.Thresholds = append(m.Diagnostics.Thresholds,
				m.threshold(chance, f.link.quantile(chance)))
		}
	}
	m.compareRegions(f.link, s)
}

// predict returns the chance of a Black winner in a row of the design.
func (f *fitted) predict(i int, theta []float64) float64 {
	return f.link.chance(f.row(i)[0] * dot(f.row(i), theta))
}

// threshold solves β·r = z + β₀ − Σγx̄ for r. Fieller's interval is the r for
// which the two sides do not differ significantly.
func (m *Model) threshold(chance, z float64) Threshold {
	weights := []float64{0, 1} // of the right side, on the coefficients
	for _, c := range m.Covariates {
		weights = append(weights, -c.Mean)
	}
	right := z + dot(weights, m.Coefficients())
	var variance float64
	for j, row := range m.Covariance {
		variance += weights[j] * dot(weights, row)
	}
	a := m.Beta*m.Beta - z95*z95*m.Covariance[0][0]
	b := m.Beta*right - z95*z95*dot(weights, m.Covariance[0])
	c := right*right - z95*z95*variance

	t := Threshold{Chance: chance, Share: right / m.Beta}
	if root := math.Sqrt(b*b - a*c); a > 0 && root >= 0 {
		t.Interval = &[2]float64{(b - root) / a, (b + root) / a}
	}
	return t
}

func accuracy(chances []float64, won []bool) Accuracy {
	var a Accuracy
	for i, p := range chances {
		a.Brier += math.Pow(p-indicator(won[i]), 2) / float64(len(won))
	}
	chances, won = slices.Clone(chances), slices.Clone(won)
	stat.SortWeightedLabeled(chances, won, nil)
	hits, alarms, _ := stat.ROC(nil, chances, won, nil)
	a.AUC = integrate.Trapezoidal(alarms, hits)
	return a
}

// prediction is a district's chance of a Black winner, and the negative log of
// the chance of what happened there.
type prediction struct{ chance, loss float64 }

// holdOut predicts each state from a fit to the others, or returns nil if it cannot.
func holdOut(f *fitted, s *sample) []prediction {
	refits := f.withoutEach(s, s.states)
	if refits == nil {
		return nil
	}
	predictions := make([]prediction, f.n())
	for i, d := range s.districts {
		state, _ := slices.BinarySearch(s.states, d.State)
		predictions[i] = prediction{f.predict(i, refits[state]), -f.link(dot(f.row(i), refits[state])).logF}
	}
	return predictions
}

// withoutEach returns the estimates with each state left out of the fit's sample, or nil if one has none.
func (f *fitted) withoutEach(s *sample, states []string) (thetas [][]float64) {
	task := progress.Start(f.ctx, "holding out each state", int64(len(states)))
	defer task.Done()
	opts := f.opts
	if opts.Method == MLE { // leaving a state out may separate the rest
		opts.Method = auto
	}
	stateOf := make([]int, f.n())
	for i, d := range s.districts {
		stateOf[i], _ = slices.BinarySearch(states, d.State)
	}
	for held := range states {
		rest := f.subset(func(i int) bool { return stateOf[i] != held })
		if rest.check() != nil {
			return nil
		}
		if rest.n() >= largeFit && rest.p == 2 && !f.firth { // pooling moves a score by about 1e-7
			if pool := rest.pooled(); pool.separation() == nil {
				rest = pool
			}
		}
		refit, err := fitDesign(f.ctx, rest, opts, f.theta)
		if err != nil {
			return nil
		}
		thetas = append(thetas, refit.theta)
		task.Add(1)
	}
	return thetas
}

func bands(shares, chances []float64, won []bool) []Band {
	edges := []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 1}
	all := make([]Band, len(edges)-1)
	for i, share := range shares {
		k := len(all) - 1
		for k > 0 && share < edges[k] {
			k--
		}
		b := &all[k]
		b.add(won[i], chances[i])
		b.From, b.To = edges[k], edges[k+1]
		b.MeanShare += (share - b.MeanShare) / float64(b.Districts)
	}
	return slices.DeleteFunc(all, func(b Band) bool { return b.Districts == 0 })
}
