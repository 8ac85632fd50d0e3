package table

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/container"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

var (
	paperwork  = regexp.MustCompile(`(?i)(^|/)(__MACOSX/|\.)|readme|licen[cs]e|metadata|notes|codebook`)
	tableNames = regexp.MustCompile(`(?i)\.(csv|tsv|tab|psv|parquet|xlsx|jsonl?|gz)$`)
	layerNames = regexp.MustCompile(`(?i)\.(geojson|dbf)$`)
	// Beside its GeoJSON, Dave's Redistricting puts a list of neighbours.
	graphNames = regexp.MustCompile(`(?i)graph\.json$`)
)

// openZip opens a workbook, or the one table in an archive.
func (in *input) openZip(content *container.Content) error {
	archive, err := content.Archive()
	if err != nil {
		return err
	}
	if err := archive.CheckSizes(); err != nil {
		return err
	}
	if archive.Has("xl/workbook.xml") {
		return in.openWorkbook(archive)
	}
	if archive.Has("xl/workbook.bin") || archive.Has("content.xml") {
		return errors.New("this is an .xlsb or .ods workbook: save it as .xlsx or CSV")
	}
	if parts := redistrictingParts(archive.Members); parts != nil && in.Part == "" {
		in.layers = append(in.layers, "zip")
		return in.openRedistricting(parts)
	}

	member, err := in.pickMember(archive)
	if err != nil {
		return err
	}
	in.member, in.Part = member.Name, ""
	if member, err = in.zippedAttributes(member); err != nil {
		return err
	}
	if len(archive.Members) > 1 {
		in.notices = append(in.notices, fmt.Sprintf("read %q from the archive", member.Name))
	}
	return in.openFile(member)
}

// pickMember takes the member asked for, or the only one that is likely to be a table.
func (in *input) pickMember(archive *container.Archive) (*container.File, error) {
	if len(archive.Members) == 0 {
		return nil, errors.New("the archive is empty")
	}
	if in.Part != "" {
		return archive.Find(in.Part)
	}
	tables := likelyTables(archive.Members)
	if len(tables) > 1 {
		return nil, severalTables("member", container.Names(tables))
	}
	return tables[0], nil
}

// Members returns the members of an archive that may hold a table, and those of them that Open would choose
// among. It returns none for a path that names a member, or is not a zip archive in a regular file.
func Members(ctx context.Context, path string) (possible, likely []string) {
	in, err := container.OpenRegular(ctx, "reading", path)
	if err != nil {
		return nil, nil
	}
	defer in.Close()
	content, err := in.Unpack()
	if err != nil || in.Part != "" || !content.IsZip() {
		return nil, nil
	}
	archive, err := content.Archive()
	if err != nil || archive.Has("xl/workbook.xml") || redistrictingParts(archive.Members) != nil {
		return nil, nil
	}
	return container.Names(possibleTables(archive.Members)), container.Names(likelyTables(archive.Members))
}

func possibleTables(members []*container.File) []*container.File {
	members = narrow(members, func(name string) bool { return !paperwork.MatchString(name) })
	members = narrow(members, func(name string) bool {
		return tableNames.MatchString(name) || layerNames.MatchString(name)
	})
	return narrow(members, func(name string) bool { return !graphNames.MatchString(name) })
}

// likelyTables prefers a plain table to a layer of shapes.
func likelyTables(members []*container.File) []*container.File {
	return narrow(possibleTables(members), tableNames.MatchString)
}

// narrow keeps the wanted members, unless that would leave none.
func narrow(members []*container.File, wanted func(name string) bool) []*container.File {
	if kept := lists.Filter(members, func(f *container.File) bool { return wanted(f.Name) }); len(kept) > 0 {
		return kept
	}
	return members
}

func severalTables(kind string, names []string) error {
	return fmt.Errorf("several tables are inside (%s): name the %s as in FILE#%s",
		words.List(names, 20), kind, strings.TrimSpace(names[0]))
}
