package accounts

import (
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

var overlaps = []ui.Choice{
	{Value: "24h", Label: "1 day"}, {Value: "1h", Label: "1 hour"}, {Value: "168h", Label: "7 days"}, {Value: "0s", Label: "No time: it has leaked"},
}

// callback is what the page says of an HTTP account's address.
type callback struct {
	account string
	// address has its secret only if revealed is set.
	address  string
	revealed bool
	// previousUntil is zero unless a replaced secret still works.
	previousUntil time.Time
}

func callbackOf(r *page.Request, account admin.Account, revealed bool) callback {
	c := callback{account: account.Name, address: r.Callback(account.Name, "") + "••••••••", revealed: revealed}
	if revealed {
		c.address = r.Callback(account.Name, account.Password)
	}
	if account.Previous.Until.After(time.Now()) {
		c.previousUntil = account.Previous.Until
	}
	return c
}

// caution says why an aggregator could not, or should not, call the address.
func (c callback) caution() string {
	address, err := url.Parse(c.address)
	if err != nil {
		return ""
	}
	host := address.Hostname()
	ip, err := netip.ParseAddr(host)
	switch {
	case ip.IsLoopback(), ip.IsPrivate(), err != nil && !strings.Contains(host, "."):
		return "An aggregator on the internet cannot reach " + host + ". Put a proxy or a tunnel in front, and name it in the flag --ussd-url."
	case address.Scheme != "https":
		return "Over http, the secret and subscribers' PINs travel unencrypted. Put a proxy with TLS in front, and name it in the flag --ussd-url."
	}
	return ""
}

// showAddress answers a change of the card with the card.
func showAddress(r *page.Request, account admin.Account, err error, revealed bool) error {
	form, refused := r.Refused(err)
	if refused {
		revealed = false
		account, err = admin.Accounts.Get(r.Context(), r.Admin, r.Actor, r.Param("name"))
	}
	if err != nil {
		return err
	}
	return r.Fragment(addressView(callbackOf(r, account, revealed), form))
}

func revealAddress(r *page.Request) error {
	account, err := r.Admin.RevealSecret(r.Context(), r.Actor, r.Param("name"))
	return showAddress(r, account, err, true)
}

func replaceSecret(r *page.Request) error {
	overlap, err := time.ParseDuration(r.Field("overlap"))
	if err != nil {
		return showAddress(r, admin.Account{}, invalid.New("overlap", "choose how long the old address works"), false)
	}
	account, err := r.Admin.ReplaceSecret(r.Context(), r.Actor, r.Param("name"), overlap)
	return showAddress(r, account, err, true)
}

func endOverlap(r *page.Request) error {
	account, err := r.Admin.EndOverlap(r.Context(), r.Actor, r.Param("name"))
	return showAddress(r, account, err, false)
}
