package store

import (
	"bytes"
	"context"
	"encoding/binary"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"
)

// copyRows writes rows in the binary format of COPY. Live traffic writes tens
// of thousands a second, for which the driver's boxing of every value costs too much.
type copyRows struct{ data []byte }

var spareRows = sync.Pool{New: func() any { return &copyRows{make([]byte, 0, 64<<10)} }}

func newCopyRows() *copyRows {
	c := spareRows.Get().(*copyRows)
	c.data = append(c.data[:0], "PGCOPY\n\xff\r\n\x00"+"\x00\x00\x00\x00"+"\x00\x00\x00\x00"...)
	return c
}

func (c *copyRows) free() { spareRows.Put(c) }

// into copies the rows to a table, which is given with its columns.
func (c *copyRows) into(ctx context.Context, conn *pgconn.PgConn, table string) error {
	_, err := conn.CopyFrom(ctx, bytes.NewReader(append(c.data, 0xff, 0xff)), "COPY "+table+" FROM STDIN (FORMAT binary)")
	return err
}

func (c *copyRows) row(columns uint16) { c.data = binary.BigEndian.AppendUint16(c.data, columns) }

func (c *copyRows) length(n int) { c.data = binary.BigEndian.AppendUint32(c.data, uint32(n)) }

func (c *copyRows) int16(n int) {
	c.length(2)
	c.data = binary.BigEndian.AppendUint16(c.data, uint16(n))
}

func (c *copyRows) int32(n int) {
	c.length(4)
	c.data = binary.BigEndian.AppendUint32(c.data, uint32(n))
}

func (c *copyRows) int64(n int64) {
	c.length(8)
	c.data = binary.BigEndian.AppendUint64(c.data, uint64(n))
}

func (c *copyRows) time(t time.Time) { c.int64(t.UnixMicro() - postgresEpoch) }

func (c *copyRows) uuid(id uuid.UUID) {
	c.length(len(id))
	c.data = append(c.data, id[:]...)
}

func (c *copyRows) bool(b bool) {
	c.length(1)
	c.data = append(c.data, 0)
	if b {
		c.data[len(c.data)-1] = 1
	}
}

func (c *copyRows) text(text string) {
	c.length(len(text))
	c.data = append(c.data, text...)
}

// written adds the value that write appends.
func (c *copyRows) written(write func([]byte) []byte) {
	c.length(0)
	start := len(c.data)
	c.data = write(c.data)
	binary.BigEndian.PutUint32(c.data[start-4:], uint32(len(c.data)-start))
}

// appendJSONString quotes text, and mends any broken UTF-8 in it.
func appendJSONString(out []byte, text string) []byte {
	const hex = "0123456789abcdef"
	out = append(out, '"')
	plain := 0
	for plain < len(text) && text[plain] >= ' ' && text[plain] < utf8.RuneSelf && text[plain] != '"' && text[plain] != '\\' {
		plain++
	}
	out = append(out, text[:plain]...)
	for _, r := range text[plain:] {
		switch {
		case r >= utf8.RuneSelf:
			out = utf8.AppendRune(out, r)
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r >= ' ':
			out = append(out, byte(r))
		case r == '\n':
			out = append(out, '\\', 'n')
		default:
			out = append(out, '\\', 'u', '0', '0', hex[r>>4], hex[r&15])
		}
	}
	return append(out, '"')
}
