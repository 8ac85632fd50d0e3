// Package ingest reads and validates districts, election outcomes, units with
// their shapes and votes, plans and ensembles. It judges each column by the whole
// file, accounts for every row, and stops with the file, line and cause rather than guess.
package ingest

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/blocks"
	"github.com/seatbound/seatbound/ingest/internal/districts"
	"github.com/seatbound/seatbound/ingest/internal/ensembles"
	"github.com/seatbound/seatbound/ingest/internal/geography"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/history"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/usa"
)

// job is one call of Read.
type job struct {
	opts  Options
	files *files
	data  *Data
	notes note.List

	states  []*units.State
	systems geography.Systems
	blocks  map[string]*blocks.State
	// planVotes are tables of votes by district that history has no use for.
	planVotes []*source.File
}

// Read reads the files that opts names. Its error joins all that it found,
// up to a cap for each file; those about a file are of type [*table.Error].
func Read(ctx context.Context, opts Options) (*Data, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	j := &job{opts: opts, files: newFiles(opts), data: &Data{
		Place:   strings.TrimSpace(opts.Place),
		Example: len(opts.Districts)+len(opts.Elections) == 0,
		Plans:   []Plan{}, Units: []Units{}, Ensembles: []Ensemble{},
	}}
	if err := j.openFolders(ctx); err != nil {
		return nil, err
	}
	var past *history.History
	var historyErr error
	if j.data.Example { // which one may depend on the plans
		j.data.Contest.Name = heading.President2020
	} else {
		past, historyErr = j.readHistory(ctx)
	}
	if historyErr == nil {
		historyErr = j.readDistrictVotes(ctx, j.data.Example || past.HasVotes())
	}
	err := j.readUnitsAndPlans(ctx)
	if err == nil { // an ensemble may need the units
		err = j.readEnsembles(ctx)
	}
	if j.data.Example && historyErr == nil {
		past, historyErr = j.readBundled(ctx)
	}
	err = errors.Join(err, historyErr)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err := errors.Join(err, j.files.checkFlags(err == nil)); err != nil {
		return nil, err
	}
	if err := j.data.Label(opts.Labels); err != nil {
		return nil, err
	}
	j.checkTurnout()
	j.notes = append(j.notes, past.Notes...)
	for _, f := range j.files.all() {
		input, notes := f.Log.Close()
		j.data.Inputs = append(j.data.Inputs, input)
		j.notes = append(j.notes, notes...)
	}
	j.data.Notes, j.data.Warnings = append([]district.Note{}, j.notes...), j.notes.Warnings()
	if err := j.spellIdentifiers(ctx); err != nil {
		return nil, err
	}
	return j.data, nil
}

// spellIdentifiers comes last, and lets go of the files first. A nation's blocks
// as text take as much memory as the tables that they came from.
func (j *job) spellIdentifiers(ctx context.Context) error {
	ids, names := lists.Map(j.states, (*units.State).Identifiers), lists.Map(j.states, (*units.State).SourceNames)
	*j = job{data: j.data}
	return parallel.For(ctx, len(ids), func(i int) error {
		units := &j.data.Units[i]
		units.IDs = ids[i].Spell()
		units.Kind = usa.KindOfUnits(units, names[i])
		return nil
	})
}

// readHistory comes first, since its contest chooses among the other files' votes.
func (j *job) readHistory(ctx context.Context) (*history.History, error) {
	past, err := history.Read(ctx, j.files.history)
	if err != nil {
		return nil, err
	}
	j.data.History, j.data.Basis, j.data.Contest = past.Districts, past.Basis, past.Contest
	j.data.Winners, j.data.Unmatched = past.Winners, past.Unmatched
	return past, nil
}

func (j *job) readBundled(ctx context.Context) (*history.History, error) {
	name := cmp.Or(j.opts.History, district.House)
	if j.opts.History == "" && j.opts.FirstPlan && j.isOtherBody() {
		name = district.Chambers
	}
	j.files.useBundled(name)
	past, err := j.readHistory(ctx)
	j.data.Bundled, j.data.Contest = name, district.Contest{Name: heading.President2020}
	j.notes.Add(district.AboutExample, "History is the bundled example: the districts and winners of %s.", name.Words()).
		Try("districts", "Give %s and --elections to use your own.")
	if err != nil || name == district.Chambers {
		return past, err
	}
	votes := j.files.bundled(district.VotesFile, "district-votes.csv")[0]
	if err = votes.Load(ctx); err == nil {
		_, err = districts.JoinVotes(votes, j.data.History, "")
	}
	return past, err
}

// isOtherBody reports whether the seats to be analysed are known, and in no state are the U.S. House's.
func (j *job) isOtherBody() bool {
	seats, people := map[string]int{}, map[string]float64{}
	for _, plan := range j.data.Plans[:min(len(j.data.Plans), 1)] {
		for _, d := range plan.Districts {
			seats[d.State]++
			people[d.State] += usa.People(d.Population, d.VAP)
		}
	}
	for _, e := range j.data.Ensembles {
		seats[e.State] = cmp.Or(seats[e.State], e.Seats)
	}
	for _, u := range j.data.Units {
		seats[u.State], people[u.State] = cmp.Or(seats[u.State], j.opts.Seats), usa.People(u.Population, u.VAP)
	}
	maps.DeleteFunc(seats, func(_ string, n int) bool { return n == 0 })
	return len(seats) > 0 && !slices.ContainsFunc(slices.Collect(maps.Keys(seats)), func(state string) bool {
		return usa.IsHouse(state, seats[state], people[state])
	})
}

func (j *job) readEnsembles(ctx context.Context) error {
	for index, f := range j.files.ensembles {
		f.LastResort = j.onlyState()
		var kept []district.Simulated
		emit := func(d district.Simulated) error {
			switch {
			case j.opts.OnSimulated != nil:
				return j.opts.OnSimulated(index, d)
			case j.opts.OnDistrict != nil:
				return j.opts.OnDistrict(index, d.Plan, d.Share, d.Margin)
			case j.opts.OnShare != nil:
				return j.opts.OnShare(index, d.Plan, d.Share)
			}
			kept = append(kept, d)
			return nil
		}
		ensemble, named, err := ensembles.Read(ctx, f, j.known(), emit)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(j.data.Ensembles, func(e Ensemble) bool { return e.State == ensemble.State }) {
			return f.Log.Errorf("%s already has an ensemble: give one for each state", ensemble.State)
		}
		if kept != nil {
			ensemble.Attach(func(visit func(district.Simulated)) error {
				for _, d := range kept {
					visit(d)
				}
				return nil
			})
		}
		j.data.Ensembles = append(j.data.Ensembles, ensemble)
		for _, plan := range named {
			j.addPlan(plan)
		}
	}
	return nil
}
