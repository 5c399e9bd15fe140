package process

import (
	"context"
	"time"

	"google.golang.org/grpc"
)

// hideDeadline lets a call end only once its context has. Given a deadline, gRPC reads the clock itself
// at both ends and can give up a moment sooner, which would look like a failure of the plugin.
func hideDeadline(ctx context.Context, method string, request, reply any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, options ...grpc.CallOption) error {
	return invoke(withoutDeadline{ctx}, method, request, reply, conn, options...)
}

type withoutDeadline struct{ context.Context }

func (withoutDeadline) Deadline() (time.Time, bool) { return time.Time{}, false }
