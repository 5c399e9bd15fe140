// Package wire is what the two ends of the plugin protocol share: the go-plugin handshake, and the
// translation between the types of package sdk and the messages of package proto.
//
// Each Encode function has a Decode function that reads what it wrote, one of them called by package host and
// the other by package serve. A plugin may be anybody's, so a decoder accepts missing fields and unknown
// values, and completes a position from the program's text.
package wire

import (
	"context"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Handshake identifies an esorun plugin.
var Handshake = plugin.HandshakeConfig{ProtocolVersion: 1, MagicCookieKey: "ESORUN_PLUGIN", MagicCookieValue: "language"}

// MaxRequestBytes leaves room for the largest program and its arguments.
const MaxRequestBytes = 2 * sdk.MaxSourceBytes

// ChunkBytes is the most input or output that we put in one message.
const ChunkBytes = 256 << 10

// WindowBytes fixes gRPC's flow control in each direction, which would otherwise let 16 MiB pile up.
const WindowBytes = 2 * ChunkBytes

// PluginName is the name under which go-plugin dispenses a [Client].
const PluginName = "language"

// Server answers the calls of all the protocol's services.
type Server interface {
	pb.LanguageServiceServer
	pb.ToolServiceServer
}

// Client makes those calls.
type Client struct {
	pb.LanguageServiceClient
	pb.ToolServiceClient
}

// Plugins returns what a plugin serves. The host, which serves nothing, passes nil.
func Plugins(server Server) plugin.PluginSet {
	return plugin.PluginSet{PluginName: languagePlugin{server: server}}
}

type languagePlugin struct {
	plugin.NetRPCUnsupportedPlugin
	server Server
}

func (p languagePlugin) GRPCServer(_ *plugin.GRPCBroker, server *grpc.Server) error {
	pb.RegisterLanguageServiceServer(server, p.server)
	pb.RegisterToolServiceServer(server, p.server)
	return nil
}

func (languagePlugin) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return Client{pb.NewLanguageServiceClient(conn), pb.NewToolServiceClient(conn)}, nil
}
