package optimize

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/optimize/snk"
	"github.com/seatbound/seatbound/optimize/verify"
)

// listed is one plan of a full enumeration.
type listed struct {
	expected           float64
	majority, cutEdges int
	contiguous         bool
}

// eachPartition visits each way to divide some units into so many districts.
func eachPartition(units, seats int, visit func(assignment []int32)) {
	assignment := make([]int32, units)
	var place func(u int, used int32)
	place = func(u int, used int32) {
		if u == units && int(used) == seats {
			visit(assignment)
		}
		for d := int32(0); u < units && d < min(used+1, int32(seats)); d++ {
			assignment[u] = d
			place(u+1, max(used, d+1))
		}
	}
	place(0, 0)
}

// everyPlan lists the plans within the tolerance whose districts all have adults.
func everyPlan(units *district.Units, m *calibrate.Model, seats int, tolerance float64) []listed {
	var plans []listed
	ideal := units.Population / float64(seats)
	illegal := func(t totals) bool { return t.vap == 0 || math.Abs(t.population/ideal-1) > tolerance }
	eachPartition(len(units.List), seats, func(assignment []int32) {
		districts := sums(units, assignment)
		if slices.ContainsFunc(districts, illegal) {
			return
		}
		measured := measure.Geography{Units: units}.Measure(assignment, seats)
		plan := listed{cutEdges: *measured.CutEdges, contiguous: measured.Strays == nil}
		for _, d := range districts {
			plan.expected += d.chanceOf(m)
			plan.majority += lists.OneIf(d.black > d.vap/2)
		}
		plans = append(plans, plan)
	})
	return plans
}

const twoStages = 4

func randomModel(r *rand.Rand, kind int) *calibrate.Model {
	beta := 2 + 18*r.Float64()
	m := must(calibrate.NewModel([]string{"probit", "logit", "cauchit"}[r.IntN(3)], beta, beta*(0.2+0.5*r.Float64())))
	if kind == twoStages {
		return randomStages(r)
	}
	if kind&1 != 0 {
		m.Covariates = append(m.Covariates,
			calibrate.Covariate{Name: district.Margin, Coefficient: beta * (1.5*r.Float64() - 0.5), FromVotes: true})
	}
	if kind&2 != 0 {
		m.Covariates = append(m.Covariates,
			calibrate.Covariate{Name: district.Hispanic, Coefficient: beta * (r.Float64() - 0.5)})
	}
	return m
}

func TestCeilingsAndSearchAgainstEveryPlanOfSmallMaps(t *testing.T) {
	t.Parallel()
	againstEveryPlan(t, 60, false)
}

func TestTwoStagesAgainstEveryPlanOfSmallMaps(t *testing.T) {
	t.Parallel()
	againstEveryPlan(t, 24, true)
}

// standing orders plans as the search does.
type standing struct {
	majority int
	expected float64
}

func (s standing) below(other standing) bool {
	return s.majority < other.majority || s.majority == other.majority && s.expected < other.expected
}

func againstEveryPlan(t *testing.T, maps int, stages bool) {
	var searched, tight, narrowed, proven int
	for seed := range uint64(maps) {
		r := rand.New(rand.NewPCG(seed, 13))
		units, model := roughMap(r), randomModel(r, max(int(seed%4), twoStages*lists.OneIf(stages)))
		seats, tolerance, limit := 2+r.IntN(2), 0.15+0.2*r.Float64(), 4+r.IntN(4)
		objective := []string{MostExpected, MostMajority}[seed/4%2]
		data := dataOf(units)
		st := must(solve(data, model, func(o *Options) {
			o.Seats, o.Tolerance, o.MaxCutEdges = seats, &tolerance, &limit
			o.Search, o.Objective, o.Effort = true, objective, 0.1
		})).States[0]
		checkCertificates(t, &st, units)

		best, bestOfAll := standing{majority: -1}, 0.0
		for _, plan := range everyPlan(units, model, seats, tolerance) {
			within := plan.cutEdges <= limit
			if plan.expected > *st.UnitCeiling || within && plan.expected > *st.CompactCeiling {
				t.Fatalf("map %d: %+v passes %v or %v", seed, plan, *st.UnitCeiling, *st.CompactCeiling)
			}
			if objective == MostExpected {
				plan.majority = 0
			} else if within && plan.majority > *st.MajorityCeiling {
				t.Fatalf("map %d: %+v passes the majority ceiling %d", seed, plan, *st.MajorityCeiling)
			}
			bestOfAll = max(bestOfAll, plan.expected)
			if this := (standing{plan.majority, plan.expected}); within && plan.contiguous && best.below(this) {
				best = this
			}
		}
		tight += lists.OneIf(bestOfAll > 0.8**st.UnitCeiling)
		narrowed += lists.OneIf(*st.CompactCeiling < 0.99**st.UnitCeiling)
		if (st.Found == nil) != (best.majority < 0) || (st.Found == nil) != (st.NotFound != "") {
			t.Fatalf("map %d: the best plan is %+v, and the search gives %+v: %s", seed, best, st.Found, st.NotFound)
		}
		if st.Found == nil {
			continue
		}
		got := standing{st.Found.MajorityBlack * lists.OneIf(objective == MostMajority), *st.Found.Expected}
		if got.majority != best.majority || math.Abs(got.expected-best.expected) > 1e-9 {
			t.Errorf("map %d: the search gives %+v, not %+v", seed, got, best)
		}
		searched, proven = searched+1, proven+lists.OneIf(st.Found.ProvenOptimal)
	}
	t.Logf("of %d maps: %d searched, %d tight, %d narrowed, %d proven", maps, searched, tight, narrowed, proven)
	if 3*searched < 2*maps || 5*tight < 2*maps || 12*narrowed < maps || 8*proven < maps {
		t.Error("too few maps put the ceilings to the test")
	}
}

func checkCertificates(t *testing.T, st *State, units *district.Units) {
	t.Helper()
	for _, c := range []*verify.Certificate{st.UnitBound.Certificate, st.CompactBound.Certificate} {
		allowance := 1e-8
		if c.Party != nil {
			allowance = 1e-4 // for rounding in the gradients
		}
		near(t, "what is proved", must(c.CheckState(units)), c.Bound, allowance)
	}
	if *st.CompactCeiling > *st.UnitCeiling {
		t.Errorf("the compact ceiling %v is above the unit ceiling %v", *st.CompactCeiling, *st.UnitCeiling)
	}
	if st.MajorityBound != nil {
		near(t, "the majority ceiling", float64(*st.MajorityCeiling),
			math.Floor(must(st.MajorityBound.Certificate.CheckState(units))+1e-8), 0)
	}
}

// On a chessboard, only a plan that cuts nearly every edge can gather the Black units.
func TestFewCutEdgesLowerTheCeilings(t *testing.T) {
	units := grid(8, 8)
	for u := range units.List {
		units.List[u].BVAP = 60 * float64((u+u/8)%2)
	}
	data := dataOf(units)
	last, majority := 0.0, 0
	for _, limit := range []int{0, 16, 40, 112} {
		st := must(solve(data, authors(), func(o *Options) {
			o.Seats, o.MaxCutEdges, o.Objective = 4, &limit, MostMajority
		})).States[0]
		checkCertificates(t, &st, units)
		if *st.CompactCeiling <= last || *st.MajorityCeiling < majority {
			t.Errorf("with %d cut edges the ceilings are %v and %d", limit, *st.CompactCeiling, *st.MajorityCeiling)
		}
		last, majority = *st.CompactCeiling, *st.MajorityCeiling
		if limit == 0 { // no district can differ from the state
			near(t, "the ceiling", last, 4*snk.Probit{Beta: 6.826, Beta0: 2.827}.Value(0.375), 0.03)
			near(t, "the majority ceiling", float64(majority), 0, 0)
		}
	}
	near(t, "the majority ceiling of any shape", float64(majority), 3, 0) // three districts could be at 50% exactly
}

func TestAlteredCompactCertificatesFail(t *testing.T) {
	units := roughMap(rand.New(rand.NewPCG(1, 1)))
	st := must(solve(dataOf(units), withMargin(), func(o *Options) {
		o.Seats, o.Tolerance, o.MaxCutEdges = 3, new(0.2), new(2)
	})).States[0]
	sound := st.CompactBound.Certificate
	const covers = "and at most 2 cut edges in all, each district being scored with its own value of margin"
	if sound.Compact.Lambda == 0 || !strings.HasSuffix(st.CompactBound.Covers, covers) {
		t.Fatalf("lambda is %v, and the ceiling covers %s", sound.Compact.Lambda, st.CompactBound.Covers)
	}
	type parts struct {
		*verify.Certificate
		units *district.Units
	}
	for name, alter := range map[string]func(parts){
		"more cut edges":       func(p parts) { p.Compact.MaxCutEdges++ },
		"a negative limit":     func(p parts) { p.Compact.MaxCutEdges = -1 },
		"no limit":             func(p parts) { p.Compact = nil },
		"a negative lambda":    func(p parts) { p.Compact.Lambda, p.Compact.MaxCutEdges = -1e-3, 1e6 },
		"too few values":       func(p parts) { p.Compact.Y = p.Compact.Y[2:] },
		"no knots":             func(p parts) { p.Compact.KnotStep = 0 },
		"a first cell's mu":    func(p parts) { p.Mu[0] = 1e-30 },
		"no terms":             func(p parts) { p.Terms = nil },
		"an unknown term":      func(p parts) { p.Terms = []verify.Term{{Count: "income"}} },
		"a term that is NaN":   func(p parts) { p.Terms[0].Coefficient = math.NaN() },
		"an endless cut":       func(p parts) { p.Cuts[0] = math.Inf(-1) },
		"a count with terms":   func(p parts) { p.Majority, p.Bound = true, 100 },
		"no graph":             func(p parts) { p.units.Graph = nil },
		"an edge twice":        func(p parts) { p.units.Graph.Edges[1], p.Bound = p.units.Graph.Edges[0], 100 },
		"an edge to nowhere":   func(p parts) { p.units.Graph.Edges[11][1] = 9 },
		"no votes":             func(p parts) { p.units.Votes = nil },
		"votes that are NaN":   func(p parts) { p.units.Votes[3].Dem = math.NaN() },
		"adults that are NaN":  func(p parts) { p.units.List[3].VAP = math.NaN() },
		"a BVAP that is NaN":   func(p parts) { p.units.List[3].BVAP = math.NaN() },
		"more Democratic ones": func(p parts) { p.units.Votes[3].Dem += 50 },
	} {
		c, copied := *sound, roughMap(rand.New(rand.NewPCG(1, 1)))
		c.Compact, c.Mu, c.Cuts = new(*c.Compact), slices.Clone(c.Mu), slices.Clone(c.Cuts)
		c.Terms = slices.Clone(c.Terms)
		must(c.CheckState(copied))
		alter(parts{&c, copied})
		if !failed(c.CheckState(copied)) {
			t.Errorf("a certificate with %s passes", name)
		}
	}
}

func TestWhereTheLimitOnCutEdgesComesFrom(t *testing.T) {
	halves, steps := drawn("1122 1122 1122 1122"), drawn("1112 1122 1122 1222")
	for name, c := range map[string]struct {
		plans [][]int32
		edit  func(*Options)
		from  string
		limit *int
	}{
		"not asked for": {[][]int32{halves}, func(o *Options) { o.Search = false }, "", nil},
		"a flag":        {[][]int32{halves}, func(o *Options) { o.MaxCutEdges = new(7) }, "given", new(7)},
		"lifted":        {[][]int32{halves}, func(o *Options) { o.MaxCutEdges = new(NoLimit) }, "none", nil},
		"first plan":    {[][]int32{steps, halves}, func(o *Options) { o.Sample.Plans = 50 }, "plan", new(6)},
		"the sample":    {nil, func(o *Options) { o.Sample.Plans = 400 }, "sample", new(4)},
		"nothing":       {nil, func(*Options) {}, "none", nil},
	} {
		st := must(solve(dataOf(grid(4, 4), c.plans...), authors(), func(o *Options) {
			o.Seats, o.Search, o.Effort = 2, true, 0.001
			c.edit(o)
		})).States[0]
		bounded := st.CompactCeiling != nil
		if st.MaxCutEdgesFrom != c.from || !reflect.DeepEqual(st.MaxCutEdges, c.limit) || bounded != (c.limit != nil) {
			t.Errorf("%s: the limit is %v, from %q", name, st.MaxCutEdges, st.MaxCutEdgesFrom)
		}
	}
}

func TestWhichPlansTheCeilingsCover(t *testing.T) {
	units := grid(4, 4)
	units.List[15] = district.Unit{}
	data := dataOf(units,
		drawn("1122 1122 1122 1122"), drawn("1112 1122 1122 1222"), drawn("1122 1122 1122 112."), drawn("1112 1112 1112 1112"))
	s := must(solve(data, authors(), func(o *Options) { o.Tolerance, o.MaxCutEdges = new(0.1), new(4) }))
	for i, want := range [][2]bool{{true, true}, {true, false}, {true, true}, {false, false}} {
		if p := s.States[0].Plans[i]; [2]bool{p.UnderUnitCeiling, p.UnderCompactCeiling} != want {
			t.Errorf("plan %s is under the ceilings: %v and %v", p.Name, p.UnderUnitCeiling, p.UnderCompactCeiling)
		}
	}
}

// A lake between two districts hides their border from a plan that leaves it out.
func TestTheLimitFromAPlanCountsItsEmptyUnits(t *testing.T) {
	units := grid(4, 4)
	units.List[1], units.List[2], units.List[5], units.List[6] = district.Unit{}, district.Unit{}, district.Unit{}, district.Unit{}
	data := dataOf(units, drawn("1..2 1..2 1122 1122"))
	st := must(solve(data, authors(), func(o *Options) { o.Search, o.Effort = true, 0.001 })).States[0]
	if *st.Plans[0].CutEdges != 2 || *st.MaxCutEdges < 4 || !st.Plans[0].UnderCompactCeiling || st.Found == nil {
		t.Errorf("the limit is %d, for %+v", *st.MaxCutEdges, st.Plans[0])
	}
}

func TestALimitThatNoKnownPlanMeets(t *testing.T) {
	for limit, want := range map[int]bool{3: true, 4: false} {
		s := must(solve(dataOf(grid(4, 4), drawn("1122 1122 1122 1122")), authors(), func(o *Options) { o.MaxCutEdges = &limit }))
		if got := strings.Contains(strings.Join(s.Warnings, " "), "There may be none"); got != want {
			t.Errorf("with a limit of %d: %q", limit, s.Warnings)
		}
	}
}
