package main

import "bufio"

const megabyte = 1_000_000

func catThroughput(w *workshop) error {
	const size = 100 * megabyte
	cat, err := w.writeText("cat.b", ",[.,]")
	if err != nil {
		return err
	}
	input, err := w.write("cat.in", func(out *bufio.Writer) {
		for i := range size {
			out.WriteByte(byte(1 + i%251)) // A zero would end the loop.
		}
	})
	if err != nil {
		return err
	}
	var races []race
	for _, e := range []engine{native, portable} {
		races = append(races, race{
			name:  "100 MB, " + string(e),
			ours:  command{words: w.ours(e, cat), input: input, check: printsFile(input)},
			bytes: size,
		})
	}
	throughput := rate{"MB/s", func(spent cost, bytes float64) float64 { return bytes / megabyte / spent.time.Seconds() }}
	return w.compare(table{earlier: true, memory: true, rates: []rate{throughput}}, races...)
}
