package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/gcpace"
	"github.com/starhash/starhash/internal/node"
	"github.com/starhash/starhash/internal/node/demo"
	"github.com/starhash/starhash/internal/node/jobs"
	"github.com/starhash/starhash/internal/store/localdb"
	"github.com/starhash/starhash/web"
	"github.com/starhash/starhash/web/page"
)

type serveCmd struct {
	listenFlag
	USSDListen   string        `name:"ussd-listen" placeholder:"ADDRESS" help:"Serve HTTP accounts on this address alone, with no pages, API or metrics (default: with the pages)."`
	USSDURL      string        `name:"ussd-url" placeholder:"URL" help:"Where aggregators reach this installation, such as https://ussd.example.com, for the pages to show."`
	Demo         bool          `help:"Add simulated gateways of each kind on loopback, and the sample menus."`
	Drain        time.Duration `default:"20s" help:"How long open sessions get to finish when Starhash is told to stop."`
	RedisURL     string        `name:"redis-url" placeholder:"URL" help:"Redis or Valkey, through which nodes share SMPP+ sessions. Every node then binds every account."`
	NodeName     string        `placeholder:"NAME" help:"What the pages call this node (default: its host name and port)."`
	RecordBuffer uint32        `default:"500000" placeholder:"COUNT" help:"How many session records may wait in memory while PostgreSQL is away (default: ${default})."`
	DebugListen  string        `placeholder:"ADDRESS" help:"Serve Go's profiles at /debug/pprof/ on this address, with no sign-in."`
	LogFormat    string        `default:"text" enum:"text,json" help:"One of ${enum}."`
	LogLevel     string        `default:"info" enum:"debug,info,warn,error" help:"One of ${enum}."`
}

var publicURL = regexp.MustCompile(`^https?://[^\s/?#@]+(/[^\s?#]*)?$`)

func (c *serveCmd) logger() *slog.Logger {
	levels := map[string]slog.Level{"debug": slog.LevelDebug, "info": slog.LevelInfo, "warn": slog.LevelWarn, "error": slog.LevelError}
	options := &slog.HandlerOptions{Level: levels[c.LogLevel]}
	if c.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(os.Stderr, options))
	}
	return slog.New(slog.NewTextHandler(os.Stderr, options))
}

func (c *serveCmd) name(listener net.Listener) string {
	host, _ := os.Hostname()
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	return cmp.Or(c.NodeName, net.JoinHostPort(host, port))
}

func (c *serveCmd) Run(ctx context.Context, database *databaseFlags) (err error) {
	app := &page.App{Log: c.logger(), USSDURL: strings.TrimRight(c.USSDURL, "/")}
	if c.USSDURL != "" && !publicURL.MatchString(c.USSDURL) {
		return errors.New("give --ussd-url a scheme and a host, such as https://ussd.example.com")
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", c.Listen)
	if err != nil {
		return fmt.Errorf("%w; give --listen a free address, such as 127.0.0.1:8081", err)
	}
	defer listener.Close()

	var ussdListener net.Listener
	if c.USSDListen != "" {
		if ussdListener, err = new(net.ListenConfig).Listen(ctx, "tcp", c.USSDListen); err != nil {
			return fmt.Errorf("%w; give --ussd-listen a free address, such as 0.0.0.0:8090", err)
		}
		defer ussdListener.Close()
		app.USSDListen = ussdListener.Addr().String()
	}

	if c.DebugListen != "" {
		stop, err := web.ServeProfiles(ctx, c.DebugListen)
		if err != nil {
			return fmt.Errorf("%w; give --debug-listen a free address, such as 127.0.0.1:6060", err)
		}
		defer stop()
	}

	url := database.DatabaseURL
	if url == "" {
		local, failure := localdb.Start(ctx, database.dataDir(), app.Log)
		if failure != nil {
			return failure
		}
		defer func() { err = errors.Join(err, local.Stop()) }()
		url = local.URL()
	}
	stored, err := database.open(ctx, url)
	if err != nil {
		return err
	}
	defer stored.Close()
	app.Admin = admin.New(stored)

	if c.Demo {
		if app.Demo, err = demo.Start(ctx, stored, app.Admin, localURL(cmp.Or(app.USSDListen, listener.Addr().String()))); err != nil {
			return fmt.Errorf("starting the demo: %w", err)
		}
		defer app.Demo.Close()
	}
	if app.Node, err = node.Start(ctx, stored, app.Log, node.Options{Name: c.name(listener), RedisURL: c.RedisURL, RecordBuffer: int(c.RecordBuffer)}); err != nil {
		return err
	}
	server := web.Serve(ctx, listener, ussdListener, app)
	defer func() {
		again, stop := stopSignals()
		defer stop()
		context.AfterFunc(again, app.Node.Hurry)
		// Aggregators are served meanwhile, so that their open sessions can finish too.
		app.Node.Drain(c.Drain)
		server.Close()
		err = errors.Join(err, app.Node.Stop(0))
	}()
	context.AfterFunc(ctx, app.Node.Refuse)
	go gcpace.Pace(ctx, app.Node.Engine.Held)
	if c.Demo {
		// Nobody is left to finish a dialogue on the page's phone once the pages have gone.
		defer app.Demo.HangUpAll()
	}

	runner, err := jobs.Start(ctx, jobs.Env{Store: stored, Admin: app.Admin, Node: app.Node, Log: app.Log})
	if err != nil {
		return fmt.Errorf("starting background jobs: %w", err)
	}
	defer runner.Stop()

	if err := announce(ctx, app.Admin, localURL(listener.Addr().String())); err != nil {
		return err
	}
	if ussdListener != nil {
		fmt.Printf("Aggregators are served at %s\n", localURL(app.USSDListen))
	}
	select {
	case err := <-server.Failed:
		return err
	case <-ctx.Done():
		app.Log.Info("stopping")
		return nil
	}
}

// announce tells whoever started the server where to go.
func announce(ctx context.Context, operations *admin.Admin, url string) error {
	token, err := operations.Access.NewSetupLink(ctx)
	if err != nil {
		return err
	}
	fmt.Printf("Starhash is running at %s\n", url)
	if token != "" {
		fmt.Printf("Create the first admin with this one-time link: %s/setup/%s\n", url, token)
	}
	return nil
}
