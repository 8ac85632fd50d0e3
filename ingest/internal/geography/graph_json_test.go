package geography

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const pairGraph = `{"a": ["b"], "b": ["a"]}`

// packedGraphs returns a graph that is padded with spaces, in gzip and in zip.
func packedGraphs(t *testing.T, paddingMiB int) [][]byte {
	var gzipped, zipped bytes.Buffer
	compressor, archive := gzip.NewWriter(&gzipped), zip.NewWriter(&zipped)
	member, err := archive.Create("d/graph.json")
	if err != nil {
		t.Fatal(err)
	}
	both := io.MultiWriter(compressor, member)
	_, err = io.WriteString(both, pairGraph)
	spaces := bytes.Repeat([]byte(" "), 1<<20)
	for i := 0; i < paddingMiB && err == nil; i++ {
		_, err = both.Write(spaces)
	}
	if err := errors.Join(err, compressor.Close(), archive.Close()); err != nil {
		t.Fatal(err)
	}
	return [][]byte{gzipped.Bytes(), zipped.Bytes()}
}

func readGraphBytes(t *testing.T, data []byte) (jsonGraph, error) {
	path := filepath.Join(t.TempDir(), "graph")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return readJSONGraph(t.Context(), path, "", false)
}

func TestAGraphIsReadPackedOrNot(t *testing.T) {
	for i, data := range append(packedGraphs(t, 1), []byte(pairGraph)) {
		g, err := readGraphBytes(t, data)
		if err != nil || !slices.Equal(g.edges, [][2]int{{0, 1}, {1, 0}}) {
			t.Errorf("file %d: edges %v, %v", i, g.edges, err)
		}
		if want := fmt.Sprintf("%x", sha256.Sum256(data)); g.summary.SHA256 != want {
			t.Errorf("file %d: the digest is %s, want %s", i, g.summary.SHA256, want)
		}
	}
}

func TestAGraphThatExpandsTooFarIsRefused(t *testing.T) {
	for i, data := range packedGraphs(t, 130) {
		if _, err := readGraphBytes(t, data); err == nil || !strings.Contains(err.Error(), "times the packed size") {
			t.Errorf("file %d, of %d bytes: %v", i, len(data), err)
		}
	}
}
