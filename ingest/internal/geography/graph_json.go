package geography

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/container"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lenient"
	"github.com/seatbound/seatbound/internal/lists"
)

const mostGraphBytes = 4 << 30 // it is held in memory

var (
	errNoGraph = errors.New("it is no graph in JSON")

	objectStart   = regexp.MustCompile(`^\x{FEFF}?\s*\{`)
	nodeLinkStart = regexp.MustCompile(`"(nodes|adjacency)"\s*:\s*\[|"(directed|multigraph)"\s*:\s*(true|false)`)
	mapStart      = regexp.MustCompile(`^\x{FEFF}?\s*\{\s*"[^"]*"\s*:\s*\[`)
)

// jsonGraph is a graph from a JSON file. An edge is two places among the nodes.
type jsonGraph struct {
	nodes int
	edges [][2]int
	// names is set for a map of identifiers to neighbours. Otherwise the nodes are
	// the records of the table at source.
	names   []string
	source  string
	summary table.Summary
}

// readJSONGraph returns errNoGraph for any other kind of file. member may name one
// of an archive. nodesOnly refuses a map of identifiers too.
func readJSONGraph(ctx context.Context, path, member string, nodesOnly bool) (jsonGraph, error) {
	in, err := container.OpenRegular(ctx, "reading the neighbours in", path)
	if err != nil {
		return jsonGraph{}, errNoGraph // the table reader has its own words for that
	}
	defer in.Close()
	digest := in.StartDigest()
	content, source, err := findGraph(in, cmp.Or(member, in.Part))
	if err != nil {
		return jsonGraph{}, err
	}
	text, err := readJSON(content, nodesOnly)
	if err != nil {
		return jsonGraph{}, err
	}
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	if nodeLinkStart.Match(text[:min(len(text), container.HeadBytes)]) {
		g, err := decodeNodeLink(text)
		g.source = source
		return g, err
	}
	g, err := decodeMap(text)
	if err != nil {
		return g, err
	}
	g.summary.Format = "JSON map of neighbours"
	g.summary.SHA256, err = digest()
	return g, err
}

// findGraph returns the content that may be a graph, and its path with any member.
func findGraph(in *container.Input, member string) (content *container.Content, source string, err error) {
	content, err = in.Unpack()
	if err != nil || !content.IsZip() || !content.InPlace() {
		return content, in.Name, err
	}
	archive, err := content.Archive()
	if err != nil {
		return nil, "", err
	}
	found, err := pickGraph(archive, member)
	if err != nil {
		return nil, "", err
	}
	content, err = found.Unpack()
	return content, in.Name + "#" + found.Name, err
}

// pickGraph returns the member that is named, or else the archive's one JSON file.
func pickGraph(archive *container.Archive, named string) (*container.File, error) {
	if named != "" {
		return archive.Find(named)
	}
	members := lists.Filter(archive.Visible(), func(f *container.File) bool { return f.HasExtension(".json") })
	if len(members) != 1 {
		return nil, errNoGraph
	}
	return members[0], nil
}

// readJSON returns all the text, if it starts as a graph does.
func readJSON(content *container.Content, nodesOnly bool) ([]byte, error) {
	head, _ := content.Peek(container.HeadBytes) // any fault shows again below
	if !objectStart.Match(head) || !nodeLinkStart.Match(head) && (nodesOnly || !mapStart.Match(head)) {
		return nil, errNoGraph
	}
	text, err := io.ReadAll(io.LimitReader(&lenient.Filter{R: content, Infinite: true}, mostGraphBytes+1))
	if len(text) > mostGraphBytes {
		err = fmt.Errorf("the graph is past the limit of %d GiB", mostGraphBytes>>30)
	}
	return text, err
}

// identifier is a JSON string or number, as text.
type identifier string

// UnmarshalJSON keeps a number's digits as they are.
func (id *identifier) UnmarshalJSON(text []byte) error {
	if text[0] != '"' {
		*id = identifier(text)
		return nil
	}
	return json.Unmarshal(text, (*string)(id))
}

// reference has a field for each other spelling of id, which package json would
// otherwise take for it.
type reference struct {
	ID    *identifier     `json:"id"`
	Upper json.RawMessage `json:"ID"`
	Title json.RawMessage `json:"Id"`
}

type link struct {
	Source identifier `json:"source"`
	Target identifier `json:"target"`
}

// decodeNodeLink reads both of NetworkX's forms: lists of neighbours, and a list of links.
func decodeNodeLink(text []byte) (jsonGraph, error) {
	var file struct {
		Nodes     []reference   `json:"nodes"`
		Adjacency [][]reference `json:"adjacency"`
		Links     []link        `json:"links"`
		Edges     []link        `json:"edges"`
	}
	if err := json.Unmarshal(text, &file); err != nil {
		return jsonGraph{}, fmt.Errorf("the graph is damaged: %w", err)
	}
	if file.Adjacency == nil && file.Links == nil && file.Edges == nil {
		return jsonGraph{}, errNoGraph
	}
	if file.Adjacency != nil && len(file.Adjacency) != len(file.Nodes) {
		return jsonGraph{}, fmt.Errorf("the graph has %d nodes, but %d lists of neighbours",
			len(file.Nodes), len(file.Adjacency))
	}
	places := map[identifier]int{}
	for i, n := range file.Nodes {
		if n.ID == nil {
			return jsonGraph{}, fmt.Errorf("node %d has no id", i+1)
		}
		if first, twice := places[*n.ID]; twice {
			return jsonGraph{}, fmt.Errorf("nodes %d and %d have the same id, %q", first+1, i+1, *n.ID)
		}
		places[*n.ID] = i
	}
	links := slices.Concat(file.Links, file.Edges)
	for i, neighbours := range file.Adjacency {
		for _, n := range neighbours {
			if n.ID == nil {
				return jsonGraph{}, fmt.Errorf("a neighbour of node %d has no id", i+1)
			}
			links = append(links, link{*file.Nodes[i].ID, *n.ID})
		}
	}
	g := jsonGraph{nodes: len(file.Nodes)}
	for _, l := range links {
		from, fromKnown := places[l.Source]
		to, toKnown := places[l.Target]
		if !fromKnown || !toKnown {
			return jsonGraph{}, fmt.Errorf("the edge from %q to %q has an end that is not a node",
				l.Source, l.Target)
		}
		g.edges = append(g.edges, [2]int{from, to})
	}
	return g, nil
}

// decodeMap reads {"id": ["neighbour", …], …}.
func decodeMap(text []byte) (jsonGraph, error) {
	var neighbours map[identifier][]identifier
	if err := json.Unmarshal(text, &neighbours); err != nil {
		return jsonGraph{}, fmt.Errorf("it is not a map of identifiers to lists of neighbours: %w", err)
	}
	g := jsonGraph{summary: table.Summary{Rows: len(neighbours)}}
	var ids lists.Numbering[identifier]
	for _, id := range slices.Sorted(maps.Keys(neighbours)) {
		from := ids.Number(id)
		for _, other := range neighbours[id] {
			g.edges = append(g.edges, [2]int{from, ids.Number(other)})
		}
	}
	g.nodes, g.names = len(ids.Keys), lists.Map(ids.Keys, func(id identifier) string { return string(id) })
	return g, nil
}
