package ensembles

import (
	"context"
	"hash/maphash"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
)

// long reads a row for each plan and district, as redist and ALARM write them.
// Among numbered draws, one with a name is an enacted plan.
type long struct {
	*reader
	labelled bool // the rows name their districts
	numbered bool // some draws are numbers

	places    map[string]int // of the plans, by draw and chain
	firstPlan map[string]int // the line of each of its districts
	seed      maphash.Seed
}

func (r *reader) newLong(f *source.File, draw *frame.Column, labelled bool) layout {
	f.Record(heading.Draw.Name, draw)
	f.Record("chain", f.Called("chain"))
	numbers, _ := source.Tally(draw, source.IsNumber)
	return &long{
		reader: r, labelled: labelled, numbered: numbers > 0,
		places: map[string]int{}, firstPlan: map[string]int{}, seed: maphash.MakeSeed(),
	}
}

func (l *long) read(_ context.Context, f *source.File) (err error) {
	var keys *seats.Table // nil if the rows have no districts
	if l.labelled {
		keys, err = seats.Read(f)
	} else {
		err = l.checkStates(f)
	}
	if err != nil {
		return err
	}
	if err := l.findCounts(f); err != nil {
		return err
	}
	draw, chain := f.Peek(heading.Draw), f.Called("chain")
	isName := frame.Memo(draw, func(row int) bool { return l.numbered && !source.IsNumber(draw.Cell(row)) })
	var id []byte
	for row := range f.Rows {
		key := seats.Key{State: l.State}
		if keys != nil && keys.Rows[row].Status != seats.Seat {
			keys.Dismiss(row)
			continue
		} else if keys != nil {
			key = keys.Rows[row].Key
		}
		d, ok := l.readCounts(f, row)
		switch f.Use(row); {
		case !ok || !l.requireState(f, row, key.State):
		case draw.Missing(row):
			f.Fail(row, draw, "the plan is blank")
		case isName(row):
			l.addNamed(f, draw, row, key.Apply(d))
		default:
			id = draw.Append(id[:0], row)
			if chain != nil {
				id = chain.Append(append(id, 0), row)
			}
			l.addRow(f, row, id, key.Name, d)
		}
	}
	return nil
}

func (l *long) addRow(f *source.File, row int, id []byte, name string, d district.District) {
	plan, known := l.places[string(id)]
	if !known {
		plan = l.newPlan(f, row)
		l.places[string(id)] = plan
	}
	if plan == 0 && l.labelled {
		if line, twice := l.firstPlan[name]; twice {
			f.Fail(row, nil, "the plan has district %s twice, here and on line %d. "+
				"If some column tells ensembles apart, keep one with --where", name, line)
		}
		l.firstPlan[name] = f.Line(row)
	}
	l.plans[plan].labels += maphash.String(l.seed, name)
	l.add(plan, d)
}
