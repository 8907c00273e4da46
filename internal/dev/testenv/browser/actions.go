package browser

import (
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

type point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// Open goes to a path under the base URL, or to a whole URL.
func (p *Page) Open(address string) {
	p.t.Helper()
	if strings.HasPrefix(address, "/") {
		address = p.base + address
	}
	p.act("open "+address, func() {
		p.t.Helper()
		result, err := chromedp.Call(p.ctx, page.Navigate, page.NavigateParams{URL: address})
		p.must("open "+address, err)
		if result.ErrorText != "" {
			p.t.Fatalf("open %s: %s", address, result.ErrorText)
		}
	})
}

// Click clicks the first link, button or other control with this text or
// accessible name. Failing that, target may be words that only one control
// has, or a selector such as "#id", ".class", "[name=x]" or "a.class".
func (p *Page) Click(target string) {
	p.t.Helper()
	what := "click " + target
	at := await[point](p, what, "clickPoint", target)
	p.act(what, func() { p.t.Helper(); p.do(what, chromedp.MouseClickXY(at.X, at.Y)) })
}

// Fill replaces the text of the field with this label (or selector, as in
// Click), and leaves the focus there.
func (p *Page) Fill(label, text string) {
	p.t.Helper()
	what := "fill " + label
	p.act(what, func() {
		p.t.Helper()
		if mustType := await[bool](p, what, "prepareField", label, text); !mustType {
			return
		}
		if text == "" {
			p.do(what, chromedp.KeyEvent(kb.Delete))
			return
		}
		_, err := chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: text})
		p.must(what, err)
	})
}

// Select chooses an option, by its text or value, in the list with this label.
func (p *Page) Select(label, option string) {
	p.t.Helper()
	what := "select " + option + " in " + label
	p.act(what, func() { p.t.Helper(); await[chromedp.Void](p, what, "choose", label, option) })
}

// Check ticks the check box or radio button with this label.
func (p *Page) Check(label string) {
	p.t.Helper()
	p.setChecked("check "+label, label, true)
}

// Uncheck clears the check box with this label.
func (p *Page) Uncheck(label string) {
	p.t.Helper()
	p.setChecked("uncheck "+label, label, false)
}

func (p *Page) setChecked(what, label string, checked bool) {
	p.t.Helper()
	if at := await[*point](p, what, "togglePoint", label, checked); at != nil {
		p.act(what, func() { p.t.Helper(); p.do(what, chromedp.MouseClickXY(at.X, at.Y)) })
	}
}

var (
	namedKeys = map[string]string{
		"Enter": kb.Enter, "Tab": kb.Tab, "Escape": kb.Escape, "Space": " ", "Backspace": kb.Backspace, "Delete": kb.Delete,
		"ArrowUp": kb.ArrowUp, "ArrowDown": kb.ArrowDown, "ArrowLeft": kb.ArrowLeft, "ArrowRight": kb.ArrowRight,
		"Home": kb.Home, "End": kb.End, "PageUp": kb.PageUp, "PageDown": kb.PageDown,
	}
	modifierKeys = map[string]kb.Modifier{"Ctrl": kb.ModifierCtrl, "Shift": kb.ModifierShift, "Alt": kb.ModifierAlt, "Meta": kb.ModifierMeta}
)

// Press presses keys in turn, wherever the focus is: "1", "Enter", "Shift+Tab", "Ctrl+z".
func (p *Page) Press(keys ...string) {
	p.t.Helper()
	for _, chord := range keys {
		key, held := chord, kb.ModifierNone
		for {
			prefix, rest, _ := strings.Cut(key, "+")
			modifier, ok := modifierKeys[prefix]
			if !ok {
				break
			}
			key = rest
			held = held | modifier
		}
		if named, ok := namedKeys[key]; ok {
			key = named
		}
		if utf8.RuneCountInString(key) != 1 {
			p.t.Fatalf("press %s: no such key", chord)
		}
		what := "press " + chord
		p.act(what, func() { p.t.Helper(); p.do(what, chromedp.KeyEvent(key, chromedp.KeyModifiers(held))) })
	}
}

// Upload chooses the file at path in the file field with this label.
func (p *Page) Upload(label, path string) {
	p.t.Helper()
	what := "upload " + path
	path, err := filepath.Abs(path)
	p.must(what, err)
	_, err = os.Stat(path)
	p.must(what, err)
	field := await[*runtime.RemoteObject](p, what, "fileField", label)
	p.act(what, func() {
		p.t.Helper()
		_, err := chromedp.Call(p.ctx, dom.SetFileInputFiles, dom.SetFileInputFilesParams{Files: []string{path}, ObjectID: field.ObjectID})
		p.must(what, err)
	})
}

// Download clicks target and returns the file that the browser saves.
func (p *Page) Download(target string) (name string, content []byte) {
	p.t.Helper()
	p.Click(target)
	var saved *download
	p.retry("download "+target, func() (err error) {
		saved, err = p.events.takeDownload()
		return err
	})
	content, err := os.ReadFile(filepath.Join(p.downloads, saved.id))
	p.must("download "+target, err)
	return saved.name, content
}
