package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/report"
)

func (a *app) calibrateCommand() *cobra.Command {
	return a.stageCommand(&cobra.Command{
		Use:   "calibrate",
		Short: "Fit the chance of electing a Black representative to the Black share",
		Long: `Calibrate fits F(beta*share - beta0) to the history that ingest stored, or takes
a curve that is given, and writes model.json. A given curve has no intervals.

--curve two-stage fits first which party wins, by the presidential margin, and
then whether the winner is Black. It needs party votes for all that is scored.

--covariate auto compares no term, deep-south, south and, if the units have party
votes, margin. It keeps the one that best predicts each state from the others.
--curve best adds the two-stage curve to that comparison.`,
		Example: `  seatbound calibrate
  seatbound calibrate --curve best
  seatbound calibrate --link logit --fit-states south --covariate hispanic
  seatbound calibrate --model fravel-2020
  seatbound calibrate --beta 6.826 --beta0 2.827`,
	}, a.calibrateStage())
}

func (a *app) calibrateStage() *stage {
	var opts calibrate.Options
	var curve curveFlags
	var given *calibrate.Model
	g := newFlagGroup()
	g.under(aboutCurve, func() {
		g.StringVar(&opts.Method, "method", "auto",
			"`how` to fit: mle, firth, or auto for firth only if outcomes are separated")
		g.StringSliceVar(&opts.States, "fit-states", nil,
			"fit only these `states`; south and deep-south are names too")
		g.IntSliceVar(&opts.Years, "fit-years", nil, "fit only these `years`")
		g.StringArrayVar(&opts.Covariates, "covariate", nil,
			"add a `term`: margin, hispanic, south, deep-south, a numeric column, or auto for what predicts best")
		g.StringVar(&opts.Curve, "curve", calibrate.OneStage,
			"the curve's `form`: one-stage, two-stage (the winner's party, then race), "+
				"or best for what predicts best")
		curve.add(g, "use the `curve` in a saved model.json, or one of ")
	})

	return &stage{
		flags: g,
		check: func() (err error) {
			fitting := []string{"method", "fit-states", "fit-years", "covariate", "curve"}
			anyCurve := append(fitting, "link", "beta", "beta0")
			if err := cmp.Or(g.exclude("model", anyCurve...), g.exclude("beta", fitting...)); err != nil {
				return err
			}
			opts.Link, opts.FirstPlan = curve.link, a.assess
			given = curve.published()
			switch {
			case g.Changed("beta") != g.Changed("beta0"):
				return errors.New("--beta and --beta0 go together")
			case g.Changed("beta"):
				given, err = calibrate.NewModel(curve.link, curve.beta, curve.beta0)
			case g.Changed("model") && given == nil && !looksLikePath(curve.model):
				return fmt.Errorf("--model %q is neither a file nor one of %s", curve.model, publishedNames())
			}
			return cmp.Or(err, opts.Validate())
		},
		run: func(ctx context.Context, p *pipeline.Pipeline) error {
			switch {
			case given != nil:
				return p.UseModel(given, g.arguments())
			case curve.model != "":
				return p.UseSavedModel(curve.model, g.arguments())
			}
			return p.Calibrate(ctx, opts, g.arguments())
		},
		show: func(_ context.Context, p *pipeline.Pipeline) error {
			a.warn(p.Model.Warnings)
			if a.json {
				return store.EncodeJSON(a.stdout, p.Model)
			}
			if err := report.WriteModel(a.stdout, &p.Model.Model); err != nil {
				return err
			}
			return report.WriteDiagnostics(a.stdout, &p.Model.Model)
		},
	}
}

func looksLikePath(text string) bool {
	_, err := os.Stat(text)
	return err == nil || filepath.Base(text) != text && text != "" || strings.HasSuffix(text, ".json")
}
