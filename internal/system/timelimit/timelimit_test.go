package timelimit

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// slowWriter takes that long for each write.
type slowWriter time.Duration

func (w slowWriter) Write(data []byte) (int, error) {
	time.Sleep(time.Duration(w))
	return len(data), nil
}

func TestWriteGivesUpOnlyOnAStuckReader(t *testing.T) {
	for _, test := range []struct {
		timeout, eachWrite, wantTime time.Duration
		wantErr                      error
	}{
		{0, time.Hour, 3 * time.Hour, nil},
		{time.Millisecond, time.Second, 3 * time.Second, nil},
		{time.Minute, 10 * time.Second, 30 * time.Second, nil},
		{time.Minute, time.Hour, time.Minute + ReaderPatience, ErrReached},
	} {
		synctest.Test(t, func(t *testing.T) {
			limit := Limit{Since: time.Now(), Timeout: test.timeout}
			err := limit.Write(t.Context(), slowWriter(test.eachWrite), strings.Repeat("x", 3*chunkBytes))
			if took := time.Since(limit.Since); err != test.wantErr || took != test.wantTime {
				t.Errorf("%+v: got %v after %v", test, err, took)
			}
			time.Sleep(test.eachWrite) // An abandoned write has to end within the test.
		})
	}
}
