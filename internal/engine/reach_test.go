package engine

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/esorun/esorun/internal/engine/native"
	"github.com/esorun/esorun/internal/testkit/langtest"
)

// A differential test proves nothing about an optimisation that its programs never meet.
func TestRandomProgramsReachEveryOptimisation(t *testing.T) {
	if native.IsStructured {
		t.Skip("this back end does without some passes")
	}
	const (
		slowLoop    = "a run of a loop's slow copy"
		slowProgram = "a run of the program's slow copy"
		least       = 3
	)
	reached := map[string]int{}
	for seed := range uint64(randomPrograms / 2) {
		program, maxSteps := randomTrial(langtest.NewRandom(seed))
		finished := finishedForProcessor(t, program())
		for remark := range finished.Remarks {
			reached[remark]++
		}
		run := evaluatePlainly(finished, maxSteps)
		if run.ranSlowLoop {
			reached[slowLoop]++
		}
		if run.ranSlowProgram {
			reached[slowProgram]++
		}
	}
	for _, name := range append(remarksInSource(t), slowLoop, slowProgram) {
		t.Logf("%4d programs: %s", reached[name], name)
		if reached[name] < least {
			t.Errorf("only %d programs reach %q", reached[name], name)
		}
	}
}

// remarksInSource lists the names that the passes report, so that a new one cannot be forgotten here.
func remarksInSource(t *testing.T) (names []string) {
	remark := regexp.MustCompile(`\.(?:Remark|edit)\("([^"]+)"`)
	files, _ := filepath.Glob("*/*.go")
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range remark.FindAllSubmatch(source, -1) {
			names = append(names, string(match[1]))
		}
	}
	if len(names) == 0 {
		t.Fatal("found no remarks")
	}
	return names
}
