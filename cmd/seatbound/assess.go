package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/report"
)

func (a *app) assessCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "assess UNITS [PLAN...]",
		Short: "Do the whole analysis of a place or a nation, with the best defaults",
		Long: `Assess is run with --curve best --sample settled --search --scenarios, and with
--like-plan and --match-safety where there is a plan. It does what the inputs permit,
says what it skipped, and verifies its own results. Any flag of run overrides a
default. A later plan is scored, and changes nothing else. If a rule or a step that you
asked for cannot be had, the other results are written, and the exit status is 1.

UNITS is a file of precincts, blocks or counties, best with their shapes and votes,
or a folder of several states' files. A PLAN may be a folder with a file for each state.
The defaults may improve between releases. The report ends with the run command
that pins them.`,
		Example: `  seatbound assess Geojson_AL.v06.zip enacted.csv proposal.csv
  seatbound assess Geojson_CT.v06.zip senate-blocks.csv --blocks ct2020.pl.zip
  seatbound assess precincts.shp wards.csv --only-covered --place Providence
  seatbound assess units/ plans-2022/ plans-2024/
  seatbound assess --example alabama`,
	}
	reporting := a.reportStage()
	reporting.show = a.showAssessment
	a.stageCommand(command, a.ingestStage(), a.calibrateStage(), a.optimizeStage(), reporting)
	flags := command.Flags()
	flags.Lookup("assess").Hidden = true
	verbose := flags.Bool("verbose", false, "print how the files were read, every warning, and run's tables")
	command.Args = cobra.ArbitraryArgs
	command.PreRunE = func(_ *cobra.Command, files []string) error {
		a.brief, a.assess = !*verbose, true
		switch {
		case slices.ContainsFunc([]string{"curve", "model", "beta", "covariate"}, flags.Changed):
		case slices.ContainsFunc([]string{"keep", "limit", "require", "max-move"}, flags.Changed):
			a.say("note: the two-stage curve cannot score restricted shares, so it is not tried")
			_ = flags.Set("covariate", "auto") // any text can be set
		default:
			_ = flags.Set("curve", calibrate.Best)
		}
		return takeFiles(flags, files)
	}
	return command
}

// takeFiles gives the flags the units and the plans.
func takeFiles(flags *pflag.FlagSet, files []string) error {
	if !flags.Changed("example") && !flags.Changed("units") {
		if len(files) == 0 {
			return errors.New("assess needs a file of precincts, blocks or counties, or --example alabama")
		}
		_ = flags.Set("units", files[0]) // any text can be set
		files = files[1:]
	}
	// The first plan is the one that other maps are held to, so those of --plan come later.
	plans := flags.Lookup("plan")
	list := plans.Value.(pflag.SliceValue)
	plans.Changed = plans.Changed || len(files) > 0
	return list.Replace(slices.Concat(files, list.GetSlice()))
}

func (a *app) showAssessment(ctx context.Context, p *pipeline.Pipeline) error {
	var lines []string
	if p.HasClaims() {
		if _, err := (&pipeline.Pipeline{Folder: p.Folder}).Verify(ctx); err != nil {
			return err
		}
		lines = append(lines,
			"The proofs, and any map that was found, are verified by a separate check of the arithmetic.")
	}
	lines = append(lines, "The report is "+p.Folder.Path("report.html"))
	verbose := !a.brief
	a.brief = false // the stages are over, and what follows is to be seen
	if verbose || a.json {
		if err := a.showSolution(ctx, p); err != nil || a.json {
			return err
		}
	}
	results := report.Input{Data: &p.Data.Data, Model: &p.Model.Model, Solution: &p.Solution.Solution}
	findings, warnings := report.Summary(results)
	a.warn(warnings)
	text := strings.Join(lists.Map(slices.Concat(findings, lines), words.Printable), "\n")
	_, err := fmt.Fprintln(a.stdout, text)
	return err
}
