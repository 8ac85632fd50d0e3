package cache

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnotherBuildsEntryIsPassedOver(t *testing.T) {
	dir := t.TempDir()
	Open(dir).Store("proof", "key", []byte("result"))
	other := Open(dir)
	other.build = func() (string, error) { return "another build", nil }
	if got := other.Load("proof", "key"); got != nil {
		t.Errorf("another build loads %q", got)
	}
	if got := Open(dir).Load("proof", "key"); string(got) != "result" {
		t.Errorf("the same build loads %q", got)
	}
}

func TestPruningSparesWhatIsNotAnEntry(t *testing.T) {
	dir := t.TempDir()
	Open(dir).Store("proof", "key", []byte("result"))
	if err := os.WriteFile(filepath.Join(dir, "notes.txt"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	Open(dir).Prune()
	if left, _ := os.ReadDir(dir); len(left) != 1 || left[0].Name() != "notes.txt" {
		t.Errorf("%v is left", left)
	}
}

func TestWorkThatCannotBeKeptIsSaid(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	f := Open(file)
	f.Store("proof", "key", []byte("result"))
	if said := f.Notices(); len(said) != 1 || !strings.Contains(said[0], "could not be kept") {
		t.Errorf("it says %q", said)
	}
}
