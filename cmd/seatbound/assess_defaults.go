package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/optimize"
	"github.com/spf13/pflag"
)

const (
	// mostDeviation is how far from equal a plan's districts may be, if other maps are to be compared with it.
	mostDeviation = 0.25
	// chamberTolerance is for seats other than a state's in the U.S. House.
	chamberTolerance = "5%"
	// likePlanEffort saves time. The plan's rules make each move dearer, and leave less to explore.
	likePlanEffort = "0.6"
)

// defaults gives flags the values that the user left open. They are then recorded as if they had been typed.
type defaults struct {
	flags *pflag.FlagSet
	// ours are the flags that were set here, and skipped says what was left undone.
	ours, skipped []string
}

// offer sets a flag, unless the user gave it or one of its rivals.
func (d *defaults) offer(name, value string, rivals ...string) {
	if !slices.ContainsFunc(append(rivals, name), d.flags.Changed) && d.flags.Set(name, value) == nil {
		d.ours = append(d.ours, name)
	}
}

// withdraw takes back a default, unless the user gave a flag that needs it. It reports whether it did.
func (d *defaults) withdraw(name string, dependents ...string) bool {
	if !slices.Contains(d.ours, name) || slices.ContainsFunc(dependents, d.flags.Changed) {
		return false
	}
	f := d.flags.Lookup(name)
	f.Changed = false
	d.ours = slices.DeleteFunc(d.ours, func(s string) bool { return s == name })
	return f.Value.Set(f.DefValue) == nil
}

func (d *defaults) isOn(name string) bool {
	f := d.flags.Lookup(name)
	return f.Value.String() != f.DefValue
}

// start takes the files, and sets what does not depend on them.
func (d *defaults) start(files []string) error {
	if !d.flags.Changed("example") && !d.flags.Changed("units") {
		if len(files) == 0 {
			return errors.New("assess needs a file of precincts, blocks or counties, or --example alabama")
		}
		if err := d.flags.Set("units", files[0]); err != nil {
			return err
		}
		files = files[1:]
	}
	// The first plan is the one that other maps are held to, so those of --plan come later.
	if plans := d.flags.Lookup("plan"); len(files) > 0 {
		list := plans.Value.(pflag.SliceValue)
		if err := list.Replace(slices.Concat(files, list.GetSlice())); err != nil {
			return err
		}
		plans.Changed = true
	}
	d.offer("curve", "best", "model", "beta", "covariate")
	d.offer("sample", "auto")
	d.offer("search", "true")
	return nil
}

// settle decides the rest from a plain solution, which shows what the data hold.
func (d *defaults) settle(ctx context.Context, p *pipeline.Pipeline) error {
	data, plain := p.Data.Data, optimize.Options{Max: 1}
	data.Ensembles = nil
	plain.States, _ = d.flags.GetStringSlice("states")
	plain.Seats, _ = strconv.Atoi(d.flags.Lookup("seats").Value.String())
	solution, err := optimize.Solve(ctx, &data, &p.Model.Model, plain)
	if err != nil {
		return err
	}
	some := func(test func(optimize.State) bool) bool { return slices.ContainsFunc(solution.States, test) }
	hasPlan := len(data.Plans) > 0
	hasVotes := !slices.ContainsFunc(data.Units, func(u district.Units) bool { return u.Votes == nil })
	otherChamber := func(st optimize.State) bool { return st.Place != nil || st.Seats != usa.Seats(st.State) }
	if !hasPlan && some(otherChamber) {
		d.offer("tolerance", chamberTolerance, "example")
	}
	switch {
	case !some(func(st optimize.State) bool { return st.Seats > 1 }):
		d.skipDrawing("one seat has no lines to draw")
	case !some(func(st optimize.State) bool { return st.Graph != nil }):
		d.skipDrawing("they need the units' boundaries, from --shapes or --graph")
	case hasPlan && some(isTooUnequal):
		d.skipDrawing("the plan's districts are more than 25% from equal, so no other map can be compared with it")
	case !hasPlan && plain.Seats == 0 && some(func(st optimize.State) bool { return st.Place != nil }):
		d.skipDrawing("a part of a state needs a plan, or --seats")
	case !d.isOn("sample") && !d.isOn("search"):
	case !hasPlan:
		d.skipped = append(d.skipped, "Skipped maps with a plan's shape and party split: add the plan's file for those.")
	case some(func(st optimize.State) bool { return len(st.Plans) == 0 || st.Plans[0].CutEdges == nil }):
		d.skipped = append(d.skipped, "Skipped holding other maps to the plan's shape: give the plan as each unit's "+
			"district, or as polygons.")
	default:
		d.offer("like-plan", "true")
		if d.isOn("search") {
			d.offer("effort", likePlanEffort)
		}
	}
	hasSplit := func(st optimize.State) bool { return len(st.Plans) > 0 && st.Plans[0].DemocraticLeaning != nil }
	if !hasVotes {
		d.skipped = append(d.skipped, "Skipped all that needs party: add the units' votes with --votes.")
	} else if hasPlan && d.isOn("sample") && !some(func(st optimize.State) bool { return !hasSplit(st) }) {
		d.offer("match-party", "true")
	}
	return nil
}

func isTooUnequal(st optimize.State) bool {
	return len(st.Plans) > 0 && st.Plans[0].Deviation != nil && *st.Plans[0].Deviation > mostDeviation
}

// skipDrawing takes back the sample and the search, and reports whether there was either to take.
func (d *defaults) skipDrawing(why string) bool {
	d.withdraw("match-party")
	d.withdraw("like-plan")
	d.withdraw("effort")
	var parts []string
	if d.withdraw("sample", "sampler", "chains", "keep-counties", "save-plans", "max-county-splits", "match-party") {
		parts = append(parts, "the race-blind maps")
	}
	if d.withdraw("search", "effort", "max-county-splits") {
		parts = append(parts, "the search")
	}
	if parts != nil {
		line := fmt.Sprintf("Skipped %s: %s.", strings.Join(parts, " and "), strings.TrimSuffix(why, "."))
		d.skipped = append(d.skipped, line)
	}
	return parts != nil
}
