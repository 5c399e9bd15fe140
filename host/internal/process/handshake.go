package process

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/hashicorp/go-plugin"
)

// usesTLS is false for a socket in a private folder, where TLS would only triple the time to start.
const usesTLS = runtime.GOOS == "windows"

// transportVariables make a plugin serve in another way. go-plugin sets them only if it wants that way, so
// an inherited one would set the two ends at odds.
var transportVariables = []string{"PLUGIN_CLIENT_CERT", "PLUGIN_MULTIPLEX_GRPC", plugin.EnvUnixSocketGroup}

// inheritedEnvironment returns the part of this process's environment that a plugin gets.
func inheritedEnvironment() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		if runtime.GOOS == "windows" {
			name = strings.ToUpper(name)
		}
		return slices.Contains(transportVariables, name)
	})
}

// maxHandshakeBytes has room for a certificate.
const maxHandshakeBytes = 4 << 10

// handshakeReader is a plugin's standard output as go-plugin may see it: the first line, if it is safe to
// parse. The rest is discarded here, because go-plugin stops reading at a line over 64 KiB, and the plugin
// would then block.
type handshakeReader struct {
	io.ReadCloser
	line    *strings.Reader // nil until it has arrived
	refusal chan error      // why the line was withheld
}

func newHandshakeReader(stdout io.ReadCloser) *handshakeReader {
	return &handshakeReader{ReadCloser: stdout, refusal: make(chan error, 1)}
}

func (h *handshakeReader) Read(buffer []byte) (int, error) {
	if h.line == nil {
		h.line = strings.NewReader(h.receiveLine() + "\n")
	}
	if h.line.Len() > 0 {
		return h.line.Read(buffer)
	}
	_, _ = io.Copy(io.Discard, h.ReadCloser) // A failure ends the output as well.
	return 0, io.EOF
}

// receiveLine returns the handshake, or nothing if it is refused.
func (h *handshakeReader) receiveLine() string {
	received, _ := bufio.NewReaderSize(h.ReadCloser, maxHandshakeBytes).ReadSlice('\n') // What came is judged as it is.
	line := strings.TrimSpace(string(received))
	if err := checkHandshake(line); err != nil {
		h.refusal <- err
		return ""
	}
	return line
}

// checkHandshake looks at a line of the form CORE|VERSION|NETWORK|ADDRESS|PROTOCOL|CERTIFICATE, whose last
// two fields are optional.
func checkHandshake(line string) error {
	const requiredFields, certificateField = 4, 5
	const maxOtherBytes = 50 // go-plugin takes no shorter field for a certificate.
	fields := strings.Split(line, "|")
	switch {
	case line == "":
		return errors.New("it gave no handshake")
	case len(fields) < requiredFields:
		return fmt.Errorf("it is no esorun plugin: instead of a handshake it printed %.80q", line)
	case !usesTLS && len(fields) > certificateField && len(fields[certificateField]) > maxOtherBytes:
		return errors.New("its handshake offers a certificate, but it has to serve without TLS") // go-plugin would panic.
	}
	return nil
}

// handshakeError explains why go-plugin could not connect. The later lines of its own error are advice to
// plugin developers.
func handshakeError(err error, handshake *handshakeReader) error {
	if handshake != nil && len(handshake.refusal) > 0 {
		return <-handshake.refusal
	}
	firstLine, _, _ := strings.Cut(err.Error(), "\n")
	return errors.New(firstLine)
}
