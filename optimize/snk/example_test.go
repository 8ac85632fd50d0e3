package snk_test

import (
	"fmt"
	"log"

	"github.com/seatbound/seatbound/optimize/snk"
)

// A firm has 12 markets and 30 to spend on each, on average. Sales follow an
// S-curve in spending, so it pays to serve some markets well and skip the rest.
func Example() {
	solver, err := snk.Prepare(snk.Logit{Beta: 0.1, Beta0: 5}, 0, 100, snk.Maximize)
	if err != nil {
		log.Fatal(err)
	}
	best, err := solver.Solve(12, 30)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f from %v\n", best.Value, best.Levels())
	// Output: 4.548 from [{0 7} {72 5}]
}
