package jobs_test

import (
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/node/jobs"
)

func TestExpiredNotesAreForgotten(t *testing.T) {
	r := rig.New(t)
	r.Must(r.Store.Live.SaveNotes(t.Context(), []engine.Note{
		{MSISDN: "1", Menu: "m", Kind: engine.ResumeNote, Value: []byte("{}"), Expires: time.Now().Add(-time.Minute)},
		{MSISDN: "1", Kind: engine.LanguageNote, Value: []byte("fr")},
	}))
	runner, err := jobs.Start(t.Context(), jobs.Env{Store: r.Store, Admin: r.Admin, Node: r.Node, Log: r.Log})
	r.Must(err)
	defer runner.Stop()
	testenv.Eventually(t, "only the language is left", func() bool {
		notes, err := r.Store.Live.Notes(t.Context(), []string{"1"})
		r.Must(err)
		return len(notes) == 1 && notes[0].Kind == engine.LanguageNote
	})
}

func TestAJobOfALaterReleaseIsLeftForItsNodes(t *testing.T) {
	r := rig.New(t)
	sql := r.SQL()
	_, err := sql.Exec(t.Context(), "INSERT INTO river_job (kind, args, max_attempts) VALUES ('later', '{}', 1), ('forget_dead_nodes', '{}', 1)")
	r.Must(err)
	runner, err := jobs.Start(t.Context(), jobs.Env{Store: r.Store, Admin: r.Admin, Node: r.Node, Log: r.Log})
	r.Must(err)
	defer runner.Stop()
	state := func(kind string) (state string) {
		r.Must(sql.QueryRow(t.Context(), "SELECT state::text FROM river_job WHERE kind = $1 ORDER BY id LIMIT 1", kind).Scan(&state))
		return state
	}
	testenv.Eventually(t, "the job behind it is done", func() bool { return state("forget_dead_nodes") == "completed" })
	if got := state("later"); got != "available" {
		t.Errorf("the job is %s", got)
	}
}
