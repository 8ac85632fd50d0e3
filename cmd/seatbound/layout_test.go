package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

const module = "github.com/seatbound/seatbound/"

// dependencies returns all that some packages need beyond the standard library, themselves included.
func dependencies(pattern string) []string {
	out := must(exec.Command("go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", module+pattern).Output())
	return strings.Fields(strings.ReplaceAll(string(out), module, ""))
}

func isUnder(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") })
}

func TestImportsRunOneWay(t *testing.T) {
	t.Parallel()
	isStage := func(path string) bool { return isUnder(path, "ingest", "calibrate", "optimize", "report", "cmd") }
	readsFiles := func(path string) bool {
		return isUnder(path, "ingest") && path != "ingest/district" || isUnder(path, "github.com/apache", "github.com/xuri")
	}
	for pattern, forbidden := range map[string]func(path string) bool{
		"ingest/district":      func(path string) bool { return path != "ingest/district" },
		"ingest/internal/rule": func(path string) bool { return path != "ingest/internal/rule" },
		"optimize/verify":      func(path string) bool { return path != "optimize/verify" && path != "ingest/district" },
		"optimize/redraw/...": func(path string) bool {
			return isStage(path) && !isUnder(path, "optimize/redraw")
		},
		"optimize/...": func(path string) bool { return readsFiles(path) || isUnder(path, "report", "cmd") },
		"calibrate":    func(path string) bool { return readsFiles(path) || isUnder(path, "optimize", "report", "cmd") },
		"ingest/table": func(p string) bool { return isStage(p) && !isUnder(p, "ingest/table", "ingest/internal/container") },
		"ingest/...":   func(path string) bool { return isStage(path) && !isUnder(path, "ingest") },
		"internal/...": func(path string) bool { return isStage(path) && path != "ingest/district" },
	} {
		paths := dependencies(pattern)
		if i := slices.IndexFunc(paths, forbidden); i >= 0 || len(paths) == 0 {
			t.Errorf("%s needs %v", pattern, paths[max(i, 0):])
		}
	}
}

func TestEveryFlagHasAHeading(t *testing.T) {
	help := succeed(t, "run", "--help")
	(&app{}).runCommand().Flags().VisitAll(func(f *pflag.Flag) {
		if f.Annotations == nil || !strings.Contains(help, " --"+f.Name+" ") {
			t.Errorf("--%s is under no heading of the help", f.Name)
		}
	})
}
