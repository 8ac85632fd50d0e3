package people

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// Headcount is the people of one row. What the file lacks is 0.
type Headcount struct {
	rule.Counts
	Share, HispanicShare float64
	HasHispanic          bool
}

// District returns a district with these people, and no key.
func (h Headcount) District() district.District {
	d := district.District{Population: h.Population, VAP: h.VAP, Share: h.Share}
	if h.HasHispanic {
		d.Covariates = []district.Covariate{{Name: district.Hispanic, Value: h.HispanicShare}}
	}
	return d
}

// Reader reads a file's counts or shares of people.
type Reader struct {
	Basis district.Basis
	// Mark is the decimal mark that the file's counts show, or 0.
	Mark byte

	file                      *source.File
	population, vap, hispanic *quantity // nil if the file has none
	black                     *quantity
	amounts                   *rule.Amounts // what settled the Black column's form, if its heading did not
}

// quantity is a count or a share, summed over its columns.
type quantity struct {
	name    string
	columns []frame.Numbers
	scale   *Scale // nil for a count

	mayCap bool
	capped int // rows
	excess float64

	// adjusted is set if the count may have had prisoners moved, which can leave a block below zero.
	adjusted bool
	raised   int // rows
	added    float64
}

// mostBelowZero is short of the codes that programs write for a missing value, such as −999.
const mostBelowZero = 500

func (r *Reader) quantities() []*quantity {
	all := []*quantity{r.population, r.vap, r.black, r.hispanic}
	return slices.DeleteFunc(all, func(q *quantity) bool { return q == nil })
}

// numbers is Columns with their marks.
func (r *Reader) numbers() []frame.Numbers {
	return lists.FlatMap(r.quantities(), func(q *quantity) []frame.Numbers { return q.columns })
}

// Columns returns all the columns that are read.
func (r *Reader) Columns() []*frame.Column { return frame.ColumnsOf(r.numbers()) }

// Black returns the first of the Black columns.
func (r *Reader) Black() *frame.Column { return r.black.columns[0].Column }

// VAP returns the first column of adults, or nil if the file has only shares.
func (r *Reader) VAP() *frame.Column {
	if r.vap == nil {
		return nil
	}
	return r.vap.columns[0].Column
}

// Slack returns how far a total may be from the sum of n rows through rounding.
func (r *Reader) Slack(n int) rule.Slack {
	slack := rule.Slack{People: 0.5}
	// Estimates for districts are rounded one by one.
	if r.file.Kind != district.UnitsFile {
		slack.People = float64(n)
	}
	if r.black.scale != nil || r.hispanic != nil && r.hispanic.scale != nil {
		slack.Share = rule.ShareRounding
	}
	return slack
}

// Adults returns a row's VAP without complaint. It is 0 if there is none to read.
func (r *Reader) Adults(row int) float64 {
	if r.vap == nil {
		return 0
	}
	return lists.Sum(r.vap.columns, func(c frame.Numbers) float64 { return max(c.Value(row), 0) })
}

// HasNumbers reports whether a row has numbers where Read needs them.
func (r *Reader) HasNumbers(row int) bool {
	_, _, ok := r.black.columns[0].Parse(row)
	return ok && (r.vap == nil || source.IsCount(r.vap.columns[0], row))
}

// Read returns a row's people, or records what is wrong with them.
func (r *Reader) Read(row int) (h Headcount, ok bool) {
	faults := r.file.Log.Faults()
	// A district's population only shows its deviation, but a unit's sizes districts.
	if r.population != nil && (r.file.Kind == district.UnitsFile || !r.population.columns[0].Missing(row)) {
		h.Population, ok = r.sum(r.population, row)
	}
	if ok && h.Population == 0 && r.vap != nil && r.vap.columns[0].Missing(row) && r.black.columns[0].Missing(row) {
		r.file.Log.Notice("where nobody lives, blank counts are taken for 0")
		return Headcount{HasHispanic: r.hispanic != nil}, true
	}
	vapOK := true
	if r.vap != nil {
		h.VAP, vapOK = r.sum(r.vap, row)
	}
	h.BVAP, h.Share = r.readGroup(r.black, row, h.VAP, vapOK)
	h.HasHispanic = r.hispanic != nil && !r.hispanic.columns[0].Missing(row)
	if h.HasHispanic {
		h.HVAP, h.HispanicShare = r.readGroup(r.hispanic, row, h.VAP, vapOK)
	}
	return h, r.file.Log.Faults() == faults
}

func (r *Reader) sum(q *quantity, row int) (sum float64, ok bool) {
	ok = true
	for _, c := range q.columns {
		if value := c.Value(row); q.adjusted && value < 0 && value > -mostBelowZero {
			q.raised++
			q.added -= value
			continue
		}
		value, read := r.file.Count(c, row)
		sum, ok = sum+value, ok && read
	}
	return sum, ok
}

func (r *Reader) readGroup(q *quantity, row int, vap float64, vapOK bool) (count, share float64) {
	first := q.columns[0]
	if q.scale != nil {
		if r.vap != nil && vap == 0 && first.Missing(row) { // 0/0
			return 0, 0
		}
		for _, c := range q.columns {
			share += q.scale.Read(c, row)
		}
		if share > 1 {
			r.file.Fail(row, first.Column, "%s comes to more than 100%%", q.name)
		}
		return share * vap, share
	}
	count, _ = r.sum(q, row)
	switch {
	case count <= vap || !vapOK:
	case q.mayCap:
		q.capped, q.excess, count = q.capped+1, q.excess+count-vap, vap
	default:
		r.file.Fail(row, first.Column, "%s exceeds %s %s", words.Number(count), r.vap.name, words.Number(vap))
	}
	if vap == 0 {
		return count, 0
	}
	return count, count / vap
}

// Finish says what was capped. Call it once every row has been read.
func (r *Reader) Finish() {
	for _, q := range r.quantities() {
		if q.raised > 0 {
			r.file.Log.Warn("%q is below zero in %s, as counts that were adjusted for prisons can be. "+
				"It is taken as zero there, which adds %s.",
				q.name, words.Count(q.raised, "unit"), words.Number(q.added))
		}
		if q.capped > 0 {
			r.file.Log.Warn("%q exceeds %q in %s, as estimates that were spread over units can. "+
				"It is capped at that total, which takes away %s people.",
				q.name, r.vap.name, words.Count(q.capped, "unit"), words.Number(q.excess))
		}
	}
}

func (r *Reader) checkScales() error {
	for _, q := range r.quantities() {
		if q.scale == nil {
			continue
		}
		if err := q.scale.Check(r.file, q.columns); err != nil {
			return err
		}
	}
	return nil
}

// Continue moves on to the next batch of a file that streams, and checks that the
// rows so far still bear out the reading.
func (r *Reader) Continue(next *source.File) error {
	r.file = next
	for _, q := range r.quantities() {
		for i, c := range q.columns {
			q.columns[i] = NextNumbers(c, next, q.scale == nil)
		}
	}
	if a := r.amounts; a != nil {
		before := rule.FormOf(*a)
		a.Spread = a.Plus(r.black.columns[0].Spread())
		if rule.FormOf(*a) != before {
			return next.Log.Errorf("after line %d, %q no longer looks as it did above: "+
				"say what it holds with %s or %s",
				next.Line(0), r.black.name,
				source.Flag("--column", "bvap", r.black.name), source.Flag("--column", "share", r.black.name))
		}
	}
	return r.checkScales()
}

// NextNumbers returns the same column of the next batch, with the same mark if it had one.
func NextNumbers(c frame.Numbers, next *source.File, counts bool) frame.Numbers {
	column := next.Columns[c.Index]
	if c.Mark == 0 {
		return source.Numbers(column, 0, counts)
	}
	return frame.Numbers{Column: column, Mark: c.Mark}
}

// CountsHispanics reports whether the file has a column for them.
func (r *Reader) CountsHispanics() bool { return r.hispanic != nil }

// IsPlain reports whether the file has no share, and its counts are all digits alone, as a census's are.
func (r *Reader) IsPlain() bool {
	return !slices.ContainsFunc(r.quantities(), func(q *quantity) bool { return q.scale != nil }) &&
		!slices.ContainsFunc(r.Columns(), func(c *frame.Column) bool { return !c.AllDigits() })
}

// ReadPlain returns the people of some rows of such a file. It reports false if any row needs the
// attention of [Reader.Read]. It records nothing, and so is safe for concurrent use.
func (r *Reader) ReadPlain(rows []int32) (units []district.Unit, hispanic []float64, ok bool) {
	units = make([]district.Unit, len(rows))
	if r.hispanic != nil {
		hispanic = make([]float64, len(rows))
	}
	for i, row := range rows {
		u := district.Unit{Population: r.population.add(row), VAP: r.vap.add(row), BVAP: r.black.add(row)}
		hvap := r.hispanic.add(row)
		if u.BVAP > u.VAP || hvap > u.VAP || u.Population+u.VAP > source.MaxCount {
			return nil, nil, false
		}
		units[i] = u
		if hispanic != nil {
			hispanic[i] = hvap
		}
	}
	return units, hispanic, true
}

// add sums a row of digits. It is 0 for a quantity that is nil.
func (q *quantity) add(row int32) float64 {
	if q == nil {
		return 0
	}
	var sum int64
	for i := range q.columns {
		sum += int64(q.columns[i].Code(int(row)).Number())
	}
	return float64(sum)
}
