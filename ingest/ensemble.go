package ingest

import (
	"cmp"
	"errors"
	"hash/maphash"
	"slices"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// ensembleReader passes shares on as it reads them. What it keeps grows with
// the plans, not with their districts.
type ensembleReader struct {
	Ensemble
	sheet       *sheet
	emit        func(plan int, share float64) error
	err         error // the first from emit
	plans       []simulated
	named       []Plan // enacted plans among the draws
	stateColumn int    // if the rows have no districts to read it with
}

type simulated struct {
	line, districts int
	labels          uint64 // the sum of its districts' hashes
	vap, black      float64
}

func (j *job) readEnsembles() error {
	for index, s := range j.newSheets(EnsembleFile, j.opts.Ensembles) {
		r := &ensembleReader{sheet: s, stateColumn: absent}
		if j.opts.OnShare != nil {
			r.emit = func(plan int, share float64) error { return j.opts.OnShare(index, plan, share) }
		} else {
			r.keepInMemory()
		}
		if err := s.read(r.read); err != nil {
			return err
		}
		if slices.ContainsFunc(j.data.Ensembles, func(e Ensemble) bool { return e.State == r.State }) {
			return s.errorf("%s already has an ensemble: give one for each state", r.State)
		}
		j.data.Ensembles = append(j.data.Ensembles, r.Ensemble)
	}
	return nil
}

func (r *ensembleReader) keepInMemory() {
	var plans []int
	var shares []float64
	r.emit = func(plan int, share float64) error {
		plans, shares = append(plans, plan), append(shares, share)
		return nil
	}
	r.Each = func(visit func(int, float64)) error {
		for i, plan := range plans {
			visit(plan, shares[i])
		}
		return nil
	}
}

func (r *ensembleReader) read() error {
	s := r.sheet
	draw, err1 := s.detect(drawNames)
	district, err2 := s.detect(districtNames)
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	var err error
	switch {
	case s.matching(rdapyBlack) != nil:
		err = r.readByDistrict()
	case s.assignsUnits():
		err = s.errorf("the file assigns units to districts, but %s", needsShares)
	case draw != absent && (district != absent || s.repeats(draw)):
		err = r.readLong(draw, district)
	case district != absent:
		err = s.lacks("plan that each row belongs to", roleDraw)
	default:
		err = r.readWide(draw)
	}
	if err := cmp.Or(r.err, err); err != nil {
		return err
	}
	if len(r.plans) == 0 {
		return s.errorf("the file has no simulated plans")
	}
	for _, plan := range r.named {
		s.notice("the draw %q is scored as a plan, apart from the ensemble", plan.Name)
		s.job.addPlan(plan)
	}
	first := r.plans[0]
	least, most := 1.0, 0.0
	for _, p := range r.plans {
		least, most = min(least, p.black/p.vap), max(most, p.black/p.vap)
		if p.districts != first.districts {
			s.failAt(p.line, absent, "this plan has %s, but the first has %d", words.Count(p.districts, "district"), first.districts)
		} else if p.labels != first.labels {
			s.failAt(p.line, absent, "this plan's districts are not those of the first: one may be listed twice")
		}
	}
	if most-least > 0.02 {
		s.warn("its plans' statewide shares run from %s to %s, though plans of one state should have one. The first plan's is used.", words.Percent(least), words.Percent(most))
	}
	r.Name, r.Plans, r.Seats, r.Share = s.stem(), len(r.plans), first.districts, first.black/first.vap
	return s.failure()
}

const needsShares = "an ensemble must give each district's Black share or counts: sum each plan's units first, or score a few plans with --units and --plan"

// assignsUnits recognises an ensemble that says where units go, and not who lives there.
func (s *sheet) assignsUnits() bool {
	unit, _ := s.detect(geoidNames)
	return !s.hasPeople() && (unit != absent || s.called("assignment") != absent)
}

// findState takes the state from its column, or else from the hint.
func (r *ensembleReader) findState() (err error) {
	if r.stateColumn, err = r.sheet.find(stateNames); r.stateColumn == absent && err == nil {
		r.State, err = r.sheet.fallbackState()
	} else if err == nil {
		state, _ := usa.Find(r.sheet.sample[0][r.stateColumn].String()) // checkState reports a bad one
		r.State = state.Code
	}
	return err
}

func (r *ensembleReader) checkState(row []table.Cell) {
	if r.stateColumn != absent {
		r.requireState(r.sheet.readState(row, r.stateColumn).Code)
	}
}

func (r *ensembleReader) requireState(state string) bool {
	if r.State = cmp.Or(r.State, state); state != r.State && state != "" {
		r.sheet.fail(absent, "the ensemble covers both %s and %s: give a file for each state", r.State, state)
	}
	return state == r.State
}

func (r *ensembleReader) newPlan() int {
	r.plans = append(r.plans, simulated{line: r.sheet.line})
	return len(r.plans) - 1
}

// add passes on a district. vap is 0 if unknown.
func (r *ensembleReader) add(plan int, share, vap float64) {
	p, weight := &r.plans[plan], cmp.Or(vap, 1)
	p.districts, p.vap, p.black = p.districts+1, p.vap+weight, p.black+weight*share
	if r.err == nil {
		r.err = r.emit(plan, share)
	}
}

// readLong reads a row for each plan and district, as redist and ALARM write
// them. Among numbered draws, one with a name is an enacted plan.
func (r *ensembleReader) readLong(draw, district int) error {
	s := r.sheet
	s.use(roleDraw, draw)
	chain := s.use("chain", s.called("chain"))
	var seats *seatReader
	var err error
	if district == absent {
		err = r.findState()
	} else {
		seats, err = s.findSeats()
	}
	if err != nil {
		return err
	}
	people, err := s.findPeople()
	if err != nil {
		return err
	}
	r.Basis = people.basis
	numbered, _ := s.tally(draw, isNumber)

	var id []byte
	byID, firstPlan, seed := map[string]int{}, map[string]bool{}, maphash.MakeSeed()
	err = s.each(func(row []table.Cell) {
		key, status := seat{state: r.State}, keyOK
		if seats != nil {
			key, status = seats.read(row)
		}
		r.checkState(row)
		h, ok := headcount{}, false
		switch status {
		case keyBlank:
			seats.failBlank(s.line)
		case keyUnassigned:
			s.leave(unassignedRow)
		case keyOK:
			h, ok = people.read(row)
		}
		if !ok {
			return
		}
		switch {
		case !r.requireState(key.state):
		case people.vap != nil && h.vap == 0:
			s.fail(people.vap.index, "the district has no voting-age population, so its share is undefined")
		case row[draw].Missing():
			s.fail(draw, "the plan is blank")
		case numbered > 0 && !isNumber(&row[draw]):
			r.addNamed(row[draw].String(), h.district(key))
		default:
			if id = append(id[:0], row[draw].Bytes()...); chain != absent {
				id = append(append(id, 0), row[chain].Bytes()...)
			}
			plan, known := byID[string(id)]
			if !known {
				plan = r.newPlan()
				byID[string(id)] = plan
			}
			if plan == 0 && seats != nil {
				if firstPlan[key.district] {
					s.fail(district, "the plan has district %s twice", key.district)
				}
				firstPlan[key.district] = true
			}
			r.plans[plan].labels += maphash.String(seed, key.district)
			r.add(plan, h.share, h.vap)
		}
	})
	if err != nil {
		return err
	}
	return people.confirm()
}

func (r *ensembleReader) addNamed(name string, d District) {
	i := slices.IndexFunc(r.named, func(p Plan) bool { return p.Name == name })
	if i < 0 && len(r.named) >= 100 {
		r.sheet.fail(absent, "more than 100 draws have names instead of numbers")
		return
	} else if i < 0 {
		i, r.named = len(r.named), append(r.named, Plan{Name: name, Basis: r.Basis})
	}
	if d.Name == "" {
		d.Name = words.Number(len(r.named[i].Districts) + 1)
	}
	if slices.ContainsFunc(r.named[i].Districts, func(other District) bool { return other.Name == d.Name }) {
		r.sheet.fail(absent, "the plan %q has district %s twice", name, d.Name)
	}
	r.named[i].Districts = append(r.named[i].Districts, d)
}
