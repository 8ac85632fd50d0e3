package geography

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// Sources are the files that may hold the units' geography. All but Own are yet to be loaded.
type Sources struct {
	Own                   []Own
	Shapes, Graphs, Joins []*source.File
}

// builder gathers the geography of all the states.
type builder struct {
	states  []*units.State
	systems Systems
	// By state, the neighbours that a file gave, and those that --join did. A state
	// with no entry in edges has no graph.
	edges, stated map[*units.State][][2]int
}

// Attach gives the units their shapes and their graphs. A file that the user named
// for the purpose comes before the units' own, and must cover every unit.
// In a folder, each state has what it has.
func Attach(ctx context.Context, states []*units.State, from Sources) (Systems, error) {
	b := &builder{
		states: states, systems: Systems{},
		edges: map[*units.State][][2]int{}, stated: map[*units.State][][2]int{},
	}
	for _, own := range from.Own {
		states := lists.Filter(states, func(s *units.State) bool { return s.Keys.File == own.File })
		inFolder := own.File.Folder != ""
		if len(from.Shapes) == 0 || inFolder {
			b.takeOwnShapes(own, states)
		}
		if (len(from.Graphs) == 0 || inFolder) && own.Layer == nil {
			b.takeOwnGraph(ctx, own.File, states)
		}
	}
	errs := slices.Concat(
		lists.Map(from.Shapes, func(f *source.File) error { return b.joinShapes(ctx, f) }),
		lists.Map(from.Joins, func(f *source.File) error { return b.readJoins(ctx, f) }),
		lists.Map(from.Graphs, func(f *source.File) error { return b.joinGraph(ctx, f) }))
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	for _, s := range states {
		if err := cmp.Or(b.checkCovered(s, from), b.connect(ctx, s, len(from.Shapes) > 0 && s.Keys.File.Folder == "")); err != nil {
			return nil, err
		}
	}
	return b.systems, nil
}

func (b *builder) checkCovered(s *units.State, from Sources) error {
	const advice = "give a file for that state too, or keep the units of fewer states with --where"
	_, hasGraph := b.edges[s]
	wasNamed := s.Keys.File.Folder == ""
	switch {
	case wasNamed && len(from.Shapes) > 0 && s.Shapes == nil:
		return from.Shapes[0].Log.Errorf("it has no shape for any of the %d units of %s, such as %q: %s",
			s.Count, s.State, s.Name(0), advice)
	case wasNamed && len(from.Graphs) > 0 && !hasGraph:
		return from.Graphs[0].Log.Errorf("it lacks all %d units of %s, such as %q: %s",
			s.Count, s.State, s.Name(0), advice)
	case b.stated[s] != nil && !hasGraph && s.Shapes == nil:
		return from.Joins[0].Log.Errorf("--join adds to the neighbours of %s, which are not known: give --shapes or --graph",
			s.State)
	}
	return nil
}

// connect completes a state's graph: from its shapes if no file gave one, then by
// the stated joins, and then by joining any pieces that remain where they are nearest.
// demanded is set if the user named the shapes, so that a fault in them is an error.
func (b *builder) connect(ctx context.Context, s *units.State, demanded bool) error {
	edges, hasGraph := b.edges[s]
	if !hasGraph && s.Shapes == nil {
		return nil
	}
	var hung, joined [][2]int
	var err error
	if !hasGraph {
		hung, err = setWaterAside(ctx, s)
	}
	if err == nil {
		stated := lists.Without(b.stated[s], func(p [2]int) bool { return s.IsWater(p[0]) || s.IsWater(p[1]) })
		edges, joined, err = complete(ctx, s.Shapes, slices.Concat(edges, hung), !hasGraph, stated)
	}
	log := s.Keys.File.Log
	if err != nil && !demanded && ctx.Err() == nil {
		log.Warn("its polygons cannot be used in %s, so the run goes on without them: %s.", s.State, err)
		s.Shapes, s.Water = nil, nil
		return nil
	} else if err != nil {
		return err
	}
	s.Graph = &district.Graph{Edges: narrow(edges), Joined: narrow(joined)}
	log.Notice("%s has %s of neighbours", s.State, words.Count(len(edges)-len(joined)-len(hung), "pair"))
	if len(joined) > 0 {
		pairs := lists.Map(joined, func(p [2]int) string { return s.Name(p[0]) + " with " + s.Name(p[1]) })
		log.Notice("these share no border, but are joined as neighbours too: %s",
			words.List(pairs, ledger.ShownKeys))
	}
	return nil
}

// Rejoin joins any pieces that are left once a state has been cut down.
func Rejoin(ctx context.Context, s *units.State) error {
	if s.Graph == nil {
		return nil
	}
	wide := lists.Map(s.Graph.Edges, func(p [2]int32) [2]int { return [2]int{int(p[0]), int(p[1])} })
	edges, joined, err := complete(ctx, s.Shapes, wide, false, nil)
	s.Graph.Edges, s.Graph.Joined = narrow(edges), append(s.Graph.Joined, narrow(joined)...)
	return err
}

// complete returns all the edges in order, and those of them that were joined.
func complete(
	ctx context.Context, shapes *district.Shapes, edges [][2]int, fromShapes bool, stated [][2]int,
) (all, joined [][2]int, err error) {
	if fromShapes {
		mesh, err := geometry.NewMesh(ctx, shapes.List, shapes.Degrees)
		if err != nil {
			return nil, nil, err
		}
		edges = append(edges, mesh.Neighbours()...)
	}
	edges = inOrder(edges)
	joined = lists.Without(inOrder(stated), func(pair [2]int) bool {
		_, known := slices.BinarySearchFunc(edges, pair, comparePairs)
		return known
	})
	if shapes != nil {
		nearest, err := geometry.Join(ctx, shapes.List, shapes.Degrees, slices.Concat(edges, joined))
		if err != nil {
			return nil, nil, err
		}
		joined = append(joined, nearest...)
	}
	return inOrder(slices.Concat(edges, joined)), joined, nil
}

// inOrder puts the lower unit of each pair first, sorts the pairs, and drops loops and repeats.
func inOrder(pairs [][2]int) [][2]int {
	ordered := lists.Map(pairs, func(p [2]int) [2]int { return [2]int{min(p[0], p[1]), max(p[0], p[1])} })
	ordered = slices.DeleteFunc(ordered, func(p [2]int) bool { return p[0] == p[1] })
	slices.SortFunc(ordered, comparePairs)
	return slices.Compact(ordered)
}

func comparePairs(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }

func narrow(pairs [][2]int) [][2]int32 {
	return lists.Map(pairs, func(p [2]int) [2]int32 { return [2]int32{int32(p[0]), int32(p[1])} })
}
