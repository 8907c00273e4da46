// Bench measures Starhash beside a Node peer and a bare Go responder, under the
// same load in one run. `make bench` runs it from the repository's top folder.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"time"
)

func main() {
	b := &bench{}
	flag.DurationVar(&b.duration, "duration", 10*time.Second, "length of each timed run")
	flag.IntVar(&b.held, "held", 1_000_000, "sessions to hold open for the memory figure")
	only := flag.String("only", "", "run only the measures whose names match this pattern")
	respondTo := flag.String("respond", "", "be the bare responder, bound to this address")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	pattern, err := regexp.Compile(*only)
	if err == nil && *respondTo != "" {
		err = respond(ctx, *respondTo)
	} else if err == nil {
		err = b.run(ctx, pattern)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}
