package intj_test

import (
	"context"
	"log"
	"os"

	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/sdk"
)

func Example() {
	const text = `
		square = (n =
			* n n
		)
		print {side: 7, area: square 7}`
	program := sdk.Program{Source: sdk.Source{Name: "square", Text: text}}
	if _, err := (intj.Language{}).Run(context.Background(), program, sdk.Env{Output: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output: {"side":7,"area":49}
}
