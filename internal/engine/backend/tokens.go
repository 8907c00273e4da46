package backend

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"github.com/starhash/starhash/internal/menu/dialog"
)

const (
	// renewalWait is how long a call waits for a new token while the old one still holds.
	// It waits at all because the new one may cancel the old.
	renewalWait = time.Second
	// A service that refuses every token, or gives none, is asked this often and no more.
	fetchBurst       = 10
	fetchesPerSecond = 2
)

// Token is a service's token. Its zero value is none.
type Token struct {
	Value string `json:"value"`
	// Due is when it is renewed, which is before it Expires.
	Fetched time.Time `json:"fetched"`
	Due     time.Time `json:"due"`
	Expires time.Time `json:"expires"`
	// Settings is a digest of the settings that it was fetched with.
	Settings string `json:"settings"`
}

func (t Token) fresh() bool { return time.Now().Before(t.Due) }

func (t Token) valid() bool { return time.Now().Before(t.Expires) }

// tokens keeps a service's token. However many calls want a new one, one renewal runs.
type tokens struct {
	client   *Client
	settings string
	shared   sharedToken
	fetches  *rate.Limiter
	// accepted is set once the service has taken the last token that was fetched.
	accepted atomic.Bool

	mu      sync.Mutex
	current Token
	// renewal is nil unless one is running.
	renewal *renewal

	// Only the running renewal uses these.
	ways    []string
	failure error
}

// renewal has its outcome once done is closed.
type renewal struct {
	done  chan struct{}
	token Token
	err   error
}

func newTokens(c *Client) *tokens {
	s := c.service
	settings, _ := json.Marshal([]any{s.Token, s.Token.ClientSecret, s.Token.Headers, s.URL, s.Headers, s.Secrets, s.TLS}) // Strings never fail.
	return &tokens{
		client: c, settings: fmt.Sprintf("%x", sha256.Sum256(settings)), ways: s.Token.ways(),
		fetches: rate.NewLimiter(fetchesPerSecond, fetchBurst),
	}
}

// sendWithToken sends a call again if its token is refused. One that changes
// something goes again only after a 401, which alone says that nothing was done.
func (c *Client) sendWithToken(ctx context.Context, call *dialog.Call) (reply, error) {
	began := time.Now()
	badStatus := c.service.Token.BadStatus
	if call.Trial {
		badStatus = 0
	}
	if call.Changes && badStatus != 0 {
		// This call has no second chance, and another node may have cancelled our token.
		c.tokens.catchUp(ctx)
	}
	token, err := c.tokens.get(ctx)
	if err != nil {
		return reply{}, notSent{fmt.Errorf("no token could be had: %w", err)}
	}
	for sent := 1; ; sent++ {
		r, err := c.send(ctx, call, token.Value)
		if err != nil {
			return r, err
		}
		if r.status != http.StatusUnauthorized && r.status != badStatus {
			c.tokens.accepted.Store(true)
			return r, nil
		}
		// A second token is given up only if it was an old one, from another node.
		if sent > 2 || sent == 2 && token.Fetched.After(began) {
			return r, nil
		}
		c.tokens.reject(token)
		if call.Changes && r.status != http.StatusUnauthorized {
			return r, nil
		}
		if token, err = c.tokens.get(ctx); err != nil {
			return r, nil //nolint:nilerr // The service's refusal is the call's outcome.
		}
	}
}

// get returns a token that is valid.
func (t *tokens) get(ctx context.Context) (Token, error) {
	t.mu.Lock()
	old := t.current
	if old.fresh() {
		t.mu.Unlock()
		return old, nil
	}
	if t.renewal == nil {
		t.renewal = &renewal{done: make(chan struct{})}
		// Others wait for it too, so it outlives the call that began it.
		go t.renew(context.WithoutCancel(ctx), t.renewal, old)
	}
	r := t.renewal
	t.mu.Unlock()

	var patience <-chan time.Time
	if old.valid() {
		patience = time.After(min(renewalWait, t.client.service.Timeout/4))
	}
	select {
	case <-r.done:
		if r.err == nil || !old.valid() {
			return r.token, r.err
		}
	case <-patience:
	case <-ctx.Done():
		return Token{}, t.client.inWords(ctx, ctx.Err())
	}
	return old, nil
}

func (t *tokens) renew(ctx context.Context, r *renewal, old Token) {
	r.token, r.err = t.sharedOrNew(ctx, old)
	t.mu.Lock()
	defer t.mu.Unlock()
	if r.err == nil {
		t.current = r.token
	}
	t.renewal = nil
	close(r.done)
}

// reject ends the use of a token, unless it has been replaced already.
func (t *tokens) reject(token Token) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.current.Fetched.Equal(token.Fetched) {
		// Fetched stays, so that only a later token is taken from the other nodes.
		t.current = Token{Fetched: token.Fetched, Value: token.Value}
	}
}

func (t *tokens) fetch(ctx context.Context, old Token) (token Token, err error) {
	// A token that has served is always replaced, unless its refusal may only mean that a path was not found.
	served := t.accepted.Swap(false) && t.client.service.Token.BadStatus == 0
	if !served && !t.fetches.Allow() {
		if t.failure != nil {
			return Token{}, t.failure
		}
		// New tokens have not helped, so the refusals may be about something else.
		old.Due = time.Now().Add(time.Second / fetchesPerSecond)
		old.Expires = old.Due
		return old, nil
	}
	ctx, cancel := context.WithTimeout(ctx, t.client.service.Timeout)
	defer cancel()
	token, t.ways, t.failure = t.client.fetchToken(ctx, t.ways)
	token.Settings = t.settings
	return token, t.failure
}
