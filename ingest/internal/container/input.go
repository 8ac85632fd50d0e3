// Package container is the one way to open a file. It finds the bytes that a path
// names, in a folder, a zip archive or gzip, and knows nothing of what they mean.
// It holds them to the limits on expansion, shows progress, stops when cancelled,
// and gives their digest.
//
// A path opens as an [Input], which is a [File]. A File unpacks to [Content]. If
// that is an [Archive], its members are Files in their turn.
package container

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/progress"
)

// StdinName is what messages call the path "-".
const StdinName = "standard input"

// ErrNotRegular is the error of [OpenRegular] for a folder, a pipe or "-".
var ErrNotRegular = errors.New("it is not a regular file")

// Input is an open path. All that is opened through it lasts until it is closed.
type Input struct {
	File
	Part     string // what followed "#" in the path
	IsFolder bool
	Task     *progress.Task // counts bytes as they are stored

	ctx     context.Context
	cleanup []func() error
}

// Split separates "archive.zip#member" into the file and the part. A path that
// exists as it stands has no part.
func Split(path string) (file, part string) {
	i := strings.LastIndexByte(path, '#')
	if i <= 0 || exists(path) || !exists(path[:i]) {
		return path, ""
	}
	return path[:i], path[i+1:]
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// Open opens a file, a pipe, a folder, or "-" for stdin, which is os.Stdin if nil.
// The progress bar says action, such as "reading", before its name.
func Open(ctx context.Context, action, path string, stdin io.Reader) (*Input, error) {
	if path == "-" {
		return start(ctx, action, File{Name: StdinName, stream: cmp.Or[io.Reader](stdin, os.Stdin)}), nil
	}
	path, part := Split(path)
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	given := File{Name: path, path: path, stream: file}
	if info.Mode().IsRegular() {
		given.section = io.NewSectionReader(file, 0, info.Size())
	}
	in := start(ctx, action, given)
	in.Part, in.IsFolder = part, info.IsDir()
	in.OnClose(file.Close)
	return in, nil
}

// OpenRegular is [Open] for a file that others will read too. It leaves a pipe untouched.
func OpenRegular(ctx context.Context, action, path string) (*Input, error) {
	file, _ := Split(path)
	if info, err := os.Stat(file); path == "-" || err == nil && !info.Mode().IsRegular() {
		return nil, ErrNotRegular
	}
	return Open(ctx, action, path, nil)
}

// FromBytes is [Open] for a file that is already in memory.
func FromBytes(ctx context.Context, action, name string, data []byte) *Input {
	r := bytes.NewReader(data)
	return start(ctx, action, File{Name: name, stream: r, section: io.NewSectionReader(r, 0, r.Size())})
}

func start(ctx context.Context, action string, given File) *Input {
	var size int64
	if given.section != nil {
		size = given.section.Size()
	}
	label := action + " " + filepath.Base(given.Name)
	in := &Input{File: given, Task: progress.Start(ctx, label, size), ctx: ctx}
	in.input = in
	return in
}

// Temporary makes a file that lasts until the input is closed.
func (in *Input) Temporary() (*os.File, error) {
	file, err := os.CreateTemp("", "seatbound-*")
	if err != nil {
		return nil, err
	}
	if os.Remove(file.Name()) != nil { // Windows cannot remove an open file
		in.OnClose(func() error { return os.Remove(file.Name()) })
	}
	in.OnClose(file.Close)
	return file, nil
}

// OnClose adds something for Close to release.
func (in *Input) OnClose(release func() error) { in.cleanup = append(in.cleanup, release) }

// Close releases everything, the latest first, and ends the progress bar.
func (in *Input) Close() {
	for _, release := range slices.Backward(in.cleanup) {
		_ = release() // nothing was written that must last
	}
	in.cleanup = nil
	in.Task.Done()
}

// Files lists a folder and its sub-folders by name. It leaves out _SUCCESS, .crc
// and the like, but not a partition such as _year=2020.
func (in *Input) Files() ([]*File, error) {
	var files []*File
	err := fs.WalkDir(os.DirFS(in.path), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		hidden := strings.ContainsAny(entry.Name()[:1], "._") && !strings.Contains(entry.Name(), "=")
		switch {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir():
			files = append(files, &File{Name: name, input: in, path: filepath.Join(in.path, name)})
		}
		return nil
	})
	return files, err
}

// IsFolder reports whether a path names one.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// LooseFiles is the error for a folder that is not one table.
type LooseFiles struct{ Names []string }

func (*LooseFiles) Error() string {
	return "this is a folder with no Parquet files in it, and no whole P.L. 94-171 download"
}
