package container

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
)

// File is the input itself, a loose file beside or under it, or a member of an archive.
type File struct {
	// Name is a path. That of a member is within its archive, and that of a folder's
	// file within the folder.
	Name string

	input *Input
	path  string // on disk, or ""

	// These are set only for the input itself. The section is nil if it can be read only once.
	stream  io.Reader
	section *io.SectionReader

	// These are set only for a member of an archive.
	archive *Archive
	entry   *zip.File
}

// HasExtension reports whether the name ends in one of these, in any case.
func (f *File) HasExtension(extensions ...string) bool {
	own := filepath.Ext(f.Name)
	return slices.ContainsFunc(extensions, func(e string) bool { return strings.EqualFold(e, own) })
}

// Sibling returns the file beside this one that has its name with another
// extension, in any case, or nil.
func (f *File) Sibling(extension string) *File {
	renamed := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) + extension }
	switch {
	case f.archive != nil:
		return named(f.archive.Members, renamed(f.Name))
	case f.path == "":
		return nil
	case exists(renamed(f.path)):
		return f.input.loose(renamed(f.path))
	}
	folder, _ := filepath.Split(f.path)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // a folder that cannot be listed shows none
	files := lists.Map(entries, func(entry os.DirEntry) *File { return f.input.loose(folder + entry.Name()) })
	return named(files, renamed(f.path))
}

func (in *Input) loose(path string) *File { return &File{Name: path, input: in, path: path} }

// named returns the file of exactly this name, or else of this name in another case, or nil.
func named(files []*File, name string) *File {
	exact := lists.First(files, func(f *File) bool { return f.Name == name })
	return cmp.Or(exact, lists.First(files, func(f *File) bool { return strings.EqualFold(f.Name, name) }))
}

// SiblingText returns up to limit bytes of a sibling, or "" if there is none.
func (f *File) SiblingText(extension string, limit int64) (string, error) {
	sibling := f.Sibling(extension)
	if sibling == nil {
		return "", nil
	}
	r, err := sibling.Stream()
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(io.LimitReader(r, limit))
	return string(text), err
}

// Stream returns the file's bytes, with any gzip left on. The input's own can be had only once.
func (f *File) Stream() (io.Reader, error) {
	switch {
	case f.stream != nil:
		return f.input.track(f.stream, 1), nil
	case f.entry != nil:
		return f.openMember()
	}
	file, err := os.Open(f.path)
	if err != nil {
		return nil, err
	}
	f.input.OnClose(file.Close)
	return f.input.track(file, 0), nil
}

// OpenSection opens a loose file to be read in any order. The caller releases it,
// since a folder may have more files than can be open at once.
func (f *File) OpenSection() (section *io.SectionReader, release func() error, err error) {
	file, err := os.Open(f.path)
	if err != nil {
		return nil, nil, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, nil, errors.Join(err, file.Close())
	}
	return io.NewSectionReader(file, 0, info.Size()), file.Close, nil
}
