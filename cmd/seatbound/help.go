package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// The headings of a stage command's help.
const (
	aboutUnits        = "The state's units and their geography"
	aboutPlans        = "Plans to score"
	aboutHistory      = "Past elections"
	aboutReading      = "How to read a file"
	aboutCurve        = "The curve"
	aboutProblem      = "The problem"
	aboutSample       = "Race-blind plans"
	aboutSearch       = "The best map and its proof"
	aboutRules        = "Rules for sampled and found plans"
	aboutRestrictions = "Rules for a plan's own districts"
	aboutResults      = "Results"
)

// printUsage writes a stage command's examples, and its flags under their headings.
func printUsage(command *cobra.Command) error {
	const width = 110
	var b strings.Builder
	fmt.Fprintf(&b, "Usage:\n  %s\n\nExamples:\n%s\n", command.UseLine(), command.Example)
	for _, heading := range []string{
		aboutUnits, aboutPlans, aboutHistory, aboutReading, aboutCurve,
		aboutProblem, aboutSample, aboutSearch, aboutRules, aboutRestrictions, aboutResults,
	} {
		group := newFlagGroup()
		command.Flags().VisitAll(func(f *pflag.Flag) {
			_, listed := f.Annotations[heading]
			everywhere := f.Annotations == nil || f.Name == "help"
			if listed || everywhere && heading == aboutResults {
				group.AddFlag(f)
			}
		})
		if group.HasFlags() {
			fmt.Fprintf(&b, "\n%s:\n%s", heading, group.FlagUsagesWrapped(width))
		}
	}
	_, err := fmt.Fprint(command.OutOrStderr(), b.String())
	return err
}
