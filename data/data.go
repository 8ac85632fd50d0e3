// Package data holds the bundled histories, of the U.S. House and of state chambers,
// the states' populations, and Alabama's counties. README.md gives the provenance.
package data

import "embed"

// Files holds the tables, and Alabama's county boundaries with their notice.
//
//go:embed *.csv *.geojson *.LICENSE
var Files embed.FS
