package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/release"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file says what went in, so that the report can be made again.

func inputsSection(inputs []district.Input) []block {
	g := grid{header: []string{"File", "Rows read", "Used", "Left out"}}
	var reasons, reading bullets
	for _, in := range inputs {
		if in.RowsRead == 0 { // a saved model, listed for its digest
			continue
		}
		name := shortPath(in.Path, pathsOf(inputs))
		counts := cells(words.Number(in.RowsRead), words.Number(in.RowsUsed), words.Number(in.RowsLeftOut))
		g.rows = append(g.rows, append([]cell{{name, string(in.Kind)}}, counts...))
		for _, l := range in.LeftOut {
			reasons = append(reasons, fmt.Sprintf("%s: %s left out (%s).",
				name, words.Count(l.Rows, "row"), l.Reason))
		}
		columns := lists.Map(in.Columns, func(c district.Column) string {
			return fmt.Sprintf("%s = “%s”", c.Role, c.Header)
		})
		facts := nonEmpty(append([]string{in.Format, strings.Join(columns, ", ")}, in.Notices...))
		reading = append(reading, name+": "+strings.Join(facts, "; ")+".")
	}
	blocks := []block{heading{2, "The data, and the rows left out"}, g}
	if reasons != nil {
		blocks = append(blocks, reasons)
	}
	return append(blocks, fold{"How each file was read", []block{reading}})
}

func describeBounds(s *optimize.Solution) string {
	switch s.Bounds {
	case "observed":
		return "each state's least and greatest district share"
	case "units":
		return "the least and greatest share that each state's units allow"
	}
	return words.Percent(s.States[0].Min) + " to " + words.Percent(s.States[0].Max)
}

func provenanceSection(s *optimize.Solution, inputs []district.Input, args []string) []block {
	paths := pathsOf(inputs)
	g := grid{header: []string{"Item", "Value"}, prose: true, rows: [][]cell{
		cells("Program", "seatbound "+release.Version),
		cells("Bounds on shares", describeBounds(s)),
		cells("Draws", words.Number(s.Draws)),
		cells("Seed", strconv.FormatUint(s.Seed, 10)),
	}}
	for _, in := range inputs {
		g.rows = append(g.rows, []cell{{shortPath(in.Path, paths), "SHA-256"}, {text: in.SHA256}})
	}
	blocks := []block{heading{2, "Provenance"}, g}
	if len(args) > 0 {
		blocks = append(blocks, paragraph("With the same files, this command reproduces the report. "+
			"The data files beside it keep full precision."),
			command{words.Command(shortCommand(args, paths)), words.Command(args)})
	}
	return blocks
}

func pathsOf(inputs []district.Input) []string {
	return nonEmpty(lists.Map(inputs, func(in district.Input) string { return in.Path }))
}

// shortPath is a file's base name, with as many folders as tell it from the others.
// A member of an archive keeps its own folders.
func shortPath(path string, all []string) string {
	if name, isBundled := strings.CutPrefix(path, "bundled example: "); isBundled {
		return "seatbound's own " + name
	}
	file, member := path, ""
	if i := strings.LastIndexByte(path, '#'); i > 0 && filepath.Ext(path[:i]) != "" {
		file, member = path[:i], path[i:]
	}
	file = strings.TrimRight(file, `/\`)
	for i := len(file) - 1; i >= 0; i-- {
		tail := file[i:] + member
		shared := func(other string) bool { return other != path && strings.HasSuffix(other, tail) }
		if (file[i] == '/' || file[i] == '\\') && !slices.ContainsFunc(all, shared) {
			return tail[1:]
		}
	}
	return path
}

// shortCommand takes the folders out of a command's paths, which may follow a flag and "=".
func shortCommand(args, paths []string) []string {
	// A Replacer prefers the earlier of two matches.
	longestFirst := slices.SortedStableFunc(slices.Values(paths), func(a, b string) int { return len(b) - len(a) })
	var pairs []string
	for _, path := range longestFirst {
		pairs = append(pairs, path, shortPath(path, paths))
	}
	shorten := strings.NewReplacer(pairs...)
	short := make([]string, len(args))
	for i, arg := range args {
		short[i] = shorten.Replace(arg)
		if filepath.IsAbs(short[i]) {
			short[i] = shortPath(short[i], nil)
		}
	}
	return short
}
