package just_test

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/just"
)

func FuzzText(f *testing.F) {
	langtest.FuzzText(f, just.Language{},
		"MAIN\nDEF größe 3 // a comment\nLABEL again\nPRINT größe\nDECV größe\nJMP größe again",
		"MACRO again\nCALL again\nPOP\nEND\nMAIN\nCALL again",
		"@PRESTACK 0\nmain\npush -2147483648\npush -1\nswp\ndup\ndiv\nout\nDEF x $\nGET x\nOUTC\nLABEL a\nJMP $ $",
		"@PRESTACK 2\nMAIN\nADD\nMUL\nPRINTC $",
		"MACRO\nLABEL a\nLABEL a\nPUSH\u00a0–1 2\n# b\nMAIN\nMACRO $",
	)
}
