package terminal

import (
	"os"

	"golang.org/x/sys/windows"
)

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
