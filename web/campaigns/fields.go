package campaigns

import (
	"cmp"
	"io"
	"net/url"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// choices holds what the fields of a message offer.
type choices struct {
	accounts, menus, codes []ui.Choice
	// withoutPushes names the accounts that are not offered.
	withoutPushes []string
}

// accountHelp says why some accounts are missing from the choice.
func (c choices) accountHelp() string {
	help := "The network's gateway that reaches these subscribers."
	if len(c.withoutPushes) > 0 {
		help += " An HTTP aggregator cannot push, so these are not offered: " + strings.Join(c.withoutPushes, ", ") + "."
	}
	return help
}

func loadChoices(r *page.Request) (choices, error) {
	c := choices{menus: []ui.Choice{{Label: "None: send the notice"}}, codes: []ui.Choice{{Label: "The menu's code, or else the first"}}}
	able, unable, err := r.Admin.Campaigns.Accounts(r.Context(), r.Actor)
	if err != nil {
		return c, err
	}
	c.accounts = ui.Choices(able...)
	c.withoutPushes = unable
	menus, err := r.Admin.Menus.Live(r.Context(), r.Actor)
	if err != nil {
		return c, err
	}
	for _, menu := range menus {
		c.menus = append(c.menus, ui.Choice{Value: menu.Menu, Label: menu.Title})
	}
	codes, err := admin.Codes.Names(r.Context(), r.Admin, r.Actor)
	c.codes = append(c.codes, ui.Choices(codes...)...)
	return c, err
}

// titles holds the published menus' titles, by name.
type titles map[string]string

func loadTitles(r *page.Request) (titles, error) {
	menus, err := r.Admin.Menus.Live(r.Context(), r.Actor)
	found := titles{}
	for _, menu := range menus {
		found[menu.Menu] = menu.Title
	}
	return found, err
}

// of gives the name of a menu that has since been deleted.
func (t titles) of(name string) string { return cmp.Or(t[name], name) }

func listDefaults(r *page.Request) (url.Values, error) {
	installation, err := r.Admin.Installation(r.Context(), r.Actor)
	return url.Values{"country": {installation.Country}}, err
}

func messageOf(r *page.Request) campaign.Message {
	return campaign.Message{Text: r.Field("text"), Menu: r.Field("menu"), Code: r.Field("code")}
}

// withList calls use with the uploaded or pasted list, which is nil if there is none.
func withList(r *page.Request, use func(*io.SectionReader, campaign.Reading) error) error {
	reading := campaign.Reading{Country: r.Field("country"), Encoding: r.Field("encoding"), Sheet: r.Field("sheet")}
	pasted := r.Field("numbers") != ""
	if r.MultipartForm == nil || len(r.MultipartForm.File["file"]) == 0 {
		if !pasted {
			return use(nil, reading)
		}
		text := strings.NewReader(r.Form.Get("numbers"))
		reading.Encoding = ""
		return use(io.NewSectionReader(text, 0, text.Size()), reading)
	}
	if pasted {
		return invalid.New("file", "give a file or pasted numbers, not both")
	}
	file, header, err := r.FormFile("file")
	if err != nil {
		return err
	}
	defer file.Close()
	return use(io.NewSectionReader(file, 0, header.Size), reading)
}
