package store

import (
	"encoding/binary"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/billing"
)

// chargeColumns is what decodeCharge reads, in its order.
const chargeColumns = "time, id, session_id, corrects, amount, decimals, gateway_code, revision, quantity," +
	" msisdn, account, code, menu, rule, currency, type, location, source, status, detail, delivery, entry, author, settled, remedy, progress, item"

// postgresEpoch is 2000-01-01, from which PostgreSQL counts, in Unix microseconds.
const postgresEpoch = 946_684_800_000_000

// decodeCharge reads a row in PostgreSQL's binary format over the previous one.
// Exports read millions, for which Scan and a new string for each cell cost too much.
func decodeCharge(row [][]byte, c *billing.Charge) {
	c.Time = time.UnixMicro(postgresEpoch + int64(binary.BigEndian.Uint64(row[0])))
	c.ID = uuid.UUID(row[1])
	c.Session = uuid.UUID(row[2])
	c.Corrects = uuid.Nil
	if row[3] != nil {
		c.Corrects = uuid.UUID(row[3])
	}
	c.Price.Minor = int64(binary.BigEndian.Uint64(row[4]))
	c.Price.Decimals = int(binary.BigEndian.Uint16(row[5]))
	c.GatewayCode = uint32(binary.BigEndian.Uint64(row[6]))
	c.Revision = int(binary.BigEndian.Uint32(row[7]))
	c.Quantity = int(int32(binary.BigEndian.Uint32(row[8])))
	for i, text := range [...]*string{
		&c.MSISDN, &c.Account, &c.Code, &c.Menu, &c.Rule, &c.Price.Currency, (*string)(&c.Type), (*string)(&c.Location), &c.Source,
		(*string)(&c.Status), &c.Detail, (*string)(&c.Delivery), (*string)(&c.Entry), &c.Author, (*string)(&c.Settled), (*string)(&c.Remedy),
		(*string)(&c.Progress), &c.Item,
	} {
		if cell := row[9+i]; *text != string(cell) {
			*text = string(cell)
		}
	}
}
