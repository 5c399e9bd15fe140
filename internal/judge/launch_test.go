package judge

import (
	"testing"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestDefaultTimeoutYieldsToAnyOther(t *testing.T) {
	for file, want := range map[string]string{"": "10s", "[run]\ntimeout = '1m'": "1m0s", "[run]\ntimeout = 'off'": "off", "[run]\nmax_cpu = '6s'": "1m0s"} {
		testbed.Write(t, testbed.Enter(t), file)
		h, err := Launcher{}.newHost(host.Request{})
		if err != nil {
			t.Fatal(err)
		}
		if got := runSetting(h, "timeout").Value.Text(); got != want {
			t.Errorf("with %q: got the timeout %s, want %s", file, got, want)
		}
	}
}
