package dialog

import (
	"strings"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/menu"
)

// longestTypo is the length of the longest wrong answer that is too short to be a secret.
const longestTypo = 2

// Redact returns text that was typed and not understood, as it may be recorded. People
// type ahead, as in 1*1234, or type a PIN one screen early.
func (s *State) Redact(catalog Catalog, typed string) string {
	first, ahead := typed, ""
	if at := strings.IndexAny(typed, "*#"); at >= 0 && at < len(typed)-1 {
		first = typed[:at]
		ahead = typed[at:at+1] + Mask
	}
	if utf8.RuneCountInString(first) > longestTypo && s.takesSecrets(catalog) {
		return Mask
	}
	return first + ahead
}

func (s *State) takesSecrets(catalog Catalog) bool {
	return anyMenu(s.root, catalog, func(p *menu.Program) bool { return p.TakesSecrets })
}
