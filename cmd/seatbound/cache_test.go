package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/seatbound/seatbound/cmd/internal/cache"
)

// drawArgs take every slow step, and each twice if it can be.
func drawArgs(dir string, more ...string) []string {
	return slices.Concat(strings.Fields("assess --example alabama --draws 0 --sample 200 --effort 0.02 --dir"),
		[]string{dir, repo("docs/tutorial/proposal.csv")}, more)
}

const reusedAll = "reused 2 samples, 2 searches and 3 proofs from "

// reused runs a command, and returns what it says that it reused.
func reused(t *testing.T, args []string) string {
	t.Helper()
	code, _, stderr := invoke(args...)
	if code != 0 {
		t.Fatalf("%v exits with %d:\n%s", args, code, stderr)
	}
	if _, line, found := strings.Cut(stderr, "note: reused "); found {
		return "reused " + line[:strings.Index(line, " from ")] + " from "
	}
	return ""
}

// results is snapshot without the cache.
func results(dir string) map[string]string {
	files := snapshot(dir)
	maps.DeleteFunc(files, func(name, _ string) bool { return strings.HasPrefix(name, cache.DefaultName) })
	return files
}

func entries(folder, kind string) []string {
	return must(filepath.Glob(filepath.Join(folder, kind+"-*")))
}

func TestKeptWorkGivesTheSameBytes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	folder := filepath.Join(dir, cache.DefaultName)
	if said := reused(t, drawArgs(dir)); said != "" {
		t.Errorf("a first run says %q", said)
	}
	fresh := snapshot(dir)
	if said := reused(t, drawArgs(dir)); said != reusedAll {
		t.Errorf("a second run says %q", said)
	}
	sameFiles(t, snapshot(dir), fresh)

	// One entry is cut short, one has a digit changed, and one is another's.
	samples, proofs := entries(folder, "sample"), entries(folder, "proof")
	check(os.Truncate(entries(folder, "search")[0], 200))
	check(os.WriteFile(proofs[0], []byte(strings.Replace(string(must(os.ReadFile(proofs[0]))), `"bound":`, `"bound":1`, 1)), 0o666))
	check(os.WriteFile(samples[0], must(os.ReadFile(samples[1])), 0o666))
	if said := reused(t, drawArgs(dir)); said != "reused 1 sample, 1 search and 2 proofs from " {
		t.Errorf("a run on damaged entries says %q", said)
	}
	sameFiles(t, snapshot(dir), fresh)
}

func TestOnlyWhatAStepDependsOnHasItTakenAgain(t *testing.T) {
	t.Parallel()
	shared, later := t.TempDir(), filepath.Join(t.TempDir(), "later.csv")
	check(os.WriteFile(later, must(os.ReadFile(repo("docs/tutorial/proposal.csv"))), 0o666))
	reused(t, drawArgs(t.TempDir(), "--cache", shared))
	for flags, want := range map[string]string{
		"--label proposal=Ours": reusedAll,
		later:                   reusedAll,
		"--draws 50 --max 0.7":  reusedAll,
		"--effort 0.03":         "reused 2 samples and 3 proofs from ",
		"--curve one-stage":     "reused 2 samples and 1 proof from ",
		"--seed 2":              "reused 3 proofs from ",
	} {
		with, without := t.TempDir(), t.TempDir()
		if said := reused(t, drawArgs(with, strings.Fields(flags+" --cache "+shared)...)); said != want {
			t.Errorf("with %s it says %q, want %q", flags, said, want)
		}
		reused(t, drawArgs(without, strings.Fields(flags)...))
		sameFiles(t, snapshot(with), results(without))
	}
}

func TestOnlyTheDefaultCacheIsPruned(t *testing.T) {
	t.Parallel()
	dir, shared := t.TempDir(), t.TempDir()
	for _, seed := range []string{"1", "2"} {
		reused(t, drawArgs(dir, "--seed", seed))
		reused(t, drawArgs(t.TempDir(), "--seed", seed, "--cache", shared))
	}
	if own, all := entries(filepath.Join(dir, cache.DefaultName), "sample"), entries(shared, "sample"); len(own) != 2 || len(all) != 4 {
		t.Errorf("the default cache has %d samples, and the shared one %d", len(own), len(all))
	}
}

func TestCommandsShareACacheAtOnce(t *testing.T) {
	t.Parallel()
	shared, dirs := t.TempDir(), []string{t.TempDir(), t.TempDir(), t.TempDir()}
	var all sync.WaitGroup
	for _, dir := range dirs {
		all.Go(func() {
			if out, err := exec.Command("seatbound", drawArgs(dir, "--cache", shared)...).CombinedOutput(); err != nil {
				t.Errorf("%v: %s", err, out)
			}
		})
	}
	all.Wait()
	sameFiles(t, snapshot(dirs[1]), snapshot(dirs[0]))
	sameFiles(t, snapshot(dirs[2]), snapshot(dirs[0]))
	if got := entries(shared, "sample"); len(got) != 2 {
		t.Errorf("the samples are %v", got)
	}
}

func TestARunThatIsKilledInItsSearchKeepsItsSamples(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	folder := filepath.Join(dir, cache.DefaultName)
	command := exec.CommandContext(t.Context(), "seatbound", drawArgs(dir, "--effort", "10000")...)
	check(command.Start())
	// The proofs start with the search, which does not end.
	for deadline := time.Now().Add(5 * time.Minute); len(entries(folder, "proof")) == 0 && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
	}
	check(command.Process.Kill())
	if code := exitCode(command.Wait()); code != -1 {
		t.Fatalf("it exits with %d", code)
	}
	if said := reused(t, drawArgs(dir)); !strings.HasPrefix(said, "reused 2 samples") {
		t.Errorf("the next run says %q", said)
	}
}

func TestACacheThatCannotBeMadeIsRefusedAtTheStart(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "file")
	check(os.WriteFile(file, nil, 0o666))
	code, _, stderr := invoke(drawArgs(t.TempDir(), "--cache", filepath.Join(file, "cache"))...)
	if code != 1 || !strings.Contains(stderr, "--cache: ") {
		t.Errorf("it exits with %d:\n%s", code, stderr)
	}
}
