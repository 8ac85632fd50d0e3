package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file works out, for a folder of an earlier format, what the present one stores.

// migrateHistory names the only history that was bundled before format 4.
func migrateHistory(example bool, name *district.Bundled) {
	if example {
		*name = cmp.Or(*name, district.House)
	}
}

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

// migrateSolution gives each state the keys of format 4 and, before format 3, its rules.
func (p *Pipeline) migrateSolution(ctx context.Context) error {
	isOld := p.Solution.FormatVersion < 3
	migrateHistory(p.Solution.Example, &p.Solution.Bundled)
	for i := range p.Solution.States {
		st := &p.Solution.States[i]
		st.Skipped = append([]optimize.Skip{}, st.Skipped...)
		st.Rules = append([]optimize.Rule{}, st.Rules...)
		st.Scenarios = append([]optimize.Scenario{}, st.Scenarios...)
		for _, s := range []*optimize.Sample{st.Sample, st.PartySample} {
			if s != nil && s.Mixed {
				s.Settled = true
			}
		}
		if !isOld || st.UnitBound == nil {
			continue
		}
		if err := p.settleStored(ctx); err != nil {
			return err
		}
		for _, problem := range p.analysis.Problems {
			if problem.State == st.State {
				st.Held, st.Rules = problem.Held, problem.Rules
			}
		}
		if limit := st.MaxCutEdges; limit != nil {
			st.Rules = rules.List(st.Rules).With(optimize.Rule{
				Name: rules.CutEdges, Limit: float64(*limit), From: st.MaxCutEdgesFrom,
			})
		}
	}
	return nil
}

// settleStored works out the problems of a stored solution again, from its inputs and settings.
func (p *Pipeline) settleStored(ctx context.Context) (err error) {
	settings := p.settings()
	if settings == nil {
		return fmt.Errorf("%s has no settings", solutionName)
	}
	for _, st := range p.Solution.States {
		if st.Found != nil && p.Solution.FormatVersion < 3 { // shapes were measured otherwise, and bound no plan
			st.Found.PolsbyPopper = nil
		}
	}
	if p.analysis == nil {
		p.analysis, err = optimize.Settle(ctx, &p.Data.Data, &p.Model.Model, *settings)
	}
	if err != nil {
		return fmt.Errorf("%s has settings that do not fit its inputs: %w", solutionName, err)
	}
	return nil
}

// settings returns what optimize was asked for. Before format 3, those that bear on
// a proof are read back from the recorded flags, and the others are left out.
func (p *Pipeline) settings() *optimize.Options {
	if p.Solution.FormatVersion >= 3 {
		return p.Solution.Settings
	}
	s := optimize.Options{Max: 1}
	s.States = lists.Map(p.Solution.States, func(st optimize.State) string { return st.State })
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

// migrateCovers rewords the claim of a certificate of version 0.1.0, which wrote the tolerance to three figures.
func migrateCovers(claim *optimize.Ceiling, c *certificateFile, units int) {
	covers := c.Covers(units)
	before, rest, _ := strings.Cut(covers, " within ")
	_, after, _ := strings.Cut(rest, "%")
	if c.FormatVersion == 1 && claim.Covers == before+" within "+words.FinePercent(c.Tolerance)+after {
		claim.Covers = covers
	}
}
