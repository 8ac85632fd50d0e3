package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/seatbound/seatbound/ingest/internal/container"
)

// A shapefile is several files of one name. Its table is the .dbf, and the .cpg
// names that table's code page.

const (
	shapefileMagic = "\x00\x00\x27\x0A"
	codePageBytes  = 64
)

var errNoAttributes = errors.New("the shapefile has no .dbf beside it, and so no table")

// looseShapefile returns all the files of the shapefile that a file is part of, if it is.
func looseShapefile(file *container.File) (parts []*container.File) {
	for _, extension := range []string{".cpg", ".dbf", ".prj", ".shp", ".shx"} {
		if part := file.Sibling(extension); part != nil && file.HasExtension(".shp", ".dbf") {
			parts = append(parts, part)
		}
	}
	return parts
}

func (in *input) openLooseAttributes(shp *container.File) error {
	attributes := shp.Sibling(".dbf")
	if attributes == nil {
		return errNoAttributes
	}
	in.layers = append(in.layers, "shapefile")
	return in.openFile(attributes)
}

// zippedAttributes returns the .dbf of a member that is part of a shapefile, and any other member as it is.
func (in *input) zippedAttributes(member *container.File) (*container.File, error) {
	if !member.HasExtension(".dbf", ".shp") {
		return member, nil
	}
	if shp := member.Sibling(".shp"); shp != nil {
		in.member = shp.Name
	}
	attributes := member.Sibling(".dbf")
	if attributes == nil {
		return nil, errNoAttributes
	}
	return attributes, nil
}

func codePageOf(table *container.File, driver byte) (encoding.Encoding, error) {
	if !table.HasExtension(".dbf", ".shp") {
		return findCodePage("", driver)
	}
	name, err := table.SiblingText(".cpg", codePageBytes)
	if err != nil {
		return nil, fmt.Errorf("its .cpg: %w", err)
	}
	return findCodePage(string(trim([]byte(name))), driver)
}

// driverPage gives the code page of a dBASE language driver, or "". Writers put 0x57, "the system's",
// on UTF-8 text too, so it says nothing.
func driverPage(driver byte) string {
	for page, drivers := range map[string][]byte{
		"437": {1, 9, 11, 13, 15, 17, 21, 24, 25, 27}, "850": {2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55},
		"852": {31, 34, 35, 64, 100, 135}, "860": {36}, "863": {28, 108}, "865": {8, 23, 102}, "866": {38, 101},
		"874": {80, 124}, "932": {19, 123}, "936": {77, 122}, "949": {78, 121}, "950": {79, 120},
		"1250": {200}, "1251": {201}, "1252": {3, 88, 89}, "1253": {203}, "1254": {202},
		"1255": {125}, "1256": {126}, "1257": {204}, "macintosh": {4},
	} {
		if slices.Contains(drivers, driver) {
			return page
		}
	}
	return ""
}

var codePageNumber = regexp.MustCompile(`(?i)^(?:cp|ansi|oem|windows|iso)?[-_ ]?(8859)?[-_ ]?(\d+)$`)

// findCodePage takes the name in the .cpg, or else the header's language driver.
// It returns nil for UTF-8, and where neither says.
func findCodePage(name string, driver byte) (encoding.Encoding, error) {
	if name == "" {
		name = driverPage(driver)
	}
	spellings := []string{name}
	if m := codePageNumber.FindStringSubmatch(name); m != nil && m[1] != "" {
		spellings = []string{"ISO-8859-" + m[2]}
	} else if m != nil {
		named := map[string]string{
			"932": "Shift_JIS", "936": "GBK", "949": "EUC-KR", "950": "Big5",
			"28591": "ISO-8859-1", "65001": "UTF-8",
		}[m[2]]
		spellings = []string{named, "windows-" + m[2], "IBM" + m[2]}
	}
	switch strings.ToUpper(strings.ReplaceAll(spellings[0], "-", "")) {
	case "UTF8", "ASCII", "USASCII", "SYSTEM", "ANSI":
		return nil, nil
	}
	for _, spelling := range spellings {
		if page, err := ianaindex.IANA.Encoding(spelling); err == nil && page != nil {
			return page, nil
		}
		if page, err := htmlindex.Get(spelling); err == nil {
			return page, nil
		}
	}
	if name == "" {
		return nil, nil
	}
	return nil, fmt.Errorf("the .cpg file names the code page %q, which is unknown: correct or remove that file",
		name)
}
