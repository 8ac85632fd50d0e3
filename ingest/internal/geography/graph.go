package geography

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/words"
)

// network is a graph as a file gives it. Its nodes are the rows of keys.
type network struct {
	keys  *unitid.Keys
	edges [][2]int
	lines []int // of the edges, in a table of pairs
}

// node is a unit of a state. Its state is nil if a node is no unit.
type node struct {
	state *units.State
	unit  int
}

// takeOwnGraph gives the nodes of a GerryChain graph their own edges.
func (b *builder) takeOwnGraph(ctx context.Context, f *source.File, states []*units.State) {
	if !strings.HasSuffix(f.Format, "JSON") || f.Bundled != nil {
		return
	}
	g, err := readJSONGraph(ctx, f.Path, f.Member, true)
	if errors.Is(err, errNoGraph) {
		return
	} else if err != nil {
		f.Log.Warn("its neighbours cannot be used, so the run goes on without them: %s.", err)
		return
	}
	nodes := make([]node, max(g.nodes, f.Records))
	for _, s := range states {
		s.Take(district.GraphFile, f)
		b.edges[s] = nil
		for unit, row := range s.Rows {
			nodes[f.Line(int(row))-1] = node{s, unit}
		}
	}
	addEdges(b.edges, nodes, g.edges)
}

// addEdges keeps the edges between two units of one state.
func addEdges(into map[*units.State][][2]int, nodes []node, edges [][2]int) {
	for _, e := range edges {
		if a, b := nodes[e[0]], nodes[e[1]]; a.state != nil && a.state == b.state {
			into[a.state] = append(into[a.state], [2]int{a.unit, b.unit})
		}
	}
}

// joinGraph gives neighbours from a file of their own to the states that it covers.
// Nodes that are no units, such as one for all that is out of state, are passed over.
func (b *builder) joinGraph(ctx context.Context, f *source.File) error {
	states := units.For(f, b.states)
	net, err := readNetwork(ctx, f, states[0].Keys)
	if err != nil {
		return err
	}
	nodes, matches, err := placeNodes(ctx, states, net.keys)
	if err != nil {
		return err
	}
	for i, s := range states {
		if matches[i].Hits == 0 {
			continue
		}
		s.Take(district.GraphFile, f)
		b.edges[s] = slices.Clip(b.edges[s]) // which marks it as covered, even with no edges
		found := unitid.Found(matches[i].Units, s.Count)
		for _, pair := range b.stated[s] { // a list of pairs cannot name an island
			found[pair[0]], found[pair[1]] = true, true
		}
		if lacking := s.Where(func(unit int) bool { return !found[unit] }); lacking.Count > 0 {
			f.Log.Fail(0, "", "the graph lacks %d of the %d units of %s: %s. Name an island's neighbour with --join",
				lacking.Count, s.Count, s.State, lacking)
		}
	}
	addEdges(b.edges, nodes, net.edges)
	checkStrays(f, net, nodes)
	return f.Log.Err()
}

// checkStrays speaks of the units' neighbours that are no units, and are not in another state.
func checkStrays(f *source.File, net network, nodes []node) {
	var strays unitid.Examples
	seen, kept := map[int]bool{}, 0
	for i, e := range net.edges {
		unit, other := e[0], e[1]
		if nodes[unit].state == nil {
			unit, other = other, unit
		}
		switch state := nodes[unit].state; {
		case state == nil:
		case nodes[other].state != nil:
			kept++
		case !isOutOfState(net.keys, other, state.FIPS):
			if !seen[other] {
				strays.Add(func() string { return words.Clip(net.keys.Column.Text(other), 60) })
			}
			seen[other] = true
			if net.lines != nil && net.lines[i] >= f.Line(0) {
				f.Log.Use(-1)
				f.Log.Leave("not a pair of units", net.lines[i], 1)
			}
		}
	}
	switch {
	case strays.Count > 0 && kept == 0:
		f.Log.Fail(0, "", "no pair is of two units: give one pair in each row. These are no units: %s", strays)
	case strays.Count > 0:
		f.Log.Warn("it gives some units a neighbour that is no unit, so those pairs are left out: %s.", strays)
	}
}

func isOutOfState(keys *unitid.Keys, node, state int) bool {
	own := keys.State(node)
	return own != 0 && own != state || heading.Squash(keys.Column.Text(node)) == "outofstate"
}

func placeNodes(ctx context.Context, states []*units.State, keys *unitid.Keys) ([]node, []unitid.Match, error) {
	matches, _, err := matchUnits(ctx, states, keys)
	if err != nil {
		return nil, nil, err
	}
	nodes := make([]node, keys.Rows())
	for i, m := range matches {
		for j, unit := range m.Units {
			if unit >= 0 {
				nodes[m.Rows[j]] = node{states[i], int(unit)}
			}
		}
	}
	return nodes, matches, nil
}

// readNetwork reads GerryChain's JSON, a JSON map of identifiers to neighbours, or a table of pairs.
func readNetwork(ctx context.Context, f *source.File, like *unitid.Keys) (network, error) {
	g, err := readJSONGraph(ctx, f.Path, "", false)
	switch {
	case errors.Is(err, errNoGraph):
		return readPairs(ctx, f)
	case err != nil:
		return network{}, f.Log.Errorf("%w", err)
	case g.names != nil:
		f.Log.Read(g.summary)
		f.Log.Use(g.summary.Rows)
		return network{keys: namedNodes(f, g.names), edges: g.edges}, nil
	}
	f.ReadFrom = g.source
	if err := f.Load(ctx); err != nil {
		return network{}, err
	}
	f.Log.Use(f.Rows)
	keys, err := unitid.Refer(f, like)
	rowOf := slices.Repeat([]int{-1}, max(g.nodes, f.Records))
	for row := range f.Rows {
		rowOf[f.Line(row)-1] = row
	}
	net := network{keys: keys}
	for _, e := range g.edges {
		if u, v := rowOf[e[0]], rowOf[e[1]]; u >= 0 && v >= 0 {
			net.edges = append(net.edges, [2]int{u, v})
		}
	}
	return net, err
}

func namedNodes(f *source.File, names []string) *unitid.Keys {
	column := frame.Derive("geoid", len(names), func(i int) string { return names[i] })
	return unitid.New(f, unitid.Single(column), nil)
}
