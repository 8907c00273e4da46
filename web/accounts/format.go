package accounts

import (
	"cmp"
	"maps"
	"net/url"
	"strings"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/web/ui"
)

// The form shows a format's texts whole, so that they can be edited, while an account keeps only
// those that differ from its dialect's. These two functions go from each view to the other.

// none is how a setting is written whose field is empty.
const none = "none"

func isFormatText(s gateway.Setting) bool {
	return s.Format && (s.Kind == setting.Text || s.Kind == setting.Lines)
}

// withWholeFormat fills in the dialect's own texts.
func withWholeFormat(form ui.Form) ui.Form {
	form.Values = maps.Clone(form.Values)
	for _, s := range settingsOf(form.Values.Get("dialect")) {
		if !isFormatText(s) {
			continue
		}
		text := cmp.Or(form.Values.Get(s.Key), s.Default)
		if text == none {
			text = ""
		}
		form.Values.Set(s.Key, text)
	}
	return form
}

// keepDifferences takes out of a posted form the texts of the dialect that it was shown for.
func keepDifferences(values url.Values) {
	for _, s := range settingsOf(values.Get("shown_dialect")) {
		if !isFormatText(s) || !values.Has(s.Key) {
			continue
		}
		text := cmp.Or(strings.TrimSpace(strings.ReplaceAll(values.Get(s.Key), "\r\n", "\n")), none)
		if text == s.Default {
			text = ""
		}
		values.Set(s.Key, text)
	}
}
