package store

import (
	"context"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func stage(dir string, files map[string]string) *Folder {
	f := must(Open(context.Background(), dir, func() { panic("the folder is locked") }))
	for name, text := range files {
		must(0, f.Write("stage", name, func(w io.Writer) error { _, err := io.WriteString(w, text); return err }))
	}
	return f
}

func commit(dir string, files map[string]string, inputs ...string) error {
	f := stage(dir, files)
	defer f.Close()
	f.Protect(inputs...)
	return f.Commit()
}

func wantFiles(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	must(0, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name != ManifestName("stage") {
			got[name] = string(must(os.ReadFile(filepath.Join(dir, name))))
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestOnlyOurOwnUnchangedLeftoversAreRemoved(t *testing.T) {
	dir := t.TempDir()
	must(0, commit(dir, map[string]string{"a": "1", "sub/old": "1", "edited": "1", "input": "1"}))
	must(0, os.WriteFile(filepath.Join(dir, "edited"), []byte("mine"), 0o666))
	must(0, os.WriteFile(filepath.Join(dir, "sub", "notes"), []byte("mine"), 0o666))
	must(0, commit(dir, map[string]string{"a": "2"}, filepath.Join(dir, "input")))
	wantFiles(t, dir, map[string]string{"a": "2", "edited": "mine", "sub/notes": "mine", "input": "1"})
}

func TestNothingOfTheUsersIsReplaced(t *testing.T) {
	dir, before := t.TempDir(), map[string]string{"a": "1", "theirs": "my format_version"}
	must(0, commit(dir, map[string]string{"a": "1"}))
	must(0, os.WriteFile(filepath.Join(dir, "theirs"), []byte("my format_version"), 0o666))
	link := filepath.Join(t.TempDir(), "link")
	must(0, os.Symlink(filepath.Join(dir, "a"), link))
	for want, err := range map[string]error{
		"not written by seatbound": commit(dir, map[string]string{"a": "2", "theirs": "2"}),
		"is an input":              commit(dir, map[string]string{"a": "2"}, link),
		"in an input folder":       commit(dir, map[string]string{"new": "2"}, dir),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	wantFiles(t, dir, before)
}

// A kill is a Folder that is unlocked and never touched again.
func TestAKillAtAnyStepLeavesAllOrNothing(t *testing.T) {
	before, after := map[string]string{"a": "1", "b": "1", "gone": "1"}, map[string]string{"a": "2", "b": "2", "sub/c": "2"}
	for step := range 5 {
		dir := t.TempDir()
		must(0, commit(dir, before))
		f, want := stage(dir, after), before
		if step > 0 {
			must(0, f.writeJournal())
			for _, name := range []string{"a", "b", "sub/c"}[:step-1] {
				must(0, os.Rename(f.staging(name), f.final(name)))
			}
			want = after
		}
		must(0, f.lock.Close())
		stage(dir, nil).Close()
		wantFiles(t, dir, want)
	}
}

func TestAFileThatCannotBeReplacedUndoesTheCommit(t *testing.T) {
	before := map[string]string{"a": "1", "b": "1", "sub/c": "1", "gone": "1"}
	after := map[string]string{"a": "2", "added": "2", "b": "2", "sub/c": "2"}
	for _, held := range []string{"a", "b", "sub/c", "gone", ManifestName("stage")} {
		dir := t.TempDir()
		must(0, commit(dir, before))
		manifest := must(Digest(filepath.Join(dir, ManifestName("stage"))))
		f := stage(dir, after)
		f.rename = func(from, to string) error {
			if from == f.final(held) || to == f.final(held) {
				return &os.LinkError{Op: "rename", Old: from, New: to, Err: fs.ErrPermission}
			}
			return os.Rename(from, to)
		}
		err := f.Commit()
		f.Close()
		if err == nil || !strings.Contains(err.Error(), f.final(held)+": permission denied; earlier results are unchanged") {
			t.Errorf("with %s held open: %v", held, err)
		}
		wantFiles(t, dir, before)
		if must(Digest(filepath.Join(dir, ManifestName("stage")))) != manifest {
			t.Errorf("with %s held open, the manifest changed", held)
		}
		must(0, commit(dir, after))
		wantFiles(t, dir, after)
	}
}
