package shape

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
)

// Geometry types of well-known binary, from OGC's Simple Feature Access.
const (
	wkbPoint = iota + 1
	wkbLine
	wkbPolygon
	wkbMultiPoint
	wkbMultiLine
	wkbMultiPolygon
	wkbCollection
)

// PostGIS marks a type with these bits, where ISO adds 1000 for Z and 2000 for M.
const (
	flagZ    = 1 << 31
	flagM    = 1 << 30
	flagSRID = 1 << 29
)

var errShortWKB = errors.New("its WKB is truncated, or counts more than it holds")

// wkbReader reads one geometry, and keeps its polygons. After the first error it reads nothing.
type wkbReader struct {
	*builder
	data  []byte
	order binary.ByteOrder
	shape Shape
	kind  Kind
	err   error
}

func (b *builder) addWKB(data []byte) error {
	r := wkbReader{builder: b, data: data}
	if len(data) > 0 {
		r.geometry(0)
	}
	if len(r.data) > 0 {
		r.check(fmt.Errorf("its WKB has %d bytes left over", len(r.data)))
	}
	if r.err != nil {
		return r.err
	}
	return b.add(r.shape, r.kind)
}

func (r *wkbReader) check(err error) { r.err = cmp.Or(r.err, err) }

func (r *wkbReader) take(n int64) (taken []byte) {
	if r.err != nil || n > int64(len(r.data)) {
		r.check(errShortWKB)
		return nil
	}
	taken, r.data = r.data[:n], r.data[n:]
	return taken
}

func (r *wkbReader) number() int64 {
	if data := r.take(4); r.err == nil {
		return int64(r.order.Uint32(data))
	}
	return 0
}

// header returns a geometry's type, and the size of each of its points.
func (r *wkbReader) header() (geometryType, stride int64) {
	switch string(r.take(1)) {
	case "\x00":
		r.order = binary.BigEndian
	case "\x01":
		r.order = binary.LittleEndian
	default:
		r.check(errors.New("its geometry is not WKB"))
	}
	code := r.number()
	if code&flagSRID != 0 {
		r.number()
	}
	iso := code &^ (flagZ | flagM | flagSRID)
	stride = pointBytes
	if code&flagZ != 0 || iso/1000 == 1 || iso/1000 == 3 {
		stride += 8
	}
	if code&flagM != 0 || iso/1000 == 2 || iso/1000 == 3 {
		stride += 8
	}
	if iso < 4000 {
		iso %= 1000
	}
	return iso, stride
}

func (r *wkbReader) geometry(depth int) {
	if depth > maxCollectionDepth {
		r.check(errDeepCollection)
	}
	geometryType, stride := r.header()
	if geometryType == wkbPoint {
		r.kind = max(r.kind, Points)
		if data := r.take(stride); r.err == nil {
			point, _ := decodePoints(data, 1, int(stride), r.order) // an empty point is written as NaN
			r.lone = append(r.lone, point...)
		}
		return
	}
	switch count := r.number(); geometryType {
	case wkbLine:
		r.kind = max(r.kind, Lines)
		r.take(count * stride)
	case wkbPolygon:
		r.polygon(count, stride)
	case wkbMultiPoint, wkbMultiLine, wkbMultiPolygon, wkbCollection:
		for ; count > 0 && r.err == nil; count-- {
			r.geometry(depth + 1)
		}
	default:
		r.check(fmt.Errorf("its WKB type, %d, is not a point, line or polygon with straight edges", geometryType))
	}
}

func (r *wkbReader) polygon(rings, stride int64) {
	var polygon Polygon
	for range rings {
		points := r.number()
		data := r.take(points * stride)
		r.check(r.reserve(max(points, 1)))
		if r.err != nil {
			return
		}
		ring, err := decodePoints(data, int(points), int(stride), r.order)
		r.check(err)
		polygon = append(polygon, ring)
	}
	r.shape = append(r.shape, polygon)
}
