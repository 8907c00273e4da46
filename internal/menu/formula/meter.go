package formula

// Meter counts work, in units of about one operation of an expression. A nil Meter counts nothing.
type Meter struct {
	Used int
	// Limit is 0 for none. Once Used passes it, Extend says how much more may be
	// done. If that is 0, or Extend is nil, the work stops: see Stopped.
	Limit  int
	Extend func() int
}

// bytesPerUnit is how much text can be scanned or copied for one unit of work.
const bytesPerUnit = 16

// stop is the panic that unwinds work which has passed its limit.
type stop struct{}

// Stopped reports whether a recovered panic is a Meter's. Whoever sets a Limit must recover it.
func Stopped(cause any) bool { return cause == stop{} }

// Spend counts work that is about to be done.
func (m *Meter) Spend(units int) {
	if m == nil {
		return
	}
	m.Used += units
	if m.Used > m.Limit {
		m.passLimit()
	}
}

// SpendOnText counts a pass over so many bytes.
func (m *Meter) SpendOnText(bytes int) { m.Spend(1 + bytes/bytesPerUnit) }

func (m *Meter) passLimit() {
	for m.Limit > 0 && m.Used > m.Limit {
		more := 0
		if m.Extend != nil {
			more = m.Extend()
		}
		if more == 0 {
			panic(stop{})
		}
		m.Limit += more
	}
}

// Text is the function Text, and counts its work.
func (m *Meter) Text(value any) string {
	switch value.(type) {
	case []any, map[string]any:
		m.Spend(m.Size(value) / 2)
	default:
		m.SpendOnText(lengthOf(value))
	}
	return Text(value)
}
