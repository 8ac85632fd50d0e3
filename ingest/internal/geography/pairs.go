package geography

import (
	"cmp"
	"context"
	"errors"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
)

var mentionsUnit = heading.Pattern(`.*(geoid|id|node|unit|precinct|vtd|block).*`)

// readPairs reads a table with two identifiers in each row. Nothing tells such a
// table's header from its first pair until the units are known, so the headings make an edge too.
func readPairs(ctx context.Context, f *source.File) (network, error) {
	if err := f.Load(ctx); err != nil {
		return network{}, Explain(ctx, f, err)
	}
	ends, err := f.Given(heading.Geoid)
	choices := [][]*frame.Column{f.Columns, f.Headed(heading.PairEnd.Tiers[0]), f.Headed(mentionsUnit)}
	for _, others := range choices {
		if len(ends) != 2 {
			ends = others
		}
	}
	if err != nil || len(ends) != 2 {
		return network{}, errors.Join(err, f.Log.Errorf(
			"each row must hold two units' identifiers, but the columns are %s: name two with --column %s:geoid=A+B",
			source.List(f.Columns), f.Kind))
	}
	var net network
	var names lists.Numbering[string]
	add := func(line int, a, b string) {
		net.edges, net.lines = append(net.edges, [2]int{names.Number(a), names.Number(b)}), append(net.lines, line)
	}
	if !f.Headerless() {
		add(f.Line(0)-1, ends[0].Heading.Name, ends[1].Heading.Name)
	}
	isCorner := corners(f)
	for row := range f.Rows {
		if isCorner(row) {
			f.Leave(row, "no length of border")
			continue
		}
		add(f.Line(row), ends[0].Text(row), ends[1].Text(row))
		f.Use(row)
	}
	net.keys = namedNodes(f, names.Keys)
	return net, f.Log.Err()
}

// corners returns a test for the pairs that touch only at a point, as ArcGIS and GerryChain list them.
func corners(f *source.File) func(row int) bool {
	length := f.Called("length", "sharedperim")
	if length == nil || f.Kind == district.JoinFile {
		return func(int) bool { return false }
	}
	lengths, overlaps := source.AnyNumbers(length, 0), source.AnyNumbers(cmp.Or(f.Called("area"), length), 0)
	return func(row int) bool {
		return source.IsNumber(length.Cell(row)) && lengths.Value(row) == 0 && overlaps.Value(row) == 0
	}
}

// readJoins reads the pairs that the user wants treated as neighbours. Each must be two units of one state.
func (b *builder) readJoins(ctx context.Context, f *source.File) error {
	net, err := readPairs(ctx, f)
	if err != nil {
		return err
	}
	nodes, _, err := placeNodes(ctx, b.states, net.keys)
	if err != nil {
		return err
	}
	for i, e := range net.edges {
		from, to := nodes[e[0]].state, nodes[e[1]].state
		if i == 0 && from == nil && to == nil { // the header
			continue
		}
		for _, end := range e {
			if nodes[end].state == nil {
				f.Log.Fail(net.lines[i], "", "%s is not one of the units", net.keys.Column.Quote(end))
			}
		}
		if from != nil && to != nil && (from != to || e[0] == e[1]) {
			f.Log.Fail(net.lines[i], "", "a pair must be two different units of one state")
		}
	}
	addEdges(b.stated, nodes, net.edges)
	return f.Log.Err()
}
