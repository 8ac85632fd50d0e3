package geography

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/usa"
)

// Systems has the coordinates of each state's shapes, by postal code.
type Systems map[string]Coordinates

// Coordinates are the system that a file came in, and the one that its shapes are in now.
type Coordinates struct{ Declared, Used shape.System }

// InDegrees are the coordinates of the Census's points.
var InDegrees = Coordinates{Declared: shape.System{Degrees: true}, Used: shape.System{Degrees: true}}

// settle brings a file's geometry into longitude and latitude if it can, and otherwise says what it assumed.
func settle(f *source.File, layer *shape.Layer) Coordinates {
	c := Coordinates{Declared: layer.System, Used: layer.System}
	unnamed := c.Declared == shape.System{} || c.Declared == shape.System{Degrees: true}
	centre := firstCentre(layer)
	toDegrees, degrees := c.Declared.ToDegrees()
	// No projected file of the United States lies so few metres from its origin.
	inDegrees := !unnamed && !c.Declared.Degrees && inUnitedStates(centre) && fitsDegrees(layer)
	switch {
	case inDegrees && toDegrees != nil:
		f.Log.Warn("it says that it is in %s, but its coordinates are longitudes and latitudes, and are read as such.",
			c.Declared)
		c = InDegrees
	case inDegrees:
		f.Log.Notice("its coordinates are longitudes and latitudes, and are taken for NAD83's")
		c = InDegrees
	case toDegrees != nil:
		convert(layer, toDegrees)
		c.Used = degrees
		f.Log.Notice("its coordinates were converted to longitude and latitude from %s", c.Declared)
	case (unnamed || c.Declared.Degrees) && !inUnitedStates(centre) && inUnitedStates(swap(centre)):
		move(layer, swap)
		c.Used = shape.System{Degrees: true}
		f.Log.Warn("its coordinates lie in the United States only if latitude comes first, " +
			"so they were read that way.")
	case unnamed && c.Used.Degrees && !inUnitedStates(centre) && strings.HasSuffix(f.Format, "dBASE"):
		c.Used = shape.System{}
	case unnamed && c.Used.Degrees && !inUnitedStates(centre):
		f.Log.Notice("its coordinates were taken as longitude and latitude, " +
			"though they lie outside the United States")
	}
	layer.System = c.Used
	return c
}

// warnOfPlane says what follows from shapes that could not be brought into today's longitude and latitude.
func warnOfPlane(f *source.File, used shape.System) {
	const advice = "Convert it with: ogr2ogr -t_srs EPSG:4326 out.shp in.shp"
	switch {
	case !used.Degrees:
		f.Log.Advise(fmt.Sprintf("its coordinates are in %s, which was not converted to longitude and latitude. "+
			"Compactness is measured in that plane, and shapes are written in it.", used), advice)
	case !used.Same(shape.System{Degrees: true}):
		f.Log.Advise(fmt.Sprintf("its coordinates, in %s, are on a datum other than NAD83 and WGS84. They were "+
			"not shifted, so written shapes may lie some hundreds of metres off.", used), advice)
	}
}

// checkLanding warns of converted shapes that are not in their state, or not of about their size.
func checkLanding(f *source.File, s *units.State, c Coordinates) {
	const (
		margin      = 0.5 // degrees
		leastSpan   = 0.4 // of a whole state's, from south to north
		mostDensity = 1   // adults to a square metre
	)
	southWest, northEast := usa.Extent(s.State)
	if c.Declared.Degrees || !c.Used.Degrees || southWest == northEast {
		return
	}
	astray := s.Where(func(unit int) bool {
		at := geometry.Bounds(s.Shapes.List[unit]).Centre()
		if at[0] > 0 {
			at[0] -= 360
		}
		outside := max(southWest[0]-at[0], at[0]-northEast[0], southWest[1]-at[1], at[1]-northEast[1])
		return s.List[unit].VAP > 0 && outside > margin
	})
	const metresInDegree = 111_000
	box, isWhole := geometry.Bounds(s.Shapes.List...), usa.CensusOf(s.State).IsWhole(s.Population, s.VAP)
	width, height := box.Max[0]-box.Min[0], box.Max[1]-box.Min[1]
	var fault string
	switch {
	case astray.Count > 0:
		fault = "that puts " + astray.Units() + " outside " + usa.Name(s.State)
	case s.VAP > mostDensity*width*height*metresInDegree*metresInDegree,
		isWhole && height < leastSpan*(northEast[1]-southWest[1]):
		fault = "they are then far too small for their people"
	default:
		return
	}
	f.Log.Advise(fmt.Sprintf("its shapes were converted from %s, but %s. Their compactness and any maps may be wrong.",
		c.Declared, fault), "Check that the file names the right coordinate system.")
}

// Overlay brings a layer into the coordinates of a state's units, or says why it cannot.
func (l *Layer) Overlay(units Coordinates) error {
	if !l.settled {
		l.settled, l.declared = true, settle(l.file, l.Layer).Declared
	}
	if l.System.Same(units.Used) || l.declared == units.Declared {
		return nil
	}
	// A file may give only the code of a system that the units' file spells out.
	if toDegrees, _ := units.Declared.ToDegrees(); toDegrees != nil && l.System.Same(units.Declared) {
		convert(l.Layer, toDegrees)
		l.System = units.Used
		return nil
	}
	cause := "which cannot be compared. Convert both to degrees"
	if l.System.Degrees && units.Used.Degrees {
		cause = "which differ in their datum, by up to some hundreds of metres. Shift both to one"
	}
	return l.file.Log.Errorf("it is in %s and the units are in %s, %s: ogr2ogr -t_srs EPSG:4326 out.shp in.shp",
		l.declared, units.Declared, cause)
}

func swap(p shape.Point) shape.Point { return shape.Point{p[1], p[0]} }

// inUnitedStates is true in generous boxes round the states and the territories.
func inUnitedStates(p shape.Point) bool {
	boxes := [][4]float64{
		{-190, 17, -64, 72},    // the states and the Caribbean
		{170, 17, 296, 72},     // the same, counted eastwards
		{144, 13, 147, 21},     // Guam and the Northern Marianas
		{-172, -15, -168, -11}, // American Samoa
	}
	return slices.ContainsFunc(boxes, func(b [4]float64) bool {
		return b[0] <= p[0] && p[0] <= b[2] && b[1] <= p[1] && p[1] <= b[3]
	})
}

// fitsDegrees reports whether no polygon reaches past the range of degrees.
func fitsDegrees(layer *shape.Layer) bool {
	box := geometry.Bounds(layer.Shapes...)
	return max(-box.Min[0], box.Max[0]) <= 360 && max(-box.Min[1], box.Max[1]) <= 90
}

func firstCentre(layer *shape.Layer) shape.Point {
	for i, s := range layer.Shapes {
		if len(s) > 0 {
			return geometry.Bounds(s[:1]).Centre()
		} else if point, has := layer.Points[i]; has {
			return point
		}
	}
	return shape.Point{}
}

func move(layer *shape.Layer, to func(shape.Point) shape.Point) {
	for i, s := range layer.Shapes {
		layer.Shapes[i] = geometry.Transform(s, to)
	}
	for i, point := range layer.Points {
		layer.Points[i] = to(point)
	}
}

// convert counts the far Aleutians' longitudes eastwards, as files in degrees do. If a polygon
// lies across the antimeridian they run on past −180 instead, so that it keeps its neighbours.
func convert(layer *shape.Layer, toDegrees func(shape.Point) shape.Point) {
	var beyond shape.Shape
	crosses := false
	for _, s := range layer.Shapes {
		for _, polygon := range s {
			for i, ring := range polygon {
				polygon[i] = convertRing(ring, toDegrees)
			}
			if box := geometry.Bounds(shape.Shape{polygon}); box.Max[0] < -180 {
				beyond = append(beyond, polygon)
			} else {
				crosses = crosses || box.Min[0] < -180
			}
		}
	}
	for i := 0; i < len(beyond) && !crosses; i++ {
		copy(beyond[i], geometry.Transform(beyond[i:i+1], eastwards)[0])
	}
	for i, point := range layer.Points {
		layer.Points[i] = toDegrees(point)
		if layer.Points[i][0] < -180 {
			layer.Points[i] = eastwards(layer.Points[i])
		}
	}
}

func eastwards(p shape.Point) shape.Point { return shape.Point{p[0] + 360, p[1]} }

// convertRing cuts long edges, since what is straight in a projection is bent in degrees.
// Pieces of 500 m stray by under a centimetre, so a corner that lay on an edge still does.
func convertRing(ring shape.Ring, toDegrees func(shape.Point) shape.Point) shape.Ring {
	const longestPiece, mostPieces = 0.0045, 256 // degrees, and pieces of one edge
	converted := append(make(shape.Ring, 0, len(ring)), toDegrees(ring[0]))
	for i := 1; i < len(ring); i++ {
		start, end := converted[len(converted)-1], toDegrees(ring[i])
		pieces := min(math.Ceil(math.Hypot(end[0]-start[0], end[1]-start[1])/longestPiece), mostPieces)
		for k := 1.0; k < pieces; k++ {
			converted = append(converted, toDegrees(between(ring[i-1], ring[i], k, pieces)))
		}
		converted = append(converted, end)
	}
	return converted
}

// between gives the same bits from either end, so the units on both sides of an edge cut it alike.
func between(a, b shape.Point, k, pieces float64) shape.Point {
	if slices.Compare(a[:], b[:]) > 0 {
		a, b, k = b, a, pieces-k
	}
	return shape.Point{a[0] + (b[0]-a[0])*k/pieces, a[1] + (b[1]-a[1])*k/pieces}
}
