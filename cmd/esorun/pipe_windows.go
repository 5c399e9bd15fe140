package main

import (
	"errors"

	"golang.org/x/sys/windows"
)

// isClosedPipe knows what a write gives while the reader's end is being closed, and afterwards.
func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_NO_DATA) || errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_PIPE_NOT_CONNECTED)
}
