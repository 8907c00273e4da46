package api

import (
	"cmp"
	"net/http"
	"strconv"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
)

const (
	defaultLimit = 100
	maxLimit     = 1000
	maxOffset    = 1_000_000
)

var limitParameter = parameter{"limit", "The most items on a page.", object{"type": "integer", "minimum": 1, "maximum": maxLimit, "default": defaultLimit}}

var pagingParameters = []parameter{
	limitParameter,
	{"offset", "The number of items to pass over.", object{"type": "integer", "minimum": 0, "maximum": maxOffset}},
}

var periodParameters = []parameter{
	{Name: "from", Description: "The first day, such as 2026-11-01, or an RFC 3339 time."},
	{Name: "to", Description: "The last day, or an RFC 3339 time before which the period ends."},
}

// list is one page of items.
type list[T any] struct {
	Items []T `json:"items"`
	// Next is the path of the following page, and nil on the last.
	Next *string `json:"next"`
}

// sendPage answers with the page that the request asks for.
func sendPage[T any](r *page.Request, fetch func(skip, most int) ([]T, error)) error {
	var faults invalid.Fields
	limit := wholeNumber(r, &faults, "limit", defaultLimit, 1, maxLimit)
	offset := wholeNumber(r, &faults, "offset", 0, 0, maxOffset)
	if faults != nil {
		return faults
	}
	items, err := fetch(offset, limit+1)
	if err != nil {
		return err
	}
	answer := list[T]{Items: append([]T{}, items[:min(len(items), limit)]...)}
	if len(items) > limit {
		r.Form.Set("offset", strconv.Itoa(offset+limit))
		answer.Next = new(r.URL.Path + "?" + r.Form.Encode())
	}
	return r.JSON(http.StatusOK, answer)
}

// wholeNumber reads a parameter, and adds to faults if it is out of its range.
func wholeNumber(r *page.Request, faults *invalid.Fields, name string, usual, least, most int) int {
	n, err := strconv.Atoi(cmp.Or(r.Field(name), strconv.Itoa(usual)))
	if err != nil || n < least || n > most {
		faults.Add(name, "write a whole number from %d to %d", least, most)
	}
	return n
}

// sendPageOf is sendPage for a list that is at hand whole.
func sendPageOf[T any](r *page.Request, all []T) error {
	return sendPage(r, func(skip, _ int) ([]T, error) { return all[min(skip, len(all)):], nil })
}

// endNow closes an open period, so that new records do not shift the following pages.
func endNow(r *page.Request) {
	if r.Field("to") == "" {
		r.Form.Set("to", time.Now().UTC().Format(time.RFC3339Nano))
	}
}
