package world

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

const (
	maxRedirects   = 10
	maxHeaderBytes = 1 << 20
)

// Fetch makes one HTTP request, and follows its redirects to the hosts that are open.
func (s *System) Fetch(wanted Request) (Response, error) {
	request, err := http.NewRequestWithContext(s.ctx, wanted.Method, wanted.URL, strings.NewReader(wanted.Body))
	if err != nil {
		return Response{}, withoutURL(err)
	}
	if err := s.admit("a request", request.URL); err != nil {
		return Response{}, err
	}
	escapeURL(request.URL)
	for _, header := range wanted.Headers {
		request.Header.Add(header.Name, header.Value)
	}
	request.Host = cmp.Or(request.Header.Get("Host"), request.Host) // Package http ignores it among the headers.
	acceptOnlyReadable(request.Header)
	client := http.Client{
		// It uses no proxy, which would be a host that nobody allowed, and leaves no connection behind.
		Transport:     &http.Transport{DisableKeepAlives: true, MaxResponseHeaderBytes: maxHeaderBytes},
		CheckRedirect: s.redirect,
	}
	response, err := client.Do(request)
	if err != nil {
		return Response{}, withoutURL(err)
	}
	body, err := decompressed(response)
	if err != nil {
		response.Body.Close()
		return Response{}, err
	}
	return Response{Status: response.StatusCode, Headers: headersOf(response), Body: struct {
		io.Reader
		io.Closer
	}{body, response.Body}}, nil
}

// redirect admits the next request of a chain, and keeps from it what was meant for another origin. Package
// http does that only for another domain, whatever the port and the scheme.
func (s *System) redirect(next *http.Request, before []*http.Request) error {
	if len(before) > maxRedirects {
		return fmt.Errorf("more than %d redirects", maxRedirects)
	}
	escapeURL(next.URL)
	isElsewhere := func(earlier *http.Request) bool {
		return earlier.URL.Scheme != next.URL.Scheme || !strings.EqualFold(addressOf(earlier.URL), addressOf(next.URL))
	}
	if slices.ContainsFunc(before, isElsewhere) {
		for _, private := range []string{"Authorization", "Proxy-Authorization", "Cookie", "Referer"} {
			next.Header.Del(private)
		}
	}
	return s.admit("a redirect", next.URL)
}

// headersOf joins the fields that have one name. Cookies hold commas of their own, but no line break.
func headersOf(response *http.Response) (headers []Header) {
	for _, name := range slices.Sorted(maps.Keys(response.Header)) {
		separator := ", "
		if name == "Set-Cookie" {
			separator = "\n"
		}
		headers = append(headers, Header{strings.ToLower(name), strings.Join(response.Header[name], separator)})
	}
	return headers
}

// addressOf returns the host and the port of a URL.
func addressOf(target *url.URL) string {
	defaultPort := "80"
	if target.Scheme == "https" {
		defaultPort = "443"
	}
	return net.JoinHostPort(target.Hostname(), cmp.Or(target.Port(), defaultPort))
}

func withoutURL(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return wrapped.Err
	}
	return err
}

// admit checks a URL against the hosts that are open. It goes by the name as it is written, so a refusal
// sends nothing, not even a DNS query.
func (s *System) admit(action string, target *url.URL) error {
	host, withPort := target.Hostname(), addressOf(target)
	if host == "" || target.Scheme != "http" && target.Scheme != "https" {
		return errors.New("a URL must start with http:// or https:// and a host")
	}
	for _, open := range s.permissions.Hosts {
		if strings.EqualFold(open, withPort) || strings.EqualFold(strings.Trim(open, "[]"), host) {
			return nil
		}
	}
	grant := host
	if target.Port() != "" {
		grant = withPort // The bare host would open every other service on it too.
	}
	return s.refuse(action+" to "+target.Host, AllowNet, grant)
}
