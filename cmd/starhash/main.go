// Starhash is a USSD platform: it binds to mobile networks' gateways, runs menus
// for subscribers and charges for them.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"
	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/store/localdb"
)

// stopSignals returns a context that ends at the next request to stop.
func stopSignals() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}

// commandOf returns as much of a mistyped command as was understood.
func commandOf(err error) string {
	if failure, ok := errors.AsType[*kong.ParseError](err); ok && failure.Context.Selected() != nil {
		return failure.Context.Selected().FullPath()
	}
	return "starhash"
}

func main() {
	// Each session and charge takes an id, whose random bytes would otherwise be a system call.
	uuid.EnableRandPool()
	var commands cli
	if len(os.Args) == 1 {
		os.Args = append(os.Args, "--help")
	}
	parser := kong.Must(&commands,
		kong.Name("starhash"),
		kong.Description("Starhash runs USSD services: menus, gateways and charging. To try it, run: starhash serve --demo"),
		kong.DefaultEnvars("STARHASH"),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Vars{"data_dir": localdb.DefaultDir(), "version": versionText(), "protocols": protocolsText(), "dialects": dialectsText()},
		kong.Bind(&commands.Database),
	)
	command, err := parser.Parse(os.Args[1:])
	if err != nil {
		fmt.Fprintf(os.Stderr, "starhash: %v\nFor help, run: %s --help\n", err, commandOf(err))
		os.Exit(2)
	}
	ctx, stop := stopSignals()
	command.BindTo(ctx, (*context.Context)(nil))
	err = command.Run()
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "starhash:", err)
		os.Exit(1)
	}
}
