package dialog

import (
	"slices"

	"github.com/starhash/starhash/internal/menu"
)

// callers holds the submenu steps that led to a place. Most places have none, so it takes one word.
// It is never changed in place.
type callers struct{ steps *[]*menu.Node }

// all returns the steps, the outermost first.
func (c callers) all() []*menu.Node {
	if c.steps == nil {
		return nil
	}
	return *c.steps
}

func (c callers) with(step *menu.Node) callers {
	steps := append(slices.Clip(c.all()), step)
	return callers{&steps}
}

// pop returns the innermost step, which must exist, and the others.
func (c callers) pop() (*menu.Node, callers) {
	last := len(c.all()) - 1
	others := c.all()[:last]
	return c.all()[last], callers{&others}
}
