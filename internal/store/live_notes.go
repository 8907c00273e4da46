package store

import (
	"context"
	"slices"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/store/db"
)

// Notes implements engine.Memories.
func (s Live) Notes(ctx context.Context, numbers []string) ([]engine.Note, error) {
	if err := s.all.Records.respellNotes(ctx, numbers); err != nil {
		return nil, err
	}
	rows, err := s.q.Notes(ctx, each(numbers, clean))
	return each(rows, func(row db.SubscriberNote) engine.Note {
		note := engine.Note{MSISDN: row.Msisdn, Menu: row.Menu, Kind: engine.NoteKind(row.Kind), Name: row.Name, Value: row.Value}
		if row.ExpiresAt != nil {
			note.Expires = *row.ExpiresAt
		}
		return note
	}), err
}

// SaveNotes implements engine.Memories.
func (s Live) SaveNotes(ctx context.Context, notes []engine.Note) error {
	rows := db.SaveNotesParams{Channel: notesChannel}
	seen := make(map[[4]string]bool, len(notes))
	var forgetting []string
	for _, note := range slices.Backward(notes) {
		key := [4]string{clean(note.MSISDN), note.Menu, string(note.Kind), note.Name}
		if seen[key] {
			continue
		}
		seen[key] = true
		if note.Value == nil {
			forgetting = append(forgetting, note.MSISDN)
		}
		rows.Numbers = append(rows.Numbers, key[0])
		rows.Menus = append(rows.Menus, key[1])
		rows.Kinds = append(rows.Kinds, key[2])
		rows.Names = append(rows.Names, key[3])
		rows.Contents = append(rows.Contents, note.Value)
		rows.Expiries = append(rows.Expiries, note.Expires)
	}
	// A forgotten note would otherwise come back from another spelling of the number.
	if err := s.all.Records.respellNotes(ctx, forgetting); err != nil {
		return err
	}
	return s.q.SaveNotes(ctx, rows)
}

// ForgetExpiredNotes deletes the notes that no session will use again.
func (s Upkeep) ForgetExpiredNotes(ctx context.Context) error { return s.q.ForgetExpiredNotes(ctx) }

// EraseNotes deletes what menus remember of a subscriber, except the wish to get no pushes.
func (s Records) EraseNotes(ctx context.Context, msisdn string) (int64, error) {
	return s.q.EraseNotes(ctx, msisdn)
}
