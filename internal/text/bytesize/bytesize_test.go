package bytesize

import (
	"math"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "4096": 4096, "1B": 1, "64KiB": 64 << 10, "2kb": 2000, " 1.5 GiB ": 3 << 29, "1m": 1 << 20,
		"1MB": 1e6, ".5K": 512, "010": 10, "1.9": 1, "9223372036854775807": math.MaxInt64,
	} {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("Parse(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for want, texts := range map[string][]string{
		"expected a size":  {"", "MiB", "-1", "1,5MiB", "1.2.3", "1e3", "0x10", "1/2", "1 parsec"},
		"too large":        {"9223372036854775808", "8388608TiB"},
		"less than a byte": {"0.5"},
	} {
		for _, text := range texts {
			if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("Parse(%q) gives %v, want %q", text, err, want)
			}
		}
	}
}

func TestFormatNeverRounds(t *testing.T) {
	for bytes, want := range map[int64]string{0: "0", 1: "1B", 1000: "1kB", 1024: "1KiB", 1025: "1025B", 3 << 29: "1536MiB", 1e12: "1TB"} {
		got := Format(bytes)
		if back, err := Parse(got); got != want || back != bytes || err != nil {
			t.Errorf("Format(%d) = %q, which reads as %d, %v; want %q", bytes, got, back, err, want)
		}
	}
}
