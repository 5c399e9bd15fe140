package serve

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestPanicNamesItsOwnLine(t *testing.T) {
	var site string
	here := func() int {
		_, file, line, _ := runtime.Caller(1)
		site = fmt.Sprintf("it crashed at %s:%d: ", file, line)
		return 1
	}
	passOn := func(work func()) func() {
		return func() {
			defer func() { panic(recover()) }()
			work()
		}
	}
	var (
		none  map[int]int
		empty []int
	)
	for name, work := range map[string]func(){
		"a call of panic": func() { panic(here()) },
		"an index":        func() { empty[here()]++ },
		"a nil map":       func() { none[here()]++ },
		"passed on":       passOn(func() { panic(here()) }),
		"passed on twice": passOn(passOn(func() { empty[here()]++ })),
	} {
		_, err := recoverPanic(func() error { work(); return nil })
		if err == nil || !strings.Contains(err.Error(), site) {
			t.Errorf("%s: got %v, want %q", name, err, site)
		}
	}
}
