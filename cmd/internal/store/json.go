package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/seatbound/seatbound/internal/release"
)

// EncodeJSON writes a value the way all of seatbound's JSON is written.
func EncodeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// WriteJSON stages a JSON file.
func (f *Folder) WriteJSON(stage, name string, value any) error {
	return f.Write(stage, name, func(w io.Writer) error { return EncodeJSON(w, value) })
}

// ReadJSON reads a file that the named stage writes, and returns its SHA-256.
func (f *Folder) ReadJSON(name, stage string, value any) (digest string, err error) {
	digest, err = ReadJSON(f.Path(name), value)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("%w: run `seatbound %s` first", err, stage)
	}
	if errors.Is(err, errDamaged) {
		return "", fmt.Errorf("%w: run `seatbound %s` again", err, stage)
	}
	return digest, err
}

var errDamaged = errors.New("is truncated or damaged")

// ReadJSON reads a stored file, unless its format is newer than this program,
// and returns its SHA-256.
func ReadJSON(path string, value any) (digest string, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, cause(err))
	}
	var head struct {
		FormatVersion int `json:"format_version"`
	}
	err = json.Unmarshal(text, &head)
	switch {
	case err != nil:
	case head.FormatVersion > release.Format:
		return "", fmt.Errorf("%s has format_version %d, which is newer than the %d that seatbound %s reads: "+
			"upgrade seatbound",
			path, head.FormatVersion, release.Format, release.Version)
	case head.FormatVersion < 1:
		err = errors.New("it has no format_version")
	default:
		err = json.Unmarshal(text, value)
	}
	if err != nil {
		return "", fmt.Errorf("%s %w (%w)", path, errDamaged, err)
	}
	return fmt.Sprintf("%x", sha256.Sum256(text)), nil
}

// CheckKeys refuses a JSON file that two readers could read differently. Go
// matches keys in any case and lets the last one win; other readers do neither.
// Every key that seatbound writes is in lower-case ASCII, and is in its object once.
func CheckKeys(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, cause(err))
	}
	if !json.Valid(text) { // which also bounds the depth
		return fmt.Errorf("%s %w", path, errDamaged)
	}
	if err := checkKeys(text); err != nil {
		return fmt.Errorf("%s is not as seatbound wrote it: %w", path, err)
	}
	return nil
}

// checkKeys is given valid JSON, in which the decoder can refuse only a repeated key.
func checkKeys(text []byte) error {
	decoder := jsontext.NewDecoder(bytes.NewReader(text), jsontext.AllowInvalidUTF8(true))
	foreign := func(r rune) bool { return r > unicode.MaxASCII || unicode.IsUpper(r) }
	for {
		token, err := decoder.ReadToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if fault, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
			return fmt.Errorf("the key %q is given twice", fault.JSONPointer.LastToken())
		} else if err != nil {
			return err
		}
		within, tokens := decoder.StackIndex(decoder.StackDepth())
		if isKey := within == '{' && tokens%2 == 1; isKey && strings.ContainsFunc(token.String(), foreign) {
			return fmt.Errorf("the key %q is not in lower-case ASCII", token.String())
		}
	}
}
