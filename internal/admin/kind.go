package admin

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// Kind describes things that are kept by name, such as accounts. From the description come
// their reads, changes and audit entries, their list in the setup file, and their API.
// Spec is a thing as a file writes it, and Stored the same thing as the store has it.
type Kind[Spec, Stored any] struct {
	// Noun is in the singular. Its plural is the key of the setup file's list.
	Noun string
	// Key is the key of a Spec that holds its name, and Name points to that field.
	Key  string
	Name func(*Spec) *string
	// Spec returns a thing as a file writes it. Its JSON must hold no secret.
	Spec         func(Stored) Spec
	View, Manage auth.Permission
	// Secret names what a Spec may leave out to keep the stored one, if there is such a thing.
	Secret string

	all    func(store.Config, context.Context) ([]Stored, error)
	one    func(store.Config, context.Context, string) (Stored, error)
	save   func(*store.Tx, context.Context, Stored) error
	delete func(*store.Tx, context.Context, string) error
	// check refuses a spec, or returns what to store. before is zero for a new thing.
	check func(c *change, spec Spec, before Stored) (Stored, error)
	// listed points to the setup file's list.
	listed func(*setup.File) *[]Spec
	// taken refuses a new thing whose NAME is in use.
	taken string

	// The rest may be left out.

	// usedBy lists what keeps a thing from being deleted, and users introduces that list.
	usedBy func(store.Menus, context.Context, string) ([]string, error)
	users  string
	// sameSecret reports whether a change keeps the stored secret.
	sameSecret func(before, after Stored) bool
	// secretWords names the secrets that a change replaces, for a kind that has several.
	secretWords func(before, after Stored) string
	// audited returns what the audit log gets in place of the Spec.
	audited func(Stored) Spec
	// storedName spells a name as it is stored.
	storedName func(string) string
}

// List returns every thing of the kind.
func (k *Kind[Spec, Stored]) List(ctx context.Context, a *Admin, by auth.Actor) ([]Stored, error) {
	if !by.Can(k.View) {
		return nil, auth.ErrForbidden
	}
	return k.all(a.store.Config, ctx)
}

// Names lists the things' names, which every role may choose from.
func (k *Kind[Spec, Stored]) Names(ctx context.Context, a *Admin, by auth.Actor) (names []string, err error) {
	if !by.Can(auth.SignedIn) {
		return nil, auth.ErrForbidden
	}
	all, err := k.all(a.store.Config, ctx)
	for _, thing := range all {
		names = append(names, k.nameOf(k.Spec(thing)))
	}
	return names, err
}

// Get returns one thing.
func (k *Kind[Spec, Stored]) Get(ctx context.Context, a *Admin, by auth.Actor, name string) (thing Stored, err error) {
	if !by.Can(k.View) {
		return thing, auth.ErrForbidden
	}
	return k.one(a.store.Config, ctx, k.spell(name))
}

// UsedBy lists what keeps a thing from being deleted.
func (k *Kind[Spec, Stored]) UsedBy(ctx context.Context, a *Admin, by auth.Actor, name string) ([]string, error) {
	if !by.Can(k.View) {
		return nil, auth.ErrForbidden
	}
	return k.usersOf(ctx, a.store.Menus, name)
}

// Save adds or replaces a thing.
func (k *Kind[Spec, Stored]) Save(ctx context.Context, a *Admin, by auth.Actor, spec Spec) error {
	return a.configure(ctx, by, k.Manage, func(c *change) error { return k.put(c, spec) })
}

// Add is Save for a name that must be new.
func (k *Kind[Spec, Stored]) Add(ctx context.Context, a *Admin, by auth.Actor, spec Spec) error {
	return a.configure(ctx, by, k.Manage, func(c *change) error {
		_, err := k.one(c.tx.Config, ctx, k.nameOf(spec))
		if taken, err := exists(err); err != nil {
			return err
		} else if taken {
			return invalid.New(k.Key, "%s", strings.ReplaceAll(k.taken, "NAME", k.nameOf(spec)))
		}
		return k.put(c, spec)
	})
}

// Delete removes a thing, unless something uses it.
func (k *Kind[Spec, Stored]) Delete(ctx context.Context, a *Admin, by auth.Actor, name string) error {
	name = k.spell(name)
	return a.configure(ctx, by, k.Manage, func(c *change) error {
		before, err := k.one(c.tx.Config, ctx, name)
		if err != nil {
			return err
		}
		users, err := k.usersOf(ctx, c.tx.Menus, name)
		if err != nil {
			return err
		}
		if len(users) > 0 {
			return stillNeeded(name, k.users, users)
		}
		if err := k.delete(c.tx, ctx, name); err != nil {
			return err
		}
		return c.audit("deleted", k.Noun, name, k.forAudit(before), nil)
	})
}

func (k *Kind[Spec, Stored]) put(c *change, spec Spec) error {
	name := k.nameOf(spec)
	before, err := k.one(c.tx.Config, c.ctx, name)
	existed, err := exists(err)
	if err != nil {
		return err
	}
	after, err := k.check(c, spec, before)
	if err != nil {
		return err
	}
	sameSecret := k.sameSecret == nil || k.sameSecret(before, after)
	if existed && sameSecret && same(k.Spec(before), k.Spec(after)) {
		return nil
	}
	if err := k.save(c.tx, c.ctx, after); err != nil {
		return err
	}
	what := k.Noun
	if existed && !sameSecret && k.secretWords != nil {
		what += " and " + k.secretWords(before, after)
	} else if existed && !sameSecret {
		what += " and " + k.Secret
	}
	return c.auditSave(what, name, existed, k.forAudit(before), k.forAudit(after))
}

// inFile is what applying and exporting a setup file need of any Kind.
type inFile interface {
	apply(*application)
	export(*change, *setup.File) error
}

func (k *Kind[Spec, Stored]) apply(a *application) {
	for i, spec := range *k.listed(a.file) {
		a.note(k.put(a.change, spec), k.Noun+"s", strconv.Itoa(i))
	}
}

func (k *Kind[Spec, Stored]) export(c *change, file *setup.File) error {
	all, err := k.all(c.tx.Config, c.ctx)
	list := k.listed(file)
	for _, thing := range all {
		*list = append(*list, k.Spec(thing))
	}
	return err
}

func (k *Kind[Spec, Stored]) nameOf(spec Spec) string { return k.spell(*k.Name(&spec)) }

func (k *Kind[Spec, Stored]) spell(name string) string {
	if k.storedName == nil {
		return name
	}
	return k.storedName(name)
}

func (k *Kind[Spec, Stored]) forAudit(thing Stored) Spec {
	if k.audited == nil {
		return k.Spec(thing)
	}
	return k.audited(thing)
}

func (k *Kind[Spec, Stored]) usersOf(ctx context.Context, menus store.Menus, name string) ([]string, error) {
	if k.usedBy == nil {
		return nil, nil
	}
	return k.usedBy(menus, ctx, name)
}

// stillNeeded refuses a deletion, and names the first of the things that depend on it.
func stillNeeded(name, kind string, users []string) error {
	return invalid.New("", "nothing was deleted: %s is used by %s %s. Change that first.", name, kind, firstFew(users))
}

func firstFew(names []string) string {
	const named = 10
	list := strings.Join(names[:min(len(names), named)], ", ")
	if len(names) > named {
		list += fmt.Sprintf(" and %d more", len(names)-named)
	}
	return list
}
