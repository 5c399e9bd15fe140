package bfj_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/sdk"
)

func Example() {
	program := sdk.Program{
		Source:  sdk.Source{Name: "sum", Text: ",>,[-<+>]<."},
		Options: map[string]sdk.Value{"input_mode": sdk.Text("NUMBER"), "output_mode": sdk.Text("NUMBER")},
	}
	env := sdk.Env{Input: strings.NewReader("40\n2\n"), Output: os.Stdout}
	if _, err := (bfj.Language{}).Run(context.Background(), program, env); err != nil {
		log.Fatal(err)
	}
	// Output: 42
}

// A limit ends a program that would not end by itself.
func ExampleClassic() {
	program := sdk.Program{Source: sdk.Source{Name: "echo", Text: ",[.,]+[]"}}
	env := sdk.Env{Input: strings.NewReader("Hello\n"), Output: os.Stdout, Limits: sdk.Limits{MaxSteps: 1000}}
	_, err := bfj.Classic{}.Run(context.Background(), program, env)
	fmt.Println(err)
	// Output:
	// Hello
	// echo:1:7: error: step limit of 1000 reached (--max-steps)
}
