// Package release holds the version numbers that outputs carry.
package release

// Version is the version of the program.
const Version = "0.4.0"

// Format is the format_version of every file that this version stores.
const Format = 4
