// Package pipeline connects the stages through the files of a results folder.
// Each stage stores what it made and the digests of what it made it from, and
// the next refuses a file that is damaged, too new, or out of date.
package pipeline

import (
	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/release"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/optimize/verify"
)

const (
	stageIngest    = "ingest"
	stageCalibrate = "calibrate"
	stageOptimize  = "optimize"
	stageReport    = "report"

	ingestName   = "ingest.json"
	modelName    = "model.json"
	solutionName = "solution.json"
)

// Stamp opens every stored JSON file.
type Stamp struct {
	FormatVersion int    `json:"format_version"`
	Version       string `json:"seatbound_version"`
	// Arguments are the flags that the stage was given.
	Arguments []string `json:"arguments"`
	MadeFrom  []Digest `json:"made_from"`
}

// Digest identifies a file's contents.
type Digest struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

func newStamp(arguments []string, madeFrom ...Digest) Stamp {
	return Stamp{release.Format, release.Version, append([]string{}, arguments...), append([]Digest{}, madeFrom...)}
}

// IngestFile is ingest.json.
type IngestFile struct {
	Stamp
	ingest.Data
	Tables []Digest `json:"tables"`
	// Geography has an entry for each state whose units have neighbours.
	Geography []Geography `json:"geography,omitempty"`
}

// ModelFile is model.json.
type ModelFile struct {
	Stamp
	calibrate.Model
	// SavedModel is the file that --model named, if it named one.
	SavedModel *Digest `json:"saved_model,omitempty"`
}

// SolutionFile is solution.json.
type SolutionFile struct {
	Stamp
	// Settings are what optimize was asked for. They are nil before format 3.
	Settings *optimize.Options `json:"settings,omitempty"`
	optimize.Solution
}

type certificateFile struct {
	Stamp
	verify.Certificate
}

// Pipeline runs stages in one folder. A stage takes its inputs from an earlier
// call if there was one, and otherwise from the folder. Nothing in the folder
// changes until the caller commits it.
type Pipeline struct {
	Folder *store.Folder

	Data     *IngestFile
	Model    *ModelFile
	Solution *SolutionFile
	// UpToDate is set if Optimize found its files already in the folder.
	UpToDate bool

	analysis *optimize.Analysis // nil until Optimize or Verify has settled it

	dataDigest, modelDigest string
	// loaded names the tables read from the folder. It is nil after Ingest, which has them all.
	loaded map[string]bool
}

// isNation reports whether several states have been settled, and there are units.
func (p *Pipeline) isNation() bool { return len(p.analysis.Problems) > 1 && len(p.Data.Units) > 0 }

func (p *Pipeline) protect(path string) {
	file, _ := table.Split(path)
	p.Folder.Protect(file)
}
