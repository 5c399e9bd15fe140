package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
)

// orderRecords makes 100 MB.
const orderRecords = 560_000

// writeOrders writes a record a line, in no order. Its numbers are spelt as every version of jq prints them.
func writeOrders(out *bufio.Writer, count int) {
	random := rand.New(rand.NewPCG(1, 2))
	notes := []string{`null`, `"leave it at the door"`, `"ring \"twice\""`, `"caf\u00e9 on the corner"`, `"Straße 5"`}
	for id := range count {
		fmt.Fprintf(out, `{"id": %d, "buyer": "user %d", "city": "city %03d", "price": %v, "count": %d, "paid": %t, `+
			`"note": %s, "tags": ["t%d", "t%d"], "place": {"x": %d, "y": %d}}`+"\n",
			id, random.IntN(1_000_000), random.IntN(500), float64(random.IntN(100_000))/100, 1+random.IntN(20), random.IntN(3) > 0,
			notes[random.IntN(len(notes))], random.IntN(50), random.IntN(50), random.IntN(360), random.IntN(180)-90)
	}
}

// dataTask is one job in both languages. They print the same bytes.
type dataTask struct {
	name, intj string
	jq         []string
}

var dataTasks = []dataTask{
	{
		name: "filter",
		intj: `each_json (row =, when > get row price: 500 (print row))`,
		jq:   []string{"-c", `select(.price > 500)`},
	},
	{
		name: "group, with totals",
		intj: `groups = group_by [each_json ()] (row =, get row city:)
			each sort keys groups (city =, print {city: city, total: sum map get groups city (row =, get row count:)})`,
		jq: []string{"-sc", `group_by(.city)[] | {city: .[0].city, total: map(.count) | add}`},
	},
	{
		name: "sort by a number",
		intj: `each sort_by [each_json ()] (row =, get row price:) (print)`,
		jq:   []string{"-sc", `sort_by(.price)[]`},
	},
	{
		name: "sort by a string",
		intj: `each sort_by [each_json ()] (row =, get row buyer:) (print)`,
		jq:   []string{"-sc", `sort_by(.buyer)[]`},
	},
}

func (t dataTask) inINTJ(h *harness, input string, check check) command {
	return command{words: []string{h.esorun, "-l", "intj", "-e", t.intj}, input: input, check: check}
}

func (t dataTask) inJQ(h *harness, input string, check check) command {
	return command{words: append([]string{h.jq}, t.jq...), input: input, check: check}
}

// againstJQ prints two tables: the tasks against jq, and against themselves on a tenth of the data.
func againstJQ(h *harness) error {
	jq, err := exec.LookPath(h.jq)
	if err != nil {
		return skipped("no jq; -jq names one")
	}
	if h.jq, err = filepath.Abs(jq); err != nil { // The commands run in the scratch folder.
		return err
	}
	all, err := h.write("orders.jsonl", func(out *bufio.Writer) { writeOrders(out, orderRecords) })
	if err != nil {
		return err
	}
	tenth, err := h.write("orders-tenth.jsonl", func(out *bufio.Writer) { writeOrders(out, orderRecords/10) })
	if err != nil {
		return err
	}
	var againstPeer, againstTenth []row
	for _, task := range dataTasks {
		if !h.rows.MatchString(task.name) {
			continue
		}
		ofAll, ofTenth := agreement(), agreement()
		if _, err := h.runOnce(task.inJQ(h, tenth, ofTenth)); err != nil { // So the check has jq's answer.
			return fmt.Errorf("%s: %w", h.jq, err)
		}
		ours := task.inINTJ(h, all, ofAll)
		againstPeer = append(againstPeer, row{name: task.name, ours: ours, peer: task.inJQ(h, all, ofAll)})
		againstTenth = append(againstTenth, row{name: task.name, ours: ours, peer: task.inINTJ(h, tenth, ofTenth)})
	}
	if err := h.compare(table{peer: "jq", memory: true}, againstPeer...); err != nil {
		return err
	}
	fmt.Println()
	return h.compare(table{peer: "A tenth", memory: true}, againstTenth...)
}
