package shape

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
)

// The layout is that of the ESRI Shapefile Technical Description, July 1998.
const (
	shapefileMagic     = "\x00\x00\x27\x0A"
	fileHeaderBytes    = 100
	recordHeaderBytes  = 8
	polygonHeaderBytes = 44 // type, box, number of parts, number of points
	pointBytes         = 16
	maxPrjBytes        = 1 << 20
)

// shapefileKind classifies a shape type. Adding 10 to a type adds Z, and 20 adds M.
func shapefileKind(shapeType uint32) (Kind, error) {
	switch shapeType {
	case 0:
		return Missing, nil
	case 1, 11, 21, 8, 18, 28:
		return Points, nil
	case 3, 13, 23:
		return Lines, nil
	case 5, 15, 25:
		return Area, nil
	case 31:
		return Missing, errors.New("its shape type is MultiPatch, which is for solids")
	}
	return Missing, fmt.Errorf("its shape type, %d, is unknown", shapeType)
}

func (in *input) readShapefile(r io.Reader) (*Layer, error) {
	header := make([]byte, fileHeaderBytes)
	if _, err := io.ReadFull(r, header); err != nil {
		return nil, err
	}
	kind, err := shapefileKind(binary.LittleEndian.Uint32(header[32:]))
	if err != nil {
		return nil, err
	}
	if kind == Lines {
		return nil, fmt.Errorf("%w, only %s", ErrNoPolygons, kind)
	}
	index, err := in.readIndex()
	if err != nil {
		return nil, fmt.Errorf("its .shx: %w", truncated(err))
	}
	b := &builder{ctx: in.ctx}
	if err := b.addRecords(r, 2*int64(binary.BigEndian.Uint32(header[24:])), index); err != nil {
		return nil, b.blame("record", err)
	}
	prj, err := in.file.SiblingText(".prj", maxPrjBytes)
	if err != nil {
		return nil, fmt.Errorf("its .prj: %w", err)
	}
	return b.finish(systemOfWKT(prj))
}

// readIndex returns where each record starts, or nil if there is no .shx.
func (in *input) readIndex() ([]int64, error) {
	const entryBytes = 8
	text, err := in.file.SiblingText(".shx", fileHeaderBytes+entryBytes*maxRecords)
	if err != nil || len(text) <= fileHeaderBytes {
		return nil, err
	}
	entries := []byte(text[fileHeaderBytes:])
	return lists.Times(len(entries)/entryBytes, func(i int) int64 {
		return 2 * int64(binary.BigEndian.Uint32(entries[i*entryBytes:]))
	}), nil
}

// addRecords reads the records that the index lists, or all of them if there is none. A file that was
// edited in place has dead records, and live ones out of order.
func (b *builder) addRecords(r io.Reader, length int64, index []int64) error {
	var content bytes.Buffer
	starts, at := slices.Sorted(slices.Values(index)), int64(fileHeaderBytes)
	for n := 0; index == nil && at < length || n < len(starts); n++ {
		if index != nil {
			if starts[n] < at || starts[n] >= length {
				return fmt.Errorf("the .shx puts it at byte %d, where none can start: correct or remove that file",
					starts[n])
			}
			if _, err := io.CopyN(io.Discard, r, starts[n]-at); err != nil {
				return err
			}
			at = starts[n]
		}
		if err := readRecord(r, &content, length-at); err != nil {
			return err
		}
		at += recordHeaderBytes + int64(content.Len())
		if err := b.addRecord(content.Bytes()); err != nil {
			return err
		}
	}
	if _, err := io.CopyN(io.Discard, r, max(length-at, 0)); err != nil {
		return err
	}
	if !slices.IsSorted(index) {
		b.reorder(lists.Map(index, func(start int64) int {
			place, _ := slices.BinarySearch(starts, start)
			return place
		}))
	}
	return checkPadding(r)
}

// reorder makes the record that was read in place from[i] the record i.
func (b *builder) reorder(from []int) {
	read := b.layer
	b.layer.Shapes = lists.Pick(read.Shapes, from)
	b.layer.Kinds = lists.Pick(read.Kinds, from)
	b.layer.Points = maps.Clone(read.Points)
	clear(b.layer.Points)
	for i, place := range from {
		if point, has := read.Points[place]; has {
			b.layer.Points[i] = point
		}
	}
}

// readRecord reads the next record's content. The buffer grows as bytes arrive,
// so a false length cannot make it large.
func readRecord(r io.Reader, content *bytes.Buffer, left int64) error {
	var header [recordHeaderBytes]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return err
	}
	size := 2 * int64(binary.BigEndian.Uint32(header[4:]))
	if size < 4 || size > left-recordHeaderBytes {
		return fmt.Errorf("its length, %d bytes, does not fit the file's", size)
	}
	content.Reset()
	_, err := io.CopyN(content, r, size)
	return err
}

// checkPadding reads to the end, where an archive's checksum is tested. A few
// stray bytes are harmless, but more would be records that the header hides.
func checkPadding(r io.Reader) error {
	rest, err := io.ReadAll(io.LimitReader(r, bufferBytes))
	if len(bytes.Trim(rest, "\x00")) > recordHeaderBytes {
		return errors.New("it lies beyond the length that the file's header gives")
	}
	return err
}

func (b *builder) addRecord(content []byte) error {
	kind, err := shapefileKind(binary.LittleEndian.Uint32(content))
	if err != nil {
		return err
	}
	if single := content[0]%10 == 1; single && len(content) >= 4+pointBytes {
		b.lone, _ = decodePoints(content[4:], 1, pointBytes, binary.LittleEndian) // one that is on no map is none
	}
	if kind != Area {
		return b.add(nil, kind)
	}
	if len(content) < polygonHeaderBytes {
		return errors.New("it is too short for a polygon")
	}
	parts := int64(binary.LittleEndian.Uint32(content[36:]))
	points := int64(binary.LittleEndian.Uint32(content[40:]))
	body := content[polygonHeaderBytes:]
	if 4*parts+pointBytes*points > int64(len(body)) {
		return fmt.Errorf("%d rings and %d points do not fit in its %d bytes", parts, points, len(content))
	}
	if err := b.reserve(points); err != nil {
		return err
	}
	all, err := decodePoints(body[4*parts:], int(points), pointBytes, binary.LittleEndian)
	if err != nil {
		return err
	}
	rings := make([]Ring, parts)
	end := points
	for i := parts - 1; i >= 0; i-- {
		start := int64(binary.LittleEndian.Uint32(body[4*i:]))
		if start > end || i == 0 && start != 0 {
			return fmt.Errorf("ring %d starts at point %d, which is out of order", i+1, start)
		}
		rings[i], end = all[start:end:end], start
		// Shapefiles wind the other way. Turning the ring here spares a copy.
		slices.Reverse(rings[i])
	}
	return b.add(geometry.Nest(rings), Area)
}

func decodePoints(data []byte, n, stride int, order binary.ByteOrder) ([]Point, error) {
	points := make([]Point, n)
	for i := range points {
		points[i][0] = math.Float64frombits(order.Uint64(data[i*stride:]))
		points[i][1] = math.Float64frombits(order.Uint64(data[i*stride+8:]))
		if err := checkPoint(points[i]); err != nil {
			return nil, err
		}
	}
	return points, nil
}
