package terminal

import (
	"context"

	"github.com/nyaosorg/go-readline-ny"
	"github.com/nyaosorg/go-readline-ny/keys"
)

// keyText stands for any text that was typed or pasted; [tty] holds the text itself.
const keyText = "text"

// bindKeys gives the editor its keys, in the spellings of common terminals. Any other key does nothing.
func (l *lineEdit) bindKeys(editor *readline.Editor) {
	insertText := readline.AnonymousCommand(func(_ context.Context, line *readline.Buffer) readline.Result {
		return l.insert(line, l.tty.text)
	})
	insertTab := readline.AnonymousCommand(func(_ context.Context, line *readline.Buffer) readline.Result {
		return l.insert(line, "\t")
	})
	yank := readline.AnonymousCommand(func(_ context.Context, line *readline.Buffer) readline.Result {
		killed, _ := line.Clipboard.Read() // A killBuffer has no errors.
		return l.insert(line, killed)
	})
	interrupt := readline.AnonymousCommand(func(ctx context.Context, line *readline.Buffer) readline.Result {
		readline.CmdEndOfLine.Call(ctx, line) // "^C" is written there.
		return readline.INTR
	})
	bind := func(command readline.Command, codes ...keys.Code) {
		for _, code := range codes {
			editor.BindKey(code, command)
		}
	}
	bind(insertText, keyText)
	bind(insertTab, keys.ShiftTab, keys.CtrlI)
	if l.completer != nil {
		bind(readline.AnonymousCommand(l.complete), keys.CtrlI)
	}
	bind(readline.CmdAcceptLine, keys.Enter)
	bind(interrupt, keys.CtrlC)
	bind(readline.CmdDeleteOrAbort, keys.CtrlD)
	bind(readline.CmdClearScreen, keys.CtrlL)

	bind(readline.CmdBackwardChar, keys.Left, "\x1bOD", keys.CtrlB)
	bind(readline.CmdForwardChar, keys.Right, "\x1bOC", keys.CtrlF)
	bind(readline.CmdBackwardWord, keys.CtrlLeft, "\x1b[1;3D", keys.AltB)
	bind(readline.CmdForwardWord, keys.CtrlRight, "\x1b[1;3C", keys.AltF)
	bind(readline.CmdBeginningOfLine, keys.Home, "\x1bOH", "\x1b[1~", "\x1b[7~", keys.CtrlA)
	bind(readline.CmdEndOfLine, keys.End, "\x1bOF", "\x1b[4~", "\x1b[8~", keys.CtrlE)

	bind(readline.CmdBackwardDeleteChar, keys.Backspace, keys.CtrlH)
	bind(readline.CmdDeleteChar, keys.Delete)
	bind(readline.CmdBackwardKillWord, keys.Escape+keys.Backspace, keys.Escape+keys.CtrlH)
	bind(readline.CmdUnixWordRubout, keys.CtrlW)
	bind(readline.CmdKillWord, keys.AltD)
	bind(readline.CmdUnixLineDiscard, keys.CtrlU)
	bind(readline.CmdKillLine, keys.CtrlK)
	bind(readline.CmdSwapChar, keys.CtrlT)
	bind(yank, keys.CtrlY)

	bind(readline.CmdPreviousHistory, keys.Up, "\x1bOA", keys.CtrlP)
	bind(readline.CmdNextHistory, keys.Down, "\x1bOB", keys.CtrlN)
	bind(readline.CmdISearchBackward, keys.CtrlR)

	l.tty.isBound = func(key string) bool {
		_, found := editor.Lookup(keys.Code(key))
		return found
	}
}
