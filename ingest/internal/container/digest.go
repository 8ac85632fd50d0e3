package container

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"path/filepath"
)

// StartDigest hashes the input as it is read, and so must come before any reading.
// finish reads what is left, and returns the SHA-256 of the file as it was given.
func (in *Input) StartDigest() (finish func() (string, error)) {
	hash := sha256.New()
	in.stream = io.TeeReader(in.stream, hash)
	return func() (string, error) {
		_, err := io.Copy(io.Discard, in.track(in.stream, 0))
		return hex.EncodeToString(hash.Sum(nil)), err
	}
}

// DigestAll returns the SHA-256 of what sha256sum prints for these loose files.
func DigestAll(files []*File) (string, error) {
	var listing []byte
	for _, f := range files {
		section, release, err := f.OpenSection()
		if err != nil {
			return "", err
		}
		hash := sha256.New()
		_, err = io.Copy(hash, f.input.track(section, 0))
		if err := errors.Join(err, release()); err != nil {
			return "", err
		}
		name := f.Name
		if !f.input.IsFolder { // the digest must not depend on where the input lies
			name = filepath.Base(name)
		}
		listing = fmt.Appendf(listing, "%x  %s\n", hash.Sum(nil), name)
	}
	return fmt.Sprintf("%x", sha256.Sum256(listing)), nil
}
