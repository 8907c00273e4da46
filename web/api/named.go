package api

import (
	"cmp"
	"errors"
	"net/http"
	"reflect"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
)

func init() {
	register(endpointsOf(admin.Accounts, "Without a password, the stored one is kept.")...)
	register(endpointsOf(admin.Codes, "In the address, write # as %23.")...)
	register(endpointsOf(admin.Rules, "")...)
	register(endpointsOf(admin.Services, "Headers, secrets, the token's client_secret and headers, and the certificate and key are kept if left out.")...)
}

// named lists, reads, puts and deletes the things of a kind, as a setup file writes them.
type named[T, Stored any] struct{ *admin.Kind[T, Stored] }

// endpointsOf serves a kind. The note adds to what the OpenAPI document says of a PUT.
func endpointsOf[T, Stored any](k *admin.Kind[T, Stored], note string) []endpoint {
	n := named[T, Stored]{k}
	all := "/" + n.Noun + "s"
	title := strings.ToUpper(n.Noun[:1]) + n.Noun[1:]
	kind := reflect.TypeFor[T]()
	one := all + "/{" + n.Key + "}"
	return []endpoint{{
		ID: "list" + title + "s", Method: http.MethodGet, Path: all, Summary: "List the " + n.Noun + "s.",
		Need: n.View, Query: pagingParameters, Answers: answers{http.StatusOK: reflect.TypeFor[list[T]]()}, Handle: n.list,
	}, {
		ID: "get" + title, Method: http.MethodGet, Path: one, Summary: "Read one " + n.Noun + ".",
		Need: n.View, Answers: answers{http.StatusOK: kind},
		Handle: func(r *page.Request) error { return n.send(r, http.StatusOK) },
	}, {
		ID: "put" + title, Method: http.MethodPut, Path: one, Summary: strings.TrimSpace("Add or replace one " + n.Noun + ". " + note),
		Need: n.Manage, Body: kind, Answers: answers{http.StatusOK: kind, http.StatusCreated: kind}, Handle: n.put,
	}, {
		ID: "delete" + title, Method: http.MethodDelete, Path: one, Summary: "Delete one " + n.Noun + ", unless something depends on it.",
		Need: n.Manage, Answers: answers{http.StatusNoContent: nil},
		Handle: func(r *page.Request) error {
			return noContent(r, n.Delete(r.Context(), r.Admin, r.Actor, r.Param(n.Key)))
		},
	}}
}

func (n named[T, Stored]) list(r *page.Request) error {
	all, err := n.List(r.Context(), r.Admin, r.Actor)
	if err != nil {
		return err
	}
	return sendPageOf(r, convert(all, n.Spec))
}

func (n named[T, Stored]) send(r *page.Request, status int) error {
	thing, err := n.Get(r.Context(), r.Admin, r.Actor, r.Param(n.Key))
	if err != nil {
		return err
	}
	return r.JSON(status, n.Spec(thing))
}

func (n named[T, Stored]) put(r *page.Request) error {
	var thing T
	if err := decode(r, &thing); err != nil {
		return err
	}
	if err := nameFromPath(r, n.Key, n.Name(&thing)); err != nil {
		return err
	}
	_, err := n.Get(r.Context(), r.Admin, r.Actor, r.Param(n.Key))
	status, err := statusOfPut(err)
	if err != nil {
		return err
	}
	if err := n.Save(r.Context(), r.Admin, r.Actor, thing); err != nil {
		return err
	}
	return n.send(r, status)
}

// nameFromPath fills in a name that the body leaves out, and refuses one that is not the address's.
func nameFromPath(r *page.Request, key string, name *string) error {
	*name = cmp.Or(*name, r.Param(key))
	if *name != r.Param(key) {
		return invalid.New(key, "the body says %q, but the address says %q", *name, r.Param(key))
	}
	return nil
}

// statusOfPut takes the error of looking for the thing beforehand.
func statusOfPut(err error) (int, error) {
	if errors.Is(err, admin.ErrNotFound) {
		return http.StatusCreated, nil
	}
	return http.StatusOK, err
}

func noContent(r *page.Request, err error) error {
	if err == nil {
		r.W.WriteHeader(http.StatusNoContent)
	}
	return err
}
