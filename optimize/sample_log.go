package optimize

import (
	"gonum.org/v1/gonum/stat"

	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// chainLog records one chain. A step changes two districts at most, so the log
// grows with neither the number of units nor that of seats.
type chainLog struct {
	steps   []loggedStep
	changes []change
	scores  []float64

	now    []SampledDistrict
	shapes []float64 // the districts' Polsby-Popper scores
	front  front
}

type loggedStep struct {
	changes, cutEdges, countySplits int32
	polsbyPopper                    float64
}

type change struct {
	district int
	to       SampledDistrict
}

// recorder scores a state's plans as they are drawn.
type recorder struct {
	units    *district.Units
	curve    curve.Curve
	sums     []curve.Sums      // by unit
	outlines *measure.Outlines // may be nil
	opts     Options

	logs []chainLog
	// saved has a place for each plan to keep, and keep gives it by the draw's number.
	saved [][]int32
	keep  map[int]int
}

func newRecorder(b board, l *curve.Local, s redraw.Sampling, opts Options) *recorder {
	o := opts.Sample
	r := &recorder{
		units: b.Units, curve: l.OnUnits(), sums: unitSums(b.Units, l), outlines: b.outlines, opts: opts,
		saved: make([][]int32, o.Save), keep: map[int]int{},
	}
	for k := range o.Save {
		r.keep[int(int64(k+1)*int64(s.Plans)/int64(o.Save))-1] = k
	}
	for _, length := range s.Lengths() {
		r.logs = append(r.logs, chainLog{
			now: make([]SampledDistrict, b.Seats), shapes: make([]float64, b.Seats), scores: make([]float64, 0, length),
			steps: make([]loggedStep, 0, length), changes: make([]change, 0, b.Seats+2*length),
		})
	}
	return r
}

// record is called for several chains at once, and touches only this one's log.
func (r *recorder) record(draw *redraw.Draw) error {
	log := &r.logs[draw.Chain]
	for _, d := range draw.Changed {
		var tally measure.Tally
		var sums curve.Sums
		for _, u := range draw.Units[d] {
			tally.Add(r.units, int(u))
			sums = sums.Plus(r.sums[u])
		}
		log.now[d] = SampledDistrict{draw.Population[d], tally.VAP, tally.BVAP, r.curve.Chance(sums), tally.Votes}
		log.changes = append(log.changes, change{d, log.now[d]})
		if r.outlines != nil {
			log.shapes[d] = r.outlines.PolsbyPopper(draw.Units[d], draw.Plan)
		}
	}
	log.steps = append(log.steps, loggedStep{
		int32(len(draw.Changed)), int32(draw.CutEdges), int32(draw.CountySplits), stat.Mean(log.shapes, nil),
	})

	var score standing
	for _, d := range log.now {
		score.expected += d.Chance
		score.majority += lists.OneIf(r.opts.Objective == MostMajority && 2*d.BVAP > d.VAP)
	}
	log.scores = append(log.scores, score.expected)
	if r.opts.Search {
		log.front.offer(contender{score, draw.CutEdges, draw.Plan})
	}
	if place, wanted := r.keep[draw.Number]; wanted {
		r.saved[place] = slices.Clone(draw.Plan)
	}
	return nil
}

// scores returns each chain's.
func (r *recorder) scores() [][]float64 {
	return lists.Map(r.logs, func(log chainLog) []float64 { return log.scores })
}

// each replays the logs.
func (r *recorder) each(visit func(*SampledPlan) error) error {
	plan := SampledPlan{Districts: make([]SampledDistrict, len(r.logs[0].now))}
	for chain, log := range r.logs {
		changes := log.changes
		for _, step := range log.steps {
			for _, c := range changes[:step.changes] {
				plan.Districts[c.district] = c.to
			}
			changes = changes[step.changes:]
			plan.Draw, plan.Chain = plan.Draw+1, chain+1
			plan.CutEdges, plan.CountySplits = int(step.cutEdges), int(step.countySplits)
			if err := visit(&plan); err != nil {
				return err
			}
		}
	}
	return nil
}
