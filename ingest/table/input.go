package table

import (
	"bytes"
	"errors"

	"github.com/seatbound/seatbound/ingest/internal/container"
)

// input peels a file's containers until it reaches a source of rows.
type input struct {
	*container.Input
	isHeader func(string) bool
	records  bool
	member   string // the member being read

	source  source
	columns []Column   // set by formats that name their own
	text    *delimited // set if the source is delimited text
	layers  []string
	notices []string
	digest  func() (string, error)
}

// unreadFormats are known by their first bytes, and refused with advice.
var unreadFormats = [...]struct{ magic, advice string }{
	{"\xD0\xCF\x11\xE0", "an old .xls or a password-protected workbook: save it as .xlsx or CSV"},
	{"PARE\x15", "an encrypted Parquet file: write it again without encryption"},
	{"\xFD7zXZ", "an xz archive: unpack it first"},
	{"BZh9", "a bzip2 archive: unpack it first"},
	{"\x28\xB5\x2F\xFD", "a zstd archive: unpack it first"},
	{"%PDF", "a PDF, not a table"},
	{shapefileMagic, "a .shp file alone: give its path, so that the .dbf beside it is found"},
}

// Split separates "book.xlsx#Sheet" into the file and the part. A path that
// exists as it stands has no part.
func Split(path string) (file, part string) { return container.Split(path) }

func (in *input) open() error {
	if in.IsFolder {
		return in.openFolder()
	}
	in.digest = in.StartDigest()
	if parts := looseShapefile(&in.File); len(parts) > 1 {
		in.digest = func() (string, error) { return container.DigestAll(parts) }
	}
	return in.openFile(&in.File)
}

// openFile judges a file's format by its first bytes.
func (in *input) openFile(file *container.File) error {
	content, err := file.Unpack()
	if err != nil {
		return err
	}
	in.layers = append(in.layers, content.Layers...)
	head, err := peek(content.Reader)
	if err != nil {
		return err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case content.IsZip():
		return in.openZip(content)
	case starts(parquetMagic):
		return in.openParquetFile(content)
	case starts(shapefileMagic) && content.InPlace():
		return in.openLooseAttributes(file)
	}
	for _, format := range unreadFormats {
		if starts(format.magic) {
			return errors.New("this is " + format.advice)
		}
	}
	if isDBase(head) {
		return in.openDBase(file, content.Reader)
	}
	return in.openText(content.Reader, head)
}
