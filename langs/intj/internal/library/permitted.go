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
	"github.com/esorun/esorun/langs/intj/internal/charset"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
)

// maxNameBytes bounds a path, a URL and the like, which are copied and quoted outside the memory limit.
const maxNameBytes = 64 << 10

func permittedFunctions() []vm.Builtin {
	return []vm.Builtin{
		function("read_file path", "The text of a file. A relative path starts at the working directory, and /dev/stdin is the rest of the input. Needs allow_read.", func(m *vm.Machine, a vm.Args) value.Value {
			path := boundedName(a.Text(0))
			Flush(m)
			file, err := m.World.Open(path)
			if errors.Is(err, textfile.ErrStandardInput) {
				return readInput(m, a)
			}
			checkWorld(m, err, "read", path)
			return readAndClose(m, file, "", "read", path)
		}),
		function("file_exists path", "Whether there is a file or a folder at the path. Needs allow_read.", func(m *vm.Machine, a vm.Args) value.Value {
			exists, err := m.World.Exists(boundedName(a.Text(0)))
			checkWorld(m, err, "look for", a.Text(0))
			return value.Bool(exists)
		}),
		weak(procedure("write_file path text", "Makes or replaces a file, so that it has either all of the text or is untouched. Needs allow_write.", func(m *vm.Machine, a vm.Args) {
			path, text := boundedName(a.Text(0)), a.Text(1)
			m.Spend(1 + len(text)/value.BytesPerStep)
			checkWorld(m, m.World.WriteFile(path, text), "write", path)
		})),
		function("getenv name", "The value of an environment variable, or null if it is not set. Needs allow_env.", func(m *vm.Machine, a vm.Args) value.Value {
			text, isSet, err := m.World.Getenv(boundedName(a.Text(0)))
			checkWorld(m, err, "look up", a.Text(0))
			if !isSet {
				return value.Null()
			}
			return newString(m, toUTF8(text))
		}),
		function("fetch request", "Makes an HTTP request and gives {status, headers, body}. The request is a URL, or {url, method, headers, body}; a body that is no string is sent as JSON. Its host and that of each redirect must be in allow_net.", fetch),
	}
}

func boundedName(name string) string {
	if len(name) > maxNameBytes {
		value.Errorf("%q is longer than %d bytes", value.Shorten(name), maxNameBytes).Raise()
	}
	return name
}

// checkWorld raises an error of the world as one that try can catch.
func checkWorld(m *vm.Machine, err error, verb, object string) {
	if err == nil {
		return
	}
	m.PollNow() // The error may only be the echo of an interrupt.
	if refusal, ok := errors.AsType[*world.Refusal](err); ok {
		value.Errorf("%w", refusal).WithHint(refusal.Hint()).Raise()
	}
	value.Errorf("cannot %s %q: %s", verb, value.Shorten(object), toUTF8(textfile.Reason(err).Error())).Raise()
}

// readAndClose decodes all of a source, whose declared charset may be empty, and closes it.
func readAndClose(m *vm.Machine, source io.ReadCloser, declared, verb, object string) value.Value {
	defer source.Close()
	text, err := readAll(m, charset.NewReader(source, declared))
	checkWorld(m, err, verb, object)
	return text
}

func fetch(m *vm.Machine, a vm.Args) value.Value {
	var request world.Request
	switch wanted := a.Any(0); wanted.Kind() {
	case value.KindString:
		request.URL = boundedName(a.Text(0))
	case value.KindObject:
		request = requestOf(m, wanted.AsObject())
	default:
		a.Reject(0, "a string or an object")
	}
	Flush(m)
	response, err := m.World.Fetch(request)
	checkWorld(m, err, "fetch", request.URL)
	body := readAndClose(m, response.Body, charsetOf(response), "fetch", request.URL)

	var names []string
	var fields []value.Value
	for _, header := range response.Headers {
		names, fields = append(names, toUTF8(header.Name)), append(fields, newString(m, toUTF8(header.Value)))
	}
	parts := []value.Value{value.Int(response.Status), m.NewObject(names, fields).Value(), body}
	return m.NewObject([]string{"status", "headers", "body"}, parts).Value()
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

func requestOf(m *vm.Machine, wanted *value.Object) (request world.Request) {
	known := []string{"url", "method", "headers", "body"}
	for key := range wanted.All() {
		if !slices.Contains(known, key) {
			key = value.Shorten(key)
			value.Errorf("a request has no key %q", key).WithHint(suggest.Hint(key, known)).Raise()
		}
	}
	url, _ := wanted.Get("url")
	request.URL = requestText(url, "the url")
	if method, ok := wanted.Get("method"); ok {
		request.Method = strings.ToUpper(requestText(method, "the method"))
	}
	if headers, ok := wanted.Get("headers"); ok {
		request.Headers = requestHeaders(m, headers)
	}
	if body, _ := wanted.Get("body"); body.Is(value.KindString) {
		request.Body = body.AsString().Text()
	} else if !body.Is(value.KindNull) {
		text := m.NewBuilder()
		syntax.EncodeJSON(m.Heap, body, syntax.Compact, text.Add)
		request.Body = text.Finish().Text()
		if !slices.ContainsFunc(request.Headers, func(h world.Header) bool { return strings.EqualFold(h.Name, "content-type") }) {
			request.Headers = append(request.Headers, world.Header{Name: "content-type", Value: "application/json"})
		}
	}
	return request
}

func requestHeaders(m *vm.Machine, wanted value.Value) (headers []world.Header) {
	object := wanted.AsObject()
	if object == nil {
		value.Errorf("the headers of a request must be an object, not %s", wanted.Kind().Noun()).Raise()
	}
	for name, member := range object.All() {
		m.Spend(1)
		text := requestText(member, fmt.Sprintf("the header %q", value.Shorten(name)))
		headers = append(headers, world.Header{Name: boundedName(name), Value: text})
	}
	return headers
}

func requestText(v value.Value, what string) string {
	if v.AsString() == nil {
		value.Errorf("%s of a request must be a string, not %s", what, v.Kind().Noun()).Raise()
	}
	return boundedName(v.AsString().Text())
}
