package main

import (
	"testing"

	"github.com/esorun/esorun/sdk/sdktest"
)

func TestContract(t *testing.T) {
	sdktest.Check(t, deadfish, sdktest.Suite{
		Examples: "../programs", Invalid: "iox", Failing: "iiio sssss",
		Entries: []string{"iii", "so"}, EntriesOutput: "9\n",
	})
}
