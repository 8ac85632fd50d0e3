// Package effort holds the default limits of the search for districts that
// differ, which the solver, its callers and the flags must agree on.
package effort

const (
	// Gap is how close a search comes to its bound before it stops.
	Gap = 1e-6
	// MaxNodes is the most relaxations that a search solves.
	MaxNodes = 200_000
)
