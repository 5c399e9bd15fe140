// Decode reads a JSON array as a Go program would, and prints its length.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
)

func main() {
	text, err := os.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	var document any
	if err := json.Unmarshal(text, &document); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(document.([]any)))
}
