// Package parallel runs independent pieces of work on the available cores.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls work(0) to work(n−1) and returns the error of the lowest index that
// failed, so neither results nor errors depend on the number of cores, as long
// as each call writes only to its own slot. A panic becomes an error.
func For(ctx context.Context, n int, work func(i int) error) error {
	errs := make([]error, n)
	var next atomic.Int64
	loop := func() {
		for i := int(next.Add(1) - 1); i < n; i = int(next.Add(1) - 1) {
			errs[i] = ctx.Err()
			if errs[i] == nil {
				errs[i] = Guard(func() error { return work(i) })
			}
		}
	}
	var group sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		group.Go(loop)
	}
	loop()
	group.Wait()
	return cmp.Or(errs...)
}

// Do is [For] for a few pieces of work that differ.
func Do(ctx context.Context, work ...func() error) error {
	return For(ctx, len(work), func(i int) error { return work[i]() })
}

// Guard calls work and turns a panic into an error.
func Guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}
