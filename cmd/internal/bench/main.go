//go:build unix

// Command bench times seatbound beside whichever peers are installed, on data
// made from a fixed seed, and fails if their answers differ.
package main

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"syscall"
	"time"
)

//go:embed peers
var peers embed.FS

const repeats = 3

type bench struct {
	program, release, python, baseline, dir string
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.StringVar(&b.program, "program", "bin/seatbound", "the seatbound to time")
	flag.StringVar(&b.release, "release", "", "an earlier seatbound to time beside it")
	flag.StringVar(&b.python, "python", "python3", "a Python with statsmodels and SciPy")
	flag.StringVar(&b.baseline, "baseline", "", "a folder with a Go sampler to compare, and its AL.json")
	only := flag.String("only", "", "run the jobs whose names match this pattern")
	child := flag.Bool("measure", false, "run the arguments, and print their time and memory")
	shapes := flag.String("neighbours", "", "count the neighbours in this file of shapes")
	flag.Parse()
	err := attempt(func() {
		if *child {
			measureChild(flag.Args())
		} else if *shapes != "" {
			printNeighbours(*shapes)
		} else {
			check(b.runJobs(*only))
		}
	})
	if err != nil {
		log.Fatal(err)
	}
}

// failure carries an error up to attempt as a panic, since any error ends the benchmark.
type failure struct{ error }

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func fail(format string, args ...any) { check(fmt.Errorf(format, args...)) }

// attempt returns the failure of some work, if it has one.
func attempt(work func()) (err error) {
	defer func() {
		caught := recover()
		if f, ok := caught.(failure); ok {
			err = f.error
		} else if caught != nil {
			panic(caught)
		}
	}()
	work()
	return nil
}

func (b *bench) runJobs(only string) (err error) {
	pattern := must(regexp.Compile(only))
	b.dir = must(os.MkdirTemp("", "seatbound-bench-"))
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	check(os.CopyFS(b.dir, peers))
	fmt.Printf("%s, %s/%s, %d cores; the best of %d runs\n\n",
		runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), repeats)
	fmt.Print("| Job | seatbound | Beside | Ratio |\n|---|---|---|---|\n")
	for _, job := range []struct {
		name string
		run  func()
	}{
		{"solve", b.solver}, {"batch", b.batch}, {"limits", b.limits}, {"fit", b.fit},
		{"sample", b.sample}, {"search", b.search}, {"compact", b.compactCeiling},
		{"blocks", b.blocks}, {"ceiling", b.unitCeiling}, {"ensemble", b.ensemble}, {"example", b.example},
		{"shapes", b.shapes}, {"fine", b.fineSearch}, {"seeds", b.seeds}, {"mixing", b.mixing},
		{"nation", b.nation},
	} {
		if pattern.MatchString(job.name) {
			if err := attempt(job.run); err != nil {
				return fmt.Errorf("%s: %w", job.name, err)
			}
		}
	}
	return nil
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// cost is the time, and for a whole process the peak memory, of a job.
type cost struct {
	Seconds   float64
	Megabytes int64
}

func (c cost) String() string {
	text := fmt.Sprintf("%.3g s", c.Seconds)
	for _, unit := range []struct {
		name string
		size float64
	}{{"ms", 1e-3}, {"µs", 1e-6}, {"ns", 1e-9}} {
		if c.Seconds < 999.5*unit.size {
			text = fmt.Sprintf("%.3g %s", c.Seconds/unit.size, unit.name)
		}
	}
	if c.Megabytes > 0 {
		text += fmt.Sprintf(", %d MB", c.Megabytes)
	}
	return text
}

func alone(job string, ours cost, note string) { fmt.Printf("| %s | %v | %s | |\n", job, ours, note) }

func beside(job string, ours cost, peer string, theirs cost) {
	ratio := fmt.Sprintf("%.2f× its time", ours.Seconds/theirs.Seconds)
	if theirs.Seconds > 2*ours.Seconds {
		ratio = fmt.Sprintf("%.0f× faster", theirs.Seconds/ours.Seconds)
	}
	fmt.Printf("| %s | %v | %s: %v | %s |\n", job, ours, peer, theirs, ratio)
}

func timed(work func()) cost {
	best := math.Inf(1)
	for range repeats {
		runtime.GC()
		best = min(best, once(work).Seconds)
	}
	return cost{Seconds: best}
}

func once(work func()) cost {
	start := time.Now()
	work()
	return cost{Seconds: time.Since(start).Seconds()}
}

// measure runs a command, with its output in the file "stdout". It goes through
// a fresh copy of this program, since a child's peak memory starts at its parent's.
func (b *bench) measure(args ...string) cost {
	args = append([]string{"-measure", "--", b.path("stdout")}, args...)
	best := cost{Seconds: math.Inf(1)}
	for range repeats {
		var c cost
		ask(&c, must(os.Executable()), args...)
		best = cost{min(best.Seconds, c.Seconds), max(best.Megabytes, c.Megabytes)}
	}
	return best
}

func measureChild(args []string) {
	out := must(os.Create(args[0]))
	defer out.Close()
	command := exec.Command(args[1], args[2:]...)
	command.Stdout, command.Stderr = out, os.Stderr
	took := once(func() { check(command.Run()) })
	peak := float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" { // which alone counts in bytes
		peak *= 1024
	}
	check(json.NewEncoder(os.Stdout).Encode(cost{took.Seconds, int64(peak / 1e6)}))
}

func output(command *exec.Cmd) []byte {
	var stderr bytes.Buffer
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		fail("%s: %w\n%s", command.Args[0], err, &stderr)
	}
	return out
}

// ask runs a command and decodes the JSON that it prints.
func ask(answer any, name string, args ...string) {
	check(json.Unmarshal(output(exec.Command(name, args...)), answer))
}

// installed reports whether a peer can start, and says so if it cannot.
func installed(peer, name string, args ...string) bool {
	if exec.Command(name, args...).Run() != nil {
		log.Printf("%s is not installed, so it is left out", peer)
		return false
	}
	return true
}

func readJSON(path string, answer any) { check(json.Unmarshal(must(os.ReadFile(path)), answer)) }
