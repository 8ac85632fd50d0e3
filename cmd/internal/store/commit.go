package store

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"syscall"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/release"
)

// manifest lists what a stage last wrote, so that the next run removes its
// leftovers and nothing else.
type manifest struct {
	FormatVersion int     `json:"format_version"`
	Files         []entry `json:"files"`
}

// ManifestName is the hidden file that has the digests of a stage's files.
func ManifestName(stage string) string { return ".seatbound-" + stage + ".json" }

// manifest is empty if it cannot be read: then nothing is known to be ours.
func (f *Folder) manifest(stage string) (m manifest) {
	_, _ = f.ReadJSON(ManifestName(stage), stage, &m)
	return m
}

// Altered reports whether a stored file is known to differ from what its stage wrote.
func (f *Folder) Altered(stage, name string) bool {
	if f.Staged(name) != "" {
		return false
	}
	digest, _ := Digest(f.final(name))
	return slices.ContainsFunc(f.manifest(stage).Files, func(e entry) bool {
		return e.Name == name && e.SHA256 != digest
	})
}

// Written names the files whose digests a stage's manifest has.
func (f *Folder) Written(stage string) []string {
	return lists.Map(f.manifest(stage).Files, func(e entry) string { return e.Name })
}

// Commit moves the staged files into place and removes those that the same
// stages wrote last time but not now.
func (f *Folder) Commit() error {
	if len(f.staged) == 0 {
		return nil
	}
	if err := f.writeJournal(); err != nil {
		return err
	}
	f.staged = nil
	return f.finish()
}

// CheckRoom returns the error that Commit would, if it may not write the staged files, or these of a stage.
func (f *Folder) CheckRoom(stage string, names []string) error {
	planned := lists.Map(names, func(name string) entry { return entry{stage: stage, Name: name} })
	for _, files := range lists.Group(slices.Concat(f.staged, planned), func(e entry) string { return e.stage }) {
		written := f.Written(files[0].stage)
		for _, e := range files {
			if err := f.mayReplace(e.Name, slices.Contains(written, e.Name)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *Folder) writeJournal() error {
	if err := f.CheckRoom("", nil); err != nil {
		return err
	}
	var j journal
	for _, files := range lists.Group(f.staged, func(e entry) string { return e.stage }) {
		slices.SortFunc(files, func(a, b entry) int { return cmp.Compare(a.Name, b.Name) })
		stage := files[0].stage
		old := f.manifest(stage)
		j.Move = append(j.Move, lists.Map(files, func(e entry) string { return e.Name })...)
		for _, e := range old.Files {
			if f.Staged(e.Name) != "" || !filepath.IsLocal(e.Name) || f.isInput(f.final(e.Name)) {
				continue
			}
			if digest, _ := Digest(f.final(e.Name)); digest == e.SHA256 {
				j.Remove = append(j.Remove, e.Name)
			}
		}
		if err := f.WriteJSON(stage, ManifestName(stage), manifest{release.Format, files}); err != nil {
			return err
		}
		j.Move = append(j.Move, ManifestName(stage))
	}
	for _, name := range j.Move {
		if err := f.makeRoom(filepath.Dir(name)); err != nil {
			return f.writeError(name, err)
		}
	}
	if err := f.WriteJSON("", journalName+".new", j); err != nil {
		return err
	}
	return os.Rename(f.staging(journalName+".new"), f.staging(journalName))
}

// makeRoom finds out, while it is still possible to stop, whether files can be
// moved into a sub-folder.
func (f *Folder) makeRoom(sub string) error {
	if sub == "." {
		return nil
	}
	if err := os.MkdirAll(f.final(sub), 0o777); err != nil {
		return err
	}
	probe, moved := f.staging("probe"), f.final(filepath.Join(sub, ".seatbound-probe"))
	if err := os.WriteFile(probe, nil, 0o666); err != nil {
		return err
	}
	if err := os.Rename(probe, moved); err != nil {
		return errors.Unwrap(err)
	}
	return os.Remove(moved)
}

func (f *Folder) mayReplace(name string, listed bool) error {
	path := f.final(name)
	info, err := os.Stat(path)
	switch {
	case f.isInput(path):
		return fmt.Errorf("%s is an input, or lies in an input folder, and would be overwritten: "+
			"choose another --dir", path)
	case errors.Is(err, syscall.ENOTDIR):
		return f.writeError(name, err)
	case err != nil:
		return nil //nolint:nilerr // nothing is there to lose
	case !info.Mode().IsRegular() || !listed && !stamped(path, info.Size()):
		return fmt.Errorf("%s was not written by seatbound and would be overwritten: "+
			"move it, or choose another --dir", path)
	}
	return nil
}

func (f *Folder) isInput(path string) bool {
	return slices.ContainsFunc(f.inputs, func(input string) bool {
		return isSameFile(input, path) || isSameFile(input, filepath.Dir(path))
	})
}

func isSameFile(path, other string) bool {
	a, errA := os.Stat(path)
	b, errB := os.Stat(other)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// stamp matches the way each kind of stored file gives its format_version.
var stamp = regexp.MustCompile(
	`(?s)^(\{\s*"format_version":[^{]*"seatbound_version"|[a-z_,]+,format_version\n|` +
		`<!-- format_version: |PAR1.*format_version)` +
		`|<meta name="format_version"|<svg [^>]*data-format_version|tEXtformat_version`,
)

// stamped recognises results that were copied without their manifests, by their two ends.
func stamped(path string, size int64) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	const window = 4096
	head, tail := io.NewSectionReader(file, 0, window), io.NewSectionReader(file, max(size-window, 0), window)
	ends, err := io.ReadAll(io.MultiReader(head, tail))
	return err == nil && stamp.Match(ends)
}
