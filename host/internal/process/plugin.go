// Package process starts a plugin, and makes sure that nothing of it outlasts its use.
//
// HashiCorp's go-plugin does the handshake and connects gRPC, but the process itself is ours (child.go). It
// gets a process group of its own, so that one signal ends all that it has started, and a standard input that
// closes when the host dies. Its socket is removed as soon as the connection is made. An excerpt of its
// standard error is kept, to say why it died if it does.
package process

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/esorun/esorun/internal/system/ceiling"
	"github.com/esorun/esorun/internal/system/confine"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

const (
	// startTimeout is how long a plugin may take to answer for the first time.
	startTimeout = 10 * time.Second

	// exitGrace is how long a plugin that should be ending may take to do so.
	exitGrace = 250 * time.Millisecond
)

// Spec says how to start a plugin.
type Spec struct {
	Name    string // for messages
	Command []string

	// In the sandbox a plugin has a ceiling, and is asked to confine itself.
	Ceiling ceiling.Ceiling
	Confine *pb.Confine

	// Confines promises that the plugin does so, and hence needs no environment there.
	Confines bool

	// EndsWithHost promises that the plugin notices its host's death and cleans up, as ours do.
	EndsWithHost bool
}

// Plugin is a running plugin. It must be closed.
type Plugin struct {
	wire.Client
	Languages   []*pb.Language
	Confinement []string // the means that it says hold

	name      string
	ceiling   ceiling.Ceiling
	client    *plugin.Client
	child     *child
	stderr    excerpt
	socketDir string
}

// Start starts a plugin and asks for its languages. If ctx ends meanwhile, it kills the plugin.
func Start(ctx context.Context, spec Spec) (*Plugin, error) {
	p := &Plugin{name: spec.Name, ceiling: spec.Ceiling, child: newChild(spec)}
	p.client = plugin.NewClient(&plugin.ClientConfig{
		HandshakeConfig:  wire.Handshake,
		Plugins:          wire.Plugins(nil),
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		RunnerFunc: func(_ hclog.Logger, template *exec.Cmd, socketDir string) (runner.Runner, error) {
			p.child.command.Env = slices.Concat(inheritedEnvironment(), template.Env, []string{spec.Ceiling.Setting()})
			if spec.Confine != nil && spec.Confines {
				p.child.command.Env = confine.StartEnvironment(p.child.command.Env)
			}
			p.socketDir = socketDir
			return p.child, nil
		},
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: socketParent()},
		SkipHostEnv:      true,
		AutoMTLS:         usesTLS,
		GRPCDialOptions:  dialOptions(p.child.closeStdin),
		Logger:           hclog.New(&hclog.LoggerOptions{Level: hclog.Off}),
		Stderr:           &p.stderr,
		SyncStderr:       &p.stderr,
	})

	errSilent := fmt.Errorf("it did not answer within %v", startTimeout)
	ctx, cancel := context.WithTimeoutCause(ctx, startTimeout, errSilent)
	defer cancel()
	cancelKill := context.AfterFunc(ctx, p.Kill)
	go wire.Warm()
	err := p.connect(ctx, spec.Confine)
	cancelKill()
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if err != nil {
		defer p.Close()
		return nil, p.Failure(err)
	}
	// With the connection made, no ending of either process can leave the socket behind.
	p.removeSocket()
	return p, nil
}

func (p *Plugin) connect(ctx context.Context, wanted *pb.Confine) error {
	connection, err := p.client.Client()
	if err != nil {
		return handshakeError(err, p.child.handshake)
	}
	service, err := connection.Dispense(wire.PluginName)
	if err != nil {
		return err
	}
	p.Client = service.(wire.Client)
	described, err := p.Describe(ctx, &pb.DescribeRequest{Confine: wanted})
	p.Languages, p.Confinement = described.GetLanguages(), described.GetConfinement()
	return err
}

// Failure ends the plugin after a call to it has failed, and tells what is known of the cause.
func (p *Plugin) Failure(err error) *sdk.Error {
	reason := status.Convert(err).Message()
	if status.Code(err) == codes.Unavailable {
		reason = "the connection broke"
		p.child.awaitExit(exitGrace)
	}
	p.Close() // This also waits for the last of its standard error.
	if ceiling.EndedBy(p.stderr.String(), slices.Contains(p.Confinement, confine.MemoryLimit)) {
		return p.ceiling.Failure()
	}
	if ending := p.child.exitStatus(); ending != "" {
		reason += " (" + ending + ")"
	}
	failure := sdk.Errorf(sdk.PluginFailed, sdk.Position{}, "the plugin for %s failed: %s", p.name, reason)
	if lines := p.stderr.String(); lines != "" {
		failure.WithNotes(sdk.Diagnostic{Severity: sdk.SeverityNote, Message: "its standard error:\n" + lines})
	}
	return failure
}

// Kill ends the plugin without asking it.
func (p *Plugin) Kill() { p.child.kill() }

// Close asks the plugin to end, and kills it if it does not. It may be called again.
func (p *Plugin) Close() {
	defer time.AfterFunc(exitGrace, p.Kill).Stop()
	p.client.Kill()
	p.child.closePipes()
	p.removeSocket()
}

func (p *Plugin) removeSocket() {
	if p.socketDir != "" {
		_ = os.RemoveAll(p.socketDir) // Whatever remains is the system's to clear from its temporary folder.
	}
}
