// Package calibrate fits the chance that a district elects a Black
// representative to its Black share of the voting-age population.
package calibrate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
)

// The ways in which a Model is arrived at.
const (
	MLE   = "mle"   // maximum likelihood
	Firth = "firth" // the log-likelihood plus ½ log det I
	Given = "given" // not fitted here
)

// The forms of curve, as --curve takes them.
const (
	OneStage = "one-stage"
	TwoStage = "two-stage"
	// Best asks for whichever predicts best of TwoStage and the curves that the covariate "auto" compares.
	Best = "best"
)

// Model is the curve N = F(Beta·share − Beta0 + Σ Coefficient·covariate), where F
// is the distribution function that Link names. What a given curve cannot
// have is nil or zero.
//
// Under two stages it is D·N + (1 − D)·OtherChance, where D is the chance that a Democrat
// wins. The fields from Method to Winners are then about N, which is fitted to Democrats' seats.
type Model struct {
	// Curve is OneStage or TwoStage. If it is empty, the model has one stage.
	Curve  string `json:"curve"`
	Link   string `json:"link"`
	Method string `json:"method"`
	// Name is set for a published curve.
	Name string `json:"name,omitempty"`
	// Opportunity is set if the curve scores the opportunity to elect, not the winner's race.
	Opportunity bool `json:"opportunity,omitempty"`

	Beta       float64     `json:"beta"`
	Beta0      float64     `json:"beta0"`
	SEBeta     *float64    `json:"se_beta"`
	SEBeta0    *float64    `json:"se_beta0"`
	Covariates []Covariate `json:"covariates"`
	// Covariance is of Beta, Beta0 and the covariates' coefficients, in that order.
	Covariance [][]float64 `json:"covariance"`
	// Clusters is the number of districts, if they repeat over years and the
	// covariance is clustered by them; otherwise 0.
	Clusters int `json:"clusters"`

	// LogLikelihood is without Firth's penalty.
	LogLikelihood *float64 `json:"log_likelihood"`
	Observations  int      `json:"observations"`
	Winners       int      `json:"winners"`
	States        []string `json:"states"` // in the fit
	Years         []int    `json:"years"`

	Basis       district.Basis   `json:"basis"`
	Example     bool             `json:"example"` // fitted to a bundled history, which the next names
	Bundled     district.Bundled `json:"history"`
	Diagnostics *Diagnostics     `json:"diagnostics"`
	Warnings    []string         `json:"warnings"`
	Notes       []district.Note  `json:"notes"` // the Warnings, in parts

	// Party gives D. It and the next four are set only under two stages.
	Party *PartyStage `json:"party,omitempty"`
	// OtherChance is that of a Black winner who is no Democrat: their share of OtherSeats. If districts
	// repeat, those are worth only OtherEffectiveSeats independent ones. If that is 0, the chance is taken as known.
	OtherChance         *float64 `json:"other_chance,omitempty"`
	SEOtherChance       *float64 `json:"se_other_chance,omitempty"`
	OtherSeats          int      `json:"other_seats,omitempty"`
	OtherEffectiveSeats float64  `json:"other_effective_seats,omitempty"`

	// Contest is the election behind Party, or behind a covariate that is FromVotes.
	Contest district.Contest `json:"contest,omitzero"`
	// Candidates is the comparison by which the covariate "auto", or [Best], chose this curve.
	// The covariance takes no account of that choosing.
	Candidates []Candidate `json:"candidates,omitempty"`
	// Alternatives has a regional curve for each region that this one misfits.
	Alternatives []Alternative `json:"alternatives,omitempty"`
}

// PartyStage is the chance that a Democrat wins, F(Gamma·margin − Gamma0), where the margin
// is that of [district.District.Margin]. Its other fields are as a [Model]'s.
type PartyStage struct {
	Method        string      `json:"method"`
	Gamma         float64     `json:"gamma"`
	Gamma0        float64     `json:"gamma0"`
	SEGamma       *float64    `json:"se_gamma"`
	SEGamma0      *float64    `json:"se_gamma0"`
	Covariance    [][]float64 `json:"covariance"`
	Clusters      int         `json:"clusters"`
	LogLikelihood *float64    `json:"log_likelihood"`
	Observations  int         `json:"observations"`
	Democrats     int         `json:"democrats"` // among the winners
}

// Covariate is a term of the model beside the Black share.
type Covariate struct {
	// Name is "hispanic", "margin", "south", "deep-south", or a column of the history.
	Name        string  `json:"name"`
	Coefficient float64 `json:"coefficient"`
	SE          float64 `json:"se"`
	Mean        float64 `json:"mean"` // over the fitted districts
	// FromVotes is set for the margin that is (Democratic − Republican votes)/VAP,
	// and not for a column that happens to have that name.
	FromVotes bool `json:"from_votes,omitempty"`
}

// Of returns the covariate's value in a district, if the district has one.
func (c Covariate) Of(d *district.District) (float64, bool) {
	if region := usa.Region(c.Name); region != nil {
		return indicator(slices.Contains(region, d.State)), true
	}
	if c.FromVotes {
		return d.Margin()
	}
	return d.Covariate(c.Name)
}

// Count names the count of which the covariate is a share of VAP: [district.Margin]
// or [district.Hispanic]. It is "" for any other covariate.
func (c Covariate) Count() string {
	if c.FromVotes {
		return district.Margin
	}
	// A district knows which spellings of a name are the same.
	probe := district.District{Covariates: []district.Covariate{{Name: district.Hispanic}}}
	if _, same := probe.Covariate(c.Name); same {
		return district.Hispanic
	}
	return ""
}

func indicator(yes bool) float64 { return float64(lists.OneIf(yes)) }

// Coefficients returns Beta, Beta0 and the covariates' coefficients.
func (m *Model) Coefficients() []float64 {
	all := []float64{m.Beta, m.Beta0}
	for _, c := range m.Covariates {
		all = append(all, c.Coefficient)
	}
	return all
}

// DistrictCovariates names the covariates that can differ within a state, as a region cannot.
func (m *Model) DistrictCovariates() []string {
	var names []string
	for _, c := range m.Covariates {
		if usa.Region(c.Name) == nil {
			names = append(names, c.Name)
		}
	}
	return names
}

// NewModel returns a curve that is given, not fitted. It has no covariance.
func NewModel(link string, beta, beta0 float64) (*Model, error) {
	m := givenModel(link, beta, beta0)
	if err := m.Validate(); err != nil {
		return nil, err
	}
	return m, nil
}

func givenModel(link string, beta, beta0 float64) *Model {
	return &Model{
		Curve: OneStage, Link: link, Method: Given, Beta: beta, Beta0: beta0,
		Covariates: []Covariate{}, States: []string{}, Years: []int{}, Warnings: []string{},
		Notes: []district.Note{},
	}
}

// Published returns the curves that others have published, each with its Name.
// The first is the one in Fravel, Hildebrand and Travis's own work.
func Published() []*Model {
	curve := func(name string, beta, beta0 float64, basis district.Basis) *Model {
		m := givenModel("probit", beta, beta0)
		m.Name, m.Basis = name, basis
		return m
	}
	blackAlone := district.Basis{Population: "vap", Black: "alone"}
	dra := curve("dra-opportunity", 25, 8.75, district.Basis{})
	dra.advise("The dra-opportunity curve scores the opportunity to elect, not the winner's race, "+
		"so its figures count opportunity districts. "+
		"Dave's Redistricting also sets it to zero below 37%, which this smooth curve does not.", "")
	dra.Opportunity = true
	return []*Model{
		curve("fravel-2020", 6.826, 2.827, blackAlone),
		curve("fravel-2010", 8.26, 3.271, blackAlone),
		curve(fravelSouth, 10.67, 4.81, blackAlone),
		dra,
	}
}

const fravelSouth = "fravel-south-2020"

// MeantFor returns the states that a published curve is for, or nil if it is for any.
func (m *Model) MeantFor() []string {
	if m.Name == fravelSouth {
		return usa.Region(usa.South)
	}
	return nil
}

// Validate reports why a model, such as one read from a file, cannot be used.
func (m *Model) Validate() error {
	if _, err := findLink(m.Link); err != nil {
		return err
	}
	if !slices.Contains([]string{MLE, Firth, Given}, m.Method) {
		return fmt.Errorf("the method must be mle, firth or given, not %q", m.Method)
	}
	for _, a := range m.Alternatives {
		if a.Model == nil || len(a.Model.Alternatives) > 0 {
			return errors.New("each alternative must be one model")
		}
		if err := a.Model.Validate(); err != nil {
			return fmt.Errorf("the alternative for %s: %w", a.Record.Region, err)
		}
	}
	return cmp.Or(m.checkStages(), checkFit("beta, beta0 and any other coefficients", m.Coefficients(), m.Covariance))
}

func (m *Model) checkStages() error {
	switch why := againstStages(m.Link, len(m.Covariates)+len(m.Alternatives)); {
	case m.Curve != "" && m.Curve != OneStage && m.Curve != TwoStage:
		return fmt.Errorf("the curve must be one-stage or two-stage, not %q", m.Curve)
	case (m.Curve == TwoStage) != (m.Party != nil), (m.Curve == TwoStage) != (m.OtherChance != nil):
		return errors.New(`a two-stage curve has "party" and "other_chance", and no other curve has either`)
	case m.Party == nil:
		return nil
	case why != "":
		return errors.New("a two-stage curve " + why)
	case !(*m.OtherChance >= 0 && *m.OtherChance <= 1 && m.OtherEffectiveSeats >= 0 && m.OtherEffectiveSeats <= 1e12):
		return errors.New("other_chance must be from 0 to 1, and other_effective_seats a count")
	case (m.Covariance == nil) != (m.Party.Covariance == nil):
		return errors.New("both stages must have a covariance, or neither")
	}
	return checkFit("gamma and gamma0", []float64{m.Party.Gamma, m.Party.Gamma0}, m.Party.Covariance)
}

// againstStages says why a curve cannot have two stages, or is "".
func againstStages(link string, covariates int) string {
	switch {
	case link == "cauchit":
		return "takes the probit or the logit link, since its ceilings do not hold for the Cauchit"
	case covariates > 0:
		return "takes no covariate"
	}
	return ""
}

// checkFit checks some coefficients, and their covariance, which may be nil.
func checkFit(names string, all []float64, covariance [][]float64) error {
	if slices.ContainsFunc(all, func(x float64) bool { return !(math.Abs(x) <= 1e100) }) {
		return fmt.Errorf("%s must be finite, and at most 1e100 in size, not %v", names, all)
	}
	if covariance == nil {
		return nil
	}
	ragged := slices.ContainsFunc(covariance, func(row []float64) bool { return len(row) != len(all) })
	if ragged || len(covariance) != len(all) {
		return fmt.Errorf("the covariance must have %d rows and columns", len(all))
	}
	var root mat.Cholesky
	if !root.Factorize(mat.NewSymDense(len(all), slices.Concat(covariance...))) {
		return errors.New("the covariance is not positive definite")
	}
	return nil
}
