package pipeline

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// electionColumns are those of one election in a state, whose place counts from 1.
func electionColumns(state string, place int, votes []district.Votes) []columnar.Column {
	return []columnar.Column{
		columnar.Integers("state_fips", slices.Repeat([]int32{fipsOf(state)}, len(votes))),
		columnar.Integers("election", slices.Repeat([]int32{int32(place)}, len(votes))),
		columnar.Floats(demColumn, lists.Map(votes, func(v district.Votes) float64 { return v.Dem })),
		columnar.Floats(repColumn, lists.Map(votes, func(v district.Votes) float64 { return v.Rep })),
	}
}

// writeElections gives each election a row group.
func writeElections(ctx context.Context, w io.Writer, data *district.Data) error {
	const note = "a row for each unit in each election; elections count from 1, as ingest.json lists a state's"
	file, err := columnar.NewWriter(w, note, electionColumns("", 0, nil)...)
	if err != nil {
		return err
	}
	for _, units := range data.Units {
		for i, e := range units.Elections {
			if e.Votes == nil {
				continue
			}
			if err := errors.Join(file.Write(electionColumns(units.State, i+1, e.Votes)...), ctx.Err()); err != nil {
				return err
			}
		}
	}
	return file.Close()
}

func (p *Pipeline) readElections(ctx context.Context) error {
	elections := map[int32][]district.Election{}
	for _, units := range p.Data.Units {
		elections[fipsOf(units.State)] = units.Elections
	}
	err := p.eachRow(ctx, electionsName, 4, always(func(row []table.Cell) error {
		list, place := elections[int32(number(&row[0]))], int(number(&row[1]))
		if place < 1 || place > len(list) {
			return errMismatch()
		}
		votes := &list[place-1].Votes
		*votes = append(*votes, district.Votes{Dem: number(&row[2]), Rep: number(&row[3])})
		return nil
	}))
	for _, units := range p.Data.Units {
		isShort := func(e district.Election) bool { return !isWhole(e.Votes, units) }
		if err == nil && slices.ContainsFunc(units.Elections, isShort) {
			err = errMismatch()
		}
	}
	return err
}
