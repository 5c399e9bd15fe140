package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// browserPrograms are the JUSTIF and JUST programs that the browser is measured on, beside Mandelbrot.b.
var browserPrograms = []string{"collatz.justif", "fib.justif", "sieve.justif", "fib.just 44", "collatz.just 50 100000"}

func browserAgainstNative(h *harness) error {
	if h.chromium == "" {
		return skipped("it needs -chromium")
	}
	if h.cpuTime {
		return skipped("a page cannot tell its processor time")
	}
	b, err := h.newBrowser()
	if err != nil {
		return err
	}
	newBrowserRow := func(name string, words ...string) row {
		r := newRow(name, words, h.ours(native, words...))
		r.ours.runner = b.run
		return r
	}
	var rows []row
	for _, name := range browserPrograms {
		words := strings.Fields(name)
		words[0] = h.program(words[0])
		rows = append(rows, newBrowserRow(name, words...))
	}
	if h.bfPrograms != "" {
		rows = append(rows, newBrowserRow("Mandelbrot", filepath.Join(h.bfPrograms, "Mandelbrot.b")))
	}
	return h.compare(table{peer: "native"}, rows...)
}

// browser runs programs in a worker of a new headless Chromium each, with bench/peers/worker.
type browser struct {
	*harness
	module, loader string // files
}

func (h *harness) newBrowser() (*browser, error) {
	goRoot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, err
	}
	b := &browser{harness: h, module: filepath.Join(h.scratch, "worker.wasm"), loader: filepath.Join(strings.TrimSpace(string(goRoot)), "lib", "wasm", "wasm_exec.js")}
	build := exec.Command("go", "build", "-o", b.module, "./bench/peers/worker")
	build.Env, build.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), os.Stderr
	return b, build.Run()
}

const (
	page         = `<!doctype html><script>new Worker("worker.js")</script>`
	workerScript = `importScripts("loader.js");
const go = Object.assign(new Go(), { argv: %s });
WebAssembly.instantiateStreaming(fetch("worker.wasm"), go.importObject).then(loaded => go.run(loaded.instance));`
)

// report is what the worker posts.
type report struct{ time, output, failure string }

// serve starts a server on loopback for one run of a program.
func (b *browser) serve(words []string, reports chan<- report) (*httptest.Server, error) {
	argv, err := json.Marshal(slices.Concat([]string{"worker", filepath.Base(words[0])}, words[1:]))
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	for route, file := range map[string]string{"/loader.js": b.loader, "/worker.wasm": b.module, "/program": words[0]} {
		mux.HandleFunc(route, func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, file) })
	}
	mux.HandleFunc("/{$}", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, page) })
	mux.HandleFunc("/worker.js", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/javascript")
		fmt.Fprintf(w, workerScript, argv)
	})
	mux.HandleFunc("POST /result", func(_ http.ResponseWriter, r *http.Request) {
		reports <- report{time: r.FormValue("time"), output: r.FormValue("output"), failure: r.FormValue("error")}
	})
	return httptest.NewServer(mux), nil
}

// run returns the time from the program's text to its end, which leaves out the start of the browser and of the worker.
func (b *browser) run(ctx context.Context, words []string, output io.Writer) (time.Duration, error) {
	reports := make(chan report, 1)
	server, err := b.serve(words, reports)
	if err != nil {
		return 0, err
	}
	defer server.Close()
	profile, err := os.MkdirTemp(b.scratch, "profile")
	if err != nil {
		return 0, err
	}

	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // Chromium does not start as root without it.
	}
	ctx, stop := context.WithCancel(ctx)
	process, ended := interruptible(ctx, b.chromium, append(flags, server.URL)...), make(chan error, 1)
	go func() { ended <- process.Run() }()
	select {
	case err := <-ended:
		stop()
		return 0, errors.Join(errors.New("the browser ended without a result"), err)
	case r := <-reports:
		stop()
		<-ended
		if r.failure != "" {
			return 0, errors.New(r.failure)
		}
		if _, err := io.WriteString(output, r.output); err != nil {
			return 0, err
		}
		return time.ParseDuration(r.time)
	}
}
