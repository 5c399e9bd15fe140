package main

func nativeAgainstPortable(h *harness) error {
	on := func(e engine) command {
		return command{words: h.ours(e, h.program("calls.bfj"), "output_mode=NUMBER"), check: prints("96\n")}
	}
	return h.compare(table{peer: "portable"}, row{name: "calls.bfj", ours: on(native), peer: on(portable)})
}

func againstJava(h *harness) error {
	if h.brainFuckJ == "" {
		return skipped("it needs -brainfuckj")
	}
	program := h.program("calls-small.bfj")
	return h.compare(table{peer: "Java"}, row{
		name: "calls-small.bfj",
		ours: command{words: h.ours(native, program, "output_mode=NUMBER"), check: prints("32\n")},
		peer: command{
			words: []string{"java", "-cp", h.brainFuckJ, "edu.carole.BrainFuckJ", "path=" + program, "output_mode=NUMBER"},
			check: printsAmidBanner(">\n32<"),
		},
	})
}
