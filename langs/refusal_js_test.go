package langs_test

import (
	"strings"
	"syscall/js"
	"testing"

	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/sdk"
)

// refuseModules makes the browser refuse every module from now until the test ends.
func refuseModules(t *testing.T) {
	webAssembly := js.Global().Get("WebAssembly")
	compiler := webAssembly.Get("Module")
	t.Cleanup(func() { webAssembly.Set("Module", compiler) })
	webAssembly.Set("Module", js.Global().Get("Function").New(`throw new RangeError("out of memory")`))
}

func TestRefusedModule(t *testing.T) {
	language, source := bfj.Classic{}, sdk.Source{Name: "p", Text: ",+."}
	var output strings.Builder
	run := func(engine sdk.Engine) error {
		_, err := language.Run(t.Context(), sdk.Program{Source: source}, sdk.Env{Engine: engine, Input: strings.NewReader("a"), Output: &output})
		return err
	}
	// This loads a first module, so the refusals below come only after the optimiser.
	session, err := language.OpenSession(sdk.Program{}, sdk.Env{Engine: sdk.EngineAuto})
	if err != nil {
		t.Fatal(err)
	}
	refuseModules(t)

	if err := run(sdk.EngineNative); err == nil || !strings.Contains(err.Error(), "the browser refuses the module") {
		t.Errorf("native: got %v, want the refusal", err)
	}
	if err := run(sdk.EngineAuto); err != nil || output.String() != "b" {
		t.Errorf(`auto: got %q and %v, want "b" from the VM`, &output, err)
	}
	output.Reset()
	for _, entry := range []string{",+.", "+."} {
		if err := session.Enter(t.Context(), sdk.Source{Name: "p", Text: entry}, strings.NewReader("a"), &output); err != nil {
			t.Fatal(err)
		}
	}
	if output.String() != "bc" {
		t.Errorf(`a REPL: got %q, want "bc" from the VM`, &output)
	}
}
