package main

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// isClosedPipe knows what a write gives while the reader's end is being closed, and afterwards.
func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_NO_DATA) || errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_PIPE_NOT_CONNECTED)
}

// enableEscapeCodes asks a console to obey escape codes instead of showing them, and reports whether it will.
func enableEscapeCodes(console *os.File) bool {
	const wanted = windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	handle := windows.Handle(console.Fd())
	var mode uint32
	if err := windows.GetConsoleMode(handle, &mode); err != nil {
		return false
	}
	return windows.SetConsoleMode(handle, mode|wanted) == nil
}
