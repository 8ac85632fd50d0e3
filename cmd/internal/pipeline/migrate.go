package pipeline

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file works out, for a folder from before format 3, what that format stores.

func (p *Pipeline) migrateUnits() {
	for _, in := range p.Data.Inputs {
		names := append([]string{filepath.Base(in.Path)}, in.Notices...) // one may name an archive's member
		for _, c := range in.Columns {
			if c.Role == "geoid" {
				names = append(names, c.Header)
			}
		}
		for _, listed := range in.Units {
			if units := p.unitsOf(listed.State); units != nil {
				units.Kind = usa.KindOfUnits(units, names)
			}
		}
	}
}

func (p *Pipeline) migrateSolution() {
	settings := p.settings()
	for i := range p.Solution.States {
		st := &p.Solution.States[i]
		units := p.unitsOf(st.State)
		st.Rules = []optimize.Rule{}
		if units == nil || st.UnitBound == nil {
			continue
		}
		_, st.Held = termsOf(&p.Model.Model, units)
		tolerance := p.tolerance(units, settings)
		st.Rules = statedRules(tolerance, st, settings, measure.Geography{Units: units}, nil)
	}
}

// settings returns what optimize was asked for. Before format 3, those that bear on
// a proof are read back from the recorded flags, and the others are left out.
func (p *Pipeline) settings() *optimize.Options {
	if p.Solution.FormatVersion >= 3 {
		return p.Solution.Settings
	}
	var s optimize.Options
	args := p.Solution.Arguments
	for i := 1; i < len(args); i++ {
		value, err := strconv.ParseFloat(args[i], 64)
		switch flag := args[i-1]; {
		case err != nil:
		case flag == "--seats":
			s.Seats = int(value)
		case flag == "--tolerance":
			s.Tolerance = &value
		case flag == "--max-cut-edges":
			s.MaxCutEdges = new(int(value))
		case flag == "--max-county-splits":
			s.MaxCountySplits = new(int(value))
		}
	}
	return &s
}

// coversInFormat1 has the tolerance as version 0.1.0 wrote it, to three figures.
func coversInFormat1(v Verified) string {
	before, rest, _ := strings.Cut(v.Covers, " within ")
	_, after, _ := strings.Cut(rest, "%")
	return before + " within " + words.FinePercent(v.Tolerance) + after
}
