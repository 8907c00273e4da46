package main

import "github.com/starhash/starhash/internal/testenv/browser"

// changeTheFirstScreen starts at the list of menus, and publishes new words for the demo's *123#.
func changeTheFirstScreen(page *browser.Page, text string) {
	page.Click("Bundle shop")
	page.Fill("#field-home-text-en", text)
	page.Screenshot("edit")
	page.Click("Publish")
	page.WaitText("Version 2 of Bundle shop is live")
	page.Screenshot("menus")
}
