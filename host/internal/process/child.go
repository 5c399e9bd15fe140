package process

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"sync"
	"time"
)

// child is a plugin's process, as go-plugin's Runner. The default runner would hand the host's standard
// input to the plugin, and would kill only the process itself, not those that it has started.
type child struct {
	command *exec.Cmd
	exited  chan struct{}

	stdin          io.Closer // it closes when the host dies or has finished with the plugin
	stdout, stderr *os.File
	handshake      *handshakeReader // of stdout

	mutex       sync.Mutex
	killed      bool // by the host, while it was still running
	stdinClosed bool
}

func newChild(spec Spec) *child {
	command := exec.Command(spec.Command[0], spec.Command[1:]...)
	command.SysProcAttr = processAttributes(spec)
	return &child{command: command, exited: make(chan struct{})}
}

func (c *child) Start(context.Context) (err error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.killed {
		return context.Canceled
	}
	if c.stdin, err = c.command.StdinPipe(); err != nil {
		return err
	}
	// The pipes of package exec would close at the exit, before their last lines are read.
	for _, stream := range []struct {
		ours   **os.File
		theirs *io.Writer
	}{{&c.stdout, &c.command.Stdout}, {&c.stderr, &c.command.Stderr}} {
		reader, writer, err := os.Pipe()
		if err != nil {
			return err
		}
		defer writer.Close()
		*stream.ours, *stream.theirs = reader, writer
	}
	c.handshake = newHandshakeReader(c.stdout)
	started := make(chan error)
	go c.run(started)
	if err := <-started; err != nil {
		return fmt.Errorf("it cannot be started: %w", err)
	}
	return nil
}

func (c *child) run(started chan<- error) {
	// Linux takes the end of the thread that started a process for the death of its parent.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := c.command.Start(); err != nil {
		started <- err
		return
	}
	stopForwarding := forwardSuspension(c.command.Process)
	started <- nil
	_ = c.command.Wait() // The process state tells the same.
	stopForwarding()
	killGroup(c.command.Process)
	close(c.exited)

	// A descendant that left the group could hold the pipes open for ever.
	deadline := time.Now().Add(exitGrace)
	_ = c.stdout.SetReadDeadline(deadline)
	_ = c.stderr.SetReadDeadline(deadline)
}

func (c *child) hasExited() bool {
	select {
	case <-c.exited:
		return true
	default:
		return false
	}
}

func (c *child) kill() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.hasExited() {
		return
	}
	c.killed = true
	if c.command.Process != nil {
		killGroup(c.command.Process)
	}
}

// closeStdin closes the plugin's standard input, which tells any plugin to end. One in Go would then skip what
// follows serve.Main, so this is for those that cannot be told otherwise.
func (c *child) closeStdin() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.stdinClosed = true
	_ = c.stdin.Close()
}

func (c *child) awaitExit(timeout time.Duration) {
	select {
	case <-c.exited:
	case <-time.After(timeout):
	}
}

// exitStatus describes how the process ended, if that was a failure and not the host's doing.
func (c *child) exitStatus() string {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.hasExited() {
		return ""
	}
	state := c.command.ProcessState
	if state == nil || state.Success() || c.stdinClosed || c.killed && endedByKill(state) {
		return ""
	}
	return state.String()
}

func (c *child) closePipes() {
	if c.stdin != nil {
		_ = c.stdin.Close()
	}
	_ = c.stdout.Close()
	_ = c.stderr.Close()
}

func (c *child) Wait(context.Context) error {
	<-c.exited
	return nil
}

func (c *child) Kill(context.Context) error {
	c.kill()
	return nil
}

func (c *child) ID() string {
	if c.command.Process == nil {
		return ""
	}
	return strconv.Itoa(c.command.Process.Pid)
}

func (c *child) Name() string                    { return c.command.Path }
func (c *child) Stdout() io.ReadCloser           { return c.handshake }
func (c *child) Stderr() io.ReadCloser           { return c.stderr }
func (c *child) Diagnose(context.Context) string { return "" }

func (c *child) PluginToHost(network, address string) (string, string, error) {
	return network, address, nil
}

func (c *child) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
