// Package realdata finds, for tests, the publishers' files that this repository may not hold.
package realdata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns a file under $SEATBOUND_REAL_DATA. It skips the test if that is
// not set, and fails it if the file is missing.
func Path(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("SEATBOUND_REAL_DATA")
	if root == "" {
		t.Skip("SEATBOUND_REAL_DATA is not set")
	}
	path := filepath.Join(root, name)
	if _, err := os.Stat(path); err != nil {
		t.Fatal(err)
	}
	return path
}
