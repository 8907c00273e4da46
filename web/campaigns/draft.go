package campaigns

import (
	"net/url"
	"strconv"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/ussd/msisdn"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

const previewRows = 5

// preview is a draft as its viewer may see it.
type preview struct {
	campaign.Campaign
	// rows holds a line, a number, and then the notice or the menu's variables.
	rows    [][]string
	columns []string
	rejects []campaign.Reject
	paging  *ui.Paging
	// test is the ID of the test that was just sent.
	test string
	// demo says that the test phone is on the campaign's account, and bound that the account is connected.
	demo, bound bool
	menus       titles
}

func showDraft(r *page.Request, c campaign.Campaign, form ui.Form) error {
	p := preview{Campaign: c, paging: ui.PagingOf(r.URL), test: r.Field("test"), columns: c.List.Variables()}
	p.demo = inDemo(r, c)
	p.bound = r.Node.Links()[c.Account].State.Up()
	first, err := r.Admin.Campaigns.Preview(r.Context(), r.Actor, c, previewRows)
	if err != nil {
		return err
	}
	if p.menus, err = loadTitles(r); err != nil {
		return err
	}
	for _, push := range first {
		row := []string{strconv.Itoa(push.Line), push.MSISDN}
		for _, name := range p.columns {
			row = append(row, push.Variables[name])
		}
		if text := push.Message.Text; text != "" {
			row = append(row, text)
		}
		p.rows = append(p.rows, row)
	}
	p.columns = append([]string{"Row", "Number"}, p.columns...)
	if c.Message.Text != "" {
		p.columns = append(p.columns, "Screen")
	}
	rejects, err := r.Admin.Campaigns.Rejects(r.Context(), r.Actor, c, p.paging.Skip(), p.paging.Most())
	if err != nil {
		return err
	}
	p.rejects = ui.Shown(p.paging, rejects)
	if !form.Values.Has("rate") {
		form.Values = url.Values{"rate": {"20"}, "retries": {"2"}, "retry_minutes": {"15"}, "msisdn": {r.Field("msisdn")}}
	}
	return render(r, c.Name, draftView(p, form))
}

func sendTest(r *page.Request, c campaign.Campaign) error {
	push, err := r.Admin.Campaigns.SendTest(r.Context(), r.Actor, c, localTo(c.List.Country, r.Field("msisdn")), r.Node.Pool)
	if form, refused := r.Refused(err); refused {
		form.Faults = invalid.Fields{{Name: "msisdn", Message: form.Faults[0].Message}}
		return show(r, c, form)
	} else if err != nil {
		return err
	}
	return r.Redirect(pathOf(c.ID)+"?test="+push.ID.String()+"#test", "")
}

// localTo reads a number as the list's were read, and leaves any fault for SendPush to name.
func localTo(country, text string) string {
	if number, err := msisdn.Parse(text, country); err == nil {
		return "+" + number
	}
	return text
}

func liveTest(r *page.Request) error {
	id, err := uuid.Parse(r.Field("test"))
	if err != nil {
		return admin.ErrNotFound
	}
	push, err := r.Admin.Campaigns.Push(r.Context(), r.Actor, id)
	if err != nil {
		return err
	}
	return r.Fragment(testView(push))
}

func start(r *page.Request, c campaign.Campaign) error {
	whole := func(field string) int {
		if n, err := strconv.Atoi(r.Field(field)); err == nil {
			return n
		}
		return -1
	}
	schedule := campaign.Schedule{
		Rate: whole("rate"), Retries: whole("retries"), RetryMinutes: whole("retry_minutes"),
		QuietFrom: r.Field("quiet_from"), QuietUntil: r.Field("quiet_until"),
	}
	var err error
	if text := r.Field("start"); text != "" {
		schedule.Start, err = calendar.Parse("2006-01-02T15:04", text, r.Zone())
		if err != nil || time.Since(schedule.Start) > 5*time.Minute {
			err = invalid.New("start", "choose a date and time to come, or leave this empty to start now")
		}
	}
	if err == nil {
		err = r.Admin.Campaigns.Start(r.Context(), r.Actor, c.ID, schedule)
	}
	if form, refused := r.Refused(err); refused {
		return show(r, c, form)
	} else if err != nil {
		return err
	}
	return r.Redirect(pathOf(c.ID), "")
}
