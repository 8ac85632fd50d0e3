package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/report"
	"github.com/spf13/cobra"
)

func (a *app) assessCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "assess UNITS [PLAN...]",
		Short: "Do the whole analysis of one place, with the best defaults",
		Long: `Assess is run with --curve best --sample auto --search, and with --like-plan and
--match-party where there is a plan. It does what the inputs permit, says what it
skipped, and verifies its own results. Any flag of run overrides a default.

UNITS is a file of precincts, blocks or counties, best with their shapes and votes.
The defaults may improve between releases. The report ends with the run command
that pins them.`,
		Example: `  seatbound assess Geojson_AL.v06.zip enacted.csv proposal.csv
  seatbound assess Geojson_CT.v06.zip senate-blocks.csv --blocks ct2020.pl.zip
  seatbound assess precincts.shp wards.csv --only-covered --place Providence
  seatbound assess --example alabama`,
	}
	s := &assessment{app: a, defaults: defaults{flags: command.Flags()}}
	solving, reporting := a.optimizeStage(), a.reportStage()
	solving.run, reporting.show = s.asFarAsPossible(solving.run), s.show
	a.stageCommand(command, a.ingestStage(), a.calibrateStage(), solving, reporting)
	verbose := command.Flags().Bool("verbose", false, "print how the files were read, every warning, and run's tables")
	command.Args = cobra.ArbitraryArgs
	command.PreRunE = func(_ *cobra.Command, files []string) error {
		a.brief = !*verbose
		return s.start(files)
	}
	return command
}

// assessment is one run of assess.
type assessment struct {
	*app
	defaults
}

// asFarAsPossible settles the defaults by the data. If maps cannot be drawn after all, it goes on without them.
func (s *assessment) asFarAsPossible(solve step) step {
	return func(ctx context.Context, p *pipeline.Pipeline) error {
		if err := s.settle(ctx, p); err != nil {
			return err
		}
		err := solve(ctx, p)
		if err == nil || ctx.Err() != nil || !s.skipDrawing(err.Error()) {
			return err
		}
		return solve(ctx, p)
	}
}

func (s *assessment) show(ctx context.Context, p *pipeline.Pipeline) error {
	lines := []string{"The report is " + p.Folder.Path("report.html")}
	if p.HasClaims() {
		if _, err := (&pipeline.Pipeline{Folder: p.Folder}).Verify(ctx); err != nil {
			return err
		}
		lines = append([]string{"The proofs, and any map that was found, are verified by a separate check of the arithmetic."}, lines...)
	}
	verbose := !s.brief
	s.brief = false // the stages are over, and what follows is to be seen
	if verbose || s.json {
		if err := s.showSolution(ctx, p); err != nil || s.json {
			return err
		}
	}
	results := report.Input{Data: &p.Data.Data, Model: &p.Model.Model, Solution: &p.Solution.Solution}
	findings, warnings := report.Summary(results)
	s.warn(warnings)
	text := strings.Join(lists.Map(slices.Concat(findings, s.skipped, lines), words.Printable), "\n")
	_, err := fmt.Fprintln(s.stdout, text)
	return err
}
