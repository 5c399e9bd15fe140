package intj_test

import (
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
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

func TestFetchEscapes(t *testing.T) {
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/away" {
			w.Header().Set("Location", "/?q=c d")
			w.WriteHeader(http.StatusFound)
		}
		fmt.Fprint(w, r.RequestURI)
	})
	for path, want := range map[string]string{
		`"/?q=a b"`:                     "/?q=a%20b",
		`"/a b%2Fé?q=é+%41&r[]=5%#x"`:   "/a%20b%2F%C3%A9?q=%C3%A9+%41&r[]=5%25",
		`"/away"`:                       "/?q=c%20d",
		`+ "/?q=" url_encode "a +&/é~"`: "/?q=a%20%2B%26%2F%C3%A9~",
	} {
		wantOutput(t, s.program("write get fetch + url "+path+" body:", s.address()), sdk.Env{}, want)
	}
}

func TestOwnNamesHideTheLibrarys(t *testing.T) {
	folder := writeFiles(t, map[string]string{"lib.intj": `url_encode = (+ "imported ")`})
	for text, want := range map[string]string{
		`f = (url_encode "a b"), url_encode = (+ "own "), write f`:                                   "own a b",
		fmt.Sprintf(`#(_ = %q), write url_encode "a b"`, filepath.ToSlash(folder)+"/lib"):            "imported a b",
		fmt.Sprintf(`#(_ = %q), #(_ = ""), write url_encode "a b"`, filepath.ToSlash(folder)+"/lib"): "imported a b",
	} {
		wantOutput(t, programOf(text, nil), sdk.Env{}, want)
	}
}

func TestFetchDecompresses(t *testing.T) {
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		coding := r.URL.Path[1:]
		w.Header().Set("Content-Encoding", strings.TrimPrefix(coding, "bare-"))
		var packer io.WriteCloser
		switch coding {
		case "gzip":
			packer = gzip.NewWriter(w)
		case "deflate":
			packer = zlib.NewWriter(w)
		case "bare-deflate":
			packer, _ = flate.NewWriter(w, flate.BestSpeed)
		default:
			fmt.Fprint(w, "plain")
			return
		}
		defer packer.Close()
		fmt.Fprint(packer, r.Header.Get("Accept-Encoding"))
	})
	asking := func(method, coding string) sdk.Program {
		return s.program(fmt.Sprintf(`r = fetch {url: + url "/%s", method: %q, headers: {accept-encoding: "gzip, br, deflate;q=0.5"}}
write [get r body:, get get r headers: content-encoding:]`, coding, method), s.address())
	}
	for _, coding := range []string{"gzip", "deflate", "bare-deflate"} {
		wantOutput(t, asking("GET", coding), sdk.Env{}, `["gzip, deflate;q=0.5",null]`)
	}
	wantOutput(t, asking("HEAD", "gzip"), sdk.Env{}, `["","gzip"]`)
	wantOutput(t, asking("GET", "none"), sdk.Env{}, `["plain","none"]`)
	wantFailure(t, asking("GET", "br"), sdk.Env{}, sdk.RuntimeError, "compressed with br")
	wantFailure(t, asking("GET", "x-gzip"), sdk.Env{}, sdk.RuntimeError, "compressed with x-gzip")
}

func TestRedirectsKeepHeadersToTheirOrigin(t *testing.T) {
	handle := func(w http.ResponseWriter, r *http.Request) {
		if next := r.URL.Query().Get("to"); next != "" {
			http.Redirect(w, r, next, http.StatusFound)
			return
		}
		fmt.Fprintf(w, "%s|%s|%s|%s|%s", r.Host, r.Header.Get("Authorization"), r.Header.Get("Cookie"), r.Referer(), r.Header.Get("X-Ask"))
	}
	first, second := serve(t, handle), serve(t, handle)
	for path, want := range map[string]string{
		"/":                  "site.test|key|c=1|from|q",
		"/?to=/":             "site.test|key|c=1|from|q",
		"/?to=" + second.URL: second.address() + "||||q",
		"/?to=" + second.URL + "/?to=" + first.URL: first.address() + "||||q",
	} {
		text := fmt.Sprintf(`headers = {host: "site.test", authorization: "key", cookie: "c=1", referer: "from", x-ask: "q"}
write get fetch {url: + url %q, headers: headers} body:`, path)
		wantOutput(t, first.program(text, first.address(), second.address()), sdk.Env{}, want)
	}
}

func TestCookiesStayApart(t *testing.T) {
	s := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header()["Set-Cookie"] = []string{"a=1; Expires=Tue, 01 Jan 2030 00:00:00 GMT", "b=2"}
	})
	wantOutput(t, s.program(`write split get get fetch url headers: set-cookie: "\n"`, s.address()), sdk.Env{},
		`["a=1; Expires=Tue, 01 Jan 2030 00:00:00 GMT","b=2"]`)
}

func TestDataIsDecoded(t *testing.T) {
	for _, c := range []struct{ contentType, stored, want string }{
		{"text/plain", "caf\xe9 Zo\xc3\xab \x80\r\n", "café Zoë €\r\n"},
		{"text/plain", "\xef\xbb\xbfé", "é"},
		{"application/json", "\xff\xfe[\x00\xeb\x00]\x00", "[ë]"},
		{`text/plain; Charset="KOI8-R"`, "\xc4\xc1", "да"},
	} {
		s := serve(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", c.contentType)
			fmt.Fprint(w, c.stored)
		})
		wantOutput(t, s.program("write get fetch url body:", s.address()), sdk.Env{}, c.want)
		if strings.Contains(c.contentType, ";") {
			continue
		}
		path := filepath.Join(writeFiles(t, map[string]string{"data": c.stored}), "data")
		wantOutput(t, programOf("write read_file get args 0", options{"allow_read": sdk.Bool(true)}), sdk.Env{Args: []string{path}}, c.want)
		wantOutput(t, programOf("write read_all", nil), sdk.Env{Input: strings.NewReader(c.stored)}, c.want)
	}
	wantOutput(t, programOf("write args", nil), sdk.Env{Args: []string{"caf\xe9"}}, `["café"]`)
}
