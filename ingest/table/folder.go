package table

import (
	"errors"
	"fmt"
	"net/url"
	"path"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/container"
)

// openFolder reads a folder of Parquet files as one table, or an unpacked P.L. 94-171 download.
func (in *input) openFolder() error {
	files, err := in.Files()
	if err != nil {
		return err
	}
	if parts := redistrictingParts(files); parts != nil {
		in.layers = append(in.layers, "folder")
		in.digest = func() (string, error) { return container.DigestAll(parts) }
		return in.openRedistricting(parts)
	}
	var kept []*container.File
	var parts []parquetPart
	for _, f := range files {
		if !isParquet(f) && !strings.HasSuffix(f.Name, ".parquet") {
			in.notices = append(in.notices, fmt.Sprintf("skipped %q, which is not Parquet", f.Name))
			continue
		}
		kept = append(kept, f)
		parts = append(parts, parquetPart{name: f.Name, keys: partitionKeys(f.Name), open: f.OpenSection})
	}
	if len(parts) == 0 {
		return &container.LooseFiles{Names: container.Names(files)}
	}
	in.layers = append(in.layers, "Parquet folder")
	in.digest = func() (string, error) { return container.DigestAll(kept) }
	return in.openParquet(parts)
}

// partitionKeys gives a column for each sub-folder named key=value.
func partitionKeys(name string) []partitionKey {
	var keys []partitionKey
	for segment := range strings.SplitSeq(path.Dir(name), "/") {
		key, value, ok := strings.Cut(segment, "=")
		if !ok {
			continue
		}
		if unescaped, err := url.PathUnescape(value); err == nil {
			value = unescaped
		}
		keys = append(keys, partitionKey{key, Text(strings.TrimPrefix(value, "__HIVE_DEFAULT_PARTITION__"))})
	}
	return keys
}

func isParquet(f *container.File) bool {
	section, release, err := f.OpenSection()
	if err != nil {
		return false
	}
	magic := make([]byte, len(parquetMagic))
	_, err = section.ReadAt(magic, 0)
	return errors.Join(err, release()) == nil && string(magic) == parquetMagic
}
