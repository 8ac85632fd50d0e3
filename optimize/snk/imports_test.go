package snk_test

import (
	"go/build"
	"strings"
	"testing"
)

// Importing the solver must compile nothing else, not even this module's own helpers.
func TestImportsOnlyTheStandardLibrary(t *testing.T) {
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range pkg.Imports {
		if first, _, _ := strings.Cut(path, "/"); strings.Contains(first, ".") {
			t.Errorf("snk imports %s", path)
		}
	}
}
