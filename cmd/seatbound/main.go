// Command seatbound estimates how many Black representatives a districting plan
// leads one to expect, and how many any plan could.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/internal/release"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	// A nation's blocks are most of the heap and hold no pointers, so collecting
	// sooner costs little time and keeps them under a gigabyte.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := make(chan int)
	go func() { status <- run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr) }()
	select {
	case code := <-status:
		os.Exit(code)
	case <-ctx.Done():
		stop() // a second Ctrl-C kills at once
	}
	// A blocked read cannot be cancelled. Leaving it is safe: the next run clears up.
	select {
	case code := <-status:
		os.Exit(code)
	case <-time.After(time.Second):
		fmt.Fprintln(os.Stderr, "seatbound: interrupted")
		os.Exit(exitInterrupted)
	}
}

// app holds what every command shares.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	json           bool
	dir            string
	started        bool // the flags were accepted, so an error is not one of usage
	brief          bool // notices and warnings are held back
	assess         bool // each place is settled as assess does
	reports        bool // the command ends with the report
	seats          int  // the setting of --seats, if the command has it
	warned         map[string]bool
	afterCommit    func() // may be nil
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, warned: map[string]bool{}}
	root := a.rootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	hide := func() {}
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		ctx, hide = progress.Show(ctx, stderr, time.Second)
	}
	command := root
	err := parallel.Guard(func() (err error) {
		command, err = root.ExecuteContextC(ctx)
		return err
	})
	hide()
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		a.say("seatbound: interrupted; earlier results are unchanged")
		return exitInterrupted
	}
	for line := range strings.SplitSeq(strings.TrimSpace(err.Error()), "\n") {
		if line != "" {
			a.say("seatbound: " + line)
		}
	}
	if a.started {
		return exitFailure
	}
	a.say(fmt.Sprintf("See '%s --help'.", command.CommandPath()))
	return exitUsage
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "seatbound",
		Short: "Expected Black representation under a districting plan, and its ceiling",
		Long: `seatbound fits the chance that a district elects a Black representative to its
Black share of the voting-age population, and scores plans with that curve. Given
a state's precincts and their shapes, it also draws race-blind plans, finds the
best map that it can, and proves a ceiling that no such map exceeds.

Shares may be written 0.35 or 35%. The result goes to standard output; notices
and warnings go to standard error. The exit status is 1 for bad data or an
infeasible problem, and 2 for bad usage.`,
		Example: `  seatbound assess Geojson_AL.v06.zip proposal.csv   # writes out/report.html
  seatbound assess --example alabama
  seatbound run                                      # all 50 states in 2022
  seatbound solve --seats 7 --share 25.9% --model fravel-2020`,
		Version:       release.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print the result as JSON")
	root.PersistentFlags().StringVar(&a.dir, "dir", "out", "the `folder` of results")
	root.AddCommand(a.assessCommand(), a.runCommand(), a.ingestCommand(), a.calibrateCommand(), a.optimizeCommand(),
		a.reportCommand(), a.solveCommand(), a.verifyCommand())
	return root
}
