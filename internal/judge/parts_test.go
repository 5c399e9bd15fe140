package judge

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
)

func TestNaturalOrder(t *testing.T) {
	want := []string{"1", "2", "2a", "010", "11", "99999999999999999999998", "99999999999999999999999", "g2/9", "g2/10", "g2-x/1", "g10/1"}
	got := slices.Clone(want)
	slices.Reverse(got)
	if slices.SortFunc(got, compareNaturally); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestShardsPartitionThePrograms(t *testing.T) {
	var programs, all []Test
	for i := range 300 {
		programs = append(programs, Test{Program: fmt.Sprintf("uploads/%d.b", i)})
	}
	for k := range uint64(3) {
		part := Shard{k + 1, 3}.Select(programs)
		if len(part) < 70 {
			t.Errorf("shard %d has only %d programs", k+1, len(part))
		}
		if fewer := (Shard{k + 1, 3}).Select(programs[1:]); !slices.Equal(fewer, part[len(part)-len(fewer):]) {
			t.Errorf("shard %d changes when a program goes", k+1)
		}
		all = append(all, part...)
	}
	slices.SortFunc(all, func(a, b Test) int { return compareNaturally(a.Program, b.Program) })
	if !slices.Equal(all, programs) {
		t.Errorf("the shards together have %d programs, and not each once", len(all))
	}
}

func TestSpoolOverflowsIntoAFileAndLeavesNone(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, folder)
	}
	s := &spool{maxHeld: 10}
	want := strings.Repeat("0123456", 100)
	for piece := range slices.Chunk([]byte(want), 3) {
		if _, err := s.Write(piece); err != nil || len(s.held) > s.maxHeld {
			t.Fatalf("it holds %d bytes, with the error %v", len(s.held), err)
		}
	}
	text, err := s.text()
	if got, _ := io.ReadAll(text); err != nil || string(got) != want {
		t.Errorf("got %q, %v", got, err)
	}
	s.close()
	if _, err := s.Write([]byte(want)); err == nil {
		t.Error("a write after the end succeeded")
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}

func TestTableAlignsWideNames(t *testing.T) {
	var written strings.Builder
	table := NewTableReport(&written, false)
	for _, program := range []string{"日本語.b", "e\u0301.b"} {
		if err := table.Add(Result{Test: Test{Program: program}, Case: "1", Status: Passed, Verdict: Accepted}); err != nil {
			t.Fatal(err)
		}
	}
	if err := table.Finish(); err != nil {
		t.Fatal(err)
	}
	for _, start := range []string{"Program   AC  WA", "日本語.b   1   -", "e\u0301.b        1   -"} {
		if !strings.Contains(written.String(), start) {
			t.Errorf("the table lacks %q:\n%s", start, &written)
		}
	}
}

func TestJUnitIsValidWhateverTheText(t *testing.T) {
	nasty := "]]></failure>&\"'\uFFFE\uFFFF"
	for b := range 256 {
		nasty += string([]byte{byte(b)})
	}
	var written bytes.Buffer
	junit := NewJUnitReport(&written)
	defer junit.Close()
	for _, r := range []Result{
		{Test: Test{Program: nasty}, Case: nasty, Status: Failed, Verdict: WrongAnswer, Diff: nasty, Diagnostics: []sdk.Diagnostic{{Message: nasty, Hint: nasty}}},
		{Test: Test{Program: nasty}, Case: "2", Status: Skipped},
		{Test: Test{Program: "b"}, Case: "1", Status: Passed, Verdict: Accepted},
		{Test: Test{Program: "b"}, Case: "2", Status: Failed, Verdict: JudgeError},
	} {
		if err := junit.Add(r); err != nil {
			t.Fatal(err)
		}
	}
	if err := junit.Finish(); err != nil {
		t.Fatal(err)
	}
	type totals struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Errors   int `xml:"errors,attr"`
		Skipped  int `xml:"skipped,attr"`
	}
	var got struct {
		totals
		Suites []struct {
			totals
			Cases []junitCase `xml:"testcase"`
		} `xml:"testsuite"`
	}
	if err := xml.Unmarshal(written.Bytes(), &got); err != nil || len(got.Suites) != 2 {
		t.Fatalf("got the error %v for:\n%s", err, &written)
	}
	first, second := got.Suites[0], got.Suites[1]
	if got.totals != (totals{4, 1, 1, 1}) || first.totals != (totals{2, 1, 0, 1}) || second.totals != (totals{2, 0, 1, 0}) ||
		!strings.Contains(first.Cases[0].Failure.Text, "]]></failure>&") || second.Cases[1].Error.Type != JudgeError {
		t.Errorf("got:\n%s", &written)
	}
}
