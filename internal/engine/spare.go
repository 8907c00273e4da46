package engine

import "time"

// spareLife is how long a goroutine waits for more work before it ends.
const spareLife = time.Second

// spares hands work to a goroutine that has finished its last. A new one would have to grow its stack several times for a call.
var spares = make(chan func())

// runApart runs work on another goroutine, at once.
func runApart(work func()) {
	select {
	case spares <- work:
	default:
		go runWhileNeeded(work)
	}
}

func runWhileNeeded(work func()) {
	idle := time.NewTicker(spareLife)
	defer idle.Stop()
	for {
		work()
		select {
		case work = <-spares:
		case <-idle.C:
			return
		}
	}
}
