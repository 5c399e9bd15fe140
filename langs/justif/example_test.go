package justif_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

func Example() {
	program := sdk.Program{
		Source:  sdk.Source{Name: "answer", Text: ".0=START,.0+2,!.0"},
		Options: map[string]sdk.Value{"opp": sdk.Bool(true), "defines": sdk.List("START=40")},
	}
	if _, err := (justif.Language{}).Run(context.Background(), program, sdk.Env{Output: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output: 42
}

func ExampleLanguage_Check() {
	_, err := justif.Language{}.Check(context.Background(), sdk.Program{Source: sdk.Source{Name: "draft", Text: ".0?1"}})
	if failure, ok := errors.AsType[*sdk.Error](err); ok && failure.Kind == sdk.SyntaxError {
		fmt.Println(failure.Diagnostics[0])
	}
	// Output: draft:1:3: error: this '?' has no ':'
}
