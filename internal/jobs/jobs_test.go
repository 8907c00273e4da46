package jobs_test

import (
	"testing"
	"time"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/jobs"
	"github.com/starhash/starhash/internal/testenv"
	"github.com/starhash/starhash/internal/testenv/rig"
)

func TestExpiredNotesAreForgotten(t *testing.T) {
	r := rig.New(t)
	r.Must(r.Store.SaveNotes(t.Context(), []engine.Note{
		{MSISDN: "1", Menu: "m", Kind: engine.ResumeNote, Value: []byte("{}"), Expires: time.Now().Add(-time.Minute)},
		{MSISDN: "1", Kind: engine.LanguageNote, Value: []byte("fr")},
	}))
	runner, err := jobs.Start(t.Context(), jobs.Env{Store: r.Store, Admin: r.Admin, Node: r.Node, Log: r.Log})
	r.Must(err)
	defer runner.Stop()
	testenv.Eventually(t, "only the language is left", func() bool {
		notes, err := r.Store.Notes(t.Context(), []string{"1"})
		r.Must(err)
		return len(notes) == 1 && notes[0].Kind == engine.LanguageNote
	})
}
