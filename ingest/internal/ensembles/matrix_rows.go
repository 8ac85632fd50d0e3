package ensembles

import (
	"bytes"
	"context"
	"strconv"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// matrix reads assignments. It knows columns by their places, which hold from batch to batch.
type matrix struct {
	summer
	readRows func(ctx context.Context, f *source.File) error
	// key and draw are the parts of a unit's identifier and of a map's name. columns hold districts.
	key, draw, columns []int
	rows               int // that have been read

	hasHeader   bool // the next row is the header
	numbered    bool // most draws are numbers, so one with a name is an enacted plan
	mayBeSquare bool // nothing but their number says that the columns are units

	maps     map[string]*drawnMap // by draw, in a long table
	headings []columnMap          // by column, if a row is a unit
	byColumn []*drawnMap          // likewise
	unitOf   []int32              // by column, if a row is a map
}

// columnMap is a column's heading, and whether that is unlike the simulated maps'.
type columnMap struct {
	name  string
	named bool
}

func (m *matrix) read(ctx context.Context, f *source.File) error {
	if m.hasHeader {
		f.Leave(0, "the header")
		f, m.hasHeader = f.With(f.Subset(lists.Sequence(f.Rows)[1:])), false
	}
	if err := m.readRows(ctx, f); err != nil {
		return err
	}
	m.rows += f.Rows
	return f.Log.Err()
}

// readUnits reads a row for each unit, and a column for each map.
func (m *matrix) readUnits(ctx context.Context, f *source.File) error {
	unitOf, err := m.unitsOfRows(ctx, f)
	if err != nil || m.state == nil {
		return err
	}
	if m.byColumn == nil {
		m.byColumn = lists.Map(m.headings, func(h columnMap) *drawnMap { return m.newMap(f, h.name, 0, h.named) })
	}
	for i, place := range m.columns {
		for row, unit := range unitOf {
			m.assign(f, m.byColumn[i], unit, f.Columns[place], row)
		}
	}
	return nil
}

// readLong reads a row for each unit of each map, in any order.
func (m *matrix) readLong(ctx context.Context, f *source.File) error {
	unitOf, err := m.unitsOfRows(ctx, f)
	if err != nil || m.state == nil {
		return err
	}
	draws := source.Join(lists.Pick(f.Columns, m.draw), true)
	mapOf := frame.Memo(draws, func(row int) *drawnMap {
		name := draws.Text(row)
		if m.maps[name] == nil {
			m.maps[name] = m.mapOfRow(f, row)
		}
		return m.maps[name]
	})
	for row, unit := range unitOf {
		m.assign(f, mapOf(row), unit, f.Columns[m.columns[0]], row)
	}
	return nil
}

// readMaps reads a row for each map, and a column for each unit.
func (m *matrix) readMaps(_ context.Context, f *source.File) error {
	for row := range f.Rows {
		drawn := m.mapOfRow(f, row)
		for i, place := range m.columns {
			m.assign(f, drawn, m.unitOf[i], f.Columns[place], row)
		}
		f.Use(row)
		m.passOn(f)
	}
	return nil
}

// readLists reads a record for each map, with a JSON array of its units' districts.
func (m *matrix) readLists(_ context.Context, f *source.File) error {
	lists := f.Columns[m.columns[0]]
	for row := range f.Rows {
		items := bytes.Split(bytes.Trim(lists.Cell(row).Bytes(), "[]"), []byte(","))
		if len(items) != m.state.Count {
			f.Fail(row, lists, "the list has %s, but %s has %s",
				words.Count(len(items), "item"), m.State, words.Count(m.state.Count, "unit"))
			continue
		}
		drawn := m.mapOfRow(f, row)
		for unit, item := range items {
			item = bytes.Trim(item, "\" \t\r\n")
			code, digits := frame.DigitsCode(item)
			if !digits || !m.assignSmall(drawn, int32(unit), code) {
				m.assignCell(f, drawn, int32(unit), new(table.Raw(item)), row)
			}
		}
		f.Use(row)
		m.passOn(f)
	}
	return nil
}

// mapOfRow starts the map that a row is of.
func (m *matrix) mapOfRow(f *source.File, row int) *drawnMap {
	if m.draw == nil {
		return m.newMap(f, strconv.Itoa(m.rows+row+1), f.Line(row), false)
	}
	draw := f.Columns[m.draw[0]]
	if draw.Missing(row) {
		f.Fail(row, draw, "the map has no name or number")
	}
	return m.newMap(f, draw.Text(row), f.Line(row), m.numbered && !source.IsNumber(draw.Cell(row)))
}

// unitsOfRows returns each row's unit, or −1, and enters the rows in the ledger.
func (m *matrix) unitsOfRows(ctx context.Context, f *source.File) ([]int32, error) {
	if m.key == nil {
		f.Log.Use(f.Rows)
		return lists.Times(min(f.Rows, max(m.state.Count-m.rows, 0)), func(row int) int32 { return int32(m.rows + row) }), nil
	}
	key := source.Join(lists.Pick(f.Columns, m.key), false)
	ids := key.Values()
	found, state, err := match(ctx, f, m.units, lists.Map(ids, func(v frame.Value) string { return key.Text(v.Row) }))
	if err != nil {
		return nil, err
	} else if state != nil && m.requireState(f, 0, state.State) {
		m.use(state)
	}
	byCode := map[frame.Code]int32{}
	for i, v := range ids {
		byCode[key.Code(v.Row)] = found[i]
		switch {
		case found[i] >= 0:
			f.Log.Use(v.Rows)
		case v.Rows == 1 && f.SaysTotal(v.Row):
			f.Leave(v.Row, ledger.Total)
		default:
			f.Fail(v.Row, key, "%s is not one of the units", key.Quote(v.Row))
		}
	}
	return lists.Times(f.Rows, func(row int) int32 { return byCode[key.Code(row)] }), f.Log.Err()
}

// match returns the unit that each identifier names, or −1, in the state that has the most of them. That may be nil.
func match(ctx context.Context, f *source.File, states []*units.State, ids []string) ([]int32, *units.State, error) {
	column := frame.Derive("geoid", len(ids), func(i int) string { return ids[i] })
	rows := f.With(&frame.Frame{Columns: []*frame.Column{column}, Rows: len(ids)})
	named := lists.Filter(states, func(s *units.State) bool { return s.Keys.Column != nil })
	found := lists.Map(ids, func(string) int32 { return -1 })
	if named == nil {
		return found, nil, nil
	}
	targets := units.Targets(named)
	for i, t := range targets { // the maps may know the units by another column, such as a graph's id
		targets[i].Keys = new(*t.Keys)
		targets[i].Keys.Key = t.Keys.UsedBy(t.Keys.File.Silent(), frame.Derive("id", len(ids), column.Text))
	}
	matches, _, err := unitid.Link(ctx, targets, unitid.New(rows, unitid.Single(column), nil), nil)
	var state *units.State
	var best unitid.Match
	for i, m := range matches {
		if m.Hits > best.Hits {
			state, best = named[i], m
		}
	}
	for i, row := range best.Rows {
		found[row] = best.Units[i]
	}
	return found, state, err
}

// close refuses a table that names no units, unless its shape says which way they run.
func (m *matrix) close(f *source.File) error {
	const advice = "give the maps the units' identifiers"
	switch {
	case m.unitOf != nil && (m.inOrder || m.mayBeSquare) && m.rows == m.state.Count:
		return f.Log.Errorf("the table has as many rows and columns as there are units, so either may be the maps: " + advice)
	case m.byColumn != nil && m.inOrder && m.rows != m.state.Count:
		return f.Log.Errorf("the table has %s and %s of whole numbers, but %s has %s. If they are percents, "+
			"give --shares percent. If they are districts' numbers, "+advice, words.Count(m.rows, "row"),
			words.Count(len(m.open), "column"), m.State, words.Count(m.state.Count, "unit"))
	}
	return m.summer.close(f)
}
