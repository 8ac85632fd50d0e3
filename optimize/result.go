package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/draw"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// result is one state's part of a Solution, and what lies behind it.
type result struct {
	scored
	ranker
	state State
	// measured has an entry for each plan, which is nil unless its assignment is known.
	measured []*measured
	found    *measured
	regional []underRegional
}

// scorePlace gives all that needs no units, and is quick.
func scorePlace(ctx context.Context, p *Problem) (r result, err error) {
	r.problem = p
	if r.scored, err = scoreState(ctx, p.place, p.curve, p.bounds); err != nil {
		return r, err
	}
	simulated, err := scoreEnsemble(p.place.Ensemble, p.curve)
	if err != nil {
		return r, err
	}
	restricted, err := p.restrictions.applyTo(ctx, p.place.Plans, p.curve, p.bounds)
	if err != nil {
		return r, err
	}
	at, k := p.place, r.knapsack
	r.state = State{
		State: p.State, Seats: p.Seats, Basis: at.Basis, Beta0: p.curve.Statewide().Beta0,
		Share: p.bounds.share, Min: p.bounds.min, Max: p.bounds.max,
		Bounded: r.bounded(), Reason: p.bounds.infeasible, Levels: k.levels, Case: k.shape,
		Sensitivity: varyBounds(p.curve, p.bounds), Won: won(at), Ensemble: simulated.summary,
		Rules: p.Rules, Held: p.Held, Skipped: append([]Skip{}, p.skipped...),
		Elections: []district.Election{}, Scenarios: []Scenario{},
		Record: ownRecord(at, p.curve.Model), Chamber: at.IsChamber(),
		Plans: []Plan{}, Differences: differences(r.plans), Alternatives: []Alternative{},
	}
	if at.Units != nil {
		r.state.Elections = append(r.state.Elections, at.Units.Elections...)
	}
	if at.Part != nil {
		r.state.Place, r.state.PlaceShare = &at.Part.Name, at.Part.Share
	}
	for i, plan := range r.plans {
		out := plan.Plan
		out.RankedAt, out.Percentile = simulated.rank(p.curve.Rows(at.Plans[i].Districts))
		out.Restricted, out.KeptFrom = restricted[i], at.KeptFrom[out.Name]
		if finer := at.Plans[i].FinerIn(p.State); finer != nil {
			out.ScoredOn, out.Moved, out.CountySplits = finer.ScoredOn, &finer.Moved, finer.CountySplits
		}
		r.state.Plans = append(r.state.Plans, out)
	}
	return r, nil
}

// addWork sets the plans beside the samples, the ceilings and the found plan.
func (r *result) addWork(ctx context.Context, w work) error {
	p, st := r.problem, &r.state
	r.work = w
	st.Graph, st.Sample, st.PartySample = describeGraph(p.place), w.blind.summary, w.firstParty().summary
	if err := r.keepMaps(ctx); err != nil {
		return err
	}
	st.Rules, st.MaxCutEdges = w.rules, w.rules.Count(rules.CutEdges)
	if limits := w.rules.Only(rules.CutEdges); len(limits) > 0 {
		st.MaxCutEdgesFrom = limits[0].From
	} else if p.cutEdges.From != "" {
		st.MaxCutEdgesFrom = noLimit
	}
	st.UnitBound = &UnitBound{Units: p.place.Units.Count, Tolerance: p.place.Tolerance.Limit}
	for _, c := range w.ceilings {
		c.describe(st)
	}
	if c := st.UnitBound.Certificate; c != nil {
		st.UnitBound.OwnCovariates = c.Party != nil || c.Terms != nil && c.Held == nil
	}
	r.measured = make([]*measured, len(st.Plans))
	err := parallel.For(ctx, len(st.Plans), func(i int) error {
		r.measured[i] = measureGiven(ctx, p, i)
		st.Plans[i] = r.beside(st.Plans[i], p.place.Plans[i], r.measured[i])
		return nil
	})
	if err == nil && w.found.Plan != nil {
		r.found, st.Found, err = r.describeFound(ctx, w.found.Plan, p.objective)
	}
	if w.spared && st.Found != nil {
		st.Found.Effort = 0
	}
	if err == nil && w.majority.Plan != nil {
		_, st.FoundMajority, err = r.describeFound(ctx, w.majority.Plan, MostMajority)
		st.FoundMajority.Effort *= majorityEffort
	}
	for _, m := range r.misses() {
		st.Skipped = append(st.Skipped, Skip{m.step, m.plan, m.Reason})
		if m.step == stepSearch {
			st.NotFound = m.Reason
		} else if m.plan == "" {
			st.NotSampled = m.Reason
		}
	}
	return cmp.Or(err, ctx.Err())
}

// beside returns a given plan with its measures, which may be nil, its ranks, and what covers it.
func (r *result) beside(out Plan, plan district.Plan, m *measured) Plan {
	w, st := r.work, &r.state
	out = r.ranked(withMeasures(out, r.place.Units, m), plan.Districts)
	countWins(out.Districts, r.place.Units, plan.Assignment(st.State))
	score, known := r.local.Rows(plan.Districts).LikeUnits()
	out.AgainstRules = against(w.rules, plan.Districts, m)
	alike := known && math.Abs(score-*out.Expected) <= stats.Tie
	out.UnderUnitCeiling = st.UnitCeiling != nil && alike && isCovered(r.place, r.local, plan)
	out.UnderCompactCeiling = out.UnderUnitCeiling && st.CompactCeiling != nil &&
		m != nil && w.rules.Only(rules.CutEdges).MetBy(m.Plan)
	return out
}

// describeFound numbers a search's districts after the first plan's, and scores and measures it as any other.
func (r *result) describeFound(ctx context.Context, assignment []int32, objective string) (*measured, *Found, error) {
	p, st, list := r.problem, &r.state, r.work.rules
	assignment = p.geography.Renumbered(assignment, p.Seats)
	best := withBridges(ctx, p, p.geography.Measure(assignment, p.Seats))
	plan, err := r.score(ctx, district.Plan{Name: "found", Districts: best.Districts})
	found := &Found{
		Objective:       objective,
		Plan:            r.ranked(withMeasures(plan.Plan, r.place.Units, best), best.Districts),
		Rules:           list.Words(),
		MaxCountySplits: list.Count(rules.CountySplits),
		Effort:          p.effort,
		Differences:     lists.Map(r.plans, plan.minus),
		Assignment:      assignment,
		Shapes:          best.Shapes,
	}
	if found.PartySample != nil { // a later plan changes none of its figures
		found.PartySample, found.PartySamplePercentile, found.PartySamplePercentileInterval = nil, nil, nil
		found.PartySampleTies = 0
	}
	countWins(found.Districts, r.place.Units, assignment)
	found.AgainstRules = against(list, best.Districts, best)
	found.UnderUnitCeiling, found.UnderCompactCeiling = st.UnitCeiling != nil, st.CompactCeiling != nil
	found.ProvenOptimal = st.MajorityCeiling != nil && found.MajorityBlack == *st.MajorityCeiling
	return best, found, err
}

// miss is a step that met no plan under its rules.
type miss struct {
	note.Obstacle
	step string
	plan string // is set if the step was for a later plan alone
	// unmet is set if it missed a rule that was given, and that no known plan meets.
	unmet bool
}

// misses never says that no plan is known, if the first plan or the found one is such a plan.
func (r *result) misses() (all []miss) {
	w := r.work
	add := func(step, plan string, m *draw.Miss, list rules.List) {
		if m == nil {
			return
		}
		meets := func(plan *measure.Plan) bool {
			return plan != nil && plan.Strays == nil && list.Firm().MetBy(plan)
		}
		isGiven := func(rule Rule) bool { return rule.Name == m.Setting && rule.From == rules.Given }
		wasSampled := w.blind.summary != nil && slices.ContainsFunc(w.blind.rules, isGiven)
		wasChosen := m.Setting == rules.Tolerance && r.problem.choseTolerance
		isUnmet := slices.ContainsFunc(list, isGiven) && r.found == nil && !wasSampled && !wasChosen
		out := miss{m.Obstacle, step, plan, isUnmet}
		if meets(r.problem.reference) && r.place.Plans[0].FromUnits || r.found != nil && meets(r.found.Plan) {
			out.Reason = "plans exist that meet the rules, but none was reached from a random start: " + m.Nearest
			out.unmet = false
		}
		all = append(all, out)
	}
	add(stepSample, "", w.blind.Miss, w.blind.rules)
	for _, s := range w.party {
		add(stepMatchParty, r.laterName(s), s.Miss, s.rules)
	}
	add(stepSearch, "", w.found.Miss, w.rules)
	return all
}

// laterName is the name of the plan that a party sample is for, or "" if that is the first.
func (r *result) laterName(s sample) string {
	if s.plan == 0 {
		return ""
	}
	return r.place.Plans[s.plan].Name
}

// isCovered reports whether a plan is made of the units, is within the tolerance, and leaves
// out no unit that has anything to count.
func isCovered(p *place.Place, l *curve.Local, plan district.Plan) bool {
	_, deviation := measure.Deviations(plan.Districts)
	if !plan.FromUnits || !(rules.List{p.Tolerance}).MetBy(&measure.Plan{Deviation: deviation}) {
		return false
	}
	sums := l.UnitSums(p.Units)
	for u, d := range plan.Assignment(p.State) {
		if d == district.Unassigned && (p.Units.List[u] != district.Unit{} || sums(u) != curve.Sums{}) {
			return false
		}
	}
	return true
}
