package store

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/starhash/starhash/internal/engine"
)

var usualSession = &engine.Record{
	ID: uuid.Must(uuid.NewV7()), Account: "north", MSISDN: "254700000001", Code: "*123#", Dial: "*123#", Menu: "bundles",
	Version: 3, Language: "en", Outcome: engine.Completed, Screens: 3,
	Transcript: []engine.Entry{
		{Kind: engine.Shown, Step: "home", Text: "Welcome\n1. Buy a bundle\n2. My balance\n3. Help"},
		{At: 2100, Kind: engine.Typed, Step: "home", Text: "1"},
		{At: 2101, Kind: engine.Shown, Step: "pick", Text: "Pick a bundle\n1. Daily 50 MB\n2. Weekly 500 MB\n0. Back"},
		{At: 5200, Kind: engine.Typed, Step: "pick", Text: "2"},
		{At: 5201, Kind: engine.Shown, Step: "done", Text: "Thank you. Your bundle is on its way."},
	},
}

func TestATranscriptMeansWhatEncodingJSONWouldWrite(t *testing.T) {
	odd := append([]engine.Entry{{Kind: engine.Typed, Text: "\"\\\x00\t<é\u2028😀\xff"}}, usualSession.Transcript...)
	standard, _ := json.Marshal(odd)
	var got, want any
	if err := json.Unmarshal(appendTranscript(nil, odd), &got); err != nil {
		t.Fatal(err)
	}
	if _ = json.Unmarshal(standard, &want); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v; want %v", got, want)
	}
}

// BenchmarkRows sets our encoders beside the libraries', for one session.
func BenchmarkRows(b *testing.B) {
	r := usualSession
	var out []byte
	b.Run("transcript/ours", func(b *testing.B) {
		for b.Loop() {
			out = appendTranscript(out[:0], r.Transcript)
		}
	})
	b.Run("transcript/json", func(b *testing.B) {
		for b.Loop() {
			out, _ = json.Marshal(r.Transcript)
		}
	})
	b.Run("row/ours", func(b *testing.B) {
		var rows copyRows
		for b.Loop() {
			rows.data = rows.data[:0]
			rows.session(r)
		}
	})
	// This is what CopyFrom does with each row.
	b.Run("row/pgx", func(b *testing.B) {
		types := pgtype.NewMap()
		sendUUIDsAsBytes(types)
		oids := []uint32{pgtype.TimestamptzOID, pgtype.UUIDOID, pgtype.Int4OID, pgtype.Int4OID, pgtype.Int4OID, pgtype.BoolOID, pgtype.BoolOID}
		for b.Loop() {
			out = out[:0]
			for i, value := range []any{
				engine.StartOf(r.ID), r.ID, int32(r.Duration.Milliseconds()), int32(r.Version), int32(r.Screens), r.Pushed, r.Test,
				r.Account, clean(r.MSISDN), r.Code, clean(r.Dial), r.Menu, r.Language, string(r.Outcome), clean(r.Detail),
				appendTranscript(make([]byte, 0, 512), r.Transcript),
			} {
				oid := uint32(pgtype.TextOID)
				if i < len(oids) {
					oid = oids[i]
				}
				var err error
				if out, err = types.Encode(oid, pgx.BinaryFormatCode, value, out); err != nil {
					b.Fatal(err)
				}
			}
		}
	})
}
