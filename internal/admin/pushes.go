package admin

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/ussd"
)

const maxPushText = 1000

func plainText(text string, most int) bool {
	return utf8.ValidString(text) && !strings.ContainsRune(text, 0) && utf8.RuneCountInString(text) <= most
}

// checkMessage tidies a message, and gives it a code if it has none.
func (c *change) checkMessage(account string, m *campaign.Message) (faults invalid.Fields, err error) {
	known := false
	if plainText(account, 100) {
		stored, err := c.tx.Config.Account(c.ctx, account)
		if known, err = exists(err); err != nil {
			return nil, err
		}
		if stored.Called() {
			faults.Add("account", "%v", ussd.ErrNoPush)
		}
	}
	if !known {
		faults.Add("account", "there is no account named %q", account)
	}
	m.Text = strings.TrimSpace(strings.ReplaceAll(m.Text, "\r\n", "\n"))
	if (m.Text == "") == (m.Menu == "") {
		faults.Add("text", "give either a text or a menu")
	} else if !plainText(m.Text, maxPushText) {
		faults.Add("text", "write plain text that fits one screen")
	}
	menus, err := c.tx.Menus.LiveMenus(c.ctx)
	if err != nil {
		return nil, err
	}
	var codes []string
	published := m.Menu == ""
	for _, live := range menus {
		if live.Menu == m.Menu {
			published, codes = true, live.Codes
		}
	}
	if !published {
		faults.Add("menu", "no menu named %q is published", m.Menu)
	}
	if m.Code != "" {
		dial, err := ussd.ParseDial(m.Code)
		m.Code = dial.String()
		if err != nil {
			faults.Add("code", "%v", err)
		}
		return faults, nil
	}
	all, err := c.tx.Config.Codes(c.ctx)
	for _, code := range all {
		codes = append(codes, code.Code)
	}
	if len(codes) > 0 {
		m.Code = codes[0]
	}
	return faults, err
}

// SendPush queues one push. With a key that was used before, it returns that push and queues nothing.
func (a Campaigns) SendPush(ctx context.Context, by auth.Actor, push campaign.Push, key string, links campaign.Links) (campaign.Push, error) {
	number, err := a.number(ctx, push.MSISDN)
	badNumber, refused := errors.AsType[invalid.Fields](err)
	if err != nil && !refused {
		return push, err
	}
	push.MSISDN = number
	err = a.doAlongside(ctx, by, auth.EditMenus, func(c *change) error {
		faults, err := c.checkMessage(push.Account, &push.Message)
		if err != nil {
			return err
		}
		if refused {
			faults.Add("msisdn", "%s", badNumber[0].Message)
		} else if len(number) > 15 || number[0] == '0' {
			faults.Add("msisdn", "write the number with its country code, in up to 15 digits")
		}
		if !plainText(key, 200) {
			faults.Add("idempotency_key", "write up to 200 characters")
		}
		if slices.ContainsFunc(slices.AppendSeq(slices.Collect(maps.Keys(push.Variables)), maps.Values(push.Variables)), func(v string) bool { return !plainText(v, maxPushText) }) {
			faults.Add("variables", "a name or a value is plain text of up to %d characters", maxPushText)
		}
		if faults != nil {
			return faults
		}
		if err := push.Message.Fits(push.Variables, campaign.Room(links, push.Account, push.Message.Code)); err != nil {
			return invalid.New("text", "%v", err)
		}
		added, err := c.tx.Campaigns.AddPush(ctx, &push, key)
		if err != nil {
			return err
		}
		if added {
			return c.audit("sent", "push", push.ID.String(), nil, map[string]string{"account": push.Account, "menu": push.Message.Menu})
		}
		earlier, err := c.tx.Campaigns.PushByKey(ctx, key)
		if err != nil {
			return err
		}
		if earlier.Account != push.Account || earlier.MSISDN != push.MSISDN || earlier.Message.Text != push.Message.Text ||
			earlier.Message.Menu != push.Message.Menu || !maps.Equal(earlier.Variables, push.Variables) {
			return invalid.New("idempotency_key", "this key was used for a different push")
		}
		push = earlier
		return nil
	})
	return pushFor(by, push), err
}

// SendTest pushes a campaign to one number, with the variables of its list's first row.
func (a Campaigns) SendTest(ctx context.Context, by auth.Actor, c campaign.Campaign, number string, links campaign.Links) (campaign.Push, error) {
	push := campaign.Push{Account: c.Account, Message: c.Message, MSISDN: number}
	first, err := a.store.Campaigns.Recipients(ctx, c.ID, 0, 1)
	if err != nil {
		return push, err
	}
	if len(first) > 0 {
		push.Variables = first[0].Variables
	}
	return a.SendPush(ctx, by, push, "", links)
}
