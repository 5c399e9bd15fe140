package just_test

import (
	"context"
	"log"
	"os"

	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/sdk"
)

func Example() {
	program := sdk.Program{Source: sdk.Source{Name: "product", Text: "@PRESTACK 2\nMAIN\nMUL\nOUT"}}
	env := sdk.Env{Args: []string{"6", "7"}, Output: os.Stdout}
	if _, err := (just.Language{}).Run(context.Background(), program, env); err != nil {
		log.Fatal(err)
	}
	// Output: 42
}
