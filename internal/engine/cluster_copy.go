package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/starhash/starhash/internal/engine/sharing"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// versionTimeout is how long a session from another node waits for an earlier version of its menu.
const versionTimeout = 2 * time.Second

// savedSession is the content of a sharing.Copy. Nodes of different releases read each
// other's during an upgrade, so its fields and theirs keep their names.
type savedSession struct {
	Dialogue   ussd.Dialogue
	Subscriber ussd.Subscriber
	Limits     ussd.Limits
	Record     *Record
	State      json.RawMessage
	// Versions holds the versions of the menu and its submenus, by name.
	Versions map[string]int

	Born           int64
	IdleAt         time.Time
	Awaiting       state
	Step           string
	Secret, Ending bool
	Switches       uint8
	Digest         uint32
	Dial           dialState
}

func copyOf(s *session, stored state) sharing.Copy {
	if s.bought.owes() {
		// Only this node can record the delivery, so no other may go on with it.
		stored = awaitingEffect
	}
	saved := savedSession{
		Dialogue: s.dialogue, Subscriber: s.subscriber, Limits: s.limits, Record: s.record, Versions: map[string]int{},
		Born: s.dialledAt, IdleAt: s.idleAt(), Awaiting: stored, Step: s.step,
		Secret: s.screen.secret, Ending: s.screen.ending, Switches: s.switches, Digest: s.shared.digest, Dial: s.dial,
	}
	if s.program != nil {
		// The interpreter's values are all JSON.
		saved.State, _ = json.Marshal(s.menuState)
		saved.Versions[s.record.Menu] = s.config.Menus[s.record.Menu].Version
		s.config.addVersions(saved.Versions, s.program)
	}
	content, _ := json.Marshal(saved)
	return sharing.Copy{Name: sessionName(s.record.Account, s.dialogue.Key), DialledAt: s.dialledAt, Content: content}
}

func (c *Config) addVersions(versions map[string]int, program *menu.Program) {
	for _, name := range program.Submenus {
		if submenu := c.Menus[name]; submenu != nil && versions[name] == 0 {
			versions[name] = submenu.Version
			c.addVersions(versions, submenu.Program)
		}
	}
}

func readCopy(content []byte) (saved savedSession, err error) {
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.UseNumber()
	err = decoder.Decode(&saved)
	if err == nil && saved.Record == nil {
		err = errors.New("it has no record")
	}
	return saved, err
}

// restore continues a session that was another node's, or ends it if that cannot be done.
func (c *Cluster) restore(saved *savedSession, adopted bool) {
	e := c.engine
	link, known := c.link(saved.Record.Account)
	shared, _ := link.(ussd.SharedLink)
	if !known || shared == nil {
		saved.Record.setOutcome(Failed, "its account was changed or removed")
		e.records.Add(saved.Record)
		c.store.Forget(sessionName(saved.Record.Account, saved.Dialogue.Key), saved.Born)
		return
	}
	s := &session{
		engine: e, config: e.config.Load(), link: link, dialogue: saved.Dialogue, subscriber: saved.Subscriber, limits: saved.Limits,
		record: saved.Record, dialledAt: saved.Born, turnBegan: time.Now(), step: saved.Step, switches: saved.Switches,
		dial: saved.Dial, shared: sharedState{copied: true, digest: saved.Digest},
	}
	if saved.Record.MenuScreens == 0 && saved.Record.Outcome == "" {
		// A node of release 1.0 does not count them.
		saved.Record.MenuScreens = saved.Record.Screens
	}
	s.screen.secret, s.screen.ending = saved.Secret, saved.Ending
	err := c.loadMenuState(s, saved)
	e.unfinished.Add(1)
	s.locked(func() {
		entered, older, _ := e.sessions.add(s, func(sameKey, _ *session) bool { return sameKey == nil || sameKey.dialledAt <= s.dialledAt })
		if older != nil {
			older.locked(func() { older.end(HungUp, dialledAgain) })
		}
		switch {
		case !entered:
			s.end(HungUp, dialledAgain)
		case time.Now().After(saved.IdleAt) && adopted:
			// The gateway may have given this session's id to a new dialogue by now, so no release is sent.
			s.end(TimedOut, tooSlow)
		case !saved.Awaiting.idle():
			s.release(Failed, ussd.Cause{Words: "its node stopped in the middle of a turn"})
		case err != nil:
			s.release(Failed, ussd.Cause{Words: "another node could not continue it: " + err.Error()})
		default:
			shared.Enter(s.dialogue.Key)
			s.idleAfter = saved.IdleAt.Sub(s.turnBegan)
			s.wait(saved.Awaiting)
		}
	})
}

// loadMenuState puts the session on the versions that it began with.
func (c *Cluster) loadMenuState(s *session, saved *savedSession) (err error) {
	ctx, cancel := context.WithTimeout(context.Background(), versionTimeout)
	defer cancel()
	for name, version := range saved.Versions {
		if live := s.config.Menus[name]; live != nil && live.Version == version {
			continue
		}
		program, err := c.version(ctx, name, version)
		if err != nil {
			return fmt.Errorf("version %d of %s: %w", version, name, err)
		}
		config := *s.config
		config.Menus = map[string]*Menu{}
		maps.Copy(config.Menus, s.config.Menus)
		config.Menus[name] = &Menu{Program: program, Version: version}
		s.config = &config
	}
	live := s.config.Menus[s.record.Menu]
	if live == nil || saved.State == nil {
		return errors.New("it has no menu")
	}
	program := live.Program
	if s.record.Test && live.Draft != nil {
		program = live.Draft
	}
	s.menuState, err = dialog.Load(saved.State, program, (*catalog)(s))
	if err == nil {
		s.program = program
	}
	return err
}
