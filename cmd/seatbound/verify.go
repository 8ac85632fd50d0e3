package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

func (a *app) verifyCommand() *cobra.Command {
	var result *pipeline.Verification
	return a.stageCommand(&cobra.Command{
		Use:   "verify",
		Short: "Recheck a folder's ceilings from their certificates, and its found plans",
		Long: `Verify recomputes each unit, compact and majority ceiling from its certificate
and the stored units, and each found plan from its file, with code that shares
nothing with the searches. It fails if solution.json claims more than is proved,
or if any of the files has changed since it was written.`,
		Example: `  seatbound run --units precincts.csv --covariate auto --dir alabama
  seatbound verify --dir alabama`,
	}, &stage{
		needsFolder: true,
		run: func(ctx context.Context, p *pipeline.Pipeline) (err error) {
			result, err = p.Verify(ctx)
			return err
		},
		show: func(context.Context, *pipeline.Pipeline) error {
			for _, name := range result.Lost {
				a.warn([]string{"the folder has lost " + name + ", which holds the digests of a stage's files. " +
					"The proofs and found plans below are verified, " +
					"but anything else in those files could have been changed."})
			}
			if a.json {
				return store.EncodeJSON(a.stdout, result)
			}
			return writeVerification(a.stdout, result)
		},
	})
}

// Every figure is rounded toward the weaker claim. The nudge undoes only the
// error of writing a decimal in binary.
func sixPlacesUp(x float64) float64   { return math.Ceil(x*1e6-1e-9)/1e6 + 0 } // + 0 turns −0 into 0
func sixPlacesDown(x float64) float64 { return math.Floor(x*1e6+1e-9) / 1e6 }

func writeVerification(w io.Writer, result *pipeline.Verification) error {
	var table, notes strings.Builder
	table.WriteString("state\tseats\tunits\ttolerance\tclaimed\tproved\tresult\n")
	ceilings := slices.Concat(result.Verified, result.Compact, result.Majority)
	for _, v := range ceilings {
		state, outcome, bound := words.Printable(v.State), "verified: "+v.Kind+" ceiling", "the "+v.Kind+" ceiling"
		if v.Kind == "unit" {
			outcome, bound = "verified", "the bound"
		}
		fmt.Fprintf(&table, "%s\t%d\t%d\t%s\t%.6f\t%.6f\t%s\n", state, v.Seats, v.Units,
			words.PercentDown(v.Tolerance), sixPlacesUp(v.Claimed), sixPlacesUp(v.Proved), outcome)
		fmt.Fprintf(&notes, "%s: %s covers %s.\n", state, bound, words.Printable(v.Covers))
	}
	for _, plan := range result.Found {
		notes.WriteString(words.Printable(describeVerified(plan)) + "\n")
	}
	if len(ceilings) == 0 {
		return words.Align(w, notes.String())
	}
	return words.Align(w, table.String()+"\n"+notes.String())
}

func describeVerified(plan optimize.VerifiedPlan) string {
	measures := []string{words.Count(plan.CutEdges, "cut edge")}
	if plan.CountySplits != nil {
		measures = append(measures, words.Count(*plan.CountySplits, "county split"))
	}
	text := fmt.Sprintf("%s: %s is verified. It has every unit once, in %s within %s of the ideal population, "+
		"with %s. It scores %.6f, and has %s above 50%%.",
		plan.State, plan.File, words.Count(plan.Seats, "contiguous district"), words.PercentUp(plan.Tolerance),
		words.List(measures, len(measures)), sixPlacesDown(plan.Expected),
		words.Count(plan.MajorityBlack, "district"))
	if plan.ProvenOptimal {
		text += " That number is proven optimal."
	}
	return text + " It meets its rules: " + plan.Rules + "."
}
