// Package proto holds the plugin protocol, one folder for each version. After changing a .proto
// file, run `go generate ./proto`; it needs nothing but Go.
package proto

//go:generate go run github.com/bufbuild/buf/cmd/buf@v1.75.0 lint
//go:generate go run github.com/bufbuild/buf/cmd/buf@v1.75.0 format --write
//go:generate go run github.com/bufbuild/buf/cmd/buf@v1.75.0 generate
