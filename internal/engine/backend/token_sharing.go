package backend

import (
	"context"
	"sync/atomic"
	"time"
)

const (
	// storeWait bounds each request to the store. After a failure the node does without it for storePause.
	storeWait  = time.Second
	storePause = 5 * time.Second
	// storePoll is how often a node looks for the token that another is fetching.
	storePoll = 25 * time.Millisecond
)

// TokenStore is where nodes share their tokens, since a new one may cancel the last.
type TokenStore interface {
	// ServiceToken returns the zero Token if none is stored.
	ServiceToken(ctx context.Context, service string) (Token, error)
	// ClaimServiceToken gives one node at a time the right to fetch, until it saves or the time passes.
	ClaimServiceToken(ctx context.Context, service string, lasts time.Duration) (bool, error)
	// SaveServiceToken ends a claim. The zero Token leaves the stored one as it is.
	SaveServiceToken(ctx context.Context, service string, token Token) error
}

// ShareTokens has the client share its token with other nodes. It comes before the first call.
func (c *Client) ShareTokens(store TokenStore) {
	if c.tokens != nil {
		c.tokens.shared.store = store
	}
}

// sharedToken is a TokenStore that may be missing or down.
type sharedToken struct {
	store TokenStore
	// pausedUntil is in Unix nanoseconds.
	pausedUntil atomic.Int64
}

// try reports whether the store did what was asked.
func (s *sharedToken) try(ctx context.Context, ask func(context.Context) error) bool {
	if s.store == nil || time.Now().UnixNano() < s.pausedUntil.Load() {
		return false
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), storeWait)
	defer cancel()
	err := ask(ctx)
	if err != nil {
		s.pausedUntil.Store(time.Now().Add(storePause).UnixNano())
	}
	return err == nil
}

// later returns the shared token, if that is fresh and came after old.
func (t *tokens) later(ctx context.Context, old Token) (token Token, found bool) {
	read := t.shared.try(ctx, func(ctx context.Context) (err error) {
		token, err = t.shared.store.ServiceToken(ctx, t.client.service.Name)
		return err
	})
	return token, read && token.Settings == t.settings && token.fresh() && token.Fetched.After(old.Fetched)
}

// catchUp takes a token that another node has fetched since ours.
func (t *tokens) catchUp(ctx context.Context) {
	token, found := t.later(ctx, Token{})
	t.mu.Lock()
	defer t.mu.Unlock()
	if found && token.Fetched.After(t.current.Fetched) {
		t.current = token
	}
}

// sharedOrNew returns a token to follow old. It fetches one unless another node has, or is about to.
func (t *tokens) sharedOrNew(ctx context.Context, old Token) (Token, error) {
	name := t.client.service.Name
	lasts := t.client.service.Timeout + 2*storeWait
	claimed := false
	for began := time.Now(); time.Since(began) < 2*lasts; {
		// This also follows a claim, as the node before may have saved just then.
		if token, found := t.later(ctx, old); found {
			t.release(ctx, claimed, Token{})
			return token, nil
		}
		if claimed || !t.shared.try(ctx, func(ctx context.Context) (err error) {
			claimed, err = t.shared.store.ClaimServiceToken(ctx, name, lasts)
			return err
		}) {
			break
		}
		if !claimed {
			time.Sleep(storePoll)
		}
	}
	token, err := t.fetch(ctx, old)
	if err != nil || token.Fetched.Equal(old.Fetched) {
		t.release(ctx, claimed, Token{})
	} else {
		t.release(ctx, claimed, token)
	}
	return token, err
}

func (t *tokens) release(ctx context.Context, claimed bool, token Token) {
	if claimed {
		t.shared.try(ctx, func(ctx context.Context) error {
			return t.shared.store.SaveServiceToken(ctx, t.client.service.Name, token)
		})
	}
}
