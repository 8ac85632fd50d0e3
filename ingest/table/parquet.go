package table

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"

	"github.com/seatbound/seatbound/ingest/internal/container"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/progress"
)

const (
	parquetMagic = "PAR1"
	// A batch has no more rows than this, nor more cells.
	batchRows, batchCells = 1024, 1 << 17
	// Arrow v15 has no name for this encoding.
	byteStreamSplit = 9

	rewriteAdvice = "write it again with default settings, for example in DuckDB: COPY (FROM 'in.parquet') TO 'out.parquet'"
)

// parquetPart is one file of a table.
type parquetPart struct {
	name string // within the folder; "" for a file on its own
	keys []partitionKey
	open func() (file *io.SectionReader, release func() error, err error)
}

type partitionKey struct {
	name  string
	value Cell
}

// parquetSource streams row groups through Arrow's column readers. These run
// on the caller's goroutine, unlike ReadTable, so their panics can be caught.
type parquetSource struct {
	task    *progress.Task
	parts   []parquetPart // those not yet opened
	names   []string
	skipped []bool

	part    parquetPart
	reader  *file.Reader
	release func() error
	leaves  []int // by column: its index in this file, or −1
	group   int   // the next row group
	left    int64 // rows of the current group not yet decoded
	columns []parquetColumn

	batch       []Cell // row by row
	rows        int    // that it has room for
	size, taken int
	line        int
}

func (in *input) openParquetFile(content *container.Content) error {
	section, err := content.Section()
	if err != nil {
		return err
	}
	in.layers = append(in.layers, "Parquet")
	return in.openParquet([]parquetPart{{open: func() (*io.SectionReader, func() error, error) {
		return section, func() error { return nil }, nil
	}}})
}

func (in *input) openParquet(parts []parquetPart) error {
	s := &parquetSource{task: in.Task, parts: parts}
	in.OnClose(s.closePart)
	if err := s.attempt(s.openPart); err != nil {
		return err
	}
	s.skipped = make([]bool, len(s.names))
	s.rows = min(batchRows, batchCells/max(len(s.names), 1))
	s.batch = make([]Cell, s.rows*len(s.names))
	in.source = s
	in.columns = lists.Map(s.names, func(name string) Column { return Column{Name: string(trim([]byte(name)))} })
	return nil
}

func (s *parquetSource) closePart() error {
	release := s.release
	s.release = nil
	if release == nil {
		return nil
	}
	return release()
}

// attempt runs a step that calls Arrow, and explains its failure.
func (s *parquetSource) attempt(step func() error) error {
	err := container.Guard(step)
	if err == nil || s.part.name == "" || err == io.EOF { //nolint:errorlint // only a bare EOF is the end of the table
		return err
	}
	return fmt.Errorf("%s: %w", s.part.name, err)
}

func unreadable(cause error) error {
	// Arrow's EOFs must not pass for the table's end.
	return fmt.Errorf("cannot read this Parquet file: %s. If it is whole, %s", cause.Error(), rewriteAdvice)
}

func (s *parquetSource) openPart() error {
	s.part, s.parts = s.parts[0], s.parts[1:]
	section, release, err := s.part.open()
	if err != nil {
		return err
	}
	s.release, s.group = release, 0
	properties := parquet.NewReaderProperties(nil)
	properties.BufferedStreamEnabled = true
	if err := container.Guard(func() (err error) {
		s.reader, err = file.NewParquetReader(section, file.WithReadProps(properties))
		return err
	}); err != nil {
		return unreadable(err)
	}
	if err := s.checkFooter(section.Size()); err != nil {
		return err
	}

	schema := s.reader.MetaData().Schema
	names := lists.Times(schema.NumColumns(), func(i int) string { return schema.Column(i).Path() })
	stored := len(names)
	for _, key := range s.part.keys {
		if !slices.Contains(names, key.name) {
			names = append(names, key.name)
		}
	}
	if s.names == nil {
		s.names = names
	}
	if !slices.Equal(slices.Sorted(slices.Values(names)), slices.Sorted(slices.Values(s.names))) {
		return fmt.Errorf("its columns %q differ from the first file's %q", names, s.names)
	}
	s.leaves = s.leaves[:0]
	for i, name := range s.names {
		if names[i] != name {
			i = slices.Index(names, name)
		}
		if i >= stored {
			i = -1
		}
		s.leaves = append(s.leaves, i)
	}
	return nil
}

// checkFooter refuses what is past the limits, or what Arrow v15 would misread:
// for BYTE_STREAM_SPLIT it returns no rows and no error.
func (s *parquetSource) checkFooter(size int64) error {
	if s.reader.NumRows() > maxRows {
		return errTooManyRows
	}
	if s.reader.MetaData().Schema.NumColumns() > maxColumns {
		return errTooManyColumns
	}
	var rows, unpacked int64
	for g := range s.reader.NumRowGroups() {
		group := s.reader.MetaData().RowGroup(g)
		if group.NumRows() < 0 {
			return unreadable(errors.New("a row group has a negative length"))
		}
		rows += group.NumRows()
		for c := range group.NumColumns() {
			chunk, err := group.ColumnChunk(c)
			if err != nil {
				return unreadable(err)
			}
			unpacked += chunk.TotalUncompressedSize()
			feature := ""
			if slices.Contains(chunk.Encodings(), byteStreamSplit) {
				feature = "the BYTE_STREAM_SPLIT encoding"
			} else if _, err := compress.GetCodec(chunk.Compression()); err != nil {
				feature = chunk.Compression().String() + " compression"
			}
			if feature != "" {
				return fmt.Errorf("the Parquet column %q uses %s, which cannot be read: %s",
					chunk.PathInSchema(), feature, rewriteAdvice)
			}
		}
	}
	if rows != s.reader.NumRows() {
		return unreadable(fmt.Errorf("its footer gives %d rows but its row groups hold %d",
			s.reader.NumRows(), rows))
	}
	return container.CheckSize(uint64(unpacked), uint64(size))
}

func (s *parquetSource) next() ([]Cell, int, error) {
	s.line++
	if s.taken == s.size {
		if err := s.attempt(s.decodeBatch); err != nil {
			return nil, 0, err
		}
	}
	width := len(s.names)
	s.taken++
	return s.batch[(s.taken-1)*width : s.taken*width], s.line, nil
}

func (s *parquetSource) decodeBatch() error {
	for s.left == 0 {
		if s.group < s.reader.NumRowGroups() {
			s.left = s.reader.MetaData().RowGroup(s.group).NumRows()
			s.task.Add(int(s.reader.MetaData().RowGroup(s.group).TotalCompressedSize()))
			s.columns = make([]parquetColumn, len(s.names))
			s.group++
			continue
		}
		if len(s.parts) == 0 {
			return io.EOF
		}
		if err := s.closePart(); err != nil {
			return err
		}
		if err := s.openPart(); err != nil {
			return err
		}
	}
	s.size, s.taken = int(min(s.left, int64(s.rows))), 0
	s.left -= int64(s.size)
	for i, name := range s.names {
		if s.skipped[i] {
			continue
		}
		if err := container.Guard(func() error { return s.decodeColumn(i) }); err != nil {
			return unreadable(fmt.Errorf("column %q: %w", name, err))
		}
	}
	return nil
}

func (s *parquetSource) decodeColumn(i int) (err error) {
	out := strided{s.batch[i:], len(s.names), s.size}
	if s.leaves[i] < 0 {
		key := slices.IndexFunc(s.part.keys, func(k partitionKey) bool { return k.name == s.names[i] })
		out.fill(s.part.keys[key].value)
		return nil
	}
	if s.columns[i] == nil && s.rows < batchRows {
		s.columns[i] = newPackedColumn(s.reader.RowGroup(s.group-1), s.leaves[i])
	}
	if s.columns[i] == nil {
		if s.columns[i], err = newParquetColumn(s.reader.RowGroup(s.group-1), s.leaves[i], s.rows); err != nil {
			return err
		}
	}
	return s.columns[i](out)
}

// strided is one column of a batch of rows.
type strided struct {
	cells        []Cell
	stride, rows int
}

func (s strided) fill(value Cell) {
	for row := range s.rows {
		s.cells[row*s.stride] = value
	}
}
