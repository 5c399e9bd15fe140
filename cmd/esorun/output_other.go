//go:build !windows

package main

import (
	"errors"
	"os"
	"syscall"
)

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// enableEscapeCodes has nothing to do here, where a terminal always obeys them.
func enableEscapeCodes(*os.File) bool { return true }
