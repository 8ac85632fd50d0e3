// Package progress lets long work show on a terminal how far it has come. Work
// started under a context without a display costs an atomic add and prints nothing.
package progress

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/schollz/progressbar/v3"
)

// Task is one piece of work.
type Task struct {
	label   string
	total   int64
	done    atomic.Int64
	display *display
}

type display struct {
	mu    sync.Mutex
	out   io.Writer
	tasks []*Task // the last one is shown
	bar   *progressbar.ProgressBar
	shown *Task
}

type key struct{}

// Show draws the context's tasks on out once delay has passed, until the
// returned function is called.
func Show(ctx context.Context, out io.Writer, delay time.Duration) (context.Context, func()) {
	d := &display{out: out}
	quit := make(chan struct{})
	var group sync.WaitGroup
	group.Go(func() {
		for wait := delay; ; wait = 100 * time.Millisecond {
			select {
			case <-quit:
				return
			case <-time.After(wait):
				d.draw()
			}
		}
	})
	return context.WithValue(ctx, key{}, d), func() {
		close(quit)
		group.Wait()
		d.mu.Lock()
		defer d.mu.Unlock()
		d.clear()
	}
}

// Start begins a task of total steps. A total that is not positive is unknown.
func Start(ctx context.Context, label string, total int64) *Task {
	t := &Task{label: label, total: total}
	if total <= 0 {
		t.total = -1
	}
	if d, ok := ctx.Value(key{}).(*display); ok {
		d.mu.Lock()
		defer d.mu.Unlock()
		t.display, d.tasks = d, append(d.tasks, t)
	}
	return t
}

// Add records n more steps.
func (t *Task) Add(n int) { t.done.Add(int64(n)) }

// Done ends the task and erases its bar.
func (t *Task) Done() {
	if d := t.display; d != nil {
		d.mu.Lock()
		defer d.mu.Unlock()
		d.tasks = slices.DeleteFunc(d.tasks, func(other *Task) bool { return other == t })
		if d.shown == t {
			d.clear()
		}
	}
}

// A terminal that cannot be written to is no reason to stop the work, so draw
// and clear ignore errors.
func (d *display) draw() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.tasks) == 0 {
		return
	}
	t := d.tasks[len(d.tasks)-1]
	if t != d.shown {
		d.clear()
		d.shown = t
		d.bar = progressbar.NewOptions64(t.total, progressbar.OptionSetWriter(d.out),
			progressbar.OptionSetWidth(20), progressbar.OptionSetDescription(t.label),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetRenderBlankState(true))
	}
	done := t.done.Load()
	if t.total > 0 {
		done = min(done, t.total-1) // a full bar would finish itself and stay on screen
	}
	_ = d.bar.Set64(done)
}

// clear writes spaces over the bar, which the library's own Clear does not do on Windows.
func (d *display) clear() {
	if d.bar != nil {
		_, _ = fmt.Fprintf(d.out, "\r%*s\r", utf8.RuneCountInString(d.bar.String()), "")
	}
	d.bar, d.shown = nil, nil
}
