package wire

import (
	"reflect"
	"strings"
	"testing"

	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

func TestAnalysisSurvivesTheWire(t *testing.T) {
	here, there := sdk.Span{Start: 1, End: 2}, sdk.Span{Start: 3, End: 4, File: 1}
	symbol := sdk.Symbol{Name: "n", Class: sdk.ClassLabel, Signature: "s", Help: "h", Definitions: []sdk.Span{there}, References: []sdk.Span{here}, Extent: there}
	want := sdk.Analysis{
		Tokens:   []sdk.Token{{Span: here, Class: sdk.ClassMacro, Expansion: "e"}},
		Scopes:   []sdk.Scope{{Symbols: []sdk.Symbol{symbol}, Offered: []sdk.Span{here}, Exclusive: true}},
		Included: []sdk.Source{{Name: "lib\xff", Text: "text"}},
	}
	if got := DecodeAnalysis(EncodeAnalysis(want)); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestClassesKeepTheirNames(t *testing.T) {
	for number, name := range pb.Class_name {
		want := strings.ToLower(strings.TrimPrefix(strings.TrimPrefix(name, "CLASS_"), "UNSPECIFIED"))
		if got := decodeClass(pb.Class(number)).String(); got != want {
			t.Errorf("%s is read as %q", name, got)
		}
	}
}
