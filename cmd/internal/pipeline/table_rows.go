package pipeline

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
)

// Several tables have a row for each unit, in the order of the states.

// span is some of one state's units, which make a row group.
type span struct {
	*district.Units
	from, to int
}

// unitTable is how to write one of those tables. Only GeoParquet has geo.
type unitTable struct {
	note, geo string
	rows      int // in a group
	columns   func(span) []columnar.Column
}

func (t unitTable) write(ctx context.Context, w io.Writer, all []district.Units) error {
	file, err := columnar.NewGeoWriter(w, t.note, t.geo, t.columns(span{Units: &all[0]})...)
	if err != nil {
		return err
	}
	for i := range all {
		for from := 0; from < all[i].Count; from += t.rows {
			group := span{&all[i], from, min(from+t.rows, all[i].Count)}
			if err := errors.Join(file.Write(t.columns(group)...), ctx.Err()); err != nil {
				return err
			}
		}
	}
	return file.Close()
}

// part returns a span of a list, or as many of the filler if the state has no such list.
func part[T any](s span, list []T, filler T) []T {
	if list == nil {
		return slices.Repeat([]T{filler}, s.to-s.from)
	}
	return list[s.from:s.to]
}

func fipsOf(state string) int32 {
	found, _ := usa.Find(state)
	return int32(found.FIPS)
}

// unitReader takes the row of one of a state's units.
type unitReader func(units *district.Units, unit int, row []table.Cell)

// eachUnit is eachRow for a table that must have a row for each unit.
func (p *Pipeline) eachUnit(
	ctx context.Context, name string, width int, start func([]table.Column) unitReader,
) error {
	rest, unit := p.Data.Units, 0 // the next row is for this unit of the first state left
	err := p.eachRow(ctx, name, width, func(columns []table.Column) rowReader {
		visit := start(columns)
		return func(row []table.Cell) error {
			if len(rest) == 0 {
				return errMismatch()
			}
			visit(&rest[0], unit, row)
			unit++
			if unit >= rest[0].Count {
				rest, unit = rest[1:], 0
			}
			return nil
		}
	})
	if err == nil && len(rest) > 0 {
		return errMismatch()
	}
	return err
}
