package node_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/dev/testenv"
)

// crowd claims codes and votes, and notes what it is told.
type crowd struct {
	mu sync.Mutex
	// winners has the code that each number was shown, and unanswered the numbers that got no screen.
	winners        map[string]string
	unanswered     map[string]bool
	votes, inDoubt int
	unexpected     []string
}

func (c *crowd) dial(s *sharing, choice string) {
	ctx, cancel := context.WithTimeout(s.T.Context(), 6*time.Second)
	defer cancel()
	number := s.number()
	handset := s.gateway.Handset(number)
	screen, err := handset.Dial(ctx, "*500*"+choice+"#")
	handset.HangUp()
	c.mu.Lock()
	defer c.mu.Unlock()
	switch code, won := strings.CutPrefix(screen.Text, "Won "); {
	case err != nil:
		c.unanswered[number] = true
		if choice == "3" {
			c.inDoubt++
		}
	case won:
		c.winners[number] = code
	case strings.HasPrefix(screen.Text, "Leaders"):
		c.votes++
	default:
		c.unexpected = append(c.unexpected, screen.Text)
	}
}

func (c *crowd) awaitMore(t *testing.T) {
	count := func() int {
		c.mu.Lock()
		defer c.mu.Unlock()
		return min(len(c.winners), c.votes)
	}
	before := count()
	testenv.Eventually(t, "more have won and voted", func() bool { return count() > before+30 })
}

func TestEveryWinnerAndVoteOutlastsAnImportAndAKill(t *testing.T) {
	const codes = 20_000
	s, first := newSharing(t, "")
	promote(s.Rig, codes)
	s.join("second", first)
	first.awaitMetric("starhash_table_held_rows", 3)

	// The gateway takes the nodes in turn, so these sessions move at each key, and race on both.
	s.Dial(s.gateway, s.number(), "*500#").Type("4", "2", "2").Ends("Go to Mill")
	screens := make([]string, 20)
	var all sync.WaitGroup
	for i := range screens {
		call := s.Dial(s.gateway, s.number(), "*500#").Type("1")
		all.Go(func() {
			screen, _ := call.Handset.Answer(t.Context(), "C1")
			screens[i] = screen.Text
		})
	}
	all.Wait()
	if seen := fmt.Sprint(screens); strings.Count(seen, "Won C1") != 1 || strings.Count(seen, "Used") != len(screens)-1 {
		t.Fatalf("the race gave %q", screens)
	}

	c := &crowd{winners: map[string]string{}, unanswered: map[string]bool{}}
	dialling, stop := context.WithCancel(t.Context())
	defer all.Wait()
	defer stop()
	for i := range 12 {
		all.Go(func() {
			// Together they cannot use up the codes.
			for n := 0; n < codes/7 && dialling.Err() == nil; n++ {
				c.dial(s, []string{"2", "3"}[i%2])
			}
		})
	}
	c.awaitMore(t)
	importSheet(s.Rig, "codes", codesSheet(codes, "Shirt"))
	importSheet(s.Rig, "votes", "nominee,votes\nAmina,0\nBen,0\n")
	c.awaitMore(t)
	first.kill()
	c.awaitMore(t)
	stop()
	all.Wait()

	rows, _ := s.SQL().Query(t.Context(), "SELECT claimed_by, cells->>'code' FROM "+rowsOf(s.Rig, "codes")+" WHERE claimed_at IS NOT NULL AND key <> 'c1'")
	var number, code string
	_, err := pgx.ForEachRow(rows, []any{&number, &code}, func() error {
		if c.winners[number] != code && !c.unanswered[number] {
			t.Errorf("%s has %s, and was shown %q", number, code, c.winners[number])
		}
		delete(c.winners, number)
		delete(c.unanswered, number)
		return nil
	})
	s.Must(err)
	if len(c.winners)+len(c.unexpected) > 0 {
		t.Errorf("the table lacks the winners %v, and other screens were %q", c.winners, c.unexpected)
	}
	s.awaitCount(1, fmt.Sprintf("%s WHERE key = 'amina' AND (cells->>'votes')::int BETWEEN %d AND %d", rowsOf(s.Rig, "votes"), c.votes, c.votes+c.inDoubt))
	s.awaitCount(codes, rowsOf(s.Rig, "codes")+" WHERE cells->>'prize' = 'Shirt'")
}
