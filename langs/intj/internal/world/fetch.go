package world

import (
	"cmp"
	"errors"
	"fmt"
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
	for _, header := range wanted.Headers {
		request.Header.Add(header.Name, header.Value)
	}
	client := http.Client{
		// It uses no proxy, which would be a host that nobody allowed, and leaves no connection behind.
		Transport: &http.Transport{DisableKeepAlives: true, MaxResponseHeaderBytes: maxHeaderBytes},
		CheckRedirect: func(next *http.Request, before []*http.Request) error {
			if len(before) > maxRedirects {
				return fmt.Errorf("more than %d redirects", maxRedirects)
			}
			return s.admit("a redirect", next.URL)
		},
	}
	response, err := client.Do(request)
	if err != nil {
		return Response{}, withoutURL(err)
	}
	var headers []Header
	for _, name := range slices.Sorted(maps.Keys(response.Header)) {
		headers = append(headers, Header{strings.ToLower(name), strings.Join(response.Header[name], ", ")})
	}
	return Response{Status: response.StatusCode, Headers: headers, Body: response.Body}, nil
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
	host, defaultPort := target.Hostname(), map[string]string{"http": "80", "https": "443"}[target.Scheme]
	if host == "" || defaultPort == "" {
		return errors.New("a URL must start with http:// or https:// and a host")
	}
	withPort := net.JoinHostPort(host, cmp.Or(target.Port(), defaultPort))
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
