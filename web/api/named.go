package api

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"reflect"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/web/page"
)

// named is a kind of thing that a setup file lists, and that the API lists, reads, puts and deletes by name.
type named[T any] struct {
	// Noun is in the singular, and Key is the key that holds the name.
	Noun, Key    string
	View, Manage auth.Permission
	// Note adds to what the OpenAPI document says of a PUT.
	Note   string
	Name   func(*T) *string
	All    func(*page.Request) ([]T, error)
	One    func(r *page.Request, name string) (T, error)
	Save   func(*admin.Admin, context.Context, auth.Actor, T) error
	Delete func(*admin.Admin, context.Context, auth.Actor, string) error
}

func (n named[T]) endpoints() []endpoint {
	all, title, kind := "/"+n.Noun+"s", strings.ToUpper(n.Noun[:1])+n.Noun[1:], reflect.TypeFor[T]()
	one := all + "/{" + n.Key + "}"
	return []endpoint{{
		ID: "list" + title + "s", Method: http.MethodGet, Path: all, Summary: "List the " + n.Noun + "s.",
		Need: n.View, Query: pagingParameters, Answers: answers{http.StatusOK: reflect.TypeFor[list[T]]()}, Handle: n.list,
	}, {
		ID: "get" + title, Method: http.MethodGet, Path: one, Summary: "Read one " + n.Noun + ".",
		Need: n.View, Answers: answers{http.StatusOK: kind},
		Handle: func(r *page.Request) error { return n.send(r, http.StatusOK) },
	}, {
		ID: "put" + title, Method: http.MethodPut, Path: one, Summary: strings.TrimSpace("Add or replace one " + n.Noun + ". " + n.Note),
		Need: n.Manage, Body: kind, Answers: answers{http.StatusOK: kind, http.StatusCreated: kind}, Handle: n.put,
	}, {
		ID: "delete" + title, Method: http.MethodDelete, Path: one, Summary: "Delete one " + n.Noun + ", unless something depends on it.",
		Need: n.Manage, Answers: answers{http.StatusNoContent: nil},
		Handle: func(r *page.Request) error {
			return noContent(r, n.Delete(r.Admin, r.Context(), r.Actor, r.Param(n.Key)))
		},
	}}
}

func (n named[T]) list(r *page.Request) error {
	all, err := n.All(r)
	if err != nil {
		return err
	}
	return sendPageOf(r, all)
}

func (n named[T]) send(r *page.Request, status int) error {
	thing, err := n.One(r, r.Param(n.Key))
	if err != nil {
		return err
	}
	return r.JSON(status, thing)
}

func (n named[T]) put(r *page.Request) error {
	var thing T
	if err := decode(r, &thing); err != nil {
		return err
	}
	if err := nameFromPath(r, n.Key, n.Name(&thing)); err != nil {
		return err
	}
	_, err := n.One(r, r.Param(n.Key))
	status, err := statusOfPut(err)
	if err != nil {
		return err
	}
	if err := n.Save(r.Admin, r.Context(), r.Actor, thing); err != nil {
		return err
	}
	return n.send(r, status)
}

// nameFromPath fills in a name that the body leaves out, and refuses one that is not the address's.
func nameFromPath(r *page.Request, key string, name *string) error {
	if *name = cmp.Or(*name, r.Param(key)); *name != r.Param(key) {
		return invalid.New(key, "the body says %q, but the address says %q", *name, r.Param(key))
	}
	return nil
}

// statusOfPut takes the error of looking for the thing beforehand.
func statusOfPut(err error) (int, error) {
	if errors.Is(err, store.ErrNotFound) {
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
