package admin

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
)

// change is one transaction by one actor. Its methods are the steps that
// operations are made of.
type change struct {
	ctx context.Context
	tx  *store.Tx
	by  auth.Actor
	// log holds what has been changed so far.
	log []store.AuditEntry
}

// do runs steps as one change, if the actor has the permission. All other changes wait for it.
func (a *core) do(ctx context.Context, by auth.Actor, need auth.Permission, steps func(*change) error) error {
	return within(ctx, a.store.Change, by, need, steps)
}

// doAlongside is do for brief steps that touch no configuration, and so need not keep other changes out.
func (a *core) doAlongside(ctx context.Context, by auth.Actor, need auth.Permission, steps func(*change) error) error {
	return within(ctx, a.store.Write, by, need, steps)
}

// doInBulk is doAlongside for steps that write or delete a whole file or list.
func (a *core) doInBulk(ctx context.Context, by auth.Actor, need auth.Permission, steps func(*change) error) error {
	return within(ctx, a.store.WriteBulk, by, need, steps)
}

// transaction is one of the store's ways to run a transaction.
type transaction func(context.Context, func(*store.Tx) error) error

func within(ctx context.Context, run transaction, by auth.Actor, need auth.Permission, steps func(*change) error) error {
	if !by.Can(need) {
		return auth.ErrForbidden
	}
	return run(ctx, func(tx *store.Tx) error { return steps(&change{ctx: ctx, tx: tx, by: by}) })
}

// configure is do for changes that running nodes must take up.
func (a *core) configure(ctx context.Context, by auth.Actor, need auth.Permission, steps func(*change) error) error {
	return a.do(ctx, by, need, func(c *change) error {
		if err := steps(c); err != nil || len(c.log) == 0 {
			return err
		}
		return c.tx.AnnounceChange(ctx)
	})
}

// audit records an action. Before and after may be nil, and must hold no secret.
func (c *change) audit(action, kind, subject string, before, after any) (err error) {
	entry := store.AuditEntry{Actor: c.by.Name, Action: action, Kind: kind, Subject: subject}
	if before != nil {
		if entry.Before, err = json.Marshal(before); err != nil {
			return err
		}
	}
	if after != nil {
		if entry.After, err = json.Marshal(after); err != nil {
			return err
		}
	}
	c.log = append(c.log, entry)
	return c.tx.AddAuditEntry(c.ctx, entry)
}

// auditSave records that a thing was added, or changed from before.
func (c *change) auditSave(kind, subject string, existed bool, before, after any) error {
	if !existed {
		return c.audit("added", kind, subject, nil, after)
	}
	return c.audit("changed", kind, subject, before, after)
}

// same reports whether two values would be written alike.
func same(a, b any) bool {
	first, errFirst := json.Marshal(a)
	second, errSecond := json.Marshal(b)
	return errFirst == nil && errSecond == nil && bytes.Equal(first, second)
}

// exists separates "not found" from the other errors of a look-up.
func exists(err error) (bool, error) {
	if errors.Is(err, store.ErrNotFound) {
		return false, nil
	}
	return err == nil, err
}
