package dap

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/google/go-dap"

	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

// endOfInput is typed alone on a line to end the program's input, since the protocol carries no keys.
const endOfInput = "^D"

// console is the editor's debug console: the program's output, our own messages, and the input that is typed there.
type console struct {
	out *sender

	mutex      sync.Mutex        // guards all below
	partial    map[string][]byte // by category, the start of a character that the next write completes
	isMidLine  bool
	typed      []byte
	hasEnded   bool
	wasTyped   chan struct{} // closed, and replaced, by each line
	hasInvited bool
}

func newConsole(out *sender) *console {
	return &console{out: out, partial: map[string][]byte{}, wasTyped: make(chan struct{})}
}

// output returns the program's output, with its standard error.
func (c *console) output() io.Writer {
	return sdk.WithStderr(programStream{c, "stdout"}, programStream{c, "stderr"})
}

// programStream sends what the program writes as events of one category.
type programStream struct {
	console  *console
	category string
}

// Write never ends an event within a character, since an event holds text.
func (s programStream) Write(output []byte) (int, error) {
	c := s.console
	c.mutex.Lock()
	defer c.mutex.Unlock()
	text := append(c.partial[s.category], output...)
	whole := len(text)
	for i := max(whole-utf8.UTFMax+1, 0); i < whole; i++ {
		if !utf8.FullRune(text[i:]) {
			whole = i
		}
	}
	c.send(s.category, string(text[:whole]))
	c.partial[s.category] = append([]byte(nil), text[whole:]...)
	return len(output), c.out.err()
}

// flush sends what the program has left of a character.
func (c *console) flush() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.send("stdout", string(c.partial["stdout"])) // Standard error is always left at the end of a line.
	clear(c.partial)
}

func (c *console) send(category, text string) {
	if text != "" {
		c.isMidLine = !strings.HasSuffix(text, "\n")
		emit(c.out, "output", dap.OutputEventBody{Category: category, Output: text})
	}
}

// say sends lines of our own, apart from the program's.
func (c *console) say(category, lines string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.isMidLine {
		lines = "\n" + lines
	}
	c.send(category, lines)
}

func (c *console) remark(line string) { c.say("console", report.Escape(line)+"\n") }

func (c *console) show(diagnostics []sdk.Diagnostic) {
	var text strings.Builder
	report.Printer{Out: &text}.Print(diagnostics)
	c.say("stderr", text.String())
}

// showFailure shows an error as a run would, and nothing for nil.
func (c *console) showFailure(err error) {
	if !isFault(err) {
		return
	}
	if failure, ok := errors.AsType[*sdk.Error](err); ok {
		c.show(failure.Diagnostics)
	} else {
		c.show([]sdk.Diagnostic{{Message: err.Error()}})
	}
}

// enter adds a line to the program's input.
func (c *console) enter(line string) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	switch {
	case c.hasEnded:
		return errors.New("the program's input has been ended")
	case line == endOfInput:
		c.hasEnded = true
	default:
		c.typed = append(c.typed, line+"\n"...)
	}
	close(c.wasTyped)
	c.wasTyped = make(chan struct{})
	return nil
}

// input returns the typed input for one move. It is an [sdk.Prompter].
func (c *console) input(ctx context.Context) io.Reader { return &typedInput{console: c, ctx: ctx} }

type typedInput struct {
	console *console
	ctx     context.Context
	prompt  string
}

func (t *typedInput) Prompt(text string) { t.prompt = text }

func (t *typedInput) Read(buffer []byte) (int, error) {
	for t.ctx.Err() == nil {
		n, wait := t.console.take(buffer)
		if n > 0 {
			return n, nil
		} else if wait == nil {
			return 0, io.EOF
		}
		t.console.invite(t.prompt)
		select {
		case <-wait:
		case <-t.ctx.Done():
		}
	}
	return 0, t.ctx.Err()
}

// take gives what has been typed. If that is nothing and more can come, it returns a channel to wait on.
func (c *console) take(buffer []byte) (n int, wait <-chan struct{}) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	n = copy(buffer, c.typed)
	c.typed = c.typed[n:]
	if n > 0 || c.hasEnded {
		return n, nil
	}
	return 0, c.wasTyped
}

// invite shows that the program waits. The first time, it also says how to answer.
func (c *console) invite(prompt string) {
	c.mutex.Lock()
	isFirst := !c.hasInvited
	c.hasInvited = true
	c.mutex.Unlock()
	if isFirst {
		c.remark("The program waits for input. Type a line in this console, or " + endOfInput + " to end the input.")
	}
	if prompt != "" {
		c.remark(prompt)
	}
}
