package host_test

import (
	"os"
	"strings"
	"testing"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

// rivalsHost has two built-in languages that share the extension "toy".
func rivalsHost(t *testing.T, configuration string, request host.Request) *host.Host {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	testbed.Write(t, testbed.Enter(t), configuration)
	t.Setenv(testbed.RivalVariable, "1")
	languages := []sdk.Descriptor{testbed.Rival{}.Describe(), testbed.Toy{}.Describe()}
	h, err := host.New(host.Builtins{Languages: languages, Command: []string{self}}, request)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func TestSharedExtensionIsSettledByText(t *testing.T) {
	const toy, rival = "8\n", "3\n"
	for _, test := range []struct {
		configuration, file, language, text, want string
		wantNotes                                 int
	}{
		{file: "p.toy", text: "stray plain", want: toy},
		{file: "p.toy", text: "stray rival", want: rival, wantNotes: 1},
		{file: "p.plaything", text: "stray rival", want: toy},
		{file: "p.toy", language: "toy", text: "stray rival", want: toy},
		{file: "p.toy", configuration: "extensions.toy = 'toy'", text: "stray rival", want: toy},
		{file: "p.toy", configuration: "extensions.toy = 'rival'", text: "stray plain", want: rival},
	} {
		var output strings.Builder
		notes := 0
		h := rivalsHost(t, test.configuration, host.Request{File: test.file, Language: test.language, Notify: func(sdk.Diagnostic) { notes++ }})
		_, err := h.Run(t.Context(), source("option size\n"+test.text), nil, nil, &output)
		if output.String() != test.want || notes != test.wantNotes || err != nil {
			t.Errorf("%+v: got %q, %d notes and %v", test, &output, notes, err)
		}
	}
}

func TestNoteGivesTheLanguagesReason(t *testing.T) {
	var note string
	h := rivalsHost(t, "", host.Request{File: "p.toy", Notify: func(d sdk.Diagnostic) { note = d.Message }})
	_, err := h.Check(t.Context(), source("stray rival"))
	if want := "taken for rival by its text: it says rival\uFFFD; --lang"; err != nil || !strings.HasPrefix(note, want) {
		t.Errorf("got %q and %v, want %q", note, err, want)
	}
}

func TestOptionOfTheOtherClaimantIsPointedOut(t *testing.T) {
	h := rivalsHost(t, "", host.Request{File: "p.toy", Options: []host.Override{{Key: "spite", Value: "true"}}})
	_, err := h.Check(t.Context(), source(""))
	testbed.WantFailure(t, err, sdk.UsageError, "--lang rival chooses it")
}
