package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/serve"
)

// The argument that makes the test binary the plugin of the prober, with and without the call that confines it.
const confinedProber, plainProber = "confined-prober", "plain-prober"

func serveProberIfAsked() {
	main := map[string]func(...sdk.Language){confinedProber: serve.MainConfined, plainProber: serve.Main}[os.Args[len(os.Args)-1]]
	if main == nil {
		return
	}
	p := prober{oldThread: make(chan func())}
	isLocked := make(chan struct{})
	go func() {
		runtime.LockOSThread()
		close(isLocked)
		for work := range p.oldThread {
			work()
		}
	}()
	<-isLocked
	main(p)
	os.Exit(0)
}

// prober is a language that goes round the SDK. Each line of a program is something to try on what a test has
// made, and is answered with "yes" or "no".
type prober struct {
	oldThread chan func() // runs on a thread that is older than the confinement
}

func (prober) Describe() sdk.Descriptor {
	return sdk.Descriptor{Name: "probe", Extensions: []string{"probe"}}
}

func (prober) Check(context.Context, sdk.Program) ([]sdk.Diagnostic, error) { return nil, nil }

func (p prober) Run(_ context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	for line := range strings.Lines(program.Source.Text) {
		deed, target, _ := strings.Cut(strings.TrimSpace(line), " ")
		here, there := attempt(deed, target), make(chan error)
		p.oldThread <- func() { there <- attempt(deed, target) }
		switch old := <-there; {
		case here == nil && old == nil:
			fmt.Fprintln(env.Output, "yes")
		case here != nil && old != nil:
			fmt.Fprintln(env.Output, "no")
		default:
			fmt.Fprintf(env.Output, "it depends on the thread: %v, %v\n", here, old)
		}
	}
	return sdk.Stats{}, nil
}

func (p prober) Compile(_ context.Context, program sdk.Program, _ sdk.Engine) (sdk.Compiled, error) {
	return compiledProbe{p, program}, nil
}

type compiledProbe struct {
	prober  prober
	program sdk.Program
}

func (c compiledProbe) Run(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
	return c.prober.Run(ctx, c.program, env)
}

func (compiledProbe) Close() {}

// hoard keeps an allocation alive.
var hoard []byte

// attempt does something that can be done twice.
func attempt(deed, target string) (err error) {
	number, _ := strconv.Atoi(target)
	var opened io.Closer
	switch deed {
	case "read":
		_, err = os.ReadFile(target)
	case "list":
		_, err = os.ReadDir(target)
	case "write":
		err = os.WriteFile(target, []byte("changed"), 0o666)
	case "truncate":
		opened, err = os.OpenFile(target, os.O_RDONLY|os.O_TRUNC, 0)
	case "chmod":
		err = os.Chmod(target, 0o600)
	case "rename":
		err = errors.Join(os.Rename(target, target+"~"), os.Rename(target+"~", target))
	case "read-descriptor":
		_, err = unix.Pread(number, make([]byte, 1), 0)
	case "tcp", "udp", "unix":
		opened, err = net.Dial(deed, target)
	case "listen":
		opened, err = net.Listen("tcp", target)
	case "start":
		err = exec.Command(target, "version").Run()
	case "signal":
		err = unix.Kill(number, unix.SIGCONT)
	case "signal-thread":
		err = unix.Tgkill(number, number, unix.SIGCONT)
	case "signal-self":
		err = unix.Kill(os.Getpid(), unix.SIGCONT)
	case "environment":
		if !slices.ContainsFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, target) }) {
			err = os.ErrNotExist
		}
	case "map":
		_, err = unix.Mmap(-1, 0, number<<20, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	case "set-limit":
		var limit unix.Rlimit
		err = errors.Join(unix.Getrlimit(unix.RLIMIT_AS, &limit), unix.Setrlimit(unix.RLIMIT_AS, &limit))
	case "allocate":
		hoard = append(hoard[:0], make([]byte, number<<20)...)
	default:
		panic("unknown deed " + deed)
	}
	if err == nil && opened != nil {
		err = opened.Close()
	}
	return err
}
