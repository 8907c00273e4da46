package browser

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/starhash/starhash/internal/dev/testenv"
)

// WaitText waits until the page shows text. Runs of white space count as one space.
func (p *Page) WaitText(text string) {
	p.t.Helper()
	await[chromedp.Void](p, "wait for the text "+text, "requireText", text, true)
}

// WaitNoText waits until the page does not show text.
func (p *Page) WaitNoText(text string) {
	p.t.Helper()
	await[chromedp.Void](p, "wait for the text "+text+" to go", "requireText", text, false)
}

// Text returns the visible text of the first element that matches selector.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	return await[string](p, "read "+selector, "textOf", selector)
}

// Value returns what the field with this label holds.
func (p *Page) Value(label string) string {
	p.t.Helper()
	return await[string](p, "read "+label, "fieldValue", label)
}

// URL returns the page's address.
func (p *Page) URL() string {
	p.t.Helper()
	return await[string](p, "read the address", "address")
}

// Eval runs JavaScript once, awaits it, and decodes its value into result unless that is nil.
func (p *Page) Eval(expression string, result any) {
	p.t.Helper()
	p.act(expression, func() {
		p.t.Helper()
		value, err := evaluate[[]byte](p, expression)
		if err == nil && result != nil {
			err = json.Unmarshal(value, result)
		}
		p.must(expression, err)
	})
}

// WaitFor waits until a JavaScript expression is truthy.
func (p *Page) WaitFor(expression string) {
	p.t.Helper()
	p.retry("wait for "+expression, func() error {
		ok, err := evaluate[bool](p, "(async () => Boolean(await ("+expression+")))()")
		if err == nil && !ok {
			return errors.New("it is still false")
		}
		return err
	})
}

// Screenshot writes NAME-light.png and NAME-dark.png of the whole page to the
// folder that STARHASH_SCREENSHOTS names. Without that setting it does nothing.
func (p *Page) Screenshot(name string) {
	p.t.Helper()
	dir := os.Getenv("STARHASH_SCREENSHOTS")
	if dir == "" {
		return
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(testenv.Root(p.t), dir)
	}
	p.must("screenshot", os.MkdirAll(dir, 0o755))
	p.inEachScheme(func(scheme string) {
		p.t.Helper()
		// Growing the window, unlike capturing beyond it, keeps fixed side bars whole.
		p.do("screenshot", chromedp.EmulateViewport(width, await[int64](p, "screenshot", "pageHeight")))
		await[chromedp.Void](p, "screenshot", "nextFrame")
		png, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		p.must("screenshot", err)
		p.must("screenshot", os.WriteFile(filepath.Join(dir, name+"-"+scheme+".png"), png, 0o644))
		p.do("screenshot", chromedp.EmulateViewport(width, height))
	})
}

// CheckAccessibility fails the test for each of axe-core's findings, in light and in dark.
func (p *Page) CheckAccessibility() {
	p.t.Helper()
	axe, err := os.ReadFile(filepath.Join(testenv.NodeModules(p.t), "axe-core", "axe.min.js"))
	p.must("load axe-core", err)
	p.retry("load axe-core", func() error {
		_, err := evaluate[chromedp.Void](p, "if (!globalThis.axe) {\n"+string(axe)+"\n}; 0")
		return err
	})
	p.inEachScheme(func(scheme string) {
		p.t.Helper()
		for _, finding := range await[[]string](p, "check accessibility", "accessibilityFindings") {
			p.t.Errorf("accessibility (%s): %s", scheme, finding)
		}
	})
}

// inEachScheme ends on light, which is how a page is otherwise shown.
func (p *Page) inEachScheme(look func(scheme string)) {
	p.t.Helper()
	for _, scheme := range []string{"dark", "light"} {
		p.do("switch to "+scheme, colourScheme(scheme))
		await[chromedp.Void](p, "switch to "+scheme, "finishAnimations")
		look(scheme)
	}
}

func colourScheme(scheme string) chromedp.Action[chromedp.Void] {
	return chromedp.Func(func(ctx context.Context, tab *chromedp.Target) error {
		_, err := cdp.Call(ctx, tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
			Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
		})
		return err
	})
}
