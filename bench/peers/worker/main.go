//go:build js && wasm

// Worker runs one program in a browser, for the benchmark's group "wasm". Its arguments are the program's file name and
// those of the program. It gets the text from the benchmark's server, and posts the output and the time to it.
package main

import (
	"context"
	"net/url"
	"os"
	"path"
	"strings"
	"syscall/js"
	"time"

	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

var languages = map[string]sdk.Language{".justif": justif.Language{}, ".just": just.Language{}, ".b": bfj.Classic{}}

func main() {
	name, args := os.Args[1], os.Args[2:]
	program := sdk.Program{Source: sdk.Source{Name: name, Text: request("GET", "program", "")}}

	var output strings.Builder
	start := time.Now()
	_, err := languages[path.Ext(name)].Run(context.Background(), program, sdk.Env{Args: args, Output: &output, Engine: sdk.EngineNative})
	result := url.Values{"time": {time.Since(start).String()}, "output": {output.String()}}
	if err != nil {
		result.Set("error", err.Error())
	}
	request("POST", "result", result.Encode())
}

func request(method, address, form string) string {
	const isAsynchronous = false
	r := js.Global().Get("XMLHttpRequest").New()
	r.Call("open", method, address, isAsynchronous)
	r.Call("setRequestHeader", "Content-Type", "application/x-www-form-urlencoded")
	r.Call("send", form)
	return r.Get("responseText").String()
}
