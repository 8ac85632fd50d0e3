package snk

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "2022", "rapid.checks": "400", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

type custom struct {
	f, df func(float64) float64
	c     float64
}

func (c custom) Value(x float64) float64 { return c.f(x) }
func (c custom) Slope(x float64) float64 { return c.df(x) }
func (c custom) Center() float64         { return c.c }

// negativeTangent has poles just outside [0,1].
func negativeTangent(c float64) Curve {
	k := 1.5 / max(c, 1-c)
	return custom{
		func(x float64) float64 { return -math.Tan(k * (x - c)) },
		func(x float64) float64 { return -k / math.Pow(math.Cos(k*(x-c)), 2) }, c}
}

// cubic falls, rises and falls again, or the reverse.
func cubic(c, scale float64) Curve {
	return custom{
		func(x float64) float64 { return scale * ((x - c) - 9*(x-c)*(x-c)*(x-c)) },
		func(x float64) float64 { return scale * (1 - 27*(x-c)*(x-c)) }, c}
}

// even draws uniformly; rapid's own floats crowd toward zero.
func even(t *rapid.T, lo, hi float64, label string) float64 {
	return min(hi, lo+(hi-lo)*float64(rapid.Uint32().Draw(t, label)*2654435761%1001)/1000)
}

func drawCurve(t *rapid.T) Curve {
	beta, c := even(t, -30, 30, "beta"), even(t, -0.2, 1.2, "centre")
	return []Curve{Probit{beta, beta * c}, Logit{beta, beta * c}, Cauchit{beta, beta * c},
		negativeTangent(c), cubic(c, beta/30)}[rapid.IntRange(0, 4).Draw(t, "kind")]
}

type failer interface {
	Helper()
	Fatalf(string, ...any)
}

func prepare(t failer, c Curve, lo, hi float64, goal Goal) *Solver {
	t.Helper()
	s, err := Prepare(c, lo, hi, goal)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return &s
}

// recheck recomputes a result's constraints and value from its levels alone.
func recheck(t failer, c Curve, r Result, n int, mean, lo, hi float64) {
	t.Helper()
	count, sum, value, last := 0, 0.0, 0.0, math.Inf(-1)
	for _, l := range r.Levels() {
		if l.X < lo || l.X > hi || l.Count < 1 || l.X <= last {
			t.Fatalf("bad level in %v on [%v, %v]", r.Levels(), lo, hi)
		}
		count, last = count+l.Count, l.X
		sum += float64(l.Count) * l.X
		value += float64(l.Count) * c.Value(l.X)
	}
	if count != n || math.Abs(sum/float64(n)-mean) > 1e-13 || math.Abs(value-r.Value) > 1e-12*float64(n)*max(1, math.Abs(value)) {
		t.Fatalf("levels %v give %d items, mean %v, value %v; want %d, %v, %v", r.Levels(), count, sum/float64(n), value, n, mean, r.Value)
	}
}

func algorithms(s *Solver) map[string]func(int, float64) (Result, error) {
	return map[string]func(int, float64) (Result, error){"solve": s.Solve, "scan": s.Scan, "enumerate": s.Enumerate}
}

// The table's optima come from enumeration in 40-digit arithmetic.
func TestReferenceOptima(t *testing.T) {
	file, err := os.Open("testdata/optima.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) != 501 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	worst := 0.0
	for line, row := range rows[1:] {
		var v [8]float64
		for i := range v {
			if v[i], err = strconv.ParseFloat(row[i+2], 64); err != nil {
				t.Fatal(err)
			}
		}
		curve, err := NewCurve(row[1], v[0], v[1])
		if err != nil {
			t.Fatal(err)
		}
		n, mean, lo, hi := int(v[2]), v[3], v[4], v[5]
		for goal, want := range map[Goal]float64{Maximize: v[6], Minimize: v[7]} {
			for name, solve := range algorithms(prepare(t, curve, lo, hi, goal)) {
				got, err := solve(n, mean)
				if err != nil || !(math.Abs(got.Value-want) <= 1e-9) {
					t.Fatalf("line %d (%s), %s, goal %d: %v, %v; want %v", line+2, row[0], name, goal, got.Value, err, want)
				}
				recheck(t, curve, got, n, mean, lo, hi)
				worst = max(worst, math.Abs(got.Value-want))
			}
		}
	}
	t.Logf("largest error %.1e", worst)
}

// gridOptimum assumes nothing about the optimum's shape: it is a dynamic
// program over items that each take one of steps+1 evenly spaced values.
func gridOptimum(c Curve, sign float64, n, total, steps int, lo, hi float64) float64 {
	values := make([]float64, steps+1)
	for k := range values {
		values[k] = sign * c.Value(lo+(hi-lo)*float64(k)/float64(steps))
	}
	best := []float64{0}
	for range n {
		next := make([]float64, len(best)+steps)
		for i := range next {
			next[i] = math.Inf(-1)
		}
		for i, b := range best {
			for k, v := range values {
				next[i+k] = max(next[i+k], b+v)
			}
		}
		best = next
	}
	return best[total]
}

func TestAlgorithmsAgreeAndBeatTheGrid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const steps = 60
		curve, n := drawCurve(t), rapid.IntRange(1, 12).Draw(t, "n")
		lo, hi := even(t, 0, 0.45, "min"), even(t, 0.46, 1, "max")
		total := int(even(t, 0, float64(n*steps), "total"))
		mean := min(hi, lo+(hi-lo)*float64(total)/float64(n*steps))
		if err := Check(curve, lo, hi); err != nil {
			t.Fatalf("%v", err)
		}
		for goal, sign := range []float64{1, -1} {
			s := prepare(t, curve, lo, hi, Goal(goal))
			want, _ := s.Enumerate(n, mean)
			for name, solve := range algorithms(s) {
				got, err := solve(n, mean)
				if err != nil || math.Abs(got.Value-want.Value) > 1e-10 {
					t.Fatalf("%s gives %v, %v; enumeration gives %v", name, got.Value, err, want.Value)
				}
				recheck(t, curve, got, n, mean, lo, hi)
			}
			if grid := gridOptimum(curve, sign, n, total, steps, lo, hi); grid > sign*want.Value+1e-10 {
				t.Fatalf("the grid reaches %v, beating %v", sign*grid, want.Value)
			}
			relaxed, _ := s.Relax(n, mean)
			if sign*relaxed.Value < sign*want.Value-1e-10 {
				t.Fatalf("the relaxation %v is worse than the optimum %v", relaxed.Value, want.Value)
			}
			table, _ := s.KKT(n, mean)
			for _, p := range table {
				if p.Feasible && (sign*p.Value > sign*relaxed.Value+1e-9 ||
					math.Abs(p.K0+p.K1+p.Ky-float64(n)) > 1e-9 || math.Abs(p.K1+p.Ky*p.Y-float64(n)*s.ToUnit(mean)) > 1e-9) {
					t.Fatalf("KKT point %+v is infeasible or beats the relaxation's optimum %+v", p, relaxed)
				}
			}
		}
	})
}

func TestStepLikeCurves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		beta := math.Pow(10, even(t, 2, 20, "power")) * float64(2*rapid.IntRange(0, 1).Draw(t, "rising")-1)
		link := rapid.SampledFrom([]string{"probit", "logit", "cauchit"}).Draw(t, "link")
		curve, _ := NewCurve(link, beta, beta*(even(t, 0.05, 0.95, "centre")+1e-5*math.Pi))
		n, mean := int(even(t, 1, 30, "n")), even(t, 0, 1, "mean")
		for _, goal := range []Goal{Maximize, Minimize} {
			s := prepare(t, curve, 0, 1, goal)
			got, _ := s.Solve(n, mean)
			if want, _ := s.Enumerate(n, mean); math.Abs(got.Value-want.Value) > 1e-9 {
				t.Fatalf("got %v, want %v", got.Value, want.Value)
			}
		}
	})
}

func TestWinningCases(t *testing.T) {
	curve := Probit{6.826, 2.827}
	for _, c := range []struct {
		n            int
		mean, lo, hi float64
		want         Case
		levels       int
	}{
		{5, 0.62, 0, 1, C1, 1},
		{7, 0.259, 0, 1, C2Plus, 2},
		{7, 0.31, 0, 1, C2Minus, 2},
		{14, 0.33, 0.05, 0.5, C2Minus, 2}, // the tangent point is above max
		{9, 0.16, 0.03, 0.35, AMinus, 3},
		{10, 0.22, 0.1, 0.5, AMinus, 2}, // M is 3 but for rounding
	} {
		s := prepare(t, curve, c.lo, c.hi, Maximize)
		got, _ := s.Solve(c.n, c.mean)
		if got.Case != c.want || len(got.Levels()) != c.levels {
			t.Errorf("%+v: got %s with %v", c, got.Case, got.Levels())
		}
		candidates, _ := s.Candidates(c.n, c.mean)
		found := false
		for _, k := range candidates {
			found = found || k.Result == got
			if k.Feasible && k.Value > got.Value {
				t.Errorf("%+v: candidate %s beats the winner", c, k.Case)
			}
		}
		if !found {
			t.Errorf("%+v: the winner is not among %v", c, candidates)
		}
	}
}

func TestTangent(t *testing.T) {
	if d, _ := Tangent(cubic(0.4, 1), 0.1); math.Abs(d-0.55) > 1e-12 {
		t.Errorf("a cubic's d_r is c + (c − r)/2 = 0.55, not %v", d)
	}
	for _, curve := range []Curve{Probit{6.826, 2.827}, Probit{400, 140}, Logit{-12, -4}, Cauchit{22, 7}, negativeTangent(0.5)} {
		for _, r := range []float64{0, 0.2, 0.7, 1} {
			d, err := Tangent(curve, r)
			c := curve.Center()
			miss := curve.Value(d) + (r-d)*curve.Slope(d) - curve.Value(r)
			if err != nil || math.Abs(miss) > 1e-10 || (d-c)*(2*c-r-d) <= 0 {
				t.Errorf("%v: d_%v = %v misses by %v (%v)", curve, r, d, miss, err)
			}
		}
	}
}

func TestCurveIsEvaluatedOnlyInsideTheBounds(t *testing.T) {
	p := Probit{6.826, 2.827}
	guard := func(f func(float64) float64) func(float64) float64 {
		return func(x float64) float64 {
			if x < 0.05 || x > 0.5 {
				t.Errorf("evaluated at %v", x)
			}
			return f(x)
		}
	}
	for _, goal := range []Goal{Maximize, Minimize} {
		s := prepare(t, custom{guard(p.Value), guard(p.Slope), p.Center()}, 0.05, 0.5, goal)
		if _, err := s.KKT(14, 0.33); err != nil {
			t.Fatal(err)
		}
		if _, err := s.Solve(14, 0.33); err != nil {
			t.Fatal(err)
		}
	}
}

func TestABillionItemsWithoutAllocation(t *testing.T) {
	curve := Probit{6.826, 2.827}
	s := prepare(t, curve, 0, 1, Maximize)
	var r Result
	levels := 0
	if allocs := testing.AllocsPerRun(10, func() { r, _ = s.Solve(1e9, 0.259); levels = len(r.Levels()) }); allocs != 0 || levels != 2 {
		t.Errorf("%v allocations, %d levels", allocs, levels)
	}
	recheck(t, curve, r, 1e9, 0.259, 0, 1)
	if relaxed, _ := s.Relax(1e9, 0.259); math.Abs(relaxed.Value-r.Value) > 1e-6 {
		t.Errorf("optimum %v is far from the relaxation %v", r.Value, relaxed.Value)
	}
}

func TestErrorsNameTheConstraint(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct {
		beta, lo, hi, mean float64
		n                  int
		want               string
		infeasible         bool
	}{
		{nan, 0, 1, 0.3, 7, "curve's value", false},
		{inf, 0, 1, 0.3, 7, "curve's value", false},
		{7, nan, 1, 0.3, 7, "min and max must be finite", false},
		{7, 0, inf, 0.3, 7, "min and max must be finite", false},
		{7, 0.6, 0.5, 0.3, 7, "min 0.6 is above max 0.5", true},
		{7, 0.4, 0.5, 0.3, 7, "mean 0.3 is below min 0.4", true},
		{7, 0, 0.2, 0.3, 7, "mean 0.3 is above max 0.2", true},
		{7, 0, 1, nan, 7, "mean must be finite", false},
		{7, 0, 1, 0.3, 0, "number of items", false},
	} {
		s, err := Prepare(Probit{c.beta, 2}, c.lo, c.hi, Maximize)
		if err == nil {
			_, err = s.Solve(c.n, c.mean)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, ErrInfeasible) != c.infeasible {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestCheckRefutes(t *testing.T) {
	p := Probit{7, 3}
	gompertz := func(x float64) float64 { return math.Exp(-math.Exp(2 - 5*x)) }
	for want, curve := range map[string]Curve{
		"not antisymmetric":   custom{gompertz, func(x float64) float64 { return 5 * math.Exp(2-5*x) * gompertz(x) }, 0.4},
		"not the derivative":  custom{p.Value, func(x float64) float64 { return 1.1 * p.Slope(x) }, p.Center()},
		"bends the wrong way": custom{p.Value, p.Slope, 0.6},
		"not finite":          custom{func(x float64) float64 { return 1 / (x - 0.5) }, func(x float64) float64 { return -1 / ((x - 0.5) * (x - 0.5)) }, 0.5},
	} {
		if err := Check(curve, 0, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

var sink float64

func BenchmarkPhi(b *testing.B) {
	p := Probit{6.826, 2.827}
	for i := range b.N {
		sink += p.Value(float64(i&63) / 64)
	}
}

func BenchmarkSolve(b *testing.B) {
	s := prepare(b, Probit{6.826, 2.827}, 0, 1, Maximize)
	for _, n := range []int{10, 100, 1e9} {
		for name, solve := range algorithms(s) {
			if n > 100 && name != "solve" {
				continue
			}
			b.Run(fmt.Sprintf("%s/n=%d", name, n), func(b *testing.B) {
				b.ReportAllocs()
				for i := range b.N {
					r, _ := solve(n, 0.1+float64(i&63)/160)
					sink += r.Value
				}
			})
		}
	}
}

func BenchmarkPrepareAndSolve(b *testing.B) {
	for i := range b.N {
		s, _ := Prepare(Probit{6 + float64(i&63)/32, 2.827}, 0, 1, Maximize)
		r, _ := s.Solve(14, 0.3173)
		sink += r.Value
	}
}
