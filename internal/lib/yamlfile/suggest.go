package yamlfile

import (
	"strconv"
	"strings"
)

// longestWord bounds the work of comparing words, and how much of one a message repeats.
const longestWord = 64

// Quote puts a user's word in quotes for a message, shortened if it is long.
func Quote(word string) string {
	if runes := []rune(word); len(runes) > longestWord {
		word = string(runes[:longestWord]) + "…"
	}
	return strconv.Quote(word)
}

// Suggest says what to write instead of a word that is not among the valid ones:
// the nearest, or else all of them.
func Suggest(word string, valid []string) string {
	if nearest := Nearest(word, valid); nearest != "" {
		return "did you mean " + Quote(nearest) + "?"
	}
	return "use one of " + strings.Join(valid, ", ")
}

// Nearest returns the candidate that word is most likely a slip for, or "".
func Nearest(word string, candidates []string) string {
	if len(word) > longestWord {
		return ""
	}
	word = strings.ToLower(word)
	nearest, least := "", min(len(word)/3+1, 3)+1
	for _, candidate := range candidates {
		if len(candidate) > longestWord || max(len(word)-len(candidate), len(candidate)-len(word)) >= least {
			continue
		}
		if edits := distance(word, strings.ToLower(candidate)); edits < least && edits < len(candidate) && 2*edits < max(len(word), len(candidate), 3) {
			nearest, least = candidate, edits
		}
	}
	return nearest
}

// distance counts insertions, deletions, replacements and swaps of neighbours.
func distance(a, b string) int {
	// Lower case can take half as many bytes again.
	var rows [3][2*longestWord + 1]uint8
	for j := range len(b) + 1 {
		rows[0][j] = uint8(j)
	}
	for i := 1; i <= len(a); i++ {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		row[0] = uint8(i)
		for j := 1; j <= len(b); j++ {
			replace := above[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(above[j]+1, row[j-1]+1, replace)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], twoAbove[j-2]+1)
			}
		}
	}
	return int(rows[len(a)%3][len(b)])
}
