package process

import (
	"context"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/esorun/esorun/internal/wire"
)

// dialOptions returns the settings of the connection to a plugin. closeStdin tells the plugin to end, if it
// does not know go-plugin's call for that.
func dialOptions(closeStdin func()) []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithStaticStreamWindowSize(wire.WindowBytes), grpc.WithStaticConnWindowSize(wire.WindowBytes),
		grpc.WithDefaultCallOptions(grpc.ForceCodecV2(wire.Codec{})),
		// An idle connection must stay, since the socket is removed and it could not be made again.
		grpc.WithIdleTimeout(0),
		grpc.WithChainUnaryInterceptor(hideDeadline, onUnknownShutdown(closeStdin)),
	}
}

// hideDeadline lets a call end only once its context has. Given a deadline, gRPC reads the clock itself
// at both ends and can give up a moment sooner, which would look like a failure of the plugin.
func hideDeadline(ctx context.Context, method string, request, reply any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, options ...grpc.CallOption) error {
	return invoke(withoutDeadline{ctx}, method, request, reply, conn, options...)
}

type withoutDeadline struct{ context.Context }

func (withoutDeadline) Deadline() (time.Time, bool) { return time.Time{}, false }

const shutdownMethod = "/plugin.GRPCController/Shutdown"

// onUnknownShutdown calls closeStdin if the plugin lacks Shutdown. go-plugin drops that error, and waits for
// an exit that nobody has asked for.
func onUnknownShutdown(closeStdin func()) grpc.UnaryClientInterceptor {
	return func(ctx context.Context, method string, request, reply any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, options ...grpc.CallOption) error {
		err := invoke(ctx, method, request, reply, conn, options...)
		if method == shutdownMethod && status.Code(err) == codes.Unimplemented {
			closeStdin()
		}
		return err
	}
}
