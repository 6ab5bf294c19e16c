// Command size prints what the page transfers, and fails if too much of that comes before the first live price.
// Run it from the module's root.
package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"

	"trellis/web"
)

const target, limit = 1_200_000, 1_350_000

// unwanted are functions that would show that the calculator has been built with fmt, reflect or the reading of files.
var unwanted = []string{"fmt.(*pp).doPrint", "reflect.Value.Field", "sheet.(*Reader)", "batch.Open", "history.Read"}

func main() {
	log.SetFlags(0)
	site, err := web.Build(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	before, after := site.Transfers()
	size := list("Before the first live price, in Brotli", before)
	list("At first use, or to keep for offline use", after)
	fmt.Printf("The first live price takes %.3f MB. The target is %g MB, and the limit %g MB.\n",
		float64(size)/1e6, target/1e6, limit/1e6)
	if size > limit {
		log.Fatal("That is over the limit.")
	}
	calculator, err := os.ReadFile(".cache/calculator.wasm")
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range unwanted {
		if bytes.Contains(calculator, []byte(name)) {
			log.Fatalf("The calculator has %s in it. Find what calls that with go build -ldflags=-dumpdep.", name)
		}
	}
}

func list(title string, sizes map[string]int) (total int) {
	fmt.Println(title + ":")
	for _, name := range slices.Sorted(maps.Keys(sizes)) {
		fmt.Printf("%10d  %s\n", sizes[name], name)
		total += sizes[name]
	}
	fmt.Printf("%10d  in all\n", total)
	return total
}
