package sdk_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

const onlyInside = "only files inside the program's folder"

// sandboxed returns a program in the folder "box", with files inside and outside of it.
func sandboxed(t *testing.T) sdk.Program {
	testbed.Enter(t)
	testbed.Write(t, "box/lib/part", "inside")
	testbed.Write(t, "box-two/secret", "outside")
	return sdk.Program{Sandbox: true, Folder: "box"}
}

func wantText(t *testing.T, program sdk.Program, path, want string) {
	t.Helper()
	if got, err := program.Load(path); got.Text != want || got.Name != path || err != nil {
		t.Errorf("%s: got %#v, %v; want %q", path, got, err, want)
	}
}

func TestLoadStaysInTheSandbox(t *testing.T) {
	program := sandboxed(t)
	wantText(t, sdk.Program{Folder: "box"}, "box-two/secret", "outside")
	absolute, err := filepath.Abs("box/lib/part")
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, program, absolute, "inside")
	wantText(t, program, "box/lib/../lib/part", "inside")

	for path, want := range map[string]string{
		"box-two/secret":        onlyInside,
		"box/../box-two/secret": onlyInside,
		"box-two/missing":       onlyInside, // It does not even tell what exists.
		"box/lib":               "only regular files",
	} {
		_, err := program.Load(path)
		testbed.WantFailure(t, err, sdk.UsageError, want)
	}
	_, err = sdk.Program{Sandbox: true}.Load("box/lib/part")
	testbed.WantFailure(t, err, sdk.UsageError, onlyInside)
}

func TestLinksDoNotLeaveTheSandbox(t *testing.T) {
	program := sandboxed(t)
	if err := errors.Join(os.Symlink("lib", "box/in"), os.Symlink("../box-two", "box/out")); err != nil {
		t.Skip(err)
	}
	wantText(t, program, "box/in/part", "inside")
	_, err := program.Load("box/out/secret")
	testbed.WantFailure(t, err, sdk.UsageError, onlyInside)
}

func TestMissingFileCanBeTold(t *testing.T) {
	for _, program := range []sdk.Program{sandboxed(t), {}} {
		if _, err := program.Load("box/missing"); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("with sandbox %v got %v, want fs.ErrNotExist", program.Sandbox, err)
		}
	}
}

func TestListNamesOnlyWhatLoadCanReach(t *testing.T) {
	program := sandboxed(t)
	if err := errors.Join(os.Symlink("lib", "box/in"), os.Symlink("../box-two", "box/out"), os.Symlink("gone", "box/broken")); err != nil {
		t.Skip(err)
	}
	for _, test := range []struct {
		program      sdk.Program
		folder, want string
	}{
		{sdk.Program{}, "box", "in/ lib/ out/"},
		{sdk.Program{}, "box/out", "secret"},
		{program, "box", "in/ lib/"},
		{program, "box/in", "part"},
		{program, "box/lib/part", ""},
		{program, "box/out", ""},
		{program, "box/../box-two", ""},
		{program, ".", ""},
		{sdk.Program{Sandbox: true}, ".", ""},
	} {
		if got := strings.Join(test.program.List(test.folder), " "); got != test.want {
			t.Errorf("%+v lists %q in %s, want %q", test.program, got, test.folder, test.want)
		}
	}
}
