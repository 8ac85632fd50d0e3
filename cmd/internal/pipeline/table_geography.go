package pipeline

import (
	"context"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/ingest/table"
)

// Geography says what is known of where one state's units are.
type Geography struct {
	State string `json:"state"`
	// Edges counts the pairs of neighbours, and Joined names those that share no border.
	Edges  int         `json:"edges"`
	Joined [][2]string `json:"joined"`
	// Shapes is "degrees" or "projected", or "" if there is only a graph.
	Shapes string `json:"shapes"`
}

const inDegrees, projected = "degrees", "projected"

func geographyOf(all []district.Units) []Geography {
	var list []Geography
	for _, u := range all {
		if u.Graph == nil {
			continue
		}
		g := Geography{State: u.State, Edges: len(u.Graph.Edges), Joined: [][2]string{}}
		for _, pair := range u.Graph.Joined {
			g.Joined = append(g.Joined, [2]string{u.IDs.At(int(pair[0])), u.IDs.At(int(pair[1]))})
		}
		if u.Shapes != nil && u.Shapes.Degrees {
			g.Shapes = inDegrees
		} else if u.Shapes != nil {
			g.Shapes = projected
		}
		list = append(list, g)
	}
	return list
}

func writeNeighbours(_ context.Context, w io.Writer, data *district.Data) error {
	var states, first, second, joined []int32
	for _, u := range data.Units {
		if u.Graph == nil {
			continue
		}
		order := map[[2]int32]int32{}
		for i, pair := range u.Graph.Joined {
			order[pair] = int32(i + 1)
		}
		fips := fipsOf(u.State)
		for _, e := range u.Graph.Edges {
			states, first, second = append(states, fips), append(first, e[0]), append(second, e[1])
			joined = append(joined, order[e])
		}
	}
	const note = "a and b are places among the state's rows of units.parquet, from 0; " +
		"joined numbers the pairs that share no border from 1, and is 0 for the others"
	return writeGroup(w, note, []columnar.Column{
		columnar.Integers("state_fips", states), columnar.Integers("a", first), columnar.Integers("b", second),
		columnar.Integers("joined", joined),
	})
}

func (p *Pipeline) readNeighbours(ctx context.Context) error {
	byFIPS := map[int32]*district.Units{}
	for _, g := range p.Data.Geography {
		units := p.unitsOf(g.State)
		if units == nil {
			return errMismatch()
		}
		units.Graph = &district.Graph{Edges: [][2]int32{}, Joined: make([][2]int32, len(g.Joined))}
		byFIPS[fipsOf(g.State)] = units
	}
	return p.eachRow(ctx, neighboursName, 4, always(func(row []table.Cell) error {
		units, joined := byFIPS[int32(number(&row[0]))], int(number(&row[3]))
		e := [2]int32{int32(number(&row[1])), int32(number(&row[2]))}
		if units == nil || e[0] < 0 || e[0] >= e[1] || int(e[1]) >= units.Count || joined > len(units.Graph.Joined) {
			return errMismatch()
		}
		units.Graph.Edges = append(units.Graph.Edges, e)
		if joined > 0 {
			units.Graph.Joined[joined-1] = e
		}
		return nil
	}))
}

// writeShapes writes GeoParquet, with an empty shape for a unit that has none.
func writeShapes(ctx context.Context, w io.Writer, data *district.Data) error {
	// Without a crs a reader takes the points for degrees.
	crs := ""
	if slices.ContainsFunc(data.Units, func(u district.Units) bool { return u.Shapes != nil && !u.Shapes.Degrees }) {
		crs = `,"crs":null`
	}
	geo := `{"version":"1.1.0","primary_column":"geometry",` +
		`"columns":{"geometry":{"encoding":"WKB","geometry_types":["MultiPolygon"]` + crs + `}}}`
	columns := func(s span) []columnar.Column {
		encoded := make([][]byte, s.to-s.from)
		for i := range encoded {
			var shape district.Shape
			if s.Shapes != nil {
				shape = s.Shapes.List[s.from+i]
			}
			encoded[i] = appendWKB(nil, shape)
		}
		return []columnar.Column{idColumn(s), columnar.Binary("geometry", encoded)}
	}
	const note, shapeRows = "a row for each row of units.parquet", 1 << 12
	return unitTable{note: note, geo: geo, rows: shapeRows, columns: columns}.write(ctx, w, data.Units)
}

// appendWKB adds a shape as a little-endian MultiPolygon.
func appendWKB(b []byte, shape district.Shape) []byte {
	const littleEndian, polygonType, multiPolygonType = 1, 3, 6
	count := func(n int) { b = binary.LittleEndian.AppendUint32(b, uint32(n)) }
	b = append(b, littleEndian)
	count(multiPolygonType)
	count(len(shape))
	for _, polygon := range shape {
		b = append(b, littleEndian)
		count(polygonType)
		count(len(polygon))
		for _, ring := range polygon {
			count(len(ring))
			b = slices.Grow(b, 16*len(ring))
			for _, point := range ring {
				b = binary.LittleEndian.AppendUint64(b, math.Float64bits(point[0]))
				b = binary.LittleEndian.AppendUint64(b, math.Float64bits(point[1]))
			}
		}
	}
	return b
}

func (p *Pipeline) readShapes(ctx context.Context) error {
	layer, err := shape.Read(ctx, p.Folder.Path(shapesName))
	if err != nil {
		return err
	}
	rest := layer.Shapes
	for i := range p.Data.Units {
		u := &p.Data.Units[i]
		if u.Count < 0 || u.Count > len(rest) {
			return errMismatch()
		}
		for _, g := range p.Data.Geography {
			if g.State == u.State && g.Shapes != "" {
				u.Shapes = &district.Shapes{List: rest[:u.Count], Degrees: g.Shapes == inDegrees}
			}
		}
		rest = rest[u.Count:]
	}
	return nil
}
