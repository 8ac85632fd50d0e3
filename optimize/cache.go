package optimize

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/seatbound/seatbound/internal/digest"
)

// Cache keeps the results of the slow steps. A key is a digest of all that a result depends on, but for the
// program's build, and kind is "steering", "sample", "search" or "proof". Its methods are called concurrently.
type Cache interface {
	// Load returns just what Store was given by this same build, or else nil.
	Load(kind, key string) []byte
	Store(kind, key string, result []byte)
}

// kept returns what a step gives for a request, from the cache if that has it. The cache may be nil.
// The step must be a pure function, which no closure is.
func kept[Request, Result any](
	ctx context.Context, cache Cache, kind string, step func(context.Context, Request) (Result, error), request Request,
) (result Result, err error) {
	if cache == nil {
		return step(ctx, request)
	}
	key := digest.Of(request)
	if stored := cache.Load(kind, key); stored != nil && json.Unmarshal(stored, &result) == nil {
		return result, nil
	}
	result, err = step(ctx, request)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return result, err
	}
	if stored, err := json.Marshal(result); err == nil {
		cache.Store(kind, key, stored)
	}
	return result, nil
}
