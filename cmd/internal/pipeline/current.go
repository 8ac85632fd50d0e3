package pipeline

import (
	"slices"

	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/internal/digest"
	"github.com/seatbound/seatbound/optimize"
)

// Scoring a nation's stored maps again takes minutes. So the cache also notes which solution.json
// a run of several states gave, and the same run leaves that one's files as they are.

const resultsKind = "results"

// resultsKey is a digest of all that the optimize stage's files depend on.
func (p *Pipeline) resultsKey(arguments []string) string {
	data, _ := store.Digest(p.Folder.Path(ingestName)) // it has just been read or written
	return digest.Of(struct {
		Data, Model string
		Settings    optimize.Options
		Arguments   []string
	}{data, p.modelDigest, p.analysis.Settings, arguments})
}

// hasResults reports whether the folder has all the files of the run with this key, unaltered.
func (p *Pipeline) hasResults(cache optimize.Cache, key string) bool {
	stored, err := store.Digest(p.Folder.Path(solutionName))
	written := p.Folder.Written(stageOptimize)
	isAltered := func(name string) bool { return p.Folder.Altered(stageOptimize, name) }
	return err == nil && string(cache.Load(resultsKind, key)) == stored &&
		slices.Contains(written, solutionName) && !slices.ContainsFunc(written, isAltered)
}
