package calibrate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	auto      = "auto"
	shareName = "the Black share"
)

// Options says what to fit. The zero value fits a probit to all of history.
type Options struct {
	Link string // "probit", "logit" or "cauchit"
	// Method is MLE, Firth, or "auto" or "" for MLE unless the outcomes are separated.
	Method string
	// States and Years choose the districts to fit. States may include the
	// regions "south" and "deep-south".
	States []string
	Years  []int
	// Covariates are as for [Covariate.Name]. The name "auto" stands for whichever
	// predicts best, with each state held out, of no term, "deep-south", "south"
	// and, if the data's units and plans all have votes, "margin".
	Covariates []string
	// Curve is OneStage or "", TwoStage, or Best. Two stages take no covariates, and no Cauchit.
	Curve string
	// FirstPlan lets only each state's first plan bear on which curve is chosen, as assess does.
	FirstPlan bool
}

// Validate reports what is wrong with the options, without looking at data.
func (o Options) Validate() error {
	if _, err := findLink(cmp.Or(o.Link, "probit")); err != nil {
		return err
	}
	if !slices.Contains([]string{"", auto, MLE, Firth}, o.Method) {
		return fmt.Errorf("--method must be auto, mle or firth, not %q", o.Method)
	}
	if _, err := usa.Expand(o.States); err != nil {
		return fmt.Errorf("--fit-states: %w", err)
	}
	if !slices.Contains([]string{"", OneStage, TwoStage, Best}, o.Curve) {
		return fmt.Errorf("--curve must be one-stage, two-stage or best, not %q", o.Curve)
	}
	if why := againstStages(o.Link, len(o.Covariates)); why != "" && o.Curve == TwoStage {
		return errors.New("--curve two-stage " + why)
	}
	return nil
}

// Fit fits a model to the districts of data.History that have an outcome. Under
// Method MLE, separated outcomes are an error of type [*Separation].
func Fit(ctx context.Context, data *district.Data, opts Options) (*Model, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	terms, choosing := resolve(data.History, opts.Covariates)
	var best *trial
	var err error
	switch {
	case opts.Curve == TwoStage:
		if best, err = fitStages(ctx, data, opts); err != nil {
			err = fmt.Errorf("--curve two-stage: %w", err)
		}
	case choosing || opts.Curve == Best:
		best, err = choose(ctx, data, opts, terms)
	default:
		best, err = fitTerms(ctx, data, opts, terms)
	}
	if err != nil {
		return nil, err
	}
	if opts.Curve == "" || opts.Curve == OneStage {
		best.adviseOfStages()
	}
	if err := best.addAlternatives(ctx, data, opts); err != nil {
		return nil, err
	}
	return best.Model, nil
}

// trial is a model, with what it takes to compare it with another.
type trial struct {
	*Model
	sample *sample
	// heldOut has an entry for each district of the sample. It is nil if the
	// model's Diagnostics.HeldOut is.
	heldOut []prediction
}

// fitTerms fits the share and these covariates, which need only be named.
func fitTerms(ctx context.Context, data *district.Data, opts Options, terms []Covariate) (*trial, error) {
	s, err := selectSample(data, opts, terms)
	if err != nil {
		return nil, err
	}
	d, err := newDesign(ofRace, s.names, s.columns, s.won)
	if err != nil {
		return nil, err
	}
	defer progress.Start(ctx, "fitting", 0).Done()
	f, err := fitDesign(ctx, d, opts, nil)
	if err != nil {
		return nil, err
	}
	m, err := f.model(s.clusters())
	if err != nil {
		return nil, err
	}
	m.describe(s, data)
	for j, term := range terms {
		if term.FromVotes {
			m.Covariates[j].FromVotes, m.Contest = true, data.Contest
		}
	}
	t := &trial{Model: m, sample: s, heldOut: holdOut(f, s)}
	chances := lists.Times(f.n(), func(i int) float64 { return f.predict(i, f.theta) })
	m.diagnose(f, s, chances, t.heldOut)
	return t, ctx.Err()
}

// describe records what a model was fitted to.
func (m *Model) describe(s *sample, data *district.Data) {
	m.States, m.Years, m.Basis, m.Example = s.states, s.years, data.Basis, data.Example
	m.Bundled = data.Bundled
	m.note(s.notes...)
}

// FitShares fits the link and method of opts to independent observations, where
// won[i] says whether a Black candidate won at shares[i]. The model has no
// Diagnostics, which cost far more than the fit.
func FitShares(ctx context.Context, shares []float64, won []bool, opts Options) (*Model, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	if len(shares) != len(won) || len(won) == 0 || len(opts.States)+len(opts.Years)+len(opts.Covariates) > 0 {
		return nil, errors.New("FitShares needs as many shares as outcomes, and takes no states, years or covariates")
	}
	if cmp.Or(opts.Curve, OneStage) != OneStage {
		return nil, errors.New("FitShares has no party votes, and fits only one stage")
	}
	f, err := fitColumn(ctx, ofRace, shares, won, opts)
	if err != nil {
		return nil, err
	}
	return f.model(nil, 0)
}

// fitColumn fits a question that has no covariates.
func fitColumn(ctx context.Context, q question, column []float64, yes []bool, opts Options) (*fitted, error) {
	d, err := newDesign(q, []string{"the " + q.by}, [][]float64{column}, yes)
	if err != nil {
		return nil, err
	}
	return fitDesign(ctx, d, opts, nil)
}

// fitted is a design with its maximum.
type fitted struct {
	fitter
	estimate
	opts      Options
	separated *Separation
	rivals    bool // there are other peaks nearly as high
}

// fitDesign chooses the method and climbs, from near if that is not nil.
func fitDesign(ctx context.Context, d *design, opts Options, near []float64) (*fitted, error) {
	opts.Link = cmp.Or(opts.Link, "probit")
	l, err := findLink(opts.Link)
	if err != nil {
		return nil, err
	}
	f := &fitted{opts: opts, separated: d.separation()}
	if f.separated != nil && opts.Method == MLE {
		return nil, fmt.Errorf("%w; use --method firth, or %s", f.separated, widen)
	}
	f.fitter = fitter{d, ctx, l, f.separated != nil || opts.Method == Firth}
	switch {
	case near != nil:
		f.estimate, err = f.climb(near)
	case opts.Link == "cauchit":
		f.estimate, f.rivals, err = f.climbCauchit()
	default:
		f.estimate, err = f.climb(f.start())
	}
	return f, err
}

// model returns the fit in the data's own units.
func (f *fitted) model(cluster []int, clusters int) (*Model, error) {
	bread, logDet, err := invert(f.p, f.expected)
	if err != nil {
		return nil, errNoConvergence
	}
	m := givenModel(f.opts.Link, 0, 0)
	m.Method, m.Observations, m.LogLikelihood = MLE, f.n(), new(f.value)
	if f.firth {
		m.Method, m.LogLikelihood = Firth, new(f.value-logDet/2)
	}
	for i := range f.n() {
		m.Winners += lists.OneIf(f.won(i))
	}

	var spread mat.Matrix = bread
	m.Clusters = clusters
	if clusters > 0 && f.separated != nil {
		// With no misses there are no residuals, and a sandwich would claim near certainty.
		bread.ScaleSym(float64(f.n())/float64(clusters), bread)
	} else if clusters > 0 {
		sandwich := f.clustered(f.link, f.theta, bread, cluster, clusters)
		spread = sandwich
		if sandwich.At(1, 1) < 0.8*bread.At(1, 1) {
			m.advise("The clustered standard error of the slope is below the unclustered one, "+
				"which points to too few districts. The intervals may be too narrow.",
				"Compare a fit to one year, with --fit-years.")
		}
	}
	var coefficients mat.VecDense
	var covariance mat.Dense
	coefficients.MulVec(f.original(), mat.NewVecDense(f.p, f.theta))
	covariance.Product(f.original(), spread, f.original().T())
	for j := range f.p {
		m.Covariance = append(m.Covariance, make([]float64, f.p))
		for k := range f.p {
			m.Covariance[j][k] = covariance.At(min(j, k), max(j, k))
		}
	}
	se := func(j int) float64 { return math.Sqrt(m.Covariance[j][j]) }
	m.Beta, m.Beta0 = coefficients.AtVec(0), coefficients.AtVec(1)
	m.SEBeta, m.SEBeta0 = new(se(0)), new(se(1))
	for j := 2; j < f.p; j++ {
		m.Covariates = append(m.Covariates, Covariate{
			Name: f.names[j-1], Coefficient: coefficients.AtVec(j), SE: se(j), Mean: f.centre[j-1],
		})
	}
	if err := m.Validate(); err != nil {
		return nil, fmt.Errorf("the data is too thin to say how uncertain the fit is (%w); %s", err, widen)
	}
	m.warnOfFit(f, cluster)
	return m, nil
}

func (m *Model) warnOfFit(f *fitted, cluster []int) {
	if f.separated != nil {
		m.advise("T"+f.separated.Error()[1:]+". Firth's penalised fit is used instead; "+
			"its steepness and intervals owe much to the penalty.", "Fitting more states may cure this.")
	}
	if m.Clusters > 0 && f.separated != nil {
		m.warn("Districts repeat over the years. Separated outcomes defeat the usual clustered standard errors, "+
			"so these count each of the %s once.", words.Count(m.Clusters, f.seat))
	} else if m.Clusters > 0 && f.question != ofDemocrats { // the first stage says it for both
		m.warn("Districts repeat over the years, so standard errors are clustered by district (%s).",
			words.Count(m.Clusters, "cluster"))
	}
	with, without := m.Winners, m.Observations-m.Winners
	if cluster != nil {
		seats := map[bool]map[int]bool{true: {}, false: {}}
		for i, g := range cluster {
			seats[f.won(i)][g] = true
		}
		with, without = len(seats[true]), len(seats[false])
	}
	if min(with, without) < 10 {
		m.warn("The fit rests on %s with %s and %s without. With so few, its intervals are rough.",
			words.Count(with, f.seat), f.winners, words.Number(without))
	}
	if f.rivals {
		m.warn("The cauchit likelihood has more than one peak of about the same height. " +
			"The highest found is used, and the intervals ignore the others; probit and logit have just one.")
	}
}

func (m *Model) warn(format string, args ...any) { m.advise(fmt.Sprintf(format, args...), "") }

func (m *Model) advise(fact, advice string) {
	m.note(district.Note{Kind: district.AboutCurve, Fact: fact, Advice: advice})
}

func (m *Model) note(notes ...district.Note) {
	m.Notes = append(m.Notes, notes...)
	m.Warnings = note.List(m.Notes).Warnings()
}
