// Package cache keeps the results of slow steps in a folder, which several commands may use at once.
// An entry appears whole or not at all. One that is damaged, or is from another build, is passed over.
package cache

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/internal/words"
)

// DefaultName is the cache's folder within the results folder.
const DefaultName = ".seatbound_cache"

// Folder is one run's use of a cache. It is safe for concurrent use.
type Folder struct {
	Dir   string
	build func() (string, error)

	mu      sync.Mutex
	used    []string
	reused  map[string]int // by kind
	failure error
}

// Open makes the folder only when there is something to keep.
func Open(dir string) *Folder {
	return &Folder{Dir: dir, build: sync.OnceValues(digestOfProgram), reused: map[string]int{}}
}

func digestOfProgram() (string, error) {
	// On Linux this name holds even if a new build has taken the program's place.
	if digest, err := store.Digest("/proc/self/exe"); err == nil {
		return digest, nil
	}
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	return store.Digest(path)
}

// name returns an entry's file, and counts it as used.
func (f *Folder) name(kind, key string) (string, error) {
	build, err := f.build()
	name := fmt.Sprintf("%s-%x", kind, sha256.Sum256([]byte(build+key)))
	f.mu.Lock()
	defer f.mu.Unlock()
	f.used = append(f.used, name)
	return name, err
}

// seal opens an entry. It covers the name too, so that no entry passes for another.
func seal(name string, result []byte) []byte {
	return fmt.Appendf(nil, "%x\n", sha256.Sum256(slices.Concat([]byte(name), result)))
}

// Load returns nil unless the entry is there and sound.
func (f *Folder) Load(kind, key string) []byte {
	name, err := f.name(kind, key)
	text, _ := os.ReadFile(filepath.Join(f.Dir, name))
	_, result, _ := bytes.Cut(text, []byte("\n"))
	if err != nil || !bytes.HasPrefix(text, seal(name, result)) {
		return nil
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.reused[kind]++
	return result
}

// Store stops no work if it fails. Notices then says why.
func (f *Folder) Store(kind, key string, result []byte) {
	name, err := f.name(kind, key)
	if err == nil {
		err = f.write(name, append(seal(name, result), result...))
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.failure = cmp.Or(f.failure, err)
}

func (f *Folder) write(name string, text []byte) error {
	if err := os.MkdirAll(f.Dir, 0o777); err != nil {
		return err
	}
	path := filepath.Join(f.Dir, name)
	partial := path + "." + rand.Text()
	defer func() { _ = os.Remove(partial) }() // it is gone if all went well
	if err := os.WriteFile(partial, text, 0o666); err != nil {
		return err
	}
	return os.Rename(partial, path)
}

// Notices say what was reused, and if some work could not be kept.
func (f *Folder) Notices() (lines []string) {
	var reused []string
	for _, kind := range []string{"sample", "search", "proof"} {
		if n := f.reused[kind]; n > 0 {
			reused = append(reused, strings.Replace(words.Count(n, kind), "chs", "ches", 1))
		}
	}
	if reused != nil {
		lines = append(lines, fmt.Sprintf("reused %s from %s", words.List(reused, len(reused)), f.Dir))
	}
	if f.failure != nil {
		lines = append(lines, fmt.Sprintf("some work could not be kept for a later run: %v", f.failure))
	}
	return lines
}

var entryName = regexp.MustCompile(`^[a-z]+-[0-9a-f]{64}(\.[A-Z2-7]+)?$`)

// Prune removes the entries that this run did not use, and then the folder if it is empty.
// What it cannot remove costs only room.
func (f *Folder) Prune() {
	entries, _ := os.ReadDir(f.Dir)
	for _, e := range entries {
		if entryName.MatchString(e.Name()) && !slices.Contains(f.used, e.Name()) {
			_ = os.Remove(filepath.Join(f.Dir, e.Name()))
		}
	}
	if info, err := os.Lstat(f.Dir); err == nil && info.IsDir() {
		_ = os.Remove(f.Dir)
	}
}
