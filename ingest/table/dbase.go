package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"github.com/seatbound/seatbound/ingest/internal/container"
)

// A dBASE file opens with a header and a descriptor for each field, all of this
// size. Then come records of fixed width, each led by a mark of deletion.
const (
	descriptorBytes = 32
	endOfFields     = '\r'
	endOfRecords    = 0x1A
	deletedMark     = '*'
)

// dbase reads the records of a .dbf file.
type dbase struct {
	r       io.Reader
	fields  []dbaseField
	decoder *encoding.Decoder // nil if the code page is UTF-8, or not stated
	records int
	line    int
	record  []byte
	cells   []Cell
}

type dbaseField struct {
	kind       byte
	start, end int
}

// isDBase recognises the header by its version, its date, and the type of its first field.
func isDBase(head []byte) bool {
	const firstType = descriptorBytes + 11
	if len(head) <= descriptorBytes || !slices.Contains([]byte{0x03, 0x30, 0x31, 0x83, 0x8B, 0xF5}, head[0]) {
		return false
	}
	month, day := head[2], head[3]
	hasField := len(head) > firstType && strings.IndexByte("CNFLDMIBYT", head[firstType]) >= 0
	return month <= 12 && day <= 31 && head[7] == 0 && (hasField || head[descriptorBytes] == endOfFields)
}

func (in *input) openDBase(file *container.File, r io.Reader) error {
	header := make([]byte, descriptorBytes)
	if _, err := io.ReadFull(r, header); err != nil {
		return err
	}
	headerSize := int(binary.LittleEndian.Uint16(header[8:]))
	recordSize := int(binary.LittleEndian.Uint16(header[10:]))
	d := &dbase{r: r, records: int(binary.LittleEndian.Uint32(header[4:])), record: make([]byte, recordSize)}
	if headerSize <= descriptorBytes {
		return errors.New("the dBASE header is damaged: it leaves no room for the fields")
	}
	descriptors := make([]byte, headerSize-descriptorBytes)
	if _, err := io.ReadFull(r, descriptors); err != nil {
		return io.ErrUnexpectedEOF
	}
	page, err := codePageOf(file, header[29])
	if err != nil {
		return err
	}
	if page != nil {
		d.decoder = page.NewDecoder()
	}

	in.columns = []Column{}
	width := 1
	for len(descriptors) >= descriptorBytes && descriptors[0] != endOfFields {
		name, _, _ := bytes.Cut(descriptors[:11], []byte{0})
		field := dbaseField{kind: descriptors[11], start: width, end: width + int(descriptors[16])}
		in.columns = append(in.columns, Column{Name: string(d.text(name))})
		d.fields, width = append(d.fields, field), field.end
		descriptors = descriptors[descriptorBytes:]
	}
	if width != recordSize {
		return fmt.Errorf("the dBASE header is damaged: its fields take %d bytes, but a record has %d",
			width, recordSize)
	}
	d.cells = make([]Cell, len(d.fields))
	in.source, in.layers = d, append(in.layers, "dBASE")
	return nil
}

// next numbers the records as the .shp does, deleted ones included.
func (d *dbase) next() ([]Cell, int, error) {
	for d.line < d.records {
		d.line++
		_, err := io.ReadFull(d.r, d.record)
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || d.record[0] == endOfRecords:
			return nil, d.line, fmt.Errorf("the dBASE table is truncated at record %d of %d", d.line, d.records)
		case err != nil:
			return nil, d.line, err
		case d.record[0] == deletedMark:
			continue
		case d.record[0] != ' ' && d.record[0] != 0:
			return nil, d.line, fmt.Errorf("record %d does not start where the dBASE header says", d.line)
		}
		for i, field := range d.fields {
			d.cells[i] = d.cell(field.kind, d.record[field.start:field.end])
		}
		return d.cells, d.line, nil
	}
	// Records past the header's count would be lost without a word.
	_, err := io.ReadFull(d.r, d.record)
	if err == nil && d.record[0] == ' ' && len(bytes.Trim(d.record, " \x00\x1A")) > 0 {
		return nil, d.line + 1, fmt.Errorf("record %d is past the %d that the dBASE header gives",
			d.line+1, d.records)
	}
	return nil, d.line, io.EOF
}

func (d *dbase) cell(kind byte, field []byte) Cell {
	if kind == 'I' && len(field) == 4 {
		return Float(float64(int32(binary.LittleEndian.Uint32(field))))
	}
	cell := Cell{text: d.text(field)}
	switch kind {
	case 'N', 'F':
		if len(bytes.Trim(cell.text, "*")) == 0 { // the null of a number
			return Cell{}
		}
		if _, plain := cell.Plain(); plain || !bytes.ContainsAny(cell.text, ".eE-") {
			return cell
		}
		if number, err := strconv.ParseFloat(string(cell.text), 64); err == nil {
			return Float(number)
		}
	case 'D':
		if day, err := time.Parse("20060102", string(cell.text)); err == nil {
			return Text(day.Format(time.DateOnly))
		}
	}
	return cell
}

func (d *dbase) text(field []byte) []byte {
	field = bytes.Trim(field, " \x00")
	if !slices.ContainsFunc(field, func(b byte) bool { return b >= utf8.RuneSelf }) {
		return field
	}
	decoder := d.decoder
	if decoder == nil && utf8.Valid(field) {
		return trim(field)
	} else if decoder == nil {
		decoder = charmap.Windows1252.NewDecoder()
	}
	decoded, _ := decoder.Bytes(field) // a byte with no meaning becomes U+FFFD
	return trim(decoded)
}
