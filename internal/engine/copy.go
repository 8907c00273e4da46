package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// versionTimeout is how long a session from another node waits for an earlier version of its menu.
const versionTimeout = 2 * time.Second

// savedSession is the content of a Copy. Nodes of different releases read each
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
	Awaiting       awaiting
	Step           string
	Secret, Ending bool
	Switches       uint8
	Digest         uint32
	Dial           dialState
}

func (s *session) copy(waits awaiting) Copy {
	saved := savedSession{
		Dialogue: s.dialogue, Subscriber: s.subscriber, Limits: s.limits, Record: s.record, Versions: map[string]int{},
		Born: s.born, IdleAt: s.idleAt(), Awaiting: waits, Step: s.step,
		Secret: s.screen.secret, Ending: s.screen.ending, Switches: s.switches, Digest: s.digest, Dial: s.dial,
	}
	if s.program != nil {
		// The interpreter's values are all JSON.
		saved.State, _ = json.Marshal(s.state)
		saved.Versions[s.record.Menu] = s.config.Menus[s.record.Menu].Version
		s.config.addVersions(saved.Versions, s.program)
	}
	content, _ := json.Marshal(saved)
	return Copy{s.name(), s.born, content}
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
	if err = decoder.Decode(&saved); err == nil && saved.Record == nil {
		err = errors.New("it has no record")
	}
	return saved, err
}

// restore continues a session that was another node's, or ends it if that cannot be done.
func (e *Engine) restore(saved *savedSession, adopted bool) {
	link, known := e.cluster.Link(saved.Record.Account)
	shared, _ := link.(ussd.SharedLink)
	if !known || shared == nil {
		saved.Record.Outcome, saved.Record.Detail = Failed, "its account was changed or removed"
		e.records.Add(saved.Record)
		e.cluster.Board.Forget(sessionName(saved.Record.Account, saved.Dialogue.Key), saved.Born)
		return
	}
	s := &session{
		engine: e, config: e.config.Load(), link: link, dialogue: saved.Dialogue, subscriber: saved.Subscriber, limits: saved.Limits,
		record: saved.Record, born: saved.Born, turnBegan: time.Now(), step: saved.Step, switches: saved.Switches,
		digest: saved.Digest, dial: saved.Dial, copied: true,
	}
	if saved.Record.MenuScreens == 0 && saved.Record.Outcome == "" {
		// A node of release 1.0 does not count them.
		saved.Record.MenuScreens = saved.Record.Screens
	}
	s.screen.secret, s.screen.ending = saved.Secret, saved.Ending
	err := s.loadState(saved)
	e.unfinished.Add(1)
	s.locked(func() {
		entered, older, _ := e.sessions.add(s, func(sameKey, _ *session) bool { return sameKey == nil || sameKey.born <= s.born })
		if older != nil {
			older.locked(func() { older.end(HungUp, dialledAgain) })
		}
		switch {
		case !entered:
			s.end(HungUp, dialledAgain)
		case time.Now().After(saved.IdleAt) && adopted:
			// It may have waited so long that its key is another dialogue's, so nothing is sent.
			s.end(TimedOut, tooSlow)
		case saved.Awaiting == awaitingEffect:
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

// loadState puts the session on the versions that it began with.
func (s *session) loadState(saved *savedSession) (err error) {
	ctx, cancel := context.WithTimeout(context.Background(), versionTimeout)
	defer cancel()
	for name, version := range saved.Versions {
		if live := s.config.Menus[name]; live != nil && live.Version == version {
			continue
		}
		program, err := s.engine.cluster.Version(ctx, name, version)
		if err != nil {
			return fmt.Errorf("version %d of %s: %w", version, name, err)
		}
		config := *s.config
		config.Menus = map[string]*Menu{}
		maps.Copy(config.Menus, s.config.Menus)
		config.Menus[name], s.config = &Menu{Program: program, Version: version}, &config
	}
	live := s.config.Menus[s.record.Menu]
	if live == nil || saved.State == nil {
		return errors.New("it has no menu")
	}
	program := live.Program
	if s.record.Test && live.Draft != nil {
		program = live.Draft
	}
	if s.state, err = dialog.Load(saved.State, program, s); err == nil {
		s.program = program
	}
	return err
}
