// Command dist builds a static archive in dist/ for each OS/ARCH argument, and
// their checksums. The same source gives the same bytes.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing/fstest"
	"time"

	"github.com/seatbound/seatbound/internal/release"
)

const command = "./cmd/seatbound"

func main() {
	log.SetFlags(0)
	if err := buildAll(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func buildAll(platforms []string) error {
	if err := os.MkdirAll("dist", 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, platform := range platforms {
		system, arch, _ := strings.Cut(platform, "/")
		name, archive, err := build(system, arch)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		if err := os.WriteFile(filepath.Join("dist", name), archive, 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		log.Print("dist/", name)
	}
	return os.WriteFile(filepath.Join("dist", "SHA256SUMS"), sums.Bytes(), 0o666)
}

func goFor(system, arch string, args ...string) ([]byte, error) {
	c := exec.Command("go", args...)
	c.Env, c.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	return c.Output()
}

func build(system, arch string) (name string, archive []byte, err error) {
	name, program := fmt.Sprintf("seatbound_%s_%s_%s", release.Version, system, arch), "seatbound"
	if system == "windows" {
		program += ".exe"
	}
	built := filepath.Join("dist", "."+program)
	args := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", built, command}
	if _, err := goFor(system, arch, args...); err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.Remove(built)) }()
	sources, err := licences(system, arch)
	if err != nil {
		return "", nil, err
	}
	docs, _ := filepath.Glob("docs/*.*") // the pattern is well formed
	for _, file := range append(docs, "README.md", "LICENSE", "data/README.md", "data/alabama-counties.LICENSE") {
		sources[filepath.ToSlash(file)] = file
	}
	sources[program] = built

	files := fstest.MapFS{}
	stamp := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	for target, source := range sources {
		file := &fstest.MapFile{Mode: 0o644, ModTime: stamp}
		if file.Data, err = os.ReadFile(source); err != nil {
			return "", nil, err
		}
		files[path.Join(name, target)] = file
		if target == program {
			file.Mode = 0o755
		}
		for dir := path.Dir(path.Join(name, target)); dir != "."; dir = path.Dir(dir) {
			files[dir] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: stamp}
		}
	}
	var out bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&out)
		err = errors.Join(w.AddFS(files), w.Close())
		return name + ".zip", out.Bytes(), err
	}
	compressed := gzip.NewWriter(&out)
	w := tar.NewWriter(compressed)
	err = errors.Join(w.AddFS(files), w.Close(), compressed.Close())
	return name + ".tar.gz", out.Bytes(), err
}

var notice = regexp.MustCompile(`^(LICEN|NOTICE|COPYING)`)

// licences finds the notices of every module linked in, by their place in the archive.
func licences(system, arch string) (map[string]string, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
	list, err := goFor(system, arch, "list", "-deps", "-f", format, command)
	if err != nil {
		return nil, err
	}
	found := map[string]string{}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(list)))) {
		module, dir, ok := strings.Cut(strings.TrimSpace(line), " ")
		if !ok {
			continue
		}
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		folder := path.Join("third-party", strings.ReplaceAll(module, "/", "_"))
		for _, entry := range entries {
			if name := entry.Name(); !entry.IsDir() && notice.MatchString(strings.ToUpper(name)) {
				found[path.Join(folder, name)] = filepath.Join(dir, name)
			}
		}
	}
	return found, nil
}
