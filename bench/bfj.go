package main

func nativeAgainstPortable(w *workshop) error {
	on := func(e engine) command {
		return command{words: w.ours(e, w.program("calls.bfj"), "output_mode=NUMBER"), check: prints("96\n")}
	}
	return w.compare(table{peer: "portable"}, race{name: "calls.bfj", ours: on(native), peer: on(portable)})
}

func againstJava(w *workshop) error {
	if w.brainFuckJ == "" {
		return skipped("it needs -brainfuckj")
	}
	program := w.program("calls-small.bfj")
	return w.compare(table{peer: "Java"}, race{
		name: "calls-small.bfj",
		ours: command{words: w.ours(native, program, "output_mode=NUMBER"), check: prints("32\n")},
		peer: command{
			words: []string{"java", "-cp", w.brainFuckJ, "edu.carole.BrainFuckJ", "path=" + program, "output_mode=NUMBER"},
			check: printsAmidBanner(">\n32<"),
		},
	})
}
