package table

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// parquetColumn turns the next rows of one column of one row group into cells.
type parquetColumn func(out strided) error

func newParquetColumn(group *file.RowGroupReader, leaf, size int) (parquetColumn, error) {
	reader, err := group.Column(leaf)
	if err != nil {
		return nil, err
	}
	chunk, err := group.MetaData().ColumnChunk(leaf)
	if err != nil {
		return nil, err
	}
	column := reader.Descriptor()
	if column.MaxRepetitionLevel() > 0 { // a list has no place in a cell
		return func(out strided) error { out.fill(Text("[list]")); return nil }, nil
	}
	// Arrow v15 misdecodes a delta-encoded page that a batch splits, so such a
	// column is read in one go.
	if slices.ContainsFunc(chunk.Encodings(), func(e parquet.Encoding) bool {
		return e == parquet.Encodings.DeltaBinaryPacked || e == parquet.Encodings.DeltaByteArray ||
			e == parquet.Encodings.DeltaLengthByteArray
	}) {
		size = int(group.NumRows())
	}

	logical := column.LogicalType()
	switch r := reader.(type) {
	case *file.BooleanColumnChunkReader:
		return decoder(r, r.ReadBatch, size, func(c *Cell, v bool) { *c = Text(strconv.FormatBool(v)) }), nil
	case *file.Int32ColumnChunkReader:
		return decoder(r, r.ReadBatch, size, integerCell[int32](logical, math.MaxUint32)), nil
	case *file.Int64ColumnChunkReader:
		return decoder(r, r.ReadBatch, size, integerCell[int64](logical, math.MaxUint64)), nil
	case *file.Int96ColumnChunkReader:
		convert := func(c *Cell, v parquet.Int96) { *c = Text(v.ToTime().Format(time.RFC3339)) }
		return decoder(r, r.ReadBatch, size, convert), nil
	case *file.Float32ColumnChunkReader:
		return decoder(r, r.ReadBatch, size, func(c *Cell, v float32) { *c = float32Cell(v) }), nil
	case *file.Float64ColumnChunkReader:
		return decoder(r, r.ReadBatch, size, func(c *Cell, v float64) { *c = Float(v) }), nil
	case *file.ByteArrayColumnChunkReader:
		return decoder(r, r.ReadBatch, size, bytesCell[parquet.ByteArray](logical)), nil
	case *file.FixedLenByteArrayColumnChunkReader:
		return decoder(r, r.ReadBatch, size, bytesCell[parquet.FixedLenByteArray](logical)), nil
	}
	return nil, fmt.Errorf("its type %s is unknown", column.PhysicalType())
}

// newPackedColumn reads a short column of small whole numbers at once, and keeps two bytes for each.
// It returns nil for any other. Arrow's readers take 50 KB apiece, which thousands of columns cannot afford.
func newPackedColumn(group *file.RowGroupReader, leaf int) parquetColumn {
	const mostRows, blank = 20_000, math.MaxUint16
	var cells [64]Cell
	read, err := newParquetColumn(group, leaf, len(cells))
	if err != nil || group.NumRows() > mostRows {
		return nil
	}
	packed := make([]uint16, 0, group.NumRows())
	for len(packed) < cap(packed) {
		batch := cells[:min(len(cells), cap(packed)-len(packed))]
		if read(strided{batch, 1, len(batch)}) != nil {
			return nil
		}
		for _, c := range batch {
			if c.Blank() {
				c.number = blank
			} else if !c.typed || c.number < 0 || c.number >= blank || c.number != math.Trunc(c.number) {
				return nil
			}
			packed = append(packed, uint16(c.number))
		}
	}
	return func(out strided) error {
		for row, number := range packed[:out.rows] {
			out.cells[row*out.stride] = Cell{}
			if number != blank {
				out.cells[row*out.stride] = Float(float64(number))
			}
		}
		packed = packed[out.rows:]
		return nil
	}
}

func decoder[T any](
	r file.ColumnChunkReader, read func(int64, []T, []int16, []int16) (int64, int, error),
	size int, convert func(*Cell, T),
) parquetColumn {
	present := r.Descriptor().MaxDefinitionLevel()
	valueRoom, levelRoom := make([]T, size), make([]int16, size)
	var values []T
	var levels []int16
	return func(out strided) error {
		for row := range out.rows {
			if len(levels) == 0 {
				rows, n, err := read(int64(size), valueRoom, levelRoom, nil)
				if err != nil || rows == 0 {
					return cmp.Or(err, r.Err(), errors.New("it has fewer rows than the footer says"))
				}
				values, levels = valueRoom[:n], levelRoom[:rows]
			}
			cell := &out.cells[row*out.stride]
			if levels[0] == present {
				convert(cell, values[0])
				values = values[1:]
			} else {
				*cell = Cell{}
			}
			levels = levels[1:]
			if len(cell.text) > maxCellBytes {
				return errCellSize
			}
		}
		return nil
	}
}

func integerCell[T int32 | int64](logical schema.LogicalType, mask uint64) func(*Cell, T) {
	switch t := logical.(type) {
	case *schema.DecimalLogicalType:
		return func(c *Cell, v T) { *c = decimalCell(big.NewInt(int64(v)), t.Scale()) }
	case schema.DateLogicalType:
		return func(c *Cell, v T) { *c = Text(time.Unix(int64(v)*24*60*60, 0).UTC().Format(time.DateOnly)) }
	case *schema.TimestampLogicalType:
		perSecond := map[schema.TimeUnitType]int64{
			schema.TimeUnitMillis: 1e3, schema.TimeUnitMicros: 1e6, schema.TimeUnitNanos: 1e9,
		}[t.TimeUnit()]
		return func(c *Cell, v T) { *c = Text(time.Unix(int64(v)/perSecond, 0).UTC().Format(time.RFC3339)) }
	case *schema.IntLogicalType:
		if !t.IsSigned() {
			return func(c *Cell, v T) { *c = Text(strconv.FormatUint(uint64(v)&mask, 10)) }
		}
	}
	return func(c *Cell, v T) {
		c.text, c.number, c.typed = nil, float64(v), true
		if int64(v) > 1<<53 || int64(v) < -1<<53 {
			*c = Text(strconv.FormatInt(int64(v), 10))
		}
	}
}

func bytesCell[T ~[]byte](logical schema.LogicalType) func(*Cell, T) {
	switch t := logical.(type) {
	case *schema.DecimalLogicalType:
		return func(c *Cell, v T) {
			n := new(big.Int).SetBytes(v)
			if len(v) > 0 && v[0] >= 0x80 { // two's complement
				n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(v))))
			}
			*c = decimalCell(n, t.Scale())
		}
	case schema.Float16LogicalType:
		return func(c *Cell, v T) { *c = Float(halfFloat(binary.LittleEndian.Uint16(v))) }
	}
	return func(c *Cell, v T) {
		c.text, c.typed = v, false
		if n := len(v); n == 0 || v[0]-'0' > 'z'-'0' || v[n-1]-'0' > 'z'-'0' { // there may be something to trim
			c.text = trim(v)
		}
	}
}

func decimalCell(unscaled *big.Int, scale int32) Cell {
	value, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", unscaled, -scale), 64) // out of range gives Inf, which is no number
	return Float(value)
}

// float32Cell gives 0.1 for the float32 nearest 0.1, as its writer meant.
func float32Cell(v float32) Cell {
	if float64(v) == math.Trunc(float64(v)) {
		return Float(float64(v))
	}
	value, _ := strconv.ParseFloat(strconv.FormatFloat(float64(v), 'g', -1, 32), 64)
	return Float(value)
}

func halfFloat(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		return math.NaN() // or infinite: no number either way
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}
