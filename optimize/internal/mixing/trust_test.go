package mixing

import (
	"slices"
	"strings"
	"testing"
)

func TestChainsThatEachKeepOneScoreAreDescribedInWords(t *testing.T) {
	trust := Judge([][]float64{slices.Repeat([]float64{1}, 50), slices.Repeat([]float64{2}, 50)}, 0, 2, false)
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
