package process

import (
	"context"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/connectivity"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"
)

func TestIdleConnectionStays(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		listener, server := bufconn.Listen(64<<10), grpc.NewServer()
		go server.Serve(listener)
		defer server.Stop()
		conn, err := grpc.NewClient("passthrough:plugin", append(dialOptions(func() {}),
			grpc.WithTransportCredentials(insecure.NewCredentials()),
			grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) }),
		)...)
		if err != nil {
			t.Fatal(err)
		}
		defer conn.Close()
		conn.Connect()
		time.Sleep(24 * time.Hour)
		if state := conn.GetState(); state != connectivity.Ready {
			t.Errorf("after an idle day the connection is %v", state)
		}
	})
}
