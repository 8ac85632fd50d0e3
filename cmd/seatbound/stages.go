package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/report"
)

type step func(context.Context, *pipeline.Pipeline) error

// stage is one step of the pipeline, as a command sees it.
type stage struct {
	flags flagGroup
	// check turns the flags into options; its errors are errors of usage.
	check func() error
	run   step
	// show prints the result, if this is the last stage.
	show step
	// needsFolder is set if the stage has nothing to work on in a new folder.
	needsFolder bool
}

// stageCommand makes command run the stages, and commit all their files or none.
func (a *app) stageCommand(command *cobra.Command, stages ...*stage) *cobra.Command {
	command.Args = cobra.NoArgs
	command.Flags().SortFlags = false
	for _, s := range stages {
		if s.flags.FlagSet != nil {
			command.Flags().AddFlagSet(s.flags.FlagSet)
		}
	}
	command.SetUsageFunc(printUsage)
	command.RunE = func(command *cobra.Command, _ []string) error {
		if a.dir == "" {
			return errors.New("--dir is empty")
		}
		for _, s := range stages {
			if s.check != nil {
				if err := s.check(); err != nil {
					return err
				}
			}
		}
		a.started = true
		return a.runStages(command.Context(), stages)
	}
	return command
}

func (a *app) runStages(ctx context.Context, stages []*stage) error {
	if _, err := os.Stat(a.dir); errors.Is(err, os.ErrNotExist) && stages[0].needsFolder {
		return fmt.Errorf("there is no folder %s: run `seatbound ingest` and the other earlier stages first, "+
			"or `seatbound run`", a.dir)
	}
	waiting := func() { a.say("note: another run is using " + a.dir + "; waiting for it to finish") }
	folder, err := store.Open(ctx, a.dir, waiting)
	if err != nil {
		return err
	}
	defer folder.Close()
	p := &pipeline.Pipeline{Folder: folder}
	for _, s := range stages {
		err := s.run(ctx, p)
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			return err
		}
	}
	// make runs the report next, and sets the variable.
	outdated := p.OutdatesReport() && os.Getenv(warnedVariable) == ""
	if err := folder.Commit(); err != nil {
		return err
	}
	if a.afterCommit != nil {
		a.afterCommit()
	}
	if outdated {
		defer a.notice("the report, figures and tables in " + a.dir + " are from an earlier run: " +
			"run the later stages to bring them up to date")
	}
	if err := stages[len(stages)-1].show(ctx, p); err != nil || p.Solution == nil {
		return err
	}
	return p.Solution.Unmet
}

func (a *app) showSolution(_ context.Context, p *pipeline.Pipeline) error {
	a.warn(p.Solution.Warnings)
	if a.json {
		return store.EncodeJSON(a.stdout, p.Solution)
	}
	if err := report.WriteModel(a.stdout, &p.Model.Model); err != nil {
		return err
	}
	if _, err := fmt.Fprintln(a.stdout); err != nil {
		return err
	}
	return report.WriteTable(a.stdout, &p.Solution.Solution)
}

// reportStage takes --label, unless ingest is in the same command and has taken it.
func (a *app) reportStage() *stage {
	var texts []string
	var labels []ingest.Label
	g := newFlagGroup()
	g.under(aboutPlans, func() { g.StringArrayVar(&texts, "label", nil, labelUsage) })
	return &stage{
		flags: g, needsFolder: true,
		check: func() (err error) {
			a.reports = true
			labels, err = parseLabels(texts)
			return err
		},
		run: func(ctx context.Context, p *pipeline.Pipeline) error { return p.Report(ctx, labels, g.arguments()) },
		show: func(ctx context.Context, p *pipeline.Pipeline) error {
			defer a.notice("the report is " + p.Folder.Path("report.html"))
			return a.showSolution(ctx, p)
		},
	}
}

func (a *app) reportCommand() *cobra.Command {
	return a.stageCommand(&cobra.Command{
		Use:   "report",
		Short: "Write the report, figures and tables from a solution",
		Long: `Report writes report.html, report.md, figures/, and the tables seats and
district-scores as CSV and Parquet, from the files of the earlier stages.`,
		Example: `  seatbound report
  seatbound report --dir alabama --label 'enacted=2021 plan'`,
	}, a.reportStage())
}

func (a *app) runCommand() *cobra.Command {
	return a.stageCommand(&cobra.Command{
		Use:   "run",
		Short: "Run ingest, calibrate, optimize and report",
		Long: `Run takes the flags of all four stages, and writes all their files or none.
With neither --districts nor --elections, history is the bundled 2022 example.`,
		Example: `  seatbound run
  seatbound run --example alabama --covariate auto --sample 10000 --search
  seatbound run --units Geojson_AL.v06.zip --plan enacted.csv --covariate auto --sample 10000 --search
  seatbound run --units precincts.csv --plan enacted.csv --plan proposal.csv --covariate auto
  seatbound run --districts districts.csv --elections elections.csv --covariate auto
  seatbound run --states deep-south --covariate deep-south --bounds observed`,
	}, a.ingestStage(), a.calibrateStage(), a.optimizeStage(), a.reportStage())
}
