package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/seatbound/seatbound/internal/realdata"
)

// parquetOf writes rows of text, a decimal of two places, a nullable integer and a float32.
func parquetOf(rows int, options ...parquet.WriterProperty) (data []byte, want string) {
	required, optional := parquet.Repetitions.Required, parquet.Repetitions.Optional
	root := must(schema.NewGroupNode("schema", required, schema.FieldList{
		must(schema.NewPrimitiveNodeLogical("id", required, schema.StringLogicalType{}, parquet.Types.ByteArray, -1, -1)),
		must(schema.NewPrimitiveNodeLogical("decimal", required, schema.NewDecimalLogicalType(9, 2), parquet.Types.Int32, -1, -1)),
		schema.NewInt64Node("n", optional, -1),
		schema.NewFloat32Node("f", required, -1),
	}, -1))
	var ids []parquet.ByteArray
	var decimals []int32
	var numbers []int64
	var present []int16
	var floats []float32
	lines := []string{"id|decimal|n|f"}
	for i := range rows {
		id, number := fmt.Sprintf("%05d", i%700), ""
		ids, decimals, floats, present = append(ids, []byte(id)), append(decimals, int32(100*i+25)), append(floats, 0.1), append(present, int16(min(i%5, 1)))
		if i%5 > 0 {
			numbers, number = append(numbers, int64(i*i%1009)), strconv.Itoa(i*i%1009)
		}
		lines = append(lines, fmt.Sprintf("%s|%d.25|%s|0.1", id, i, number))
	}
	var b bytes.Buffer
	w := file.NewParquetWriter(&b, root, file.WithWriterProps(parquet.NewWriterProperties(options...)))
	group := w.AppendRowGroup()
	must(must(group.NextColumn()).(*file.ByteArrayColumnChunkWriter).WriteBatch(ids, nil, nil))
	must(must(group.NextColumn()).(*file.Int32ColumnChunkWriter).WriteBatch(decimals, nil, nil))
	must(must(group.NextColumn()).(*file.Int64ColumnChunkWriter).WriteBatch(numbers, present, nil))
	must(must(group.NextColumn()).(*file.Float32ColumnChunkWriter).WriteBatch(floats, nil, nil))
	check(w.Close())
	return b.Bytes(), strings.Join(lines, "\n")
}

func TestParquetEncodings(t *testing.T) {
	plain := parquet.WithDictionaryDefault(false)
	for name, options := range map[string][]parquet.WriterProperty{
		"dictionary":  nil,
		"small pages": {plain, parquet.WithDataPageSize(999), parquet.WithBatchSize(300)},
		"delta": {plain, parquet.WithEncodingFor("decimal", parquet.Encodings.DeltaBinaryPacked),
			parquet.WithEncodingFor("n", parquet.Encodings.DeltaBinaryPacked), parquet.WithEncodingFor("id", parquet.Encodings.DeltaLengthByteArray)},
	} {
		data, want := parquetOf(5000, options...)
		if got, _, err := dump("-", bytes.NewReader(data)); err != nil || got != want {
			t.Errorf("%s: %v; the table begins %.80q", name, err, got)
		}
	}
}

func TestPartitionedFolder(t *testing.T) {
	root := t.TempDir()
	data, _ := parquetOf(1)
	for name, content := range map[string][]byte{"year=2020/st=New%20York/a.parquet": data, "year=2022/st=GA/part-0": data, "_SUCCESS": nil} {
		check(os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o777))
		check(os.WriteFile(filepath.Join(root, name), content, 0o666))
	}
	if got, _, err := dump(root, nil); got != "id|decimal|n|f|year|st\n00000|0.25||0.1|2020|New York\n00000|0.25||0.1|2022|GA" {
		t.Errorf("got %q, %v", got, err)
	}
	check(os.WriteFile(filepath.Join(root, "year=2022", "st=GA", "z.parquet"), data[:40], 0o666))
	if _, _, err := dump(root, nil); err == nil || !strings.Contains(err.Error(), "z.parquet") {
		t.Errorf("a damaged part: %v", err)
	}
}

// Whichever byte is damaged, the reader returns every row or an error.
func TestDamagedParquetNeverLosesRows(t *testing.T) {
	data, _ := parquetOf(20)
	for i := 4; i < len(data); i++ {
		damaged := bytes.Clone(data)
		damaged[i] ^= 0x15
		if _, summary, err := dump("-", bytes.NewReader(damaged)); err == nil && summary.Rows != 20 {
			t.Errorf("with byte %d damaged there are %d rows and no error", i, summary.Rows)
		}
	}
}

func TestRealApacheFiles(t *testing.T) {
	refusals := map[string]string{
		"byte_stream_split.zstd.parquet": "BYTE_STREAM_SPLIT", "lz4_raw_compressed.parquet": "LZ4_RAW", "lz4_raw_compressed_larger.parquet": "LZ4_RAW",
		"datapage_v2_empty_datapage.snappy.parquet": "snappy", "unknown-logical-type.parquet": "logical type",
	}
	listing := strings.Split(strings.TrimSpace(string(must(os.ReadFile(realdata.Path(t, "parquet/apache/EXPECTED.tsv"))))), "\n")
	for _, line := range listing[1:] {
		fields := strings.Split(line, "\t")
		rows, columns := 0, 0
		r, err := Open(context.Background(), realdata.Path(t, "parquet/apache/"+fields[0]), Options{})
		for ; err == nil; rows++ {
			if _, err = r.Read(); err != nil {
				columns = len(r.Columns())
				r.Close()
				break
			}
		}
		if cause := refusals[fields[0]]; cause != "" {
			if !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), "write it again") {
				t.Errorf("%s: %v", fields[0], err)
			}
		} else if !errors.Is(err, io.EOF) || strconv.Itoa(rows) != fields[1] || strconv.Itoa(columns) != fields[2] {
			t.Errorf("%s: %d rows, %d columns, %v", line, rows, columns, err)
		}
	}
}

func TestAWideParquetFileIsReadLikeANarrowOne(t *testing.T) {
	const width, rows = 600, 1000
	// Column 1 is too large to be packed, and column 2 becomes so in its last row.
	value := func(column, row int) int64 {
		if column == 1 || column == 2 && row == rows-1 {
			return int64(70_000 + row)
		}
		return int64((column + row) % 9)
	}
	var fields schema.FieldList
	for column := range width {
		fields = append(fields, schema.NewInt64Node(fmt.Sprint("c", column), parquet.Repetitions.Optional, -1))
	}
	var b bytes.Buffer
	w := file.NewParquetWriter(&b, must(schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)))
	group := w.AppendRowGroup()
	for column := range width {
		var values []int64
		present := make([]int16, rows) // a 0 is left blank
		for row := range rows {
			if v := value(column, row); v != 0 {
				values, present[row] = append(values, v), 1
			}
		}
		must(must(group.NextColumn()).(*file.Int64ColumnChunkWriter).WriteBatch(values, present, nil))
	}
	must(0, w.Close())
	r := must(Open(t.Context(), "-", Options{Stdin: &b}))
	defer r.Close()
	for row := range rows {
		for column, cell := range must(r.Read()) {
			if got, _ := cell.Plain(); int64(got) != value(column, row) || cell.Blank() != (got == 0) {
				t.Fatalf("row %d of column %d has %q", row, column, cell.String())
			}
		}
	}
}
