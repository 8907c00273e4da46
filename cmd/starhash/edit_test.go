package main

import "github.com/starhash/starhash/internal/dev/testenv/browser"

// changeTheFirstScreen publishes new words for the demo's *123#.
func changeTheFirstScreen(page *browser.Page, text string) {
	page.Open("/menus")
	page.Click("Bundle shop")
	page.Fill("Text", text)
	page.Within("#screen").WaitText(text)
	page.Click("Publish")
	page.WaitText("What changes")
	page.Click("Publish now")
	page.WaitText("Version 2 of Bundle shop is published")
}
