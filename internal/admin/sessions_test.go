package admin_test

import (
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
)

func TestAMarketerSeesNoNumberHoweverItIsWritten(t *testing.T) {
	for text, want := range map[string]string{
		"To +254722000002.": "To +2547*****002.", "254 722-000 002": "2547*****002", "254 (722) 000002": "2547*****002",
		"254.722.000.002": "2547*****002", "٠٧٢٢٠٠٠٠٠٢": "*******", "1. KES 12500.50\n2. 500MB": "1. KES 12500.50\n2. 500MB",
	} {
		record := engine.Record{Dial: text, Detail: text, Transcript: []engine.Entry{{Text: text}}}
		got := admin.SessionFor(auth.Actor{Role: auth.Marketer}, record)
		if got.Dial != want || got.Detail != want || got.Transcript[0].Text != want || record.Transcript[0].Text != text {
			t.Errorf("%q became %+v", text, got)
		}
	}
}
