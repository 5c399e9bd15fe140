package lsp

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestConversationHasItsOrder(t *testing.T) {
	c := connect(t, host.Request{})
	c.want(c.call("shutdown", "null"), "-32002")
	c.want(c.call("initialize", `{"capabilities":7}`), "-32602")
	c.want(c.call("initialize", `{}`), `"hoverProvider":true`)
	c.want(c.call("initialize", `{}`), "-32600")
	c.want(c.call("shutdown", "null"), "null")
	c.want(c.call("textDocument/hover", at("a.b", 0, 0)), "-32600")
	c.notify("exit", "null")
	if err := <-c.result; err != nil {
		t.Error(err)
	}
}

func TestEndOfInputAnswersFirstAndFails(t *testing.T) {
	c := start(t, host.Request{})
	c.open("a.b", "", "+")
	c.request("textDocument/hover", at("a.b", 0, 0))
	c.input.Close()
	c.want(c.await("").outcome(), "Adds 1")
	c.want(fmt.Sprint(<-c.result), "without a shutdown")
}

func TestBadMessagesGetErrors(t *testing.T) {
	c := start(t, host.Request{})
	for body, want := range map[string]string{
		``:                                       "null -32700",
		`{"id":1,`:                               "null -32700",
		`[{"id":1,"method":"shutdown"}]`:         "null -32600",
		`null`:                                   "null -32600",
		`{"id":7}`:                               "7 -32600",
		`{"id":"x","method":3}`:                  `"x" -32600`,
		`{"id":1.5,"method":"shutdown"}`:         "null -32600",
		`{"id":8,"method":"nonsense"}`:           "8 -32601",
		`{"id":9,"method":"a","result":1}`:       "9 -32600",
		`{"id":2,"method":"textDocument/hover"}`: "2 -32602",
	} {
		c.send(body)
		reply := c.await("")
		c.want(string(reply.ID)+" "+reply.outcome(), want)
	}
	for _, header := range []string{"Content-Type: x\r\n\r\n{}", "Content-Length: -1\r\n\r\n", "Content-Length: 99999999999999999999\r\n\r\n"} {
		c.write(header)
		c.want(c.await("").outcome(), "-32700")
	}
	c.want(c.call("textDocument/hover", at("closed.b", 0, 0)), "-32602")
	c.change("closed.b", 2, "")
	c.want(string(c.await("window/logMessage").Params), "is not open")

	c.send(`{"id":5,"result":null}`)
	c.notify("$/unknown", "1")
	c.open("a.b", "", "+")
	c.want(c.call("textDocument/hover", at("a.b", -1, 0)), "-32602")
	c.want(c.call("textDocument/hover", at("a.b", 1<<30, 1<<30)), "Adds 1")
}

func TestOutsidePluginGetsDiagnosticsAndCannotHoldTheServer(t *testing.T) {
	c := start(t, host.Request{})
	self, _ := os.Executable()
	testbed.Write(t, c.userFile, "[plugin.toy]\ncommand = ['"+self+"']")
	c.open("p.toy", "", "hang")
	c.want(c.call("textDocument/semanticTokens/full", at("p.toy", 0, 0)), `{"data":[]}`)
	c.change("p.toy", 2, "😀\r\n😀 fail")
	c.want(c.diagnostics(), `"version":2`, `{"start":{"line":1,"character":3},"end":{"line":1,"character":7}},"severity":2`, "this will fail")
	c.notify("textDocument/didClose", at("p.toy", 0, 0))
	c.want(c.diagnostics(), `"diagnostics":[]`)
}

func TestWorkspaceConfigurationIsUntrustedAndReadAfresh(t *testing.T) {
	c := start(t, host.Request{})
	testbed.Write(t, "esorun.toml", "[plugin.bf]\ncommand = ['never-started']")
	c.open("a.b", "", "open")
	c.want(c.diagnostics(), "an untrusted configuration may not", `"uri":`+uri("esorun.toml"))

	testbed.Write(t, "esorun.toml", "[lang.intj]\nallow_read = true")
	c.open("a.intj", "", "1")
	c.want(c.diagnostics(), "an untrusted configuration may not")
	c.notify("textDocument/didClose", at("a.intj", 0, 0))
	c.diagnostics()

	testbed.Write(t, "esorun.toml", "[lang.bf]\ncommands = ['a', 'b', 'c', 'd', 'f', 'g', 'open', 'shut']")
	c.notify("textDocument/didSave", at("esorun.toml", 0, 0))
	c.want(c.diagnostics(), "this 'open' has no 'shut'")
}

func TestSandboxKeepsImportsInTheFolder(t *testing.T) {
	c := start(t, host.Request{Run: []host.Override{{Key: "sandbox", Value: "true"}}})
	testbed.Write(t, "private.intj", "secret = 1")
	testbed.Write(t, "inner/main.intj", "")
	c.open("inner/main.intj", "", "#(_ = \"../private\")\nsecre")
	c.want(c.diagnostics(), "the sandbox allows only")
	c.want(c.call("textDocument/completion", at("inner/main.intj", 1, 5)), `"items":[]`)
}

func TestSandboxOffersOnlyPathsInTheFolder(t *testing.T) {
	c := start(t, host.Request{Run: []host.Override{{Key: "sandbox", Value: "true"}}})
	testbed.Write(t, "private.opp", "")
	testbed.Write(t, "inner/part.opp", "")
	c.open("inner/main.opp.justif", "", "##<p\n##<\\\\/p")
	got := c.call("textDocument/completion", at("inner/main.opp.justif", 0, 4))
	c.want(got, `{"start":{"line":0,"character":3},"end":{"line":0,"character":4}},"newText":`+quote(`part\.opp.`))
	if strings.Contains(got, "private") {
		t.Errorf("got %s", got)
	}
	c.want(c.call("textDocument/completion", at("inner/main.opp.justif", 1, 7)), `"items":[]`)
}

func TestTextInNoFileHasTheEditorsLanguage(t *testing.T) {
	c := start(t, host.Request{})
	c.open("untitled:1", "esorun-just", "#!/usr/bin/env esorun\nMAIN\nLABEL a\nLABEL a")
	c.want(c.diagnostics(), "defined twice", `{"uri":"untitled:1","range":{"start":{"line":2,"character":6}`)
	c.want(c.call("textDocument/documentSymbol", at("untitled:1", 0, 0)), `"containerName":"MAIN"`)
}

func TestReferencesReachOtherOpenFiles(t *testing.T) {
	c := start(t, host.Request{})
	const library = "shared = 1\r\nshared"
	testbed.Write(t, "a b/lib é.intj", library)
	c.open("a b/lib é.intj", "", library)
	c.open("main.intj", "", `#(l = "a b/lib é"), l.shared`)
	got := c.call("textDocument/references", at("a b/lib é.intj", 0, 0))
	c.want(got, `a%20b/lib%20%C3%A9.intj","range":{"start":{"line":1,"character":0}`, `main.intj","range":{"start":{"line":0,"character":20}`)
	if strings.Count(got, `"uri"`) != 2 {
		t.Errorf("got %s", got)
	}
}

func TestHoverKeepsAProgramsTextAsText(t *testing.T) {
	c := start(t, host.Request{})
	c.open("a.intj", "", "/// # ![a](b) <i>\nx = '```'")
	c.want(c.call("textDocument/hover", at("a.intj", 1, 0)), quote("````\nx = '```'\n````\n\n\\# !\\[a\\](b) \\<i>"))
}

func TestLargeTextIsOnlyChecked(t *testing.T) {
	c := start(t, host.Request{})
	c.open("a.b", "", strings.Repeat("+", query.MaxAnalysedBytes)+"]")
	c.want(c.diagnostics(), fmt.Sprintf(`"character":%d`, query.MaxAnalysedBytes))
	c.want(c.call("textDocument/semanticTokens/full", at("a.b", 0, 0)), `{"data":[]}`)
}
