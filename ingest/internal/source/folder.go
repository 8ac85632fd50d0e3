package source

import (
	"context"
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/container"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/table"
)

var paperwork = regexp.MustCompile(`(?i)(^|[^a-z])(read_?me|licen[cs]e|copying)([^a-z]|$)|\.(md|pdf|html?)$`)

// Contents returns the files of a folder that is not one table, and the names of those that are no data.
// A shapefile's other parts go with it. For any other path it returns nothing.
func (f *File) Contents(ctx context.Context) (files []*File, papers []string) {
	if f.Bundled != nil || !container.IsFolder(f.Path) {
		return nil, nil
	}
	r, err := table.Open(ctx, f.Path, table.Options{})
	if err == nil {
		r.Close()
	}
	var loose *container.LooseFiles
	if !errors.As(err, &loose) {
		return nil, nil
	}
	for _, name := range slices.Sorted(slices.Values(loose.Names)) {
		isPart := func(other string) bool {
			stem, isLayer := strings.CutSuffix(strings.ToLower(other), ".shp")
			return isLayer && other != name && sidecar.ReplaceAllString(strings.ToLower(name), "") == stem
		}
		switch {
		case paperwork.MatchString(filepath.Base(name)):
			papers = append(papers, name)
		case !slices.ContainsFunc(loose.Names, isPart):
			inside := New(f.Request, f.Kind, filepath.Join(f.Path, name))
			inside.Folder, inside.Siblings = f.Path, len(loose.Names)
			files = append(files, inside)
		}
	}
	return files, papers
}

var sidecar = regexp.MustCompile(`\.(dbf|shx|prj|cpg|sbn|sbx|qix|qmd|shp\.xml)$`)

// FolderName is the last part of the Folder's full path.
func (f *File) FolderName() string {
	full, _ := filepath.Abs(f.Folder) // which fails only without a working directory
	return filepath.Base(full)
}

// As returns the same file as one of another kind.
func (f *File) As(kind district.Kind) *File {
	other := *f
	if kind != f.Kind {
		other.Kind, other.Log = kind, ledger.New(kind, f.Path)
	}
	return &other
}

// Holds reports whether the file's first rows suit, or those of any member if it is an archive.
func (f *File) Holds(ctx context.Context, suits func(*File) bool) bool {
	members, _ := table.Members(ctx, f.Path)
	if len(members) < 2 {
		return f.probe(ctx, f.Path, suits)
	}
	return slices.ContainsFunc(members, func(member string) bool { return f.probe(ctx, f.Path+"#"+member, suits) })
}

// NamedState returns the postal code with which the name of a file in a folder begins, or "".
func (f *File) NamedState() string {
	if f.Folder == "" {
		return ""
	}
	state, _ := leadingState(f.Stem())
	return state.Code
}

// IsOf records that a file in a folder is about a state.
func (f *File) IsOf(state string) {
	if f.Folder != "" && !slices.Contains(f.Log.States, state) {
		f.Log.States = append(f.Log.States, state)
	}
}
