package hotspots

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	pprof "github.com/google/pprof/profile"

	"github.com/esorun/esorun/internal/debug/profile"
	"github.com/esorun/esorun/sdk"
)

// profileOf returns the exact profile of one file, from pairs of an offset and its count.
func profileOf(text string, counts ...[2]int) *profile.Profile {
	p := &profile.Profile{Files: []sdk.Source{{Name: "main", Text: text}}, Stacks: []profile.Stack{{}}}
	for i, pair := range counts {
		p.Places = append(p.Places, profile.Place{Offset: pair[0]})
		p.Samples = append(p.Samples, profile.Sample{Place: i, Count: int64(pair[1])})
	}
	p.Exact = p.Instructions()
	return p
}

// wantListing compares all after the heading.
func wantListing(t *testing.T, p *profile.Profile, want string) {
	t.Helper()
	if _, got, _ := strings.Cut(Listing(p, false), "\n"); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestHotLinesStandAmongTheirNeighbours(t *testing.T) {
	wantListing(t, profileOf("a\nb\nc\nd\n\nf\ng\nh\ni\n", [2]int{0, 1}, [2]int{4, 3000}, [2]int{6, 1}, [2]int{15, 1000}), `
main
                       2 | b
 75.0%  3,000 ######## 3 | c
 <0.1%      1          4 | d
                         :
                       8 | h
 25.0%  1,000 ###      9 | i
 <0.1%      1 on other lines
`)
}

func TestEstimatesAreRounded(t *testing.T) {
	p := profileOf("a\nb", [2]int{0, 1_234_567}, [2]int{2, 999})
	p.Exact = 1000
	wantListing(t, p, `After the first 1,000 they were sampled, so each line's count is an estimate.

main
 99.9%  1,230,000 ######## 1 | a
  0.1%        999          2 | b
`)
}

func TestLongLineIsCutIntoPieces(t *testing.T) {
	text := strings.Repeat("é", 100) + "\t語+[-]+++" + strings.Repeat("x", 100)
	wantListing(t, profileOf(text, [2]int{204, 1}, [2]int{205, 1}, [2]int{206, 48}, [2]int{207, 48}, [2]int{208, 1}, [2]int{209, 1}), `
main
                      1:51 | `+strings.Repeat("é", 50)+`
100.0%  100 ######## 1:101 |     語+[-]+++`+strings.Repeat("x", 41)+`
                           |         ^^
                     1:151 | `+strings.Repeat("x", 50)+"\n")
}

func TestRowsCoverEveryOffsetOnce(t *testing.T) {
	for _, text := range []string{"", "\n", "a", "a\n\nb", strings.Repeat("x", 150), strings.Repeat("é", 101) + "\n"} {
		var counts [][2]int
		for offset := range len(text) + 1 {
			counts = append(counts, [2]int{offset, 1})
		}
		var sum int64
		for r := range rowsOf(0, text, spotsByFile(profileOf(text, counts...))[0]) {
			sum += r.count
		}
		if sum != int64(len(counts)) {
			t.Errorf("%q: the rows have %d of %d", text, sum, len(counts))
		}
	}
}

func TestNoTextReachesATerminalAsItIs(t *testing.T) {
	p := profileOf("a\x1b[2J", [2]int{0, 1}, [2]int{1, 1})
	p.Files[0].Name, p.Places[0].Routine, p.Places[1].Hidden = "\x1b", "\x1b", "\x1b"
	if got := Listing(p, false) + readBack(t, p).String(); strings.Contains(got, "\x1b") || strings.Count(Listing(p, false), `\x1b`) != 4 {
		t.Errorf("got %q", got)
	}
}

func readBack(t *testing.T, p *profile.Profile) *pprof.Profile {
	t.Helper()
	var file bytes.Buffer
	if err := WritePprof(&file, p); err != nil {
		t.Fatal(err)
	}
	read, err := pprof.Parse(&file)
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func TestPprofReadsLinesAndStacks(t *testing.T) {
	read := readBack(t, &profile.Profile{
		Files:   []sdk.Source{{Name: "main", Text: "a\né f"}, {Name: "lib", Text: "\n\ng"}},
		Places:  []profile.Place{{Offset: 5}, {File: 1, Offset: 2, Routine: "f"}},
		Stacks:  []profile.Stack{{}, {Calls: []int{0}}, {Calls: []int{1}, IsCut: true}},
		Samples: []profile.Sample{{Count: 1}, {Place: 1, Stack: 1, Count: 1 << 40}, {Place: 1, Stack: 2, Count: 3}},
		Exact:   1000,
	})
	var got []string
	for _, sample := range read.Sample {
		text := fmt.Sprint(sample.Value)
		for _, location := range sample.Location {
			line := location.Line[0]
			text += fmt.Sprintf(" %s@%s:%d:%d", line.Function.Name, line.Function.Filename, line.Line, line.Column)
		}
		got = append(got, text)
	}
	want := []string{"[1] top level@main:2:3", "[1099511627776] f@lib:3:1 top level@main:2:3", "[3] f@lib:3:1 f@lib:3:1 earlier calls@:0:0"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if read.SampleType[0].Type != "instructions" || !read.HasFileLines() || !strings.Contains(read.Comments[1], "estimate") {
		t.Errorf("got %v", read)
	}
}

func TestPprofOfNoRunIsValid(t *testing.T) {
	if read := readBack(t, &profile.Profile{}); len(read.Sample) != 0 {
		t.Errorf("got %v", read)
	}
}

func TestPprofReportsAFailedWrite(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if err := WritePprof(writer, profileOf("a", [2]int{0, 1})); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
