//go:build unix

package main

import (
	"context"
	"fmt"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// compactCeiling times the proofs at the size of a state's precincts, and of its
// blocks. Each is run once, since the larger takes about a minute.
func (b *bench) compactCeiling() {
	for _, side := range []int{50, 450} {
		units := makeTowns(side)
		opts := optimize.Options{Max: 1, Seats: 7, MaxCutEdges: new(7 * side), Objective: optimize.MostMajority}
		data := &district.Data{Units: []district.Units{units}}
		var st optimize.State
		proving := once(func() {
			st = must(optimize.Solve(context.Background(), data, calibrate.Published()[0], opts)).States[0]
		})
		checking := once(func() { must(st.CompactBound.Certificate.CheckState(&units)) })
		note := fmt.Sprintf("%.4f falls to %.4f, with %d majorities at most; its y is %.1f MB, and checking it takes %v",
			*st.UnitCeiling, *st.CompactCeiling, *st.MajorityCeiling,
			float64(len(st.CompactBound.Certificate.Compact.Y))/1e6, checking)
		alone(fmt.Sprintf("Unit, compact and majority ceilings, %s units", words.Number(units.Count)), proving, note)
	}
}
