package judge

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Shard is one of several parts into which the programs are split. The zero value is all of them.
type Shard struct{ number, count uint64 }

// ParseShard reads K/N.
func ParseShard(text string) (Shard, error) {
	k, n, _ := strings.Cut(text, "/")
	number, numberErr := strconv.ParseUint(k, 10, 64)
	count, countErr := strconv.ParseUint(n, 10, 64)
	if numberErr != nil || countErr != nil || number < 1 || number > count {
		return Shard{}, errors.New("expected K/N with K from 1 to N, such as 2/4")
	}
	return Shard{number, count}, nil
}

// Select returns the shard's part of the tests. Each is placed by its NAME alone, so it keeps its shard on any machine
// and whatever programs come and go, and those that share an expectation stay together. Machines may run different
// releases, so the hash must never change.
func (s Shard) Select(tests []Test) []Test {
	if s.count == 0 {
		return tests
	}
	return slices.DeleteFunc(slices.Clone(tests), func(t Test) bool {
		hash := sha256.Sum256([]byte(filepath.ToSlash(t.companion(""))))
		return binary.BigEndian.Uint64(hash[:])%s.count != s.number-1
	})
}
