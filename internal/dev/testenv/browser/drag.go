package browser

import (
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// dragSteps is how many moves make a drag, since a browser starts one only after several.
const dragSteps = 8

// Drag presses the mouse on target (as in Click), moves it right and down by some pixels, and lets go.
func (p *Page) Drag(target string, right, down float64) {
	p.t.Helper()
	what := "drag " + target
	at := await[point](p, what, "clickPoint", target)
	mouse := func(kind input.DispatchMouseEventType, part float64, held int64) {
		p.t.Helper()
		_, err := chromedp.Call(p.ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{
			Type: kind, X: at.X + right*part, Y: at.Y + down*part, Button: "left", Buttons: held, ClickCount: 1,
		})
		p.must(what, err)
		p.Eval(`new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))`, nil)
	}
	p.act(what, func() {
		p.t.Helper()
		mouse("mouseMoved", 0, 0)
		mouse("mousePressed", 0, 1)
		for step := range dragSteps {
			mouse("mouseMoved", float64(step+1)/dragSteps, 1)
		}
		mouse("mouseMoved", 1, 1)
		mouse("mouseReleased", 1, 0)
	})
}
