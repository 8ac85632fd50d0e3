package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestASamplesMatrixScoresAsTheSampleUnderEveryCurve(t *testing.T) {
	t.Parallel()
	first := t.TempDir()
	for i, curve := range []string{"--curve two-stage", "--covariate margin --covariate hispanic", "--link logit"} {
		dir := t.TempDir()
		args := strings.Fields("run --example alabama --draws 0 --sample 300 " + curve)
		if i == 0 {
			succeed(t, append(args, "--dir", first)...)
		}
		succeed(t, append(args, "--dir", dir, "--ensemble", filepath.Join(first, "sample/AL-assignments.parquet"))...)
		st := readSolution(dir).States[0]
		near(t, "the mean under "+curve, st.Ensemble.Mean, st.Sample.Mean, 1e-12)
		near(t, "the most under "+curve, st.Ensemble.Max, st.Sample.Max, 1e-12)
		near(t, "the percentile under "+curve, *st.Plans[0].Percentile, *st.Plans[0].SamplePercentile, 1e-9)
	}
}

func TestTheAdviceForTooManyPlansWorks(t *testing.T) {
	t.Parallel()
	dir, rows := t.TempDir(), "scenario,geoid,district\n"
	for plan := range 1001 {
		rows += fmt.Sprintf("%d,a,1\n%[1]d,b,2\n", plan)
	}
	check(os.WriteFile(filepath.Join(dir, "plans.csv"), []byte(rows), 0o666))
	check(os.WriteFile(filepath.Join(dir, "units.csv"), []byte("geoid,population,vap,bvap\na,1000,800,400\nb,1000,800,100\n"), 0o666))
	const command = "seatbound run --units units.csv --column plan=scenario --state AL "
	out := shell(t, dir, "! "+command+"--plan plans.csv 2>&1 && "+command+"--ensemble plans.csv")
	if !strings.Contains(out, "give such a set with --ensemble") || !strings.Contains(out, "The 1,001 simulated plans") {
		t.Error(out)
	}
}
