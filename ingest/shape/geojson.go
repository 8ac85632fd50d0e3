package shape

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/seatbound/seatbound/internal/lenient"
)

// geoJSON reads a FeatureCollection, an array of features, or one feature after
// another. An object's members may come in any order.
type geoJSON struct {
	*builder
	decoder    *jsontext.Decoder
	err        error // the first, after which nothing is read
	in         *input
	system     System
	recognised bool    // the file has shown itself to be GeoJSON
	points     []Point // scratch
}

// geoObject is what matters of a feature, a geometry or a collection of either.
type geoObject struct {
	typeName    string
	shape       Shape
	kind        Kind
	hasFeatures bool
	hasGeometry bool
}

func (in *input) readGeoJSON(r io.Reader) (*Layer, error) {
	decoder := lenient.NewDecoder(&lenient.Filter{R: r, Lossy: true, Infinite: true})
	g := &geoJSON{builder: &builder{ctx: in.ctx}, decoder: decoder, in: in}
	if g.peek() == '[' {
		g.array(g.topObject)
	}
	for g.peek() == '{' {
		g.topObject()
	}
	if g.peek() != 0 {
		g.unexpected("a feature")
	} else if _, err := decoder.ReadToken(); !errors.Is(err, io.EOF) {
		g.fail(lenient.Cause(err))
	}
	switch {
	case g.err == nil:
		return g.finish(g.system)
	case errors.Is(g.err, ErrFormat) || in.ctx.Err() != nil:
		return nil, g.err
	case !g.recognised:
		return nil, ErrNoPolygons
	}
	return nil, g.blame("feature", g.err)
}

func (g *geoJSON) fail(err error) {
	if g.err == nil {
		g.err = err
	}
}

// peek returns the kind of the next token, or 0 at the end or at a fault.
func (g *geoJSON) peek() jsontext.Kind {
	if g.err != nil {
		return 0
	}
	return g.decoder.PeekKind()
}

// token reads a token, which lasts until the next is read or peeked at.
func (g *geoJSON) token() jsontext.Token {
	if g.err != nil {
		return jsontext.Token{}
	}
	token, err := g.decoder.ReadToken()
	if err != nil {
		g.err = lenient.Cause(err)
	}
	return token
}

// value reads the text of a value, which should be small.
func (g *geoJSON) value() jsontext.Value {
	text, err := g.decoder.ReadValue()
	if err != nil {
		g.fail(lenient.Cause(err))
	}
	return text
}

func (g *geoJSON) unexpected(wanted string) {
	g.fail(fmt.Errorf("the JSON has %q in place of %s", g.token().Kind(), wanted))
}

func (g *geoJSON) more() bool { return g.err == nil && !lenient.AtClose(g.decoder) }

// array calls element, which must read one value, for each in the array that is next.
func (g *geoJSON) array(element func()) {
	for g.token(); g.more(); {
		element()
	}
	g.token()
}

// object calls member, which must read the value, for each key of the object that is next.
func (g *geoJSON) object(member func(key string)) { g.array(func() { member(g.token().String()) }) }

// skip passes one value, without holding it in memory.
func (g *geoJSON) skip() {
	outer := g.decoder.StackDepth()
	for g.token(); g.err == nil && g.decoder.StackDepth() > outer; g.token() {
		if g.decoder.StackDepth() > outer+maxJSONDepth {
			g.fail(fmt.Errorf("the JSON is nested more than %d deep", maxJSONDepth))
		}
	}
}

func (g *geoJSON) topObject() {
	var o geoObject
	g.object(func(key string) {
		switch {
		case key == "features" && g.peek() == '[':
			o.hasFeatures = true
			g.array(g.feature)
		case key == "crs":
			g.system = systemOfJSON(g.value())
		case key == "arcs" && g.peek() == '[':
			g.fail(g.in.refuse("TopoJSON"))
		case key == "geometryType" && g.peek() == '"':
			if g.token().String() == "esriGeometryPolygon" {
				g.fail(g.in.refuse("Esri's JSON"))
			}
		default:
			g.member(&o, key, 0)
		}
	})
	switch {
	case g.err != nil || o.hasFeatures:
	case o.typeName == "Feature" || o.hasGeometry || o.kind != Missing:
		g.fail(g.add(o.shape, o.kind))
	case g.recognised:
		g.fail(errors.New("it is not a GeoJSON feature"))
	default:
		g.fail(ErrNoPolygons)
	}
}

func (g *geoJSON) feature() {
	o := g.nested(0)
	if g.err == nil {
		g.fail(g.add(o.shape, o.kind))
	}
}

// nested reads a feature, a geometry or null.
func (g *geoJSON) nested(depth int) geoObject {
	var o geoObject
	switch {
	case depth > maxCollectionDepth:
		g.fail(errDeepCollection)
	case g.peek() == 'n':
		g.skip()
	case g.peek() != '{':
		g.unexpected("an object")
	default:
		g.object(func(key string) { g.member(&o, key, depth) })
	}
	return o
}

func (g *geoJSON) member(o *geoObject, key string, depth int) {
	include := func() {
		inner := g.nested(depth + 1)
		o.shape, o.kind = append(o.shape, inner.shape...), max(o.kind, inner.kind)
	}
	switch next := g.peek(); {
	case key == "type" && next == '"':
		o.typeName = g.token().String()
		switch o.typeName {
		case "FeatureCollection", "Feature", "Polygon", "MultiPolygon":
			g.recognised = true
		case "Topology":
			g.fail(g.in.refuse("TopoJSON"))
		}
	case key == "geometry" && (next == '{' || next == 'n'):
		o.hasGeometry = true
		include()
	case key == "geometry" && g.recognised:
		g.unexpected("a geometry")
	case key == "geometries" && next == '[':
		g.array(include)
	case key == "coordinates" && next == '[':
		g.coordinates(o)
	case key == "rings" && next == '[':
		g.fail(g.in.refuse("Esri's JSON"))
	default:
		g.skip()
	}
	// By its nesting alone, a MultiLineString would pass for a Polygon.
	if key == "type" || key == "coordinates" {
		g.applyType(o)
	}
}

// applyType holds the coordinates read so far to the type, if that is known.
func (g *geoJSON) applyType(o *geoObject) {
	if o.kind == Missing {
		return
	}
	switch o.typeName {
	case "Point", "MultiPoint":
		o.shape, o.kind = nil, Points
	case "LineString", "MultiLineString":
		o.shape, o.kind = nil, Lines
	case "Polygon", "MultiPolygon":
		if o.kind != Area {
			g.fail(fmt.Errorf("the coordinates of its %s are not lists of rings", o.typeName))
		}
	case "", "Feature", "GeometryCollection":
	default:
		g.fail(fmt.Errorf("its geometry has the unknown type %q", o.typeName))
	}
}

// coordinates reads nested arrays, and judges what they are by their depth.
func (g *geoJSON) coordinates(o *geoObject) {
	switch tree := g.arrays(1); tree.height {
	case pointHeight:
		o.kind, g.lone = Points, append(g.lone, g.points...)
	case ringHeight:
		o.kind = Lines
	case polygonHeight:
		o.shape, o.kind = Shape{tree.polygon}, Area
	case shapeHeight:
		o.shape, o.kind = tree.shape, Area
	}
}

// How many arrays enclose a number. An array with no numbers in it has height 0.
const (
	pointHeight = iota + 1
	ringHeight
	polygonHeight
	shapeHeight
)

// arrayTree is an array of coordinates. Its height says which field is set; a
// point is left at the end of the scratch list.
type arrayTree struct {
	height  int
	ring    Ring
	polygon Polygon
	shape   Shape
}

func (g *geoJSON) arrays(depth int) arrayTree {
	var tree arrayTree
	if depth > shapeHeight {
		g.fail(errors.New("its coordinates are nested more deeply than a MultiPolygon's"))
	}
	if g.peek() != '[' {
		g.unexpected("an array")
	}
	g.token()
	if g.more() {
		g.points = g.points[:0]
		if g.peek() != '[' {
			g.position()
			return arrayTree{height: pointHeight}
		}
	}
	for g.more() {
		if tree.height == ringHeight && g.peek() == '[' {
			g.token()
			g.position()
		} else {
			g.adopt(&tree, g.arrays(depth+1))
		}
	}
	g.token()
	if tree.height == ringHeight {
		tree.ring = slices.Clone(g.points)
	}
	return tree
}

func (g *geoJSON) adopt(tree *arrayTree, child arrayTree) {
	if child.height == 0 {
		return
	}
	if tree.height != 0 && tree.height != child.height+1 {
		g.fail(errors.New("its coordinates are nested unevenly"))
	}
	tree.height = child.height + 1
	switch child.height {
	case ringHeight:
		tree.polygon = append(tree.polygon, child.ring)
	case polygonHeight:
		tree.shape = append(tree.shape, child.polygon)
	}
}

// position reads a point whose opening bracket has been passed.
func (g *geoJSON) position() {
	p := Point{g.number(), g.number()}
	for g.more() {
		g.skip()
	}
	g.token()
	g.fail(checkPoint(p))
	g.fail(g.reserve(1))
	g.points = append(g.points, p)
}

func (g *geoJSON) number() float64 {
	if g.peek() != '0' {
		g.unexpected("a number")
		return 0
	}
	number, _ := strconv.ParseFloat(string(g.value()), 64) // one out of range is infinite, and on no map
	return number
}
