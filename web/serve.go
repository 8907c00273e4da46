package web

import (
	"context"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"

	"golang.org/x/net/netutil"

	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/web/page"
)

const (
	// closingGrace is how long the requests under way get to finish.
	closingGrace = 2 * time.Second
	// maxUSSDConnections bounds the connections to --ussd-listen. More wait to be accepted.
	maxUSSDConnections = 10_000
)

// Server answers requests on the pages' listener, and on the aggregators' if they have their own.
type Server struct {
	// Failed gets the error of a listener that has stopped working.
	Failed  chan error
	log     *slog.Logger
	servers []*http.Server
}

// Serve begins to answer requests. ussdListener may be nil. Once ctx ends only aggregators are
// served, so that their open sessions can finish, and /readyz tells a load balancer to look elsewhere.
func Serve(ctx context.Context, listener, ussdListener net.Listener, app *page.App) *Server {
	s := &Server{Failed: make(chan error, 2), log: app.Log}
	pages := Router(app)
	s.start(listener, &http.Server{
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			// These never reach the pages, whose log would show the secret in the path.
			forUSSD := strings.HasPrefix(r.URL.Path, aggregator.Prefix)
			switch {
			case forUSSD && ussdListener == nil:
				app.Node.USSD.ServeHTTP(w, r)
			case forUSSD:
				http.Error(w, "aggregators are served at the address of --ussd-listen", http.StatusNotFound)
			case ctx.Err() != nil:
				w.Header().Set("Connection", "close")
				http.Error(w, "this node is stopping", http.StatusServiceUnavailable)
			default:
				pages.ServeHTTP(w, r)
			}
		}),
		// There is no write time-out, since an export takes as long as it is large.
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       10 * time.Minute,
		MaxHeaderBytes:    64 << 10,
	})
	if ussdListener != nil {
		s.start(netutil.LimitListener(ussdListener, maxUSSDConnections), &http.Server{
			Handler:           app.Node.USSD,
			ReadHeaderTimeout: aggregator.ClientTimeout,
			MaxHeaderBytes:    aggregator.MaxHeaderBytes,
		})
	}
	return s
}

func (s *Server) start(listener net.Listener, server *http.Server) {
	server.IdleTimeout = 2 * time.Minute
	server.ErrorLog = slog.NewLogLogger(s.log.Handler(), slog.LevelWarn)
	s.servers = append(s.servers, server)
	go func() { s.Failed <- server.Serve(listener) }()
}

// Close gives the requests under way a moment to finish, and then drops them.
func (s *Server) Close() {
	grace, cancel := context.WithTimeout(context.Background(), closingGrace)
	defer cancel()
	var closing sync.WaitGroup
	for _, server := range s.servers {
		closing.Go(func() {
			if server.Shutdown(grace) != nil {
				_ = server.Close()
			}
		})
	}
	closing.Wait()
}
