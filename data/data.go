// Package data holds the bundled example: the 435 U.S. House districts of 2022,
// their winners, and Alabama's counties. README.md gives the provenance.
package data

import "embed"

// Files holds districts.csv, elections.csv and alabama-counties.csv.
//
//go:embed *.csv
var Files embed.FS
