package ingest

import (
	"cmp"
	"encoding/json"
	"errors"
	"hash/maphash"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// ensembleReader passes shares on as it reads them. What it keeps grows with
// the plans, not with their districts.
type ensembleReader struct {
	Ensemble
	sheet      *sheet
	emit       func(plan int, share float64) error
	err        error // the first from emit
	plans      []simulated
	vap, black float64 // of the first plan
}

type simulated struct {
	line, districts int
	labels          uint64 // the sum of its districts' hashes
}

func (j *job) readEnsembles() error {
	for index, s := range j.newSheets(EnsembleFile, j.opts.Ensembles) {
		r := &ensembleReader{sheet: s}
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

var rdapyBlack = regexp.MustCompile(`^bydistrict.*blackc?vap$`)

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
	first := r.plans[0]
	for _, p := range r.plans {
		if p.districts != first.districts {
			s.failAt(p.line, absent, "this plan has %s, but the first has %d", words.Count(p.districts, "district"), first.districts)
		} else if p.labels != first.labels {
			s.failAt(p.line, absent, "this plan's districts are not those of the first: one may be listed twice")
		}
	}
	r.Name, r.Plans, r.Seats, r.Share = s.stem(), len(r.plans), first.districts, r.black/r.vap
	return s.failure()
}

func (r *ensembleReader) newPlan() int {
	r.plans = append(r.plans, simulated{line: r.sheet.line})
	return len(r.plans) - 1
}

// add passes on a district. vap is 0 if unknown.
func (r *ensembleReader) add(plan int, share, vap float64) {
	if r.plans[plan].districts++; plan == 0 {
		weight := cmp.Or(vap, 1)
		r.vap, r.black = r.vap+weight, r.black+weight*share
	}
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
		r.State, err = s.fallbackState()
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

	var named []Plan
	var id []byte
	byID, firstPlan, seed := map[string]int{}, map[string]bool{}, maphash.MakeSeed()
	err = s.each(func(row []table.Cell) {
		key, status := seat{state: r.State}, keyOK
		if seats != nil {
			key, status = seats.read(row)
		}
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
		switch r.State = cmp.Or(r.State, key.state); {
		case key.state != r.State:
			s.fail(absent, "the ensemble covers both %s and %s: give a file for each state", r.State, key.state)
		case people.vap != nil && h.vap == 0:
			s.fail(people.vap.index, "the district has no voting-age population, so its share is undefined")
		case row[draw].Missing():
			s.fail(draw, "the plan is blank")
		case numbered > 0 && !isNumber(&row[draw]):
			named = r.addNamed(named, row[draw].String(), h.district(key))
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
	for _, plan := range named {
		s.notice("the draw %q is scored as a plan, apart from the ensemble", plan.Name)
		s.job.addPlan(plan)
	}
	if err != nil {
		return err
	}
	return people.confirm()
}

func (r *ensembleReader) addNamed(named []Plan, name string, d District) []Plan {
	i := slices.IndexFunc(named, func(p Plan) bool { return p.Name == name })
	if i < 0 && len(named) >= 100 {
		r.sheet.fail(absent, "more than 100 draws have names instead of numbers")
		return named
	} else if i < 0 {
		i, named = len(named), append(named, Plan{Name: name, Basis: r.Basis})
	}
	if d.Name == "" {
		d.Name = words.Number(len(named[i].Districts) + 1)
	}
	if slices.ContainsFunc(named[i].Districts, func(other District) bool { return other.Name == d.Name }) {
		r.sheet.fail(absent, "the plan %q has district %s twice", name, d.Name)
	}
	named[i].Districts = append(named[i].Districts, d)
	return named
}

// readWide reads a plan a row and a share a column, after any column that names the plan.
func (r *ensembleReader) readWide(draw int) (err error) {
	s := r.sheet
	if r.State, err = s.fallbackState(); err != nil {
		return err
	}
	r.Basis = s.declare(Basis{})
	var columns []*numberColumn
	var whole []int
	for i := range s.columns {
		c := s.newNumbers(i, false)
		isShare := func(cell *table.Cell) bool { _, _, ok := c.parse(cell); return ok }
		isWhole := func(cell *table.Cell) bool { v, signed, _ := c.parse(cell); return v == math.Trunc(v) && !signed }
		isZero := func(cell *table.Cell) bool { v, _, _ := c.parse(cell); return v == 0 }
		switch {
		case i == draw || i == 0 && (!s.most(i, isShare) || s.all(i, isWhole) && !s.repeats(i)):
			s.use(roleDraw, i)
		case s.all(i, isWhole) && !s.all(i, isZero):
			whole = append(whole, i)
		default:
			columns, s.needed = append(columns, c), append(s.needed, i)
		}
	}
	if len(whole) > 0 || len(columns) == 0 {
		return s.errorf("a table with a plan a row must hold a Black share for each district and nothing else, but found whole numbers in %s", cmp.Or(s.headings(whole), "its only column"))
	}
	s.notice("read as a plan a row, with %s", words.Count(len(columns), "district"))
	scale := s.newShareScale("the table", false, columns...)
	err = s.each(func(row []table.Cell) {
		plan := r.newPlan()
		for _, c := range columns {
			r.add(plan, scale.read(c, &row[c.index]), 0)
		}
	})
	if err != nil {
		return err
	}
	return scale.confirm()
}

// readByDistrict reads rdapy's JSONL, in which element 0 of each array is the state.
func (r *ensembleReader) readByDistrict() (err error) {
	s := r.sheet
	if r.State, err = s.fallbackState(); err != nil {
		return err
	}
	black, err := s.override(roleBVAP)
	if err != nil {
		return err
	}
	if black == absent {
		// Keys are sorted, so this is VAP before CVAP, and the latest census.
		candidates := s.matching(rdapyBlack)
		black = candidates[len(candidates)-1]
	}
	prefix, universe, _ := strings.Cut(s.heading(black), "black_")
	total := s.called(squash(prefix + "total_" + universe))
	if total == absent {
		return s.errorf("found %q but no total beside it", s.heading(black))
	}
	s.use(roleBVAP, black)
	s.use(roleVAP, total)
	r.Basis = s.declare(Basis{universe, anyPart})

	var blacks, totals []float64
	return s.each(func(row []table.Cell) {
		if row[black].Blank() && row[total].Blank() {
			s.leave("not a plan")
			return
		}
		clear(blacks) // json leaves an element as it was for a null
		clear(totals)
		if json.Unmarshal(row[black].Bytes(), &blacks) != nil || json.Unmarshal(row[total].Bytes(), &totals) != nil ||
			len(blacks) != len(totals) || len(totals) < 2 || slices.Contains(row[black].Bytes(), 'n') {
			s.fail(black, "%s is not a list of counts, the state's and then each district's, to match the totals", show(&row[black]))
			return
		}
		plan, sum := r.newPlan(), 0.0
		for i := 1; i < len(totals); i++ {
			if sum += totals[i]; blacks[i] < 0 || blacks[i] > totals[i] || totals[i] == 0 {
				s.fail(black, "district %d has %s out of %s", i, words.Number(blacks[i]), words.Number(totals[i]))
			}
			r.add(plan, blacks[i]/totals[i], totals[i])
		}
		if math.Abs(sum-totals[0]) > 1e-3*totals[0] {
			s.fail(total, "the districts add up to %s, not to the state's %s in element 0", words.Number(sum), words.Number(totals[0]))
		}
	})
}
