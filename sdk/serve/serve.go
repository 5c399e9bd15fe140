// Package serve turns [sdk.Language] values into a plugin process:
//
//	func main() { serve.Main(myLanguage{}) }
//
// Each call of the protocol becomes a call of the language. A run is one gRPC stream, which the language sees
// as an [io.Reader] and an [io.Writer]: output is sent in batches, and input is fetched on demand. The process
// also holds what lasts between calls: a compiled program, the session of a REPL, or a program that the
// debugger has paused.
//
// A panic is reported as a failure of the plugin. The process ends when the host is gone, or when it takes far
// more memory than the limit of a sandboxed run. [MainConfined] also makes the sandbox a boundary of the
// operating system.
package serve

import (
	"context"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"sync"
	"syscall"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/esorun/esorun/internal/system/ceiling"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/internal/wire"
	"github.com/esorun/esorun/sdk"
)

// Main serves the languages until the host has finished with them. Started by anything but a host, it
// says so and exits.
func Main(languages ...sdk.Language) { serve(&service{languages: languages}) }

func serve(served *service) {
	go wire.Warm()

	// The handshake goes to a pipe whose reader may already be dead, and that must not skip the clean-up.
	signal.Ignore(syscall.SIGPIPE)
	terminated := make(chan os.Signal, 1)
	signal.Notify(terminated, syscall.SIGTERM, syscall.SIGHUP)
	ceiling.Enforce()
	textfile.ReserveStandardStreams()

	defer served.close()
	keepStderr := restoreStderr(os.Stderr)
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: wire.Handshake,
		Plugins:         wire.Plugins(served),
		Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: os.Stderr}),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			go exitWithHost(terminated) // Only now does the socket exist that it has to remove.
			return grpc.NewServer(append(options,
				grpc.MaxRecvMsgSize(wire.MaxRequestBytes), grpc.ForceServerCodecV2(wire.Codec{}),
				grpc.StaticStreamWindowSize(wire.WindowBytes), grpc.StaticConnWindowSize(wire.WindowBytes),
				grpc.UnaryInterceptor(keepStderr),
			)...)
		},
	})
}

// restoreStderr puts the process's own standard error back before the first call, which is Describe.
// go-plugin replaces os.Stderr just before it serves, with a pipe whose last contents an exit loses.
func restoreStderr(own *os.File) grpc.UnaryServerInterceptor {
	restore := sync.OnceFunc(func() { os.Stderr = own })
	return func(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handle grpc.UnaryHandler) (any, error) {
		restore()
		return handle(ctx, request)
	}
}

// exitWithHost ends the process on a signal, or when standard input closes. The host holds that open
// and never writes to it, so it closes exactly when the host dies, however that happens.
func exitWithHost(terminated chan os.Signal) {
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		terminated <- syscall.SIGHUP
	}()
	received := <-terminated
	removeSocket()
	os.Exit(128 + int(received.(syscall.Signal)))
}

func removeSocket() {
	if folder := os.Getenv(plugin.EnvUnixSocketDir); folder != "" {
		sockets, _ := filepath.Glob(filepath.Join(folder, "plugin[0-9]*"))
		for _, leftover := range append(sockets, folder) {
			_ = os.Remove(leftover) // Usually the host has done it.
		}
	}
}
