package justif_test

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/justif"
)

func FuzzText(f *testing.F) {
	langtest.FuzzText(f, justif.Language{},
		"~1?.0=\"größe\",=2:~2?.0!.1?>.0!.1,.1+1,=2::",
		"a comment\n.0+1,!.0,+.0=9?=1:0",
		"<.0,<..0,.1==2,.1*_,.1/$,*.1=.0?!1 2:/.0==3?:",
		".9223372036854775807=1,.0-1,..0=\"a\",..0!0=66,>..0",
		".0=“a”,\u00a0.1=\"b", "=1,!1", ".0?",
	)
}
