package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

const (
	journalName = "journal"
	// earlierName is where, among the staged files, the earlier results wait until all the new ones are in place.
	earlierName = ".earlier"
)

// journal is the commit point: once it exists, the commit will be completed or
// undone, by this run or the next. Every step of both can be taken twice.
type journal struct {
	Move   []string `json:"move"`
	Remove []string `json:"remove"`
}

func (f *Folder) earlier(name string) string { return f.staging(filepath.Join(earlierName, name)) }

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// finish carries out the journal, if there is one, and clears the staging folder.
// If a file cannot be replaced, as when a spreadsheet holds it open on Windows, it
// puts all the earlier results back.
func (f *Folder) finish() error {
	if !exists(f.staging("")) {
		return nil
	}
	var j journal
	text, err := os.ReadFile(f.staging(journalName))
	if err == nil {
		err = json.Unmarshal(text, &j)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot finish updating %s: %w", f.dir, err)
	}
	isForeign := func(name string) bool { return !filepath.IsLocal(name) }
	j.Move, j.Remove = slices.DeleteFunc(j.Move, isForeign), slices.DeleteFunc(j.Remove, isForeign)

	failure := f.carryOut(j)
	if failure != nil {
		if err := f.undo(j); err != nil {
			return fmt.Errorf("%w. The earlier results could not all be put back (%w), "+
				"so the next run will try again",
				failure, err)
		}
		failure = fmt.Errorf("%w; earlier results are unchanged. "+
			"If another program has it open, close it and run again",
			failure)
	}
	// The journal goes first, since without the other files it would describe a commit that is done.
	if err = os.Remove(f.staging(journalName)); err == nil || errors.Is(err, fs.ErrNotExist) {
		err = os.RemoveAll(f.staging(""))
	}
	if err != nil {
		return errors.Join(failure, fmt.Errorf("cannot finish updating %s: %w", f.dir, err))
	}
	return failure
}

func (f *Folder) carryOut(j journal) error {
	for _, name := range j.Move {
		if !exists(f.staging(name)) { // an interrupted run has moved it
			continue
		}
		err := f.setAside(name)
		if err == nil {
			err = f.rename(f.staging(name), f.final(name))
		}
		if err != nil {
			return fmt.Errorf("cannot replace %s: %w", f.final(name), cause(err))
		}
	}
	for _, name := range j.Remove {
		if err := f.setAside(name); err != nil {
			return fmt.Errorf("cannot remove %s: %w", f.final(name), cause(err))
		}
	}
	return nil
}

func (f *Folder) setAside(name string) error {
	if !exists(f.final(name)) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(f.earlier(name)), 0o777); err != nil {
		return err
	}
	return f.rename(f.final(name), f.earlier(name))
}

// undo takes the new files back among the staged ones, so that the journal still holds if it is interrupted.
func (f *Folder) undo(j journal) error {
	for _, name := range j.Move {
		if !exists(f.staging(name)) && exists(f.final(name)) {
			if err := f.rename(f.final(name), f.staging(name)); err != nil {
				return err
			}
		}
	}
	for _, name := range slices.Concat(j.Move, j.Remove) {
		if exists(f.earlier(name)) {
			if err := f.rename(f.earlier(name), f.final(name)); err != nil {
				return err
			}
		}
	}
	return nil
}
