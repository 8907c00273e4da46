package backend

import "errors"

// ErrNotSent matches, with errors.Is, the error of a request that certainly never reached the service.
var ErrNotSent = errors.New("the request was not sent")

// notSent is an error that matches ErrNotSent, and keeps its own words.
type notSent struct{ error }

func (e notSent) Is(target error) bool { return errors.Is(ErrNotSent, target) }

func (e notSent) Unwrap() error { return e.error }
