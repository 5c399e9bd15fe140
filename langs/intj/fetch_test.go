package intj_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/esorun/esorun/sdk"
)

// server is an HTTP server on loopback that counts its requests.
type server struct {
	*httptest.Server
	requests atomic.Int32
}

func serve(t *testing.T, handle http.HandlerFunc) *server {
	s := &server{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.requests.Add(1)
		handle(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

func (s *server) address() string { return s.Listener.Addr().String() }

// program returns a program in which url is bound to that of the server.
func (s *server) program(text string, allowed ...string) sdk.Program {
	return programOf(fmt.Sprintf("url = %q\n%s", s.URL, text), options{"allow_net": sdk.List(allowed...)})
}

func echo(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	w.Header()["X-Reply"] = []string{"a", "b"}
	w.WriteHeader(http.StatusTeapot)
	fmt.Fprintf(w, "%s|%s|%s|%s", r.Method, r.Header.Get("X-Ask"), r.Header.Get("Content-Type"), body)
}

func TestFetch(t *testing.T) {
	s := serve(t, echo)
	host, _, _ := strings.Cut(s.address(), ":")
	for text, want := range map[string]string{
		`r = fetch url, print [get r status:, get get r headers: x-reply:, get r body:]`:     `[418,"a, b","GET|||"]`,
		`print get fetch {url: url, method: "put", headers: {X-Ask: "q"}, body: "é"} "body"`: `PUT|q||é`,
		`print get fetch {url: url, method: "POST", body: {n: [1]}} "body"`:                  `POST||application/json|{"n":[1]}`,
		`try (fetch {url: url, header: {}}) (print)`:                                         `a request has no key "header"`,
		`try (fetch {url: url, headers: {a: 1}}) (print)`:                                    `the header "a" of a request must be a string, not a number`,
		`try (fetch {}) (print)`:             `the url of a request must be a string, not null`,
		`try (fetch "file:///note") (print)`: `cannot fetch "file:///note": a URL must start with http:// or https:// and a host`,
	} {
		wantOutput(t, s.program(text, host), sdk.Env{}, want+"\n")
	}
}

func TestFetchRefusals(t *testing.T) {
	closed := serve(t, echo)
	open := serve(t, func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, closed.URL, http.StatusFound) })
	sandboxed := closed.program("fetch url", closed.address())
	sandboxed.Sandbox = true
	for _, program := range []sdk.Program{
		closed.program("fetch url"),
		closed.program("fetch url", open.address()),
		closed.program(fmt.Sprintf(`fetch "http://%s@%s/"`, open.address(), closed.address()), open.address()),
		open.program("fetch url", open.address()),
		sandboxed,
	} {
		wantFailure(t, program, sdk.Env{}, sdk.RuntimeError, closed.address()+" needs the option allow_net")
	}
	if _, err := run(t.Context(), closed.program("fetch url"), sdk.Env{}); err == nil || !strings.HasSuffix(err.Diagnostics[0].Hint, "="+closed.address()) {
		t.Errorf("got %v, want a hint that opens only the one port", err)
	}
	if open.requests.Load() != 1 || closed.requests.Load() != 0 {
		t.Errorf("the servers got %d and %d requests, want 1 and 0", open.requests.Load(), closed.requests.Load())
	}
	wantOutput(t, open.program("print get fetch url status:", open.address(), closed.address()), sdk.Env{}, "418\n")
}

func TestFetchLimits(t *testing.T) {
	circle := serve(t, func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/", http.StatusFound) })
	wantFailure(t, circle.program("fetch url", circle.address()), sdk.Env{}, sdk.RuntimeError, "more than 10 redirects")

	flood := serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = io.Copy(w, endless{}) })
	wantFailure(t, flood.program("fetch url", flood.address()), sdk.Env{Limits: sdk.Limits{MaxMemory: 1 << 20}}, sdk.LimitReached, "--max-memory")
}

func TestFetchIsInterrupted(t *testing.T) {
	for _, startsBody := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		var wasFlushed atomic.Bool
		stalled := serve(t, func(w http.ResponseWriter, r *http.Request) {
			if !wasFlushed.Load() {
				t.Error("the output was not flushed before the request")
			}
			if startsBody {
				w.(http.Flusher).Flush()
			}
			cancel()
			<-r.Context().Done()
		})
		output := writerFunc(func(p []byte) (int, error) {
			wasFlushed.Store(true)
			return len(p), nil
		})
		_, err := run(ctx, stalled.program("print 1, try (fetch url) (pop)", stalled.address()), sdk.Env{Output: output})
		if err == nil || err.Kind != sdk.Stopped {
			t.Errorf("got %v, want it stopped", err)
		}
	}
}
