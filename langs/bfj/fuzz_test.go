package bfj_test

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/bfj"
)

func FuzzClassicText(f *testing.F) {
	langtest.FuzzText(f, bfj.Classic{}, "größe ++[>+++[>++<-]<-]>>.", ",[.,]\n+[<<]+[>+]", "+[[-]>+[<]>.]", "é\n]", "[[]")
}

func FuzzExtendedText(f *testing.F) {
	langtest.FuzzText(f, bfj.Language{}, "-))((@. # größe [\n,.,.", "$+{.}", "+*$>$[-^|!%]<*", "${+", "é}", "[#]")
}
