package ingest

import (
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// headcount is the people of one row. What the file lacks is 0.
type headcount struct {
	population, vap, bvap, hvap float64
	share, hispanicShare        float64
	hasHispanic                 bool
}

// people reads a file's counts or shares of people.
type people struct {
	sheet           *sheet
	population, vap *numberColumn // nil if the file has none
	black, hispanic *quantity     // hispanic may be nil
	basis           Basis
}

// quantity is a group's count, summed over columns, or its share.
type quantity struct {
	columns []*numberColumn
	scale   *shareScale // nil for a count
}

// read returns the row's people, or records what is wrong with them.
func (p *people) read(row []table.Cell) (h headcount, ok bool) {
	faults, vapOK := p.sheet.faults, true
	// A district's population only shows its deviation, but a unit's sizes districts.
	if p.population != nil && (p.sheet.input.Kind == UnitsFile || !row[p.population.index].Missing()) {
		h.population, _ = p.population.read(row)
	}
	if p.vap != nil {
		h.vap, vapOK = p.vap.read(row)
	}
	h.bvap, h.share = p.readGroup(p.black, row, h.vap, vapOK)
	if h.hasHispanic = p.hispanic != nil && !row[p.hispanic.columns[0].index].Missing(); h.hasHispanic {
		h.hvap, h.hispanicShare = p.readGroup(p.hispanic, row, h.vap, vapOK)
	}
	return h, p.sheet.faults == faults
}

func (p *people) readGroup(q *quantity, row []table.Cell, vap float64, vapOK bool) (count, share float64) {
	first := q.columns[0]
	if q.scale != nil {
		if p.vap != nil && vap == 0 && row[first.index].Missing() { // 0/0
			return 0, 0
		}
		share = q.scale.read(first, &row[first.index])
		return share * vap, share
	}
	for _, c := range q.columns {
		value, _ := c.read(row)
		count += value
	}
	if count > vap && vapOK {
		p.sheet.fail(first.index, "%s exceeds %s %s", words.Number(count), p.sheet.heading(p.vap.index), words.Number(vap))
	}
	if vap == 0 {
		return count, 0
	}
	return count, count / vap
}

// confirm is called once every row has been read.
func (p *people) confirm() error {
	for _, q := range []*quantity{p.black, p.hispanic} {
		if q != nil && q.scale != nil {
			if err := q.scale.confirm(); err != nil {
				return err
			}
		}
	}
	return nil
}
