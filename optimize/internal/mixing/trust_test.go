package mixing

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

func TestChainsThatEachKeepOneScoreAreDescribedInWords(t *testing.T) {
	trust := Judge([][]float64{slices.Repeat([]float64{1}, 50), slices.Repeat([]float64{2}, 50)}, 0, 2, GivenSize)
	rHat, _ := trust.Figures()
	if doubt := trust.doubt(); trust.Mixed() || rHat != nil || !strings.Contains(doubt, "a score of its own") {
		t.Errorf("got %q", doubt)
	}
}

func TestPercentilesThatTheSampleCannotSupport(t *testing.T) {
	for _, c := range []struct {
		percentile, effective float64
		want                  string
	}{
		{50, 399, "may be off by 6 points"}, {50, 401, ""}, {96, 200, ""},
		{1.4, 200, "the lowest 2%"}, {98.6, 200, "the highest 2%"}, {1.6, 200, ""},
	} {
		diagnosis := Diagnosis{RHat: 1, Bulk: c.effective, Tail: c.effective}
		sample := Trust{Diagnosis: diagnosis, standard: passable, measured: true, chains: 4}
		if got := sample.DoubtOfRank("a", c.percentile); (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("%+v: %q", c, got)
		}
	}
}

// Each chain keeps to a level of its own, so none mixes. The levels' spread is known, and so is their median's error.
func TestTheStandardErrorIsTrueOfChainsThatNeverMeet(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	draw := func(spread float64) [][]float64 {
		return lists.Times(32, func(int) []float64 {
			level := spread * r.NormFloat64()
			return lists.Times(50, func(int) float64 { return 1 + level + spread*r.NormFloat64()/2 })
		})
	}
	var medians, stated []float64
	for range 300 {
		chains := draw(0.1)
		medians = append(medians, stats.Sort(slices.Concat(chains...)).Quantile(0.5))
		stated = append(stated, Judge(chains, 0, 2, UntilSettled).Errors[0])
	}
	if ratio := stat.Mean(stated, nil) / stat.StdDev(medians, nil); ratio < 0.9 || ratio > 1.2 {
		t.Errorf("the stated error is %.2f times the true one", ratio)
	}
	for spread, settled := range map[float64]bool{0.01: true, 0.2: false} {
		trust := Judge(draw(spread), 0, 2, UntilSettled)
		if trust.Mixed() || trust.Settled() != settled || trust.Enough() != settled || (trust.Notes("") == nil) != settled {
			t.Errorf("with a spread of %v: %+v", spread, trust)
		}
	}
	if Judge(draw(0.01), 0, 2, UntilMixed).Enough() {
		t.Error("a sample that was to mix stops when it has settled")
	}
}
