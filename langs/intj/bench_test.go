package intj_test

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
)

func records(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, `{"id":%d,"name":"item %d","price":%d.25,"tags":["a","b\n"],"owner":null},`, i, i, i%1000)
	}
	return "[" + strings.TrimSuffix(text.String(), ",") + "]"
}

func benchmark(b *testing.B, name, text string) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if _, err := run(b.Context(), programOf(text, nil), sdk.Env{Output: io.Discard}); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// BenchmarkParser has each shape at two sizes, to show that the cost is linear.
func BenchmarkParser(b *testing.B) {
	for _, size := range []int{9000, 90_000} {
		benchmark(b, fmt.Sprint("records/", 3*size), records(3*size))
		benchmark(b, fmt.Sprint("nested data/", size), "a = "+nested("[", "", "]", size)+"\nprint a, == a from_json to_json a")
		benchmark(b, fmt.Sprint("nested code/", size), nested("[", "+ 1 2", "]", size))
		benchmark(b, fmt.Sprint("lines/", size), strings.Repeat("pop + 1 2\n", size))
	}
}

// BenchmarkGoJSON is the peer of the larger records in BenchmarkParser.
func BenchmarkGoJSON(b *testing.B) {
	document := []byte(records(270_000))
	b.ReportAllocs()
	for b.Loop() {
		if err := json.Unmarshal(document, new(any)); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkData(b *testing.B) {
	document := records(100_000)
	lines := strings.ReplaceAll(document[1:len(document)-1], "},", "}\n")
	for _, task := range []struct{ name, text string }{
		{"filter", "each_json (row =, when > get row price: 500 (print row))"},
		{"group", "group_by [each_json ()] (row =, get row price:)"},
		{"sort", "each sort_by [each_json ()] (row =, get row price:) (print)"},
	} {
		b.Run(task.name, func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(len(lines)))
			for b.Loop() {
				if _, err := run(b.Context(), programOf(task.text, nil), sdk.Env{Input: strings.NewReader(lines), Output: io.Discard}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkMachine(b *testing.B) {
	benchmark(b, "start", "")
	benchmark(b, "calls", "fib = (n =, if < n 2 (n) (+ fib - n 1 fib - n 2)), fib 27")
	benchmark(b, "tail calls", "sum = (n =, total =, if == n 0 (total) (sum - n 1 + total % n 7)), sum 1000000 0")
	benchmark(b, "closures", "odd = (== 1 % swap 2), walk = (n =, when > n 0 (walk if odd n (- n 1) (- n 3))), walk 1000000")
	benchmark(b, "map", "reduce filter map range 0 300000 (* 3) (n =, == % n 2 0) 0 (+)")
	benchmark(b, "objects", "reduce range 0 100000 {} (n =, o =, set o to_string % n 5000 {n: n})")
}
