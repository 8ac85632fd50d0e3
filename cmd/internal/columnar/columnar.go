// Package columnar writes Parquet files a column at a time, through Arrow.
package columnar

import (
	"cmp"
	"io"
	"strconv"
	"unsafe"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/release"
)

// Column is a name, a type, and the values for the next row group.
type Column struct {
	node  schema.Node
	write func(file.ColumnChunkWriter) error
}

func node(name string, optional bool, logical schema.LogicalType, physical parquet.Type) schema.Node {
	repetition := parquet.Repetitions.Required
	if optional {
		repetition = parquet.Repetitions.Optional
	}
	return schema.Must(schema.NewPrimitiveNodeLogical(name, repetition, logical, physical, -1, -1))
}

type batchWriter[T any] interface {
	WriteBatch(values []T, definitions, repetitions []int16) (int64, error)
}

func column[T any](n schema.Node, values []T, present []int16) Column {
	return Column{n, func(w file.ColumnChunkWriter) error {
		_, err := w.(batchWriter[T]).WriteBatch(values, present, nil)
		return err
	}}
}

// Texts is a column of strings.
func Texts(name string, values []string) Column {
	return TextsBy(name, len(values), func(row int) string { return values[row] })
}

// TextsBy is a column of strings that a function gives.
func TextsBy(name string, rows int, value func(row int) string) Column {
	const batchRows = 1024
	n := node(name, false, schema.StringLogicalType{}, parquet.Types.ByteArray)
	return Column{n, func(w file.ColumnChunkWriter) error {
		encoded := make([]parquet.ByteArray, batchRows)
		for from := 0; from < rows; from += batchRows {
			batch := encoded[:min(batchRows, rows-from)]
			for i := range batch {
				// The writer only reads them, and copying millions would double its time.
				text := value(from + i)
				batch[i] = unsafe.Slice(unsafe.StringData(text), len(text))
			}
			if err := column(n, batch, nil).write(w); err != nil {
				return err
			}
		}
		return nil
	}}
}

// Binary is a column of bytes.
func Binary(name string, values [][]byte) Column {
	encoded := lists.Map(values, func(value []byte) parquet.ByteArray { return value })
	return column(node(name, false, schema.NoLogicalType{}, parquet.Types.ByteArray), encoded, nil)
}

// Integers is a column of whole numbers.
func Integers(name string, values []int32) Column {
	return column(node(name, false, schema.NoLogicalType{}, parquet.Types.Int32), values, nil)
}

// IntegersFrom is a column of whole numbers that are asked for only when it is written.
func IntegersFrom(name string, values func() ([]int32, error)) Column {
	return Column{Integers(name, nil).node, func(w file.ColumnChunkWriter) error {
		numbers, err := values()
		return cmp.Or(err, Integers(name, numbers).write(w))
	}}
}

// Floats is a column of numbers.
func Floats(name string, values []float64) Column {
	return column(node(name, false, schema.NoLogicalType{}, parquet.Types.Double), values, nil)
}

// Optional is a column of numbers that is null where value reports none.
func Optional(name string, rows int, value func(row int) (float64, bool)) Column {
	var values []float64
	present := make([]int16, rows)
	for row := range rows {
		if v, ok := value(row); ok {
			values, present[row] = append(values, v), 1
		}
	}
	return column(node(name, true, schema.NoLogicalType{}, parquet.Types.Double), values, present)
}

// pageBytes keeps the buffers that Arrow makes anew for each page within the processor's cache.
const pageBytes = 30 << 10

// Writer writes one file.
type Writer struct{ file *file.Writer }

// NewWriter starts a file with the names and types of these columns. The
// footer will hold the format version and note.
func NewWriter(w io.Writer, note string, columns ...Column) (*Writer, error) {
	return NewGeoWriter(w, note, "", columns...)
}

// NewGeoWriter is NewWriter for GeoParquet, whose metadata is geo. If that is empty, the file is plain Parquet.
func NewGeoWriter(w io.Writer, note, geo string, columns ...Column) (*Writer, error) {
	fields := lists.Map(columns, func(c Column) schema.Node { return c.node })
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)
	if err != nil {
		return nil, err
	}
	footer := metadata.NewKeyValueMetadata()
	err = footer.Append("note", note)
	if geo != "" {
		err = cmp.Or(err, footer.Append("geo", geo))
	}
	if err := cmp.Or(err, footer.Append("format_version", strconv.Itoa(release.Format))); err != nil {
		return nil, err
	}
	// Dictionaries and statistics would take longer than all the rest of the writing.
	properties := parquet.NewWriterProperties(
		parquet.WithDictionaryDefault(false), parquet.WithStats(false),
		parquet.WithDataPageSize(pageBytes), parquet.WithCompression(compress.Codecs.Snappy))
	writer := file.NewParquetWriter(w, root, file.WithWriterProps(properties), file.WithWriteMetadata(footer))
	return &Writer{writer}, nil
}

// Write adds a row group.
func (w *Writer) Write(columns ...Column) error {
	group := w.file.AppendRowGroup()
	for _, c := range columns {
		chunk, err := group.NextColumn()
		if err != nil {
			return err
		}
		if err := c.write(chunk); err != nil {
			return err
		}
	}
	return group.Close()
}

// Close writes the footer.
func (w *Writer) Close() error { return w.file.Close() }
