// Build writes the playground, a static site that runs esorun's languages in the browser:
//
//	go run ./web/build [-serve] [-port PORT] DIR
//
// It needs Node.js and npm, and a clone of the repository as its working directory. docs/playground.md is the manual.
package main

import (
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"strconv"
	"time"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("build: ")
	serves := flag.Bool("serve", false, "then serve the site on loopback, until interrupted")
	port := flag.Int("port", 8080, "the `port` for -serve; 0 takes any that is free")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./web/build [-serve] [-port PORT] DIR")
		flag.PrintDefaults()
	}
	flag.Parse()
	folder := flag.Arg(0)
	if flag.NArg() > 0 {
		_ = flag.CommandLine.Parse(flag.Args()[1:]) // Flags may follow DIR. A bad one ends the program.
	}
	if folder == "" || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}

	if err := build(folder); err != nil {
		log.Fatal(err)
	}
	if *serves {
		log.Fatal(serve(folder, *port))
	}
}

func serve(folder string, port int) error {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return fmt.Errorf("%w; -port chooses another", err)
	}
	fmt.Printf("the playground is at http://%s/\n", listener.Addr())
	server := http.Server{Handler: http.FileServer(http.Dir(folder)), ReadHeaderTimeout: time.Minute}
	return server.Serve(listener)
}
