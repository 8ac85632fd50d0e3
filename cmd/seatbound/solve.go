package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/cmd/internal/solve"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/snk"
)

type solveFlags struct {
	flagGroup
	problem           solve.Problem
	curve             curveFlags
	effort            snk.Unequal
	minimize, explain bool
	batch, limits     string
	given             []string // the parts of the problem that flags have set
}

func (a *app) solveCommand() *cobra.Command {
	f := &solveFlags{flagGroup: newFlagGroup(), problem: solve.Problem{Max: 1}}
	f.Var(whole(&f.problem.Seats), "seats", "the `number` of districts")
	f.Var(share(&f.problem.Share), "share", "the statewide Black share")
	f.Var(share(&f.problem.Min), "min", "the least share that a district may have")
	f.Var(share(&f.problem.Max), "max", "the greatest share that a district may have")
	f.curve.add(f.flagGroup, "use a published `curve`: ")
	f.BoolVar(&f.minimize, "minimize", false, "find the fewest expected seats, not the most")
	f.BoolVar(&f.explain, "explain", false, "show M, c, d0, and each candidate with its value")
	f.StringVar(&f.problem.Algorithm, "algorithm", "constant",
		"the `method`: constant, or scan or enumerate as cross-checks")
	f.StringVar(&f.batch, "batch", "",
		"solve each row of a `file` with link, beta, beta0, seats, share, min and max")
	f.StringVar(&f.limits, "limits", "", "solve for the districts of a `file` with min, max and perhaps vap")
	addEffortFlags(f.flagGroup, &f.effort.Gap, &f.effort.MaxNodes)

	command := &cobra.Command{
		Use:   "solve",
		Short: "Solve one knapsack, a table of them, or one whose districts differ",
		Long: `Solve finds the district shares that give the most expected seats for a statewide
share. It reads no folder and writes none.`,
		Example: `  seatbound solve --seats 7 --share 25.9% --beta 6.826 --beta0 2.827
  seatbound solve --seats 14 --share 33% --min 5% --max 50% --model fravel-2020 --explain
  seatbound solve --batch problems.csv > values.csv
  seatbound solve --limits limits.csv --share 25.9% --model fravel-2020`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := f.check(a.json); err != nil {
				return err
			}
			a.started = true
			return a.solve(command.Context(), f)
		},
	}
	command.Flags().SortFlags = false
	command.Flags().AddFlagSet(f.FlagSet)
	return command
}

func (f *solveFlags) check(json bool) error {
	p := &f.problem
	p.Link, p.Beta, p.Beta0 = f.curve.link, f.curve.beta, f.curve.beta0
	f.given = lists.Filter([]string{"link", "beta", "beta0", "seats", "share", "min", "max"}, f.Changed)
	if m := f.curve.published(); m != nil {
		p.Link, p.Beta, p.Beta0, f.given = m.Link, m.Beta, m.Beta0, append(f.given, "link", "beta", "beta0")
	} else if f.Changed("model") {
		return fmt.Errorf("--model %q is not one of %s", f.curve.model, publishedNames())
	}
	if f.minimize {
		p.Goal = snk.Minimize
	}
	for _, name := range []string{"seats", "share", "beta", "beta0"} {
		if !slices.Contains(f.given, name) && f.batch == "" && (name != "seats" || f.limits == "") {
			return fmt.Errorf("--%s is needed", name)
		}
	}
	switch {
	case f.Changed("seats") && p.Seats < 1:
		return errors.New("--seats must be at least 1")
	case !slices.Contains([]string{"constant", "scan", "enumerate"}, p.Algorithm):
		return fmt.Errorf("--algorithm must be constant, scan or enumerate, not %q", p.Algorithm)
	case json && f.batch != "":
		return errors.New("--batch writes CSV, and cannot be used with --json")
	case f.limits == "" && (f.Changed("gap") || f.Changed("max-nodes")):
		return errors.New("--gap and --max-nodes are for --limits")
	}
	return cmp.Or(f.exclude("model", "link", "beta", "beta0"), f.exclude("batch", "limits", "explain"),
		f.exclude("limits", "explain", "algorithm"), checkEffort(f.effort.Gap, f.effort.MaxNodes),
		calibrate.Options{Link: p.Link}.Validate())
}

func (a *app) solve(ctx context.Context, f *solveFlags) (err error) {
	var result fmt.Stringer
	switch {
	case f.batch != "":
		return solve.Batch(ctx, f.batch, a.stdin, f.problem, f.given, a.stdout, a.notice)
	case f.limits != "":
		result, err = solve.Limits(ctx, f.limits, a.stdin, f.problem, f.effort, a.notice)
	default:
		result, err = solve.One(f.problem, f.explain)
	}
	if err != nil {
		return err
	}
	if a.json {
		return store.EncodeJSON(a.stdout, result)
	}
	_, err = io.WriteString(a.stdout, result.String())
	return err
}
