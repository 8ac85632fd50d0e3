package pipeline

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"regexp"

	"github.com/seatbound/seatbound/ingest"
)

// Ingest reads the inputs, and stores them as tables.
func (p *Pipeline) Ingest(ctx context.Context, opts ingest.Options, arguments []string) error {
	for _, path := range opts.Paths() {
		p.protect(path)
	}
	shares := &shareSpool{folder: p.Folder}
	opts.OnSimulated = shares.add
	data, err := ingest.Read(ctx, opts)
	if err != nil {
		return err
	}
	if err := shares.finish(); err != nil {
		return err
	}
	p.Data = &IngestFile{Stamp: newStamp(arguments), Data: *data}
	if err := p.writeTables(ctx); err != nil {
		return err
	}
	if err := p.Folder.WriteJSON(stageIngest, ingestName, p.Data); err != nil {
		return err
	}
	return p.digestData()
}

// labelLines matches a plan's label in ingest.json, and the flag that gave it.
var labelLines = regexp.MustCompile(`\n {6}"label": ".*",|,\n {4}"--label",\n {4}".*"`)

// digestData takes the digest by which later stages know ingest.json. From format 4 it leaves
// out the labels, so that a new one makes nothing stale.
func (p *Pipeline) digestData() error {
	text, err := os.ReadFile(p.Folder.Path(ingestName))
	if p.Data.FormatVersion >= 4 {
		text = labelLines.ReplaceAll(text, nil)
	}
	p.dataDigest = fmt.Sprintf("%x", sha256.Sum256(text))
	return err
}
