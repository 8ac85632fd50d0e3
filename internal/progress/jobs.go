package progress

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"
)

// Jobs is a task made of several long ones, each with a guess at its cost.
type Jobs struct {
	*Task
	noun     string
	costs    []int
	began    time.Time
	finished atomic.Int64
}

// StartJobs shows how many of the jobs are done, and the time left. If several of
// them cost anything, the context that it returns hides their own tasks.
func StartJobs(ctx context.Context, noun string, costs []int) (context.Context, *Jobs) {
	total, dear := 0, 0
	for _, cost := range costs {
		total, dear = total+cost, dear+min(cost, 1)
	}
	j := &Jobs{noun: noun, costs: costs, began: time.Now()}
	j.Task = Start(ctx, j.describe(0, ""), int64(total))
	if dear > 1 {
		ctx = context.WithValue(ctx, key{}, struct{}{})
	}
	return ctx, j
}

func (j *Jobs) describe(finished int64, left string) string {
	return fmt.Sprintf("%d of %d %s done%s", finished, len(j.costs), j.noun, left)
}

// Finish records that one of the jobs has ended.
func (j *Jobs) Finish(job int) {
	done, finished := j.done.Add(int64(j.costs[job])), j.finished.Add(1)
	if j.display == nil || done == 0 {
		return
	}
	minutes := time.Since(j.began).Minutes() * float64(j.total-done) / float64(done)
	j.display.mu.Lock()
	defer j.display.mu.Unlock()
	j.label = j.describe(finished, fmt.Sprintf(", about %.0f min left", max(minutes, 1)))
	j.display.clear()
}
