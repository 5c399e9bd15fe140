package bfj

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

type trial = langtest.Trial

func TestExtended(t *testing.T) {
	numbers := func(text, input string, args ...string) trial {
		return trial{Text: text, Input: input, Args: append(args, "output_mode=number")}
	}
	langtest.RunCases(t, Language{}, []langtest.Case{
		{Name: "comments", Trial: numbers("+ one # +[ not this\n+.", ""), Output: "2\n"},
		{Name: "characters are code points", Trial: trial{Text: "--."}, Output: "þ"},
		{Name: "lines of characters", Trial: numbers(strings.Repeat(",.", 7), "\n7\n 17 \né\r\n\xe9\n "), Output: "10\n55\n17\n233\n233\n32\n0\n"},
		{Name: "lines of numbers", Trial: numbers(",.,.,.,.", "7\n \n255", "input_mode=NUMBER", "eof=unchanged"), Output: "7\n0\n255\n255\n"},
		{Name: "an argument beats an option", Trial: trial{Text: "+>>.", Options: map[string]sdk.Value{"mem_size": sdk.Int(9)}, Args: []string{"mem=2"}}, Output: "\x01"},

		{Name: "a wide character", Trial: trial{Text: ",", Input: "€\n"}, Report: `p:1:1: error: the input "€" has the code 8364, and a cell holds no more than 255`},
		{Name: "a word", Trial: trial{Text: "+,", Input: "no\n"}, Report: `p:1:2: error: the input "no" is neither one character nor a number from 0 to 255`},
		{Name: "a letter for a number", Trial: numbers(",", "x", "input_mode=NUMBER"), Report: `p:1:1: error: the input "x" is no number from 0 to 255`},
		{
			Name: "an endless line", Trial: numbers(",", strings.Repeat("0", 1<<20), "input_mode=NUMBER"),
			Report: "p:1:1: error: the input has a line of 4096 bytes or more",
		},
		{
			Name: "a line of endless blanks", Trial: numbers(",", strings.Repeat(" ", 5000)+"7", "input_mode=NUMBER"),
			Report: "p:1:1: error: the input has a line of 4096 bytes or more",
		},
		{
			Name: "too deep", Trial: trial{Text: "${", Args: []string{"stack=3"}},
			Report: "p:1:2: error: the call stack is full at its depth of 3 [-o max_stack_depth=N sets it, and -1 leaves only --max-memory]\n" +
				"p:1:2: note: called from here, 3 times over",
		},
		{
			Name: "no limit but memory", Trial: trial{Text: "${", Args: []string{"stack=-1"}, Limits: sdk.Limits{MaxMemory: 1 << 20}}, Kind: sdk.LimitReached,
			Report: "p:1:2: error: memory limit of 1MiB reached (--max-memory)\np:1:2: note: called from here, 10000 times over; earlier calls are not shown",
		},
		{Name: "a bad argument", Trial: trial{Args: []string{"mem=0"}}, Kind: sdk.UsageError, Report: `error: bad value "0" for mem: expected an integer from 1 to 256`},
		{Name: "a slip in an argument", Trial: trial{Args: []string{"inputmode=RAW"}}, Kind: sdk.UsageError, Report: `error: bfj has no option "inputmode" [did you mean "input_mode"?]`},
		{Name: "too many marks", Trial: trial{Text: strings.Repeat("$", 257)}, Kind: sdk.SyntaxError, Report: "p:1:257: error: a program may have only 256 marks"},
	})
}

func TestClassic(t *testing.T) {
	wide := map[string]sdk.Value{"cell_bits": sdk.Int(32)}
	oneStep, small := sdk.Limits{MaxSteps: 1}, sdk.Limits{MaxMemory: 1 << 20}
	nested := func(depth int) string {
		return ",-" + strings.Repeat("[>+", depth) + strings.Repeat("<-]", depth) + "+."
	}
	langtest.RunCases(t, Classic{}, []langtest.Case{
		{Name: "extensions are comments", Trial: trial{Text: "+#+(@*{!."}, Output: "\x02"},
		{Name: "a counted loop takes no steps", Trial: trial{Text: ",[>+++<---]>.", Input: "\x07", Options: wide, Limits: oneStep}, Output: "\x07"},
		{Name: "nor does a product", Trial: trial{Text: ",>,<[->[->+>+<<]>>[-<<+>>]<<<]>>.", Input: "\x06\x07", Options: wide, Limits: oneStep}, Output: "*"},
		{Name: "nor a far move", Trial: trial{Text: ",-[-" + at(200_000, "+") + "]" + moves(200_000) + ".", Options: wide, Limits: oneStep}, Output: "\xff"},
		{
			Name: "a far move takes memory", Trial: trial{Text: ",[-" + at(300_000, "+") + "]", Input: "a", Options: wide, Limits: small},
			Kind: sdk.LimitReached, Report: "p:1:2: error: memory limit of 1MiB reached (--max-memory)",
		},
		{Name: "but not if it moves nothing", Trial: trial{Text: ",[-" + at(300_000, "+") + "]+.", Options: wide, Limits: small}, Output: "\x01"},
		{Name: "a loop with no bound", Trial: trial{Text: "+[>+>[-]<[>+<-]>[<+>-]<<]", Limits: sdk.Limits{MaxSteps: 999}}, Kind: sdk.LimitReached, Report: "p:1:2: error: step limit of 999 reached (--max-steps)"},
		{Name: "far to the left and back", Trial: trial{Text: "+.>-[[<+>-]<-]" + moves(-70_000) + "++." + moves(70_000) + "."}, Output: "\x01\x02\x00"},
		{Name: "endless to the right", Trial: trial{Text: "+[>+]", Limits: small}, Kind: sdk.LimitReached, Report: "p:1:2: error: memory limit of 1MiB reached (--max-memory)"},
		{Name: "endless to the left", Trial: trial{Text: "+[<+]", Options: wide, Limits: small}, Kind: sdk.LimitReached, Report: "p:1:2: error: memory limit of 1MiB reached (--max-memory)"},
		{Name: "never zero", Trial: trial{Text: "+[--]", Limits: sdk.Limits{MaxSteps: 999}}, Kind: sdk.LimitReached, Report: "p:1:2: error: step limit of 999 reached (--max-steps)"},
		{Name: "deep", Trial: trial{Text: nested(sdk.MaxNesting), Input: "\x02"}, Output: "\x01"},
		{Name: "too deep", Trial: trial{Text: strings.Repeat("[", sdk.MaxNesting+1)}, Kind: sdk.LimitReached, Report: "p:1:100001: error: the program passes the nesting limit of 100000"},
		{Name: "left open", Trial: trial{Text: ".[\n[]"}, Kind: sdk.SyntaxError, Report: "p:1:2: error: this '[' has no ']'"},
		{Name: "never opened", Trial: trial{Text: "[]]"}, Kind: sdk.SyntaxError, Report: "p:1:3: error: this ']' has no '['"},
		{
			Name: "an odd width", Trial: trial{Options: map[string]sdk.Value{"cell_bits": sdk.Int(12)}},
			Kind: sdk.UsageError, Report: "error: bad value 12 for cell_bits: expected one of 8, 16, 32, 64",
		},
		{
			Name: "an argument for the other language", Trial: trial{Args: []string{"mem=3"}}, Kind: sdk.UsageError,
			Report: `error: the argument "mem=3" is for BrainFuckJ, and this runs as classic Brainfuck [--lang bfj chooses BrainFuckJ; an option of Brainfuck follows -o]`,
		},
	})
}

// Each of these makes billions of turns, of which only a few may be steps.
func TestAcceleration(t *testing.T) {
	const huge = ",-" // 2^32 - 1 at the end of input
	var cases []langtest.Case
	for name, c := range map[string]struct{ text, output string }{
		"division":                    {huge + ">+++++++<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>.>.>.", "\x04\x03\x24"},
		"division that keeps n":       {huge + ">>+++++++<<[->+>-[>+>>]>[+[-<+>]>+>>]<<<<<<]>.>.>.>.", "\xff\x04\x03\x24"},
		"division that counts from 1": {huge + ">+++++++>+<<[->-[>+>>]>[[-<+>]+>+>>]<<<<<]>.>.>.", "\x04\x04\x24"},
		"remainder by scans":          {">" + huge + ">>+++++++<<[>+>->+<[>]>[<+>-]<<[<]>-]>>.>.", "\x04\x03"},
		"remainder by a flag":         {huge + ">+++++++<[->->+>+<<[>>-<<[->>>+<<<]]>>>[-<<<+>>>]<[-<[-<+>]>]<<<]>.>.", "\x04\x03"},
		"division that tests first":   {huge + ">+++++++<[->[->+>>]>[<<+>>[-<+>]>+>>]<<<<<]>.>.>.", "\x04\x03\x24"},
		"division by subtraction":     {huge + ">+++++++<[>[->+<<[->>>+<<<]>>>[-[-<<<+>>>]]<<]>[-<+>]>>+<<<<]>>>>.", "\x25"},
		"halving by a flag":           {huge + "[->>+<[[-]>->+<<]>[-<+>]<<]>.>>.", "\x01\xff"},
		"comparison":                  {huge + ">-----<[->>+<[->-]>[->>+<]<<<]>.>>>.", "\x00\x04"},
		"halving":                     {huge + "-[-->+<]>.", "\xff"},
		"a triangular number":         {huge + "--[[>+>+<<-]>[<+>-]<-]>>.", "\x03"},
		"a move to an array's end":    {huge + ">>>+>>+<<<<<[->>>[>>]>+<<<[<<]<]>>>>>>>>.", "\xff"},
		"a move past a sentinel":      {huge + "--->->>>-<<<<[->>+[->+]->+<<+[-<+]-<]>>>>>.", "\xfc"},
		"counting around a copy":      {"-[>>+[<+>[->+<]]>[-<+>]<<<-]>.>.", "\xff\xff"},
	} {
		limited := trial{Text: c.text, Options: map[string]sdk.Value{"cell_bits": sdk.Int(32)}, Limits: sdk.Limits{MaxSteps: 20}}
		cases = append(cases, langtest.Case{Name: name, Trial: limited, Output: c.output})
	}
	langtest.RunCases(t, Classic{}, cases)
}

func TestRecognise(t *testing.T) {
	for text, want := range map[string]bool{
		"":                       false,
		"+[>+<-]":                false,
		"+( \u00a0.":             true,
		"+. # add, then print":   true,
		"+. # add then print":    false,
		"+#-.":                   false,
		"Hello! +.":              false,
		"+(. # shifts\nsaid so.": false,
		"+(é":                    false,
	} {
		if got := (Language{}).Recognise(sdk.Source{Text: text}); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
