package sdk_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/BurntSushi/toml"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

func TestComplete(t *testing.T) {
	given := map[string]sdk.Value{"size": sdk.Int(64), "mode": sdk.Text("number")}
	program, err := testbed.Toy{}.Describe().Complete(sdk.Program{Options: given})
	if got, want := fmt.Sprint(program.Options), `map[allow_net:false mode:"NUMBER" size:64 tags:[]]`; got != want || err != nil {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
	if got := fmt.Sprint(given); got != `map[mode:"number" size:64]` {
		t.Errorf("the caller's options became %s", got)
	}
}

func TestCompleteRefuses(t *testing.T) {
	for _, test := range []struct {
		name  string
		value sdk.Value
		want  string
	}{
		{"size", sdk.Int(0), "bad value 0 for size: expected an integer from 1 to 64"},
		{"size", sdk.Int(65), "from 1 to 64"},
		{"size", sdk.Text("8"), "expected an integer from 1 to 64, without quotes"},
		{"allow_net", sdk.Text("true"), "expected true or false, without quotes"},
		{"mode", sdk.Text("numbr"), `did you mean "NUMBER"?`},
		{"mode", sdk.Int(1), "expected one of TEXT, NUMBER"},
		{"tags", sdk.Text("a"), "expected a list of strings"},
		{"allow_net", sdk.Int(1), "expected true or false"},
	} {
		_, err := testbed.Toy{}.Describe().Complete(sdk.Program{Options: map[string]sdk.Value{test.name: test.value}})
		testbed.WantFailure(t, err, sdk.UsageError, test.want)
	}
}

func TestAlias(t *testing.T) {
	language := sdk.Descriptor{Name: "l", Options: []sdk.Option{{Name: "size", Aliases: []string{"s"}, Default: sdk.Int(1)}}}
	program, err := language.Complete(sdk.Program{Options: map[string]sdk.Value{"s": sdk.Int(2)}})
	if got := fmt.Sprint(program.Options); got != "map[size:2]" || err != nil {
		t.Errorf("got %s, %v; want the value under the option's own name", got, err)
	}
	_, err = language.Option("S")
	testbed.WantFailure(t, err, sdk.UsageError, `l has no option "S"`)
}

func TestParse(t *testing.T) {
	var (
		flag   = sdk.Option{Default: sdk.Bool(false)}
		bits   = sdk.Option{Default: sdk.Int(8), Choices: []string{"8", "16"}}
		depth  = sdk.Option{Default: sdk.Int(0), Range: &sdk.Range{Min: math.MinInt64, Max: 9}}
		choice = sdk.Option{Default: sdk.Text("ON"), Choices: []string{"ON", "1"}}
		list   = sdk.Option{Default: sdk.List()}
	)
	for _, test := range []struct {
		option     sdk.Option
		text, want string
	}{
		{flag, "true", "true"},
		{flag, "yes", "expected true or false"},
		{bits, "016", "16"},
		{bits, "12", "expected one of 8, 16"},
		{bits, "", "expected one of 8, 16"},
		{depth, "-1", "-1"},
		{depth, "10", "expected an integer up to 9"},
		{depth, "-9223372036854775809", "expected an integer up to 9"},
		{choice, "on", `"ON"`},
		{choice, "1", `"1"`},
		{list, "a,,b", `["a", "b"]`},
		{list, "", "[]"},
	} {
		value, err := test.option.Parse(test.text)
		got := value.String()
		if err != nil {
			got = err.Error()
		}
		if got != test.want {
			t.Errorf("%q as %s: got %s, want %s", test.text, test.option.Domain(), got, test.want)
		}
	}
}

func TestListCannotBeChanged(t *testing.T) {
	items := []string{"a"}
	value := sdk.List(items...)
	items[0], value.List()[0] = "given", "returned"
	if got := value.List()[0]; got != "a" {
		t.Errorf("the list changed through the slice that was %s", got)
	}
}

func TestStringIsTOML(t *testing.T) {
	text := "世\u202e😀\U000e0001"
	for character := range rune(256) {
		text += string(character)
	}
	var got struct {
		Text string
		List []string
	}
	if _, err := toml.Decode(fmt.Sprintf("text = %v\nlist = %v", sdk.Text(text), sdk.List(text)), &got); err != nil {
		t.Fatal(err)
	}
	if got.Text != text || len(got.List) != 1 || got.List[0] != text {
		t.Errorf("got %q, want %q twice", got, text)
	}
	const want = `"\u0007\u000b\u001b\n"` // TOML 1.0 has no \x.
	if got := sdk.Text("\a\v\x1b\n").String(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
