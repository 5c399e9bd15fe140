package main

import (
	"bufio"
	"fmt"
)

// documentRecords makes a document of 20 MB.
const documentRecords = 131_000

// writeRecords writes an array of records with a value of each kind.
func writeRecords(out *bufio.Writer, count int) {
	out.WriteString("[")
	for i := range count {
		if i > 0 {
			out.WriteString(",\n")
		}
		fmt.Fprintf(out, `{"id": %d, "name": "user %d", "score": %d.%02d, "active": %t, "manager": null, `+
			`"tags": ["t%d", "caf\u00e9"], "place": {"x": %d, "y": -%d}}`, i, i*7, i%1000, i%97, i%3 == 0, i%50, i%360, i%90+1)
	}
	out.WriteString("]\n")
}

// countRecords is a program that prints the length of a document.
func countRecords(out *bufio.Writer, count int) {
	out.WriteString("print len ")
	writeRecords(out, count)
}

func againstEncodingJSON(h *harness) error {
	decode, err := h.build("./bench/peers/decode")
	if err != nil {
		return err
	}
	program, err := h.write("records.intj", func(out *bufio.Writer) { countRecords(out, documentRecords) })
	if err != nil {
		return err
	}
	document, err := h.write("records.json", func(out *bufio.Writer) { writeRecords(out, documentRecords) })
	if err != nil {
		return err
	}
	answer := prints(fmt.Sprintln(documentRecords))
	return h.compare(table{peer: "encoding/json", memory: true}, row{
		name: "20 MB of records",
		ours: command{words: []string{h.esorun, program}, check: answer},
		peer: command{words: []string{decode, document}, check: answer},
	})
}
