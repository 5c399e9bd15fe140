package library

import (
	"errors"
	"fmt"
	"io"
	"mime"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/json5"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
)

// maxNameBytes bounds a path, a URL and the like, which are copied and quoted outside the memory limit.
const maxNameBytes = 64 << 10

func (l *Library) permitted() []vm.Builtin {
	return []vm.Builtin{
		function("read_file path", "The text of a file. A relative path starts at the working directory, and /dev/stdin is the rest of the input. Needs allow_read.", func(a vm.Args) value.Value {
			path := short(a.Text(0))
			l.Flush()
			file, err := l.World.Open(path)
			if errors.Is(err, textfile.ErrStandardInput) {
				return l.readInput(a)
			}
			l.check(err, "read", path)
			return l.contents(file, "", "read", path)
		}),
		function("file_exists path", "Whether there is a file or a folder at the path. Needs allow_read.", func(a vm.Args) value.Value {
			exists, err := l.World.Exists(short(a.Text(0)))
			l.check(err, "look for", a.Text(0))
			return value.Bool(exists)
		}),
		function("getenv name", "The value of an environment variable, or null if it is not set. Needs allow_env.", func(a vm.Args) value.Value {
			text, isSet, err := l.World.Getenv(short(a.Text(0)))
			if l.check(err, "look up", a.Text(0)); !isSet {
				return value.Null()
			}
			return l.text(mended(text))
		}),
		function("fetch request", "Makes an HTTP request and gives {status, headers, body}. The request is a URL, or {url, method, headers, body}; a body that is no string is sent as JSON. Its host and that of each redirect must be in allow_net.", l.fetch),
	}
}

func short(name string) string {
	if len(name) > maxNameBytes {
		fault.Runtime("%q is longer than %d bytes", fault.Shorten(name), maxNameBytes).Raise()
	}
	return name
}

// check raises an error of the world as one that try can catch.
func (l *Library) check(err error, verb, object string) {
	if err == nil {
		return
	}
	l.m.PollNow() // The error may only be the echo of an interrupt.
	if refusal, ok := errors.AsType[*world.Refusal](err); ok {
		fault.Runtime("%w", refusal).WithHint(refusal.Hint()).Raise()
	}
	fault.Runtime("cannot %s %q: %s", verb, fault.Shorten(object), mended(textfile.Reason(err).Error())).Raise()
}

// contents decodes all of a source, whose charset may be empty, and closes it.
func (l *Library) contents(source io.ReadCloser, charset, verb, object string) value.Value {
	defer source.Close()
	text, err := l.readAll(textfile.NewCharsetReader(source, charset))
	l.check(err, verb, object)
	return text
}

func (l *Library) fetch(a vm.Args) value.Value {
	var request world.Request
	switch wanted := a.Any(0); wanted.Kind() {
	case value.KindString:
		request.URL = short(a.Text(0))
	case value.KindObject:
		request = l.request(wanted.AsObject())
	default:
		a.Reject(0, "a string or an object")
	}
	l.Flush()
	response, err := l.World.Fetch(request)
	l.check(err, "fetch", request.URL)
	body := l.contents(response.Body, charsetOf(response), "fetch", request.URL)

	var names []string
	var fields []value.Value
	for _, header := range response.Headers {
		names, fields = append(names, mended(header.Name)), append(fields, l.text(mended(header.Value)))
	}
	parts := []value.Value{value.Int(response.Status), l.m.NewObject(names, fields).Value(), body}
	return l.m.NewObject([]string{"status", "headers", "body"}, parts).Value()
}

func charsetOf(response world.Response) string {
	for _, header := range response.Headers {
		if header.Name == "content-type" {
			_, parameters, _ := mime.ParseMediaType(header.Value) // Without them, the text must tell.
			return parameters["charset"]
		}
	}
	return ""
}

func (l *Library) request(wanted *value.Object) (request world.Request) {
	known := []string{"url", "method", "headers", "body"}
	for key := range wanted.All() {
		if !slices.Contains(known, key) {
			key = fault.Shorten(key)
			fault.Runtime("a request has no key %q", key).WithHint(suggest.Hint(key, known)).Raise()
		}
	}
	url, _ := wanted.Get("url")
	request.URL = requestText(url, "the url")
	if method, ok := wanted.Get("method"); ok {
		request.Method = strings.ToUpper(requestText(method, "the method"))
	}
	if headers, ok := wanted.Get("headers"); ok {
		request.Headers = l.requestHeaders(headers)
	}
	if body, _ := wanted.Get("body"); body.Is(value.KindString) {
		request.Body = body.AsString().Text()
	} else if !body.Is(value.KindNull) {
		text := l.m.NewBuilder()
		json5.Encode(l.m.Heap, body, json5.Compact, text.Add)
		request.Body = text.Finish().Text()
		if !slices.ContainsFunc(request.Headers, func(h world.Header) bool { return strings.EqualFold(h.Name, "content-type") }) {
			request.Headers = append(request.Headers, world.Header{Name: "content-type", Value: "application/json"})
		}
	}
	return request
}

func (l *Library) requestHeaders(wanted value.Value) (headers []world.Header) {
	object := wanted.AsObject()
	if object == nil {
		fault.Runtime("the headers of a request must be an object, not %s", wanted.Kind().Noun()).Raise()
	}
	for name, member := range object.All() {
		l.m.Spend(1)
		text := requestText(member, fmt.Sprintf("the header %q", fault.Shorten(name)))
		headers = append(headers, world.Header{Name: short(name), Value: text})
	}
	return headers
}

func requestText(v value.Value, what string) string {
	if v.AsString() == nil {
		fault.Runtime("%s of a request must be a string, not %s", what, v.Kind().Noun()).Raise()
	}
	return short(v.AsString().Text())
}
