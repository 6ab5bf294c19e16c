// Command size prints what a first visit transfers, and fails if that is over the limit.
package main

import (
	"context"
	"fmt"
	"log"

	"trellis/web"
)

const limit = 1_200_000

func main() {
	log.SetFlags(0)
	site, err := web.Build(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	size := site.FirstVisit()
	fmt.Printf("A first visit transfers %d bytes (%.2f MB) in Brotli; the limit is %d.\n", size, float64(size)/1e6, limit)
	if size > limit {
		log.Fatal("That is over the limit.")
	}
}
