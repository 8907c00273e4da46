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
	flag.IntVar(&b.codes, "codes", 10_000_000, "rows in the table of voucher codes")
	flag.Float64Var(&b.peerRate, "peer-rate", 15_000, "the peer's screens a second, if it is left out")
	flag.Float64Var(&b.ownRate, "own-rate", 150_000, "Starhash's screens a second, if smpp is left out")
	only := flag.String("only", "", "run only the measures whose names match this pattern")
	respondTo := flag.String("respond", "", "be the bare responder, bound to this address")
	respondOn := flag.String("respond-http", "", "be the bare HTTP handler, listening on this address")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	pattern, err := regexp.Compile(*only)
	switch {
	case err != nil:
	case *respondTo != "":
		err = respond(ctx, *respondTo)
	case *respondOn != "":
		err = respondOverHTTP(*respondOn)
	default:
		err = b.run(ctx, pattern)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}
