package dialog

import (
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

type setStep menu.SetPlan

func init() {
	register(menu.SetType, func(p *menu.SetPlan) behaviour { return (*setStep)(p) })
}

func (s *setStep) enter(w *walk) {
	for i, name := range s.Values.Keys {
		value, secret := w.eval(s.Values.Parts[i])
		w.save(name, value, secret)
		switch {
		case !s.Remember:
		case secret:
			w.emit(Mistake, name+" comes from a secret, so it was not remembered", nil)
		case formula.Size(value) > MaxRemembered:
			w.mistake("%s is larger than %d bytes, the most that is remembered", name, MaxRemembered)
		default:
			w.emit(Remembered, name, value)
		}
	}
	w.follow(s.Next)
}
