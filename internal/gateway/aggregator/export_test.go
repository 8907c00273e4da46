package aggregator

import "time"

// Waiting counts the requests that wait for a screen.
func (l *Link) Waiting() (count int) {
	l.sessions.mu.Lock()
	defer l.sessions.mu.Unlock()
	for _, s := range l.sessions.open.M {
		count += s.waiting
	}
	return count
}

// ForgetScreens does what a minute would.
func (l *Link) ForgetScreens() {
	l.sessions.age(time.Now().Add(30 * time.Second))
	l.sessions.age(time.Now().Add(time.Minute))
}

// AwaitedReceipts counts the paid screens that have no fate yet.
func (l *Link) AwaitedReceipts() (count int) {
	for range l.sessions.watches.pending.Range {
		count++
	}
	return count
}
