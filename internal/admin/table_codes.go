package admin

import (
	"cmp"
	"context"
	"crypto/rand"
	"maps"
	"math"
	"slices"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

const (
	// codeLetters leaves out those that are misread in print: 0 O Q, 1 I L, 2 Z, 5 S, 8 B, and V for U.
	codeLetters = "ACDEFGHJKMNPRTUWXY34679"
	codeDigits  = "0123456789"
	// guessOdds is how many codes there could be for each one that there is.
	guessOdds   = 1e6
	usualLength = 10
	longestCode = 32
)

// CodeBatch asks for random codes, which fill a table's key. A new table gets the key "code".
type CodeBatch struct {
	Count int `json:"count"`
	// Length is 0 for the usual one, or the shortest that is safe if that is longer.
	Length int `json:"length"`
	// Digits asks for digits alone, which any phone types easily. No such code begins with 0.
	Digits bool `json:"digits,omitempty"`
	// Cells fills other columns, alike in every row. A column that the table lacks is added as text.
	Cells map[string]string `json:"cells,omitempty"`
}

// GenerateCodes begins an import of new random codes, which has no preview.
func (a Tables) GenerateCodes(ctx context.Context, by auth.Actor, name string, batch CodeBatch) (int64, error) {
	t, target, err := a.destination(ctx, by, name)
	if err != nil {
		return 0, err
	}
	var existing int64
	if t.ID != 0 {
		if existing, err = a.store.Tables.Count(ctx, t); err != nil {
			return 0, err
		}
	}
	if err := batch.settle(existing); err != nil {
		return 0, err
	}
	if _, _, err := batch.row(t, target.Country); err != nil {
		return 0, err
	}
	return a.begin(ctx, by, Import{Table: name, State: ImportApplying, importRequest: importRequest{Codes: &batch}}, nil)
}

// settle chooses the length, and refuses codes that could be guessed.
func (b *CodeBatch) settle(existing int64) error {
	if b.Count < 1 || int64(b.Count) > table.MaxRows-existing {
		return invalid.New("count", "give a number from 1 to %d, since a table holds up to %d rows", table.MaxRows-existing, table.MaxRows)
	}
	shortest := 1
	for b.possible(shortest) < guessOdds*float64(existing+int64(b.Count)) {
		shortest++
	}
	b.Length = cmp.Or(b.Length, max(shortest, usualLength))
	switch {
	case b.Length < shortest:
		return invalid.New("length", "so many codes of this length could be guessed; choose %d characters or more", shortest)
	case b.Length > longestCode:
		return invalid.New("length", "a code has up to %d characters", longestCode)
	}
	return nil
}

// possible returns how many different codes there are of a length.
func (b *CodeBatch) possible(length int) float64 {
	return float64(len(b.alphabet(0))) * math.Pow(float64(len(b.alphabet(1))), float64(length-1))
}

// alphabet returns the characters for a place in a code.
func (b *CodeBatch) alphabet(place int) string {
	switch {
	case !b.Digits:
		return codeLetters
	case place == 0:
		return codeDigits[1:]
	}
	return codeDigits
}

func (b *CodeBatch) newCode() string {
	var random [longestCode]byte
	code := make([]byte, 0, b.Length)
	for len(code) < b.Length {
		_, _ = rand.Read(random[:]) // It never fails.
		for _, n := range random {
			// Taking the highest values too would favour the first characters.
			if alphabet := b.alphabet(len(code)); int(n) < 256-256%len(alphabet) && len(code) < b.Length {
				code = append(code, alphabet[int(n)%len(alphabet)])
			}
		}
	}
	return string(code)
}

// row returns the table as it will be, and the cells of one of the batch's rows.
func (b *CodeBatch) row(t Table, country string) (Table, []string, error) {
	t.Columns = slices.Clone(t.Columns)
	if t.ID == 0 {
		t.Key = "code"
		t.Columns = []table.Column{{Name: t.Key, Type: table.Text}}
	}
	if kind, _ := t.TypeOf(t.Key); kind != table.Text {
		return t, nil, invalid.New("", "codes go in a table's key, which must be a text column")
	}
	typed := map[string]string{t.Key: b.newCode()}
	for _, name := range slices.Sorted(maps.Keys(b.Cells)) {
		if t.Index(name) < 0 {
			t.Columns = append(t.Columns, table.Column{Name: name, Type: table.Text})
		}
		if name != t.Key {
			typed[name] = b.Cells[name]
		}
	}
	if err := t.Validate(); err != nil {
		return t, nil, err
	}
	cells, err := readCells(&t.Definition, nil, typed, country)
	return t, cells, err
}

// stageCodes stages new codes until there are enough that neither the table nor the batch has already.
func (r *importRun) stageCodes(batch *CodeBatch) (store.Merge, error) {
	after, cells, err := batch.row(r.table, r.target.Country)
	key := after.Index(after.Key)
	for missing := int64(batch.Count); missing > 0 && err == nil; {
		err = r.staging.Stage(r.ctx, &after.Definition, func(yield func(store.StagedRow, error) bool) {
			for i := range missing {
				cells[key] = batch.newCode()
				r.count(float64(i) / float64(missing))
				if !yield(store.StagedRow{Row: table.Row{Cells: cells}}, nil) {
					return
				}
			}
		})
		if err == nil {
			missing, err = r.staging.DropKnown(r.ctx, r.table)
		}
	}
	return store.Merge{Table: after, Columns: columnNames(after.Columns)}, err
}
