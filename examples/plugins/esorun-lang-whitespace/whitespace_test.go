package main

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/sdktest"
)

// white turns the letters S, T and L into what they stand for.
func white(letters string) string {
	return strings.NewReplacer("S", " ", "T", "\t", "L", "\n").Replace(letters)
}

// assemble translates instructions as they are shown, with ';' between them.
func assemble(listing string) string {
	spellings, digits := map[string]string{}, strings.NewReplacer("0", "S", "1", "T", "-", "", "@", "")
	for spelling, operation := range operations {
		spellings[operation] = spelling
	}
	var letters strings.Builder
	for text := range strings.SplitSeq(listing, ";") {
		operation, operand, _ := strings.Cut(strings.TrimSpace(text), " ")
		letters.WriteString(spellings[operation])
		if number, isNumber := new(big.Int).SetString(operand, 10); isNumber {
			operand = map[bool]string{false: "0", true: "1"}[number.Sign() < 0] + number.Text(2)
		}
		if operand != "" {
			letters.WriteString(digits.Replace(operand) + "L")
		}
	}
	return white(letters.String())
}

func TestContract(t *testing.T) {
	sdktest.Check(t, whitespace, sdktest.Suite{
		Examples: "examples",
		Invalid:  assemble("push 1; printn") + white("TTL"),
		Failing:  assemble("push 1; printn; drop"),
		Endless:  assemble("label @; jump @"),
		Greedy:   assemble("label @; push 1; jump @"),
		Entries:  []string{assemble("push 4; push 3; push 5; store"), assemble("push 3; retrieve; mul; printn")}, EntriesOutput: "20",
	})
}

// run returns a program's output and error, on which the engines have to agree.
func run(t *testing.T, text, input string, options map[string]sdk.Value) (output string, failure *sdk.Error) {
	t.Helper()
	for _, engine := range []sdk.Engine{sdk.EnginePortable, sdk.EngineAuto} {
		var written strings.Builder
		program := sdk.Program{Source: sdk.Source{Name: "p", Text: text}, Options: options}
		_, err := whitespace.Run(t.Context(), program, sdk.Env{Input: strings.NewReader(input), Output: &written, Engine: engine})
		if engine == sdk.EnginePortable {
			output = written.String()
			failure, _ = errors.AsType[*sdk.Error](err)
		} else if written.String() != output || (err == nil) != (failure == nil) || err != nil && err.Error() != failure.Error() {
			t.Fatalf("got %q and %v, but %q and %v on the portable engine", &written, err, output, failure)
		}
	}
	return output, failure
}

const highest, lowest = "9223372036854775807", "-9223372036854775808"

func TestPrograms(t *testing.T) {
	for _, c := range []struct{ text, input, output string }{
		{text: white("SSSTSTL" + "TLST" + "SSTSSTTL" + "TLST" + "SSTL" + "TLST" + "LLL"), output: "5-30"},
		{text: white("a-SbScSTLdTLéSTfLLLg"), output: "1"},
		{text: assemble("push " + highest + "; printn; push " + lowest + "; printn; end"), output: highest + lowest},
		{text: assemble("push -7; push 2; div; printn; push -7; push 2; mod; printn; push 7; push -2; mod; printn; end"), output: "-41-1"},
		{text: assemble("push " + lowest + "; push -1; mod; printn; end"), output: "0"},
		{text: assemble("push 1; push 2; push 3; copy 2; slide 2; swap; printn; printn; end"), output: "11"},
		{text: assemble("push " + highest + "; dup; push 7; store; retrieve; printn; push 99; retrieve; printn; end"), output: "70"},
		{text: assemble("jump @0; label @; label @00; end; label @0; push 1; printn; jump @"), output: "1"},
		{text: assemble("push 0; readn; push 0; retrieve; printn; end"), input: " " + lowest + " \r\n", output: lowest},
		{text: assemble("push 9; readc; push 9; retrieve; dup; printn; printc; end"), input: "€", output: "8364€"},
		{text: assemble("push 0; push 5; store; push 0; readc; push 0; retrieve; printn; end"), output: "0"},
		{text: assemble("end") + "\n\n"},
	} {
		if output, failure := run(t, c.text, c.input, nil); output != c.output || failure != nil {
			t.Errorf("%q: got %q and %v, want %q", c.text, output, failure, c.output)
		}
	}
}

func TestTheEndOfInputCanBeMinusOne(t *testing.T) {
	output, failure := run(t, assemble("push 0; readc; push 0; retrieve; printn; end"), "", map[string]sdk.Value{"eof": sdk.Int(-1)})
	if output != "-1" || failure != nil {
		t.Errorf("got %q and %v, want -1", output, failure)
	}
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		white("SLSTTL"):                       "p:2:2: error: no instruction begins with [Tab][Tab][LF]",
		white("TS"):                           "p:1:1: error: the program ends within the instruction [Tab][Space]",
		white("SSST"):                         "p:1:1: error: the program ends within the number of push",
		white("SSL"):                          "p:1:1: error: the number of push has no sign",
		assemble("push 9223372036854775808"):  "p:1:1: error: the number of push does not fit in 64 bits",
		assemble("push -9223372036854775809"): "p:1:1: error: the number of push does not fit in 64 bits",
		assemble("copy -1"):                   "p:1:1: error: copy -1 has a negative count",
		assemble("label @1; jz @01"):          "p:3:1: error: the label of jz @01 is not defined",
		assemble("label @1; label @1"):        "p:3:1: error: the label @1 is defined twice\np:1:1: note: it is first defined here",
	} {
		if _, failure := run(t, text, "", nil); failure == nil || failure.Kind != sdk.SyntaxError || failure.Error() != want {
			t.Errorf("%q: got %v, want %s", text, failure, want)
		}
	}
}

func TestRuntimeErrorsNameTheirInstruction(t *testing.T) {
	for _, c := range []struct{ before, instruction, input, message string }{
		{"", "dup", "", "the stack is empty"},
		{"push 1", "swap", "", "2 values are needed, but the stack holds only 1"},
		{"push 1", "copy 20", "", "21 values are needed, but the stack holds only 1"},
		{"push 1; push 2", "slide 2", "", "3 values are needed, but the stack holds only 2"},
		{"push " + highest + "; push 1", "add", "", "does not fit in 64 bits"},
		{"push 0; push " + lowest, "sub", "", "does not fit in 64 bits"},
		{"push 4294967296; dup", "mul", "", "does not fit in 64 bits"},
		{"push " + lowest + "; push -1", "div", "", "does not fit in 64 bits"},
		{"push 1; push 0", "mod", "", "division by zero"},
		{"push -1", "retrieve", "", "the heap has no address -1"},
		{"push -2; push 1", "store", "", "the heap has no address -2"},
		{"push -1", "printc", "", "-1 is no Unicode character"},
		{"push 55296", "printc", "", "55296 is no Unicode character"},
		{"push 0", "readn", "", "the input has ended"},
		{"push 0", "readn", "1x\n", `the input is "1x"`},
		{"push 0", "readn", "9223372036854775808\n", "does not fit in 64 bits"},
		{"push 0", "readn", strings.Repeat("0", 5000) + "1\n", "too long"},
		{"", "ret", "", "no call is in progress"},
		{"", "push 1", "", "the program runs past its last instruction"},
	} {
		_, failure := run(t, assemble(c.before+";"+c.instruction), c.input, nil)
		if failure == nil || failure.Kind != sdk.RuntimeError || !strings.Contains(failure.Error(), c.message) || !strings.HasSuffix(failure.Error(), "the instruction is "+c.instruction) {
			t.Errorf("%s; %s: got %v, want an error with %q", c.before, c.instruction, failure, c.message)
		}
	}
}

func TestErrorsDrawTheWhiteCharacters(t *testing.T) {
	_, failure := run(t, white("noteTSSSLLL"), "", nil)
	if at := failure.Diagnostics[0].Position; at.Excerpt != "note→···¶" || at.Column != 5 {
		t.Errorf("got %+v", at)
	}
}

func TestDebuggerKnowsLabelsAndSubroutines(t *testing.T) {
	text := assemble("label @0; call @1; end; label @1; label @10; ret")
	traceable, err := whitespace.Prepare(t.Context(), sdk.Program{Source: sdk.Source{Text: text}}, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	var places []string
	labeller := traceable.(sdk.Labeller)
	for name, site := range labeller.Labels() {
		places = append(places, name+" in "+labeller.Routine(site))
	}
	if got, want := strings.Join(places, ", "), "@0 in , @1 in @1, @10 in @1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
