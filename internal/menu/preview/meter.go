package preview

import (
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/menu/dialog"
)

// Meter is the room that a screen takes with all of its options.
type Meter struct {
	// Used and Max are those of the fullest page.
	Used  int `json:"used"`
	Max   int `json:"max"`
	Pages int `json:"pages"`
	// Wide is the first character that forces UCS-2.
	Wide string `json:"wide"`
	// Plain gives a stand-in, perhaps empty, for each such character. It is nil
	// where there is none, or where the script has no plain form.
	Plain map[string]string `json:"plain"`
}

func measure(env *dialog.Env, pages []dialog.PreviewPage) *Meter {
	if len(pages) == 0 {
		return nil
	}
	meter := &Meter{Pages: len(pages)}
	var all strings.Builder
	for _, page := range pages {
		if page.Size.Used*meter.Max >= meter.Used*page.Size.Max {
			meter.Used, meter.Max = page.Size.Used, page.Size.Max
		}
		if meter.Wide == "" && page.Size.ForcedWide != 0 {
			meter.Wide = string(page.Size.ForcedWide)
		}
		all.WriteString(page.Text)
	}
	if meter.Wide == "" {
		return meter
	}
	narrow := env.Limits
	narrow.Wide = 0
	plain := map[string]string{}
	for _, r := range all.String() {
		if env.Limits.Measure(string(r)).ForcedWide == 0 {
			continue
		}
		standIn := strings.Trim(narrow.Prepare(string(r)), "?")
		if standIn == "" && unicode.IsLetter(r) {
			return meter
		}
		plain[string(r)] = standIn
	}
	meter.Plain = plain
	return meter
}
