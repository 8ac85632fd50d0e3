package report_test

import (
	"context"
	"fmt"
	"log"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report"
)

// All four stages on the bundled example, with no folder and no flags.
func Example() {
	ctx := context.Background()
	data, err := ingest.Read(ctx, ingest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	model, err := calibrate.Fit(ctx, data, calibrate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	opts := optimize.DefaultOptions()
	opts.States = []string{"AL"}
	solution, err := optimize.Solve(ctx, data, model, opts)
	if err != nil {
		log.Fatal(err)
	}
	files, err := report.Render(ctx, report.Input{Data: data, Model: model, Solution: solution})
	if err != nil {
		log.Fatal(err)
	}
	alabama := solution.States[0]
	fmt.Printf("%.6f expected, %.6f at most; see %s\n", *alabama.Plans[0].Expected, *alabama.Ceiling, files[0].Name)
	// Output: 2.192519 expected, 3.186362 at most; see report.html
}
