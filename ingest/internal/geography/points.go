package geography

import (
	"context"
	"errors"
	"math"

	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/internal/lists"
)

var (
	longitude = heading.Pattern(`(intpt)?(lon|long|lng|longitude)(10|20)? (point)?x`)
	latitude  = heading.Pattern(`(intpt)?(lat|latitude)(10|20)? (point)?y`)
)

// Points are where a file's rows lie.
type Points struct {
	layer Layer
	// named is set if the file has a geometry, which may say what system it is in.
	named bool
}

// ReadPoints takes a loaded file's points from its geometry, or else from columns
// of longitude and latitude. It returns nil if there are neither.
func ReadPoints(ctx context.Context, f *source.File) (*Points, error) {
	if holdsPolygons(f.Format) {
		layer, err := shape.ReadPoints(ctx, f.Path)
		if err == nil && f.Records == len(layer.Kinds) && len(layer.Points) > 0 {
			return &Points{layer: Layer{Layer: layer, file: f}, named: layer.System != shape.System{}}, nil
		} else if err != nil && !errors.Is(err, shape.ErrNoPolygons) {
			return nil, err
		}
	}
	pointOf := PointColumns(f)
	if pointOf == nil {
		return nil, nil
	}
	layer := &shape.Layer{Points: make(map[int]shape.Point, f.Rows), System: shape.System{Degrees: true}}
	for row := range f.Rows {
		if point, has := pointOf(row); has {
			layer.Points[f.Line(row)-1] = point
			layer.System.Degrees = layer.System.Degrees && math.Abs(point[0]) <= 360 && math.Abs(point[1]) <= 90
		}
	}
	return &Points{layer: Layer{Layer: layer, file: f}}, nil
}

// PointColumns reads a file's columns of longitude and latitude. It returns nil if there are none.
func PointColumns(f *source.File) func(row int) (point shape.Point, has bool) {
	east, north := f.Headed(longitude), f.Headed(latitude)
	if east == nil || north == nil {
		return nil
	}
	x := source.Numbers(f.Record("longitude", east[0]), 0, false)
	y := source.Numbers(f.Record("latitude", north[0]), 0, false)
	return func(row int) (shape.Point, bool) {
		longitude, _, isX := x.Parse(row)
		latitude, _, isY := y.Parse(row)
		return shape.Point{longitude, latitude}, isX && isY
	}
}

// In returns each row's point in the coordinates of a state's units, or NaN where a row has none.
// Projected points of no named system are taken to be in the system of the units' file.
func (p *Points) In(units Coordinates) ([]shape.Point, error) {
	if !p.named && !p.layer.settled && !p.layer.System.Degrees && !units.Declared.Degrees {
		p.layer.System = units.Declared
	}
	if own := p.layer.System; !p.named && own.Degrees && units.Used.Degrees && !own.Same(units.Used) {
		p.layer.System = units.Used
		p.layer.file.Log.Warn("its points name no datum, and are taken to be on that of the units, which are in %s. "+
			"If they are on today's, one near a border may be put in the wrong unit.", units.Used)
	}
	if err := p.layer.Overlay(units); err != nil {
		return nil, err
	}
	f := p.layer.file
	return lists.Times(f.Rows, func(row int) shape.Point {
		if point, has := p.layer.Points[f.Line(row)-1]; has {
			return point
		}
		return shape.Point{math.NaN(), math.NaN()}
	}), nil
}
