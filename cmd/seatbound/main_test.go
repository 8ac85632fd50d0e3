package main

import (
	"bytes"
	"context"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/cmd/internal/store"
)

// TestMain also puts this binary on the PATH as seatbound.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"seatbound": main}) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(err error) { must(0, err) }

// repo returns a path from the root of the repository.
func repo(name string) string { return must(filepath.Abs(filepath.Join("..", "..", name))) }

// copyOf returns a scratch copy of a folder.
func copyOf(t *testing.T, folder string) string {
	t.Helper()
	dir := t.TempDir()
	check(os.CopyFS(dir, os.DirFS(folder)))
	return dir
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPO", repo("."))
			env.Setenv("CASES", repo("cmd/seatbound/testdata/cases"))
			env.Setenv("COUNTIES", repo("data/alabama-counties.csv"))
			env.Setenv("PLAN", repo("docs/tutorial/proposal.csv"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits N ARGS runs seatbound, which must exit with N and no stack trace.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				err := ts.Exec("seatbound", args[1:]...)
				if stderr := ts.ReadFile("stderr"); strconv.Itoa(exitCode(err)) != args[0] || strings.Contains(stderr, "goroutine ") || strings.Contains(stderr, "internal error") {
					ts.Fatalf("got %v, want exit status %s", err, args[0])
				}
			},
			// replace FILE OLD NEW edits a file.
			"replace": func(ts *testscript.TestScript, _ bool, args []string) {
				text := ts.ReadFile(args[0])
				if !strings.Contains(text, args[1]) {
					ts.Fatalf("%s does not contain %s", args[0], args[1])
				}
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, args[1], args[2])), 0o666))
			},
		},
	})
}

func exitCode(err error) int {
	if err == nil {
		return 0
	}
	if exit, ok := err.(*exec.ExitError); ok { //nolint:errorlint // exec returns it bare
		return exit.ExitCode()
	}
	return -1
}

// invoke runs the command in this process.
func invoke(args ...string) (code int, stdout, stderr string) {
	var out, errs bytes.Buffer
	code = run(context.Background(), args, strings.NewReader(""), &out, &errs)
	return code, out.String(), errs.String()
}

func succeed(t *testing.T, args ...string) string {
	t.Helper()
	code, stdout, stderr := invoke(args...)
	if code != 0 {
		t.Fatalf("%v exits with %d:\n%s", args, code, stderr)
	}
	return stdout
}

func readSolution(dir string) *pipeline.SolutionFile {
	var s pipeline.SolutionFile
	must(store.ReadJSON(filepath.Join(dir, "solution.json"), &s))
	return &s
}

// snapshot returns the digest of every file in a folder, hidden ones too.
func snapshot(dir string) map[string]string {
	files := map[string]string{}
	check(fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name], err = store.Digest(filepath.Join(dir, name))
		}
		return err
	}))
	return files
}

func sameFiles(t *testing.T, got, want map[string]string) {
	t.Helper()
	all := maps.Clone(got)
	maps.Copy(all, want)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if got[name] != want[name] {
			t.Errorf("%s is %.8q, want %.8q", name, got[name], want[name])
		}
	}
}

// The stages, one at a time on one core, must write what run writes on several.
func TestSameBytesHoweverItIsRun(t *testing.T) {
	for name, flags := range map[string][3][]string{
		"example": {},
		"everything": {
			{"--units", repo("data/alabama-counties.csv"), "--plan", repo("docs/tutorial/proposal.csv"), "--ensemble", repo("docs/tutorial/ensemble.csv"), "--state", "AL"},
			{"--link", "logit", "--covariate", "hispanic", "--covariate", "vap"},
			{"--bounds", "units", "--seed", "7", "--max-move", "5%"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			whole, staged := t.TempDir(), t.TempDir()
			onCores := func(cores, dir string, args ...string) string {
				command := exec.Command("seatbound", append(args, "--dir", dir)...)
				command.Env = append(os.Environ(), "GOMAXPROCS="+cores)
				return string(must(command.Output()))
			}
			want := onCores("4", whole, slices.Concat([]string{"run"}, flags[2], flags[0], flags[1])...)
			for i, stage := range []string{"ingest", "calibrate", "optimize"} {
				onCores("1", staged, append([]string{stage}, flags[i]...)...)
			}
			if got := onCores("1", staged, "report"); got != want {
				t.Errorf("report prints\n%s\nbut run prints\n%s", got, want)
			}
			sameFiles(t, snapshot(staged), snapshot(whole))

			// Results that were copied without the hidden manifests are still known for ours.
			for _, manifest := range must(filepath.Glob(filepath.Join(staged, ".seatbound-*"))) {
				check(os.Remove(manifest))
			}
			_, command, _ := strings.Cut(string(must(os.ReadFile(filepath.Join(staged, "report.md")))), "```sh\n")
			command, _, _ = strings.Cut(command, "\n")
			must(exec.Command("sh", "-c", command+` --dir "$0"`, staged).Output())
			sameFiles(t, snapshot(staged), snapshot(whole))
		})
	}
}

// testdata/format-1 was written by version 0.1.0, and must never be regenerated.
func TestStoredFilesOfFormat1StillOpen(t *testing.T) {
	dir := copyOf(t, "testdata/format-1")
	before := readSolution(dir).States[0]
	succeed(t, "verify", "--dir", dir)
	succeed(t, "report", "--dir", dir)
	for _, stages := range [][]string{{"optimize"}, {"calibrate", "optimize"}} {
		for _, stage := range stages {
			succeed(t, append([]string{stage, "--dir", dir}, map[string][]string{"calibrate": {"--covariate", "hispanic"}}[stage]...)...)
		}
		now := readSolution(dir).States[0]
		near(t, "expected seats", *now.Plans[0].Expected, *before.Plans[0].Expected, 1e-8)
		near(t, "ceiling", *now.Ceiling, *before.Ceiling, 1e-8)
		near(t, "ensemble's median", now.Ensemble.Median, before.Ensemble.Median, 1e-8)
		near(t, "unit ceiling", *now.UnitCeiling, *before.UnitCeiling, 0.01)
	}
	succeed(t, "calibrate", "--model", "testdata/format-1/model.json", "--dir", t.TempDir())
}

// testdata/format-2 was written by version 0.2.0, and must never be regenerated.
func TestStoredFilesOfFormat2StillOpen(t *testing.T) {
	t.Parallel()
	dir := copyOf(t, "testdata/format-2")
	before := readSolution(dir).States[0]
	if out := succeed(t, "verify", "--dir", dir); strings.Count(out, "verified") != 4 {
		t.Errorf("three ceilings and a found plan are not all verified:\n%s", out)
	}
	succeed(t, "report", "--dir", dir)
	must(os.Stat(filepath.Join(dir, "figures/map-AL-found.svg")))
	succeed(t, "calibrate", "--covariate", "margin", "--dir", dir)
	succeed(t, "optimize", "--sample", "8", "--dir", dir)
	was, now := before.Plans[0], readSolution(dir).States[0].Plans[0]
	near(t, "expected seats", *now.Expected, *was.Expected, 1e-8)
	near(t, "Reock", *now.Reock, *was.Reock, 1e-8)
	if *now.CutEdges != *was.CutEdges || now.Label != was.Label {
		t.Errorf("the plan is %+v, but was %+v", now, was)
	}
	succeed(t, "ingest", "--ensemble", "testdata/format-2/sample/AL.parquet", "--dir", t.TempDir())
}

// testdata/format-3 has a two-stage curve, rules and both samples, and must never be regenerated.
func TestStoredFilesOfFormat3StillOpen(t *testing.T) {
	t.Parallel()
	dir := copyOf(t, "testdata/format-3")
	was := readSolution(dir).States[0]
	if out := succeed(t, "verify", "--dir", dir); strings.Count(out, "verified") != 3 {
		t.Errorf("two ceilings and a found plan are not all verified:\n%s", out)
	}
	if out := succeed(t, "report", "--dir", dir); !strings.Contains(out, "saw votes, and never race") {
		t.Errorf("the second sample is lost:\n%s", out)
	}
	succeed(t, "optimize", "--dir", dir)
	near(t, "expected seats", *readSolution(dir).States[0].Plans[0].Expected, *was.Plans[0].Expected, 1e-12)
	succeed(t, "ingest", "--ensemble", "testdata/format-3/sample/AL-party.parquet", "--dir", t.TempDir())
}

func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	for _, command := range append((&app{}).rootCommand().Commands(), (&app{}).rootCommand()) {
		if command.Example == "" {
			t.Errorf("%s has no examples", command.Name())
		}
		for line := range strings.Lines(command.Example) {
			line, _, _ = strings.Cut(strings.TrimSpace(line), " >")
			line, _, _ = strings.Cut(line, " #")
			if out, err := exec.Command("sh", "-c", line+" --help").CombinedOutput(); err != nil {
				t.Errorf("%s: %s", line, out)
			}
		}
	}
}
