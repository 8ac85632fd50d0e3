// Package shape turns the bytes of a file into polygons. It knows nothing of
// what they stand for, and leaves their attributes to package table.
//
// It reads shapefiles, GeoJSON and GeoParquet with WKB, loose or in a zip
// archive, and the last two also through gzip. It drops Z and M values, and
// converts Web Mercator to degrees. Other projections are left as they are,
// and [System.ToDegrees] converts the usual ones.
//
// A file is refused if it has more than 20 million records or 250 million
// vertices, nests geometry collections more than 16 deep, or nests JSON more
// than 200 deep.
package shape

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/words"
)

type (
	// Point is x and y, or longitude and latitude.
	Point = [2]float64
	// Ring is a line whose last point is its first.
	Ring = []Point
	// Polygon is an outer ring, anticlockwise, followed by its holes, clockwise.
	Polygon = []Ring
	// Shape is the ground that one record covers.
	Shape = []Polygon
)

// Limits, past which a file is refused.
const (
	maxRecords         = 20_000_000
	maxVertices        = 250_000_000
	maxCollectionDepth = 16
	maxJSONDepth       = 200
	maxCoordinate      = 1e12 // far beyond any map in millimetres; keeps areas finite
)

var (
	// ErrNoPolygons is wrapped by the error for a file that holds none, such as a
	// plain table or a file of points.
	ErrNoPolygons = errors.New("it holds no polygons")
	// ErrFormat is wrapped by the error for polygons in a format that is known
	// but not read. The error gives a command that converts the file.
	ErrFormat = errors.New("this format is not read")

	errDeepCollection = fmt.Errorf("its collections are nested more than %d deep", maxCollectionDepth)
)

// Kind says what a record's geometry is.
type Kind uint8

// The kinds of geometry. A collection is of the last kind that any member has.
const (
	Missing Kind = iota // null, empty, or with no ring of three corners
	Points
	Lines
	Area
)

func (k Kind) String() string {
	return cmp.Or(map[Kind]string{Points: "points", Lines: "lines", Area: "polygons"}[k], "no geometry")
}

// Layer is the geometry of one file.
type Layer struct {
	// Shapes has one entry for each record, feature or row, in the file's order.
	// It is nil where the record's kind is not Area.
	Shapes []Shape
	Kinds  []Kind
	System System
	// Source is the path that was read, with "#member" for part of an archive.
	// Its rows are the ones that match the shapes.
	Source string
	// Points has the place of each record that is one point, by its number from 0.
	Points map[int]Point
}

// onlyPoints is the error for a layer of points, from which [ReadPoints] takes them.
type onlyPoints struct{ layer *Layer }

func (onlyPoints) Error() string { return ErrNoPolygons.Error() + ", only points" }
func (onlyPoints) Unwrap() error { return ErrNoPolygons }

// builder gathers a layer within the limits.
type builder struct {
	ctx      context.Context
	layer    Layer
	vertices int64
	lone     []Point // the points of the record that is being read, other than in lines and rings
}

// reserve counts vertices that are about to be stored.
func (b *builder) reserve(vertices int64) error {
	b.vertices += vertices
	if b.vertices > maxVertices {
		return fmt.Errorf("more vertices than the limit of %d million", maxVertices/1_000_000)
	}
	return nil
}

// add appends a record, whose kind matters only if it has no polygons.
func (b *builder) add(shape Shape, kind Kind) error {
	if len(b.layer.Shapes) == maxRecords {
		return fmt.Errorf("more records than the limit of %d million", maxRecords/1_000_000)
	}
	shape = geometry.Tidy(shape)
	if shape != nil {
		kind = Area
	} else if kind == Area {
		kind = Missing
	}
	if kind == Points && len(b.lone) == 1 {
		if b.layer.Points == nil {
			b.layer.Points = map[int]Point{}
		}
		b.layer.Points[len(b.layer.Shapes)] = b.lone[0]
	}
	b.layer.Shapes, b.lone = append(b.layer.Shapes, shape), b.lone[:0]
	b.layer.Kinds = append(b.layer.Kinds, kind)
	return b.ctx.Err()
}

// blame names the record that is being read, counting from 1.
func (b *builder) blame(noun string, err error) error {
	return fmt.Errorf("%s %s: %w", noun, words.Number(len(b.layer.Shapes)+1), truncated(err))
}

// finish returns the layer, given the system that the file declares, if any.
func (b *builder) finish(declared System) (*Layer, error) {
	box := geometry.Bounds(b.layer.Shapes...)
	hasPolygons := !box.Empty()
	if !hasPolygons && b.layer.Points == nil {
		return nil, ErrNoPolygons
	} else if !hasPolygons {
		box = geometry.Bounds(Shape{{slices.Collect(maps.Values(b.layer.Points))}})
	}
	b.layer.System = declared.given(box)
	if declared.isWebMercator() {
		for i, shape := range b.layer.Shapes {
			b.layer.Shapes[i] = geometry.Transform(shape, fromWebMercator)
		}
		for i, point := range b.layer.Points {
			b.layer.Points[i] = fromWebMercator(point)
		}
		b.layer.System = System{Degrees: true, Name: "converted from Web Mercator"}
	}
	if !hasPolygons {
		return nil, onlyPoints{&b.layer}
	}
	return &b.layer, nil
}

func checkPoint(p Point) error {
	if math.Abs(p[0]) <= maxCoordinate && math.Abs(p[1]) <= maxCoordinate {
		return nil
	}
	return fmt.Errorf("the point (%g, %g) is not on any map", p[0], p[1])
}

// truncated keeps an early end of the file from passing for its proper end.
func truncated(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is truncated")
	}
	return err
}
