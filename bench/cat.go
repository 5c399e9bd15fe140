package main

import "bufio"

const megabyte = 1_000_000

func catThroughput(h *harness) error {
	const size = 100 * megabyte
	cat, err := h.writeText("cat.b", ",[.,]")
	if err != nil {
		return err
	}
	input, err := h.write("cat.in", func(out *bufio.Writer) {
		for i := range size {
			out.WriteByte(byte(1 + i%251)) // A zero would end the loop.
		}
	})
	if err != nil {
		return err
	}
	var rows []row
	for _, e := range []engine{native, portable} {
		rows = append(rows, row{
			name:  "100 MB, " + string(e),
			ours:  command{words: h.ours(e, cat), input: input, check: printsFile(input)},
			bytes: size,
		})
	}
	throughput := rate{"MB/s", func(spent cost, bytes float64) float64 { return bytes / megabyte / spent.time.Seconds() }}
	return h.compare(table{earlier: true, memory: true, rates: []rate{throughput}}, rows...)
}
