//go:build unix

package process

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
)

// suspension is shared by all plugins and never ends, because Go cannot give SIGTSTP its default back:
// once nobody listens any more, it is ignored.
var suspension struct {
	listen  sync.Once
	mutex   sync.Mutex
	leaders map[*os.Process]bool
}

// forwardSuspension makes Ctrl-Z pause the plugin too, which the terminal does not do for another group.
func forwardSuspension(leader *os.Process) (stop func()) {
	suspension.listen.Do(func() {
		suspension.leaders = map[*os.Process]bool{}
		signals := make(chan os.Signal, 1)
		suspend := newSuspender()
		signal.Notify(signals, syscall.SIGTSTP)
		go relaySuspension(signals, suspend)
	})
	suspension.mutex.Lock()
	defer suspension.mutex.Unlock()
	suspension.leaders[leader] = true
	return func() {
		suspension.mutex.Lock()
		defer suspension.mutex.Unlock()
		delete(suspension.leaders, leader)
	}
}

// relaySuspension leaves it to the kernel whether the host stops. It does not if no shell is there to
// continue it (its process group is orphaned), or if its parent had it ignore the signal.
func relaySuspension(signals <-chan os.Signal, suspend func()) {
	for range signals {
		signalPlugins(syscall.SIGSTOP)
		suspend()
		signalPlugins(syscall.SIGCONT)
	}
}

func signalPlugins(signal syscall.Signal) {
	suspension.mutex.Lock()
	defer suspension.mutex.Unlock()
	for leader := range suspension.leaders {
		signalGroup(leader, signal)
	}
}
