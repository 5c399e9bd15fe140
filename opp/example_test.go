package opp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/esorun/esorun/opp"
	"github.com/esorun/esorun/sdk"
)

func Example() {
	letter := sdk.Source{Name: "letter", Text: "##:GREETING Dear\nGREETING WHO,\n"}
	result, err := opp.Process(context.Background(), letter, opp.Options{Defines: []string{"WHO=Ada"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(result.Text)
	// Output: Dear Ada,
}
