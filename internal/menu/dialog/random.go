package dialog

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/starhash/starhash/internal/menu/formula"
)

// A random number is a hash of the dialogue's seed, the place in the menu, and how often the dialogue has left
// that step. So laying a screen out again cannot change it. The count is a variable, which Back restores.

// FixedSeed is a seed that gives the same numbers in every dialogue.
type FixedSeed string

func (s FixedSeed) String() string { return string(s) }

// visitsPrefix begins the name of such a count. No menu can name a variable with a colon.
const visitsPrefix = "visits:"

func (w *walk) visitsName() string { return visitsPrefix + w.program().Name + ":" + w.stepID() }

// Draw implements formula.Dialogue.
func (w *walk) Draw(site [3]int) uint64 {
	more := w.ensureExtras()
	if more.Seed == "" {
		more.Seed = "0"
		if w.env.Seed != nil {
			more.Seed = cmp.Or(w.env.Seed.String(), more.Seed)
		}
	}
	name := w.visitsName()
	visits, _ := w.Lookup(name)
	w.Meter().Spend(4 * stepCost)
	sum := sha256.Sum256(fmt.Appendf(nil, "%s\x00%s\x00%s\x00%d\x00%s", more.Seed, name, formula.Text(visits), site, w.Meter().Text(w.item)))
	return binary.BigEndian.Uint64(sum[:])
}

// countVisit comes when the dialogue leaves a step that draws, so that a loop draws afresh.
func (w *walk) countVisit() {
	name := w.visitsName()
	visits, _ := w.variable(name)
	count, _ := formula.Quantity(visits)
	w.store(name, json.Number(strconv.FormatInt(count+1, 10)), false)
}
