package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file says what an expert needs in order to check the curve.

// modelOrigin says where the figures come from. contests names the elections whose votes are scored.
func modelOrigin(w wording, m *calibrate.Model, contests string) string {
	inputs, elections := "Black share of "+w.people, m.Observations
	if m.Party != nil {
		inputs, elections = inputs+" and its party votes"+inBrackets(contests), m.Party.Observations
	}
	origin := "fitted to " + words.Count(elections, "past election")
	switch n := len(m.Years); {
	case m.Name != "":
		origin = "published as " + m.Name
	case elections == 0:
		origin = "supplied by the analyst"
	case m.Example && w.fittedToPart:
		origin = fmt.Sprintf("fitted to %s of the elections for %s", words.Number(elections), m.Bundled.Words())
	case m.Example:
		origin = fmt.Sprintf("fitted to %s for %s", words.Count(elections, "election"), m.Bundled.Words())
	case n == 1:
		origin += fmt.Sprintf(" in %d", m.Years[0])
	case n > 1:
		origin += fmt.Sprintf(" from %d to %d", m.Years[0], m.Years[n-1])
	}
	result := "its chance of electing a Black representative"
	if w.opportunity {
		result = "a score for the opportunity to elect"
	}
	if len(m.Covariates) > 0 {
		names := lists.Map(m.Covariates, func(c calibrate.Covariate) string { return c.Name })
		result += ", with an adjustment for " + covariateNames(m, names)
	}
	text := fmt.Sprintf("The figures come from a statistical model, or curve, %s. It turns a district's %s into %s.",
		origin, inputs, result)
	if m.Bundled == district.Chambers {
		text += " Seven in ten of the winners' races in that history are model-labelled, that is, by a language model, " +
			"and their districts' votes are estimates."
	}
	return text
}

var methods = map[string]string{
	calibrate.MLE:   "maximum likelihood",
	calibrate.Firth: "Firth's penalised likelihood",
	calibrate.Given: "given",
}

func describeMethod(m *calibrate.Model) string {
	switch p := m.Party; {
	case m.Name != "":
		return "the published curve " + m.Name
	case m.Observations == 0:
		return methods[m.Method]
	case p != nil:
		return fmt.Sprintf("two stages, by %s on %s, "+
			"and then by %s on the %s that Democrats won, %s with Black winners",
			methods[p.Method], words.Count(p.Observations, "election"), methods[m.Method],
			words.Number(m.Observations), words.Number(m.Winners))
	}
	return fmt.Sprintf("%s on %s, %s with Black winners",
		methods[m.Method], words.Count(m.Observations, "election"), words.Number(m.Winners))
}

// coefficient is one term of a model, as a page and a terminal name it. Its error may be nil.
type coefficient struct {
	symbol, key string
	value       float64
	se          *float64
}

func coefficients(m *calibrate.Model) []coefficient {
	all := []coefficient{{"β", "beta", m.Beta, m.SEBeta}, {"β₀", "beta0", m.Beta0, m.SEBeta0}}
	for _, c := range m.Covariates {
		all = append(all, coefficient{c.Name, c.Name, c.Coefficient, &c.SE})
	}
	if p := m.Party; p != nil {
		all = append(all,
			coefficient{"γ", "gamma", p.Gamma, p.SEGamma},
			coefficient{"γ₀", "gamma0", p.Gamma0, p.SEGamma0},
			coefficient{"ρ", "other_chance", *m.OtherChance, m.SEOtherChance})
	}
	return all
}

func formula(m *calibrate.Model) string {
	switch {
	case m.Party != nil:
		return "D·F(β·share − β₀) + (1 − D)·ρ, where D = F(γ·margin − γ₀) is the chance that a Democrat wins"
	case len(m.Covariates) > 0:
		return "F(β·share − β₀ + covariates)"
	}
	return "F(β·share − β₀)"
}

// basisSentence never takes the curve's basis for that of the places.
func basisSentence(fitted district.Basis, states []state) string {
	text := fmt.Sprintf(" The curve is for shares of %s.", fitted)
	if fitted.Black != "" && anyState(states, func(st state) bool { return st.Basis.Black == "" }) {
		text += " Nothing shows whether the shares that it is applied to count the same people as Black."
	}
	return text
}

func fitSection(m *calibrate.Model, states []state) []block {
	text := fmt.Sprintf("The chance is %s, with the %s link: %s.", formula(m), m.Link, describeMethod(m))
	if m.Party != nil {
		text += " The margin is Democratic less Republican votes, for each adult" + inBrackets(m.Contest.Name) + "."
	}
	if m.Basis.Population != "" {
		text += basisSentence(m.Basis, states)
	}
	if m.Clusters > 0 {
		text += fmt.Sprintf(" Standard errors are clustered by district (%s).", words.Count(m.Clusters, "cluster"))
	} else if m.SEBeta != nil {
		text += " Standard errors are from the expected information."
	}
	terms := grid{header: []string{"Term", "Estimate", "Standard error"}}
	for _, c := range coefficients(m) {
		row := cells(c.symbol, strconv.FormatFloat(c.value, 'g', -1, 64), none)
		if c.se != nil {
			d := justified(12, &optimize.Interval{0, 0.4 * *c.se}) // two figures of the standard error
			row = cells(c.symbol, d.number(c.value), d.number(*c.se))
		}
		terms.rows = append(terms.rows, row)
	}
	blocks := []block{heading{2, "The fit"}, paragraph(text), terms}
	if len(m.Candidates) > 0 {
		blocks = append(blocks, paragraph("This curve was chosen from those below. Each state's "+
			"elections were predicted from a fit to the other states, and the lowest log loss won. "+
			"The standard errors and intervals ignore the choosing."), candidatesGrid(m))
	}
	if m.Diagnostics == nil {
		return blocks
	}
	tallies := talliesGrids(m.Diagnostics)
	const summary = "Observed and expected winners, by share and by region"
	return append(blocks, diagnosticsGrid(m), fold{summary, []block{tallies[0], tallies[1]}})
}

// candidatesGrid is the comparison by which a curve was chosen.
func candidatesGrid(m *calibrate.Model) grid {
	g := grid{header: []string{"Added term", "Log loss, each state held out"}}
	for _, c := range m.Candidates {
		name, loss := cell{text: c.Term}, cell{digits(4).optional(c.LogLoss), c.Reason}
		if c.Term == "" {
			name.text = "none"
		}
		if c.Term == calibrate.TwoStage {
			name.text = "two stages instead"
		}
		if c.Chosen {
			loss.note = "chosen"
		}
		g.rows = append(g.rows, []cell{name, loss})
	}
	return g
}

func diagnosticsGrid(m *calibrate.Model) grid {
	d, g := m.Diagnostics, grid{header: []string{"Diagnostic", "Value"}}
	for _, t := range d.Thresholds {
		value := cell{digits(0).number(100*t.Share) + "%", "no finite 95% interval"}
		if t.Interval != nil {
			span := &optimize.Interval{100 * t.Interval[0], 100 * t.Interval[1]}
			precision := justified(1, span)
			value = cell{precision.number(100*t.Share) + "%", precision.span(span) + "%"}
			if span[0] < 0 || span[1] > 100 {
				value.note = "an interval reaching outside 0 to 100%"
			}
		}
		if t.Share < 0 || t.Share > 1 {
			value = cell{text: "none from 0 to 100%"}
		}
		name := cell{text: "Share with a " + words.Percent(t.Chance) + " chance"}
		if len(m.Covariates) > 0 {
			name.note = "at average covariates"
		} else if m.Party != nil {
			name.note = "if a Democrat wins"
		}
		g.rows = append(g.rows, []cell{name, value})
	}
	brier, auc := cell{text: digits(3).number(d.InSample.Brier)}, cell{text: digits(3).number(d.InSample.AUC)}
	if d.HeldOut != nil {
		brier.note = digits(3).number(d.HeldOut.Brier) + " with each state held out"
		auc.note = digits(3).number(d.HeldOut.AUC) + " with each state held out"
	}
	likelihood := cells("Log-likelihood", digits(1).optional(m.LogLikelihood))
	if m.Party != nil {
		likelihood[1].note = "of race; " + digits(1).optional(m.Party.LogLikelihood) + " of party"
	}
	g.rows = append(g.rows, likelihood,
		cells("AIC", digits(1).number(d.AIC)),
		[]cell{{text: "Brier score"}, brier}, []cell{{text: "AUC"}, auc},
		cells("Shares in the data", words.Percent(d.ShareRange[0])+" to "+words.Percent(d.ShareRange[1])))
	return g
}

func talliesGrids(d *calibrate.Diagnostics) []grid {
	row := func(name string, t calibrate.Tally) []cell {
		return cells(name, words.Number(t.Districts), words.Number(t.Observed), digits(1).number(t.Expected))
	}
	bands := grid{header: []string{"Black share", "Districts", "Observed", "Expected"}}
	for _, b := range d.Bands {
		bands.rows = append(bands.rows, row(words.Percent(b.From)+" to "+words.Percent(b.To), b.Tally))
	}
	regions := grid{header: []string{"Region", "Districts", "Observed", "Expected"}}
	for _, r := range d.Regions {
		regions.rows = append(regions.rows, row(strings.TrimPrefix(r.Name, "the "), r.Tally))
	}
	return []grid{bands, regions}
}
