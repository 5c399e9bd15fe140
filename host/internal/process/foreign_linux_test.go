package process

import (
	"context"
	"crypto/ed25519"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"io"
	"log"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"testing"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/esorun/esorun/internal/testkit/testbed"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// foreignFlag makes the test binary a plugin that follows docs/plugin-reference.md without go-plugin, as one in
// another language does. The next argument ends its handshake.
const foreignFlag = "-foreign"

type foreignService struct {
	pb.UnimplementedLanguageServiceServer
}

func (foreignService) Describe(context.Context, *pb.DescribeRequest) (*pb.DescribeResponse, error) {
	return &pb.DescribeResponse{}, nil
}

func serveForeignIfAsked() {
	if len(os.Args) != 3 || os.Args[1] != foreignFlag {
		return
	}
	listener, err := net.Listen("unix", filepath.Join(os.Getenv(plugin.EnvUnixSocketDir), "socket"))
	if err != nil {
		log.Fatal(err)
	}
	server := grpc.NewServer()
	pb.RegisterLanguageServiceServer(server, foreignService{})
	go server.Serve(listener)
	fmt.Printf("1|1|unix|%s|grpc%s\n", listener.Addr(), os.Args[2])
	_, _ = io.Copy(io.Discard, os.Stdin)
	os.Exit(0)
}

func TestPluginsEndByThemselves(t *testing.T) {
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	for name, command := range map[string][]string{"with go-plugin": {os.Args[0]}, "without": {os.Args[0], foreignFlag, ""}} {
		p, err := Start(t.Context(), Spec{Name: "toy", Command: command})
		if err != nil {
			t.Fatal(err)
		}
		p.client.Kill() // This is Close with a timeout that a busy machine does not exhaust.
		p.Close()
		if state := p.child.command.ProcessState; !state.Success() {
			t.Errorf("the plugin %s ended with %v", name, state)
		}
	}
}

func TestCertificateIsRefused(t *testing.T) {
	key := ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	certificate, err := x509.CreateCertificate(nil, &x509.Certificate{SerialNumber: big.NewInt(1)}, &x509.Certificate{}, key.Public(), key)
	if err != nil {
		t.Fatal(err)
	}
	_, err = Start(t.Context(), Spec{Name: "toy", Command: []string{os.Args[0], foreignFlag, "|" + base64.RawStdEncoding.EncodeToString(certificate)}})
	testbed.WantFailure(t, err, sdk.PluginFailed, "offers a certificate")
}
