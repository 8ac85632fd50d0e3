// Package ensembles reads a set of simulated plans, as districts or as assignments. It streams:
// what it keeps grows with the plans, and never with their units.
package ensembles

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/party"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/plans"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	mostNamed = 100
	// shareDrift is how far the statewide shares of one state's plans may differ without a warning.
	shareDrift = 0.02

	needsUnits = "an ensemble of assignments needs the units' populations: give --units"
)

// layout reads the batches of a file in one of the forms that ensembles have.
type layout interface {
	read(ctx context.Context, batch *source.File) error
}

// reader passes shares on as it reads them.
type reader struct {
	district.Ensemble
	emit  Emit
	err   error // the first from emit
	plans []simulated
	named []district.Plan // enacted plans among the draws

	history string // the contest of history's votes
	units   []*units.State
	people  *people.Reader
	votes   *party.Reader
}

// Emit receives a district of a simulated plan.
type Emit func(district.Simulated) error

type simulated struct {
	name            string // "" unless it is an assignment
	line, districts int
	labels          uint64 // the sum of its districts' hashes
	vap, black      float64
}

// Read passes each district to emit, and returns the ensemble, whose Each is
// nil, and any plans among its draws that have names instead of numbers.
func Read(
	ctx context.Context, f *source.File, known plans.Known, emit Emit,
) (district.Ensemble, []district.Plan, error) {
	r := &reader{emit: emit, history: known.Contest, units: known.Units}
	r.HasMargins = true
	var form layout
	err := f.Stream(ctx, func(batch *source.File) (err error) {
		if form == nil {
			f.Frame = batch.Frame // for messages about the columns
			if form, err = r.chooseLayout(ctx, batch); err != nil {
				return err
			}
		}
		return cmp.Or(form.read(ctx, batch), r.err)
	})
	if m, isMatrix := form.(*matrix); isMatrix && err == nil {
		err = cmp.Or(m.close(f), r.err)
	}
	if err == nil {
		err = r.finish(f)
	}
	return r.Ensemble, r.named, err
}

func (r *reader) chooseLayout(ctx context.Context, f *source.File) (layout, error) {
	draw, drawErr := f.Find(heading.Draw)
	labels, labelErr := f.Find(heading.District)
	if drawErr != nil {
		return nil, errors.Join(drawErr, labelErr)
	}
	if form, err := r.findLists(f); form != nil || err != nil {
		return form, err
	}
	if len(r.units) > 0 && !people.Present(f) {
		if form, err := r.findMatrix(ctx, f); form != nil || err != nil {
			return form, err
		}
	}
	assigns := f.Peek(heading.Geoid) != nil || f.Called("assignment") != nil
	switch {
	case labelErr != nil: // in a matrix, such columns are plans
		return nil, labelErr
	case assigns && !people.Present(f) && len(r.units) > 0:
		return nil, f.Lacks("district", heading.District)
	case assigns && !people.Present(f):
		return nil, f.Log.Errorf("the file assigns units to districts, but %s", needsUnits)
	case draw != nil && (labels != nil || rule.Repeats(len(draw.Values()), f.Rows) && f.Called("chain") == nil),
		draw != nil && f.Called("chain") != nil && people.Present(f):
		return r.newLong(f, draw, labels != nil), nil
	case labels != nil:
		return nil, f.Lacks("plan that each row belongs to", heading.Draw)
	}
	return r.newWide(f, draw)
}

// checkStates takes the state from its column, or else from the hint, and refuses a second.
func (r *reader) checkStates(f *source.File) error {
	column, err := f.Take(heading.State)
	if err != nil {
		return err
	}
	if column == nil {
		state, err := f.FallbackState()
		r.State = state.Code
		return err
	}
	stateOf := source.States(column)
	for _, v := range column.Values() {
		if code := stateOf(v.Row).Code; code == "" {
			f.FailState(v.Row, column)
		} else {
			r.requireState(f, v.Row, code)
		}
	}
	return nil
}

func (r *reader) requireState(f *source.File, row int, state string) bool {
	r.State = cmp.Or(r.State, state)
	if state != r.State {
		f.Fail(row, nil, "the ensemble covers both %s and %s: give a file for each state, or keep one with --where",
			r.State, state)
	}
	return state == r.State
}

func (r *reader) newPlan(f *source.File, row int) int {
	r.plans = append(r.plans, simulated{line: f.Line(row)})
	return len(r.plans) - 1
}

// findCounts finds the people and the votes in a file's first batch, or carries them over from an earlier one.
func (r *reader) findCounts(f *source.File) (err error) {
	if r.people != nil {
		r.votes.Continue(f)
		return r.people.Continue(f)
	}
	if r.people, err = people.Find(f); err != nil {
		return err
	}
	if r.votes, err = party.Find(f, r.history); err == nil {
		r.Basis, r.Contest = r.people.Basis, r.votes.Contest
	}
	return err
}

// readCounts returns the district in a row, without its name. It records any fault, and then reports false.
func (r *reader) readCounts(f *source.File, row int) (district.District, bool) {
	h, ok := r.people.Read(row)
	if ok && r.people.VAP() != nil && h.VAP == 0 {
		f.Fail(row, r.people.VAP(), "the district has no voting-age population, so its share is undefined")
		ok = false
	}
	d := h.District()
	d.Votes = r.votes.Read(row)
	return d, ok
}

func (r *reader) add(plan int, d district.District) {
	margin, has := d.Margin()
	if !has {
		margin, r.HasMargins = math.NaN(), false
	}
	p, weight := &r.plans[plan], cmp.Or(d.VAP, 1)
	p.districts++
	p.vap += weight
	p.black += weight * d.Share
	if r.err == nil {
		hispanic, _ := d.Covariate(district.Hispanic)
		r.err = r.emit(district.Simulated{Plan: plan, Share: d.Share, Margin: margin, Hispanic: hispanic})
	}
}

// addNamed adds a district to the enacted plan that the draw in this row names.
func (r *reader) addNamed(f *source.File, draw *frame.Column, row int, d district.District) {
	name := draw.Text(row)
	i := slices.IndexFunc(r.named, func(p district.Plan) bool { return p.Name == name })
	if i < 0 && len(r.named) >= mostNamed {
		f.Fail(row, draw, "more than %d draws have names instead of numbers", mostNamed)
		return
	} else if i < 0 {
		i, r.named = len(r.named), append(r.named, district.Plan{Name: name, Basis: r.Basis, Contest: r.Contest})
	}
	plan := &r.named[i]
	d.State, d.Name = r.State, cmp.Or(d.Name, strconv.Itoa(len(plan.Districts)+1))
	if slices.ContainsFunc(plan.Districts, func(other district.District) bool { return other.Name == d.Name }) {
		f.Fail(row, nil, "the plan %q has district %s twice", name, d.Name)
	}
	plan.Districts = append(plan.Districts, d)
}

// finish checks that the plans are alike.
func (r *reader) finish(f *source.File) error {
	if len(r.plans) == 0 {
		return cmp.Or(f.Log.Err(), f.Log.Errorf("the file has no simulated plans"))
	}
	for _, plan := range r.named {
		f.Log.Notice("the draw %q is scored as a plan, apart from the ensemble", plan.Name)
		seats.Sort(plan.Districts)
	}
	first := r.plans[0]
	least, most := 1.0, 0.0
	for _, p := range r.plans {
		least, most = min(least, p.black/p.vap), max(most, p.black/p.vap)
		if p.districts != first.districts {
			which := "this plan"
			if p.name != "" {
				which = fmt.Sprintf("the map %q", p.name)
			}
			f.Log.Fail(p.line, "", "%s has %s, but the first has %d", which,
				words.Count(p.districts, "district"), first.districts)
		} else if p.labels != first.labels {
			f.Log.Fail(p.line, "", "this plan's districts are not those of the first: one may be listed twice")
		}
	}
	if most-least > shareDrift {
		f.Log.Warn("its plans' statewide shares run from %s to %s, though plans of one state should have one. "+
			"The first plan's is used.", words.Percent(least), words.Percent(most))
	}
	r.Name, r.Plans, r.Seats, r.Share = f.Stem(), len(r.plans), first.districts, first.black/first.vap
	return f.Log.Err()
}
