package rules

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/billing/pricelist"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// review is a price list that has been read, and is not saved yet. Its form carries the file, so nothing is kept meanwhile.
type review struct {
	ui.Form
	rule billing.Rule
	file *pricelist.File
	// change is nil until the columns are known.
	change *pricelist.Change
	// broken names the live menus' steps that the change would leave with no price.
	broken []string
}

// uploadItems shows what a file would change, and saves that once it is confirmed.
func uploadItems(r *page.Request) error {
	rule, err := ruleOf(r)
	if err != nil {
		return err
	}
	v := review{rule: rule}
	content, err := v.read(r)
	if err == nil && r.Field("save") != "" {
		err = r.Admin.Ledger.SavePriceList(r.Context(), r.Actor, rule.Name, v.file, replaces(r), r.Field("save"))
		if err == nil {
			return r.Redirect(itemsPath(rule.Name), "Saved the price list. Sessions that are open keep the prices that they have shown.")
		}
	}
	form, refused := r.Refused(err)
	switch {
	case err != nil && !refused:
		return err
	case v.file == nil:
		return showItems(r, form)
	}
	v.Form = ui.Form{Values: r.Form, Faults: form.Faults}
	v.Values.Set("content", base64.StdEncoding.EncodeToString(content))
	v.Values.Set("code", strconv.Itoa(v.file.Code))
	v.Values.Set("price", strconv.Itoa(v.file.Price))
	return r.Show("Review the price list", reviewView(v))
}

func replaces(r *page.Request) bool { return r.Field("missing") != "keep" }

func (v *review) read(r *page.Request) (content []byte, err error) {
	if err := v.rule.CheckTakesItems(); err != nil {
		return nil, invalid.New("", "%v", err)
	}
	if content, err = contentOf(r); err != nil {
		return nil, err
	}
	options := pricelist.Options{Sheet: r.Field("sheet"), Mark: sheet.DecimalMark(r.Field("mark"))}
	// A column that is not a number is left to be guessed.
	options.Code, _ = strconv.Atoi(r.Field("code"))
	options.Price, _ = strconv.Atoi(r.Field("price"))
	if v.file, err = pricelist.Read(content, v.rule, options); err != nil {
		return content, err
	}
	v.change = new(v.file.Change(v.rule, replaces(r)))
	if len(v.change.Rule.Items) > billing.MaxItems {
		v.change = nil
		return content, invalid.New("missing", "a rule has at most %d items; remove those that the file lacks", billing.MaxItems)
	}
	v.broken = brokenSales(r, v.change.Rule)
	return content, nil
}

func contentOf(r *page.Request) ([]byte, error) {
	if sent := r.Field("content"); sent != "" {
		content, err := base64.StdEncoding.DecodeString(sent)
		if err != nil {
			return nil, invalid.New("file", "the file did not arrive whole; choose it again")
		}
		return content, nil
	}
	file, _, err := r.FormFile("file")
	pasted := r.Form.Get("text")
	switch hasText := strings.TrimSpace(pasted) != ""; {
	case err != nil && !hasText:
		return nil, invalid.New("file", "choose a file, or paste the rows")
	case err != nil:
		return []byte(pasted), nil
	case hasText:
		file.Close()
		return nil, invalid.New("text", "give a file or pasted rows, not both")
	}
	defer file.Close()
	return io.ReadAll(file)
}

func brokenSales(r *page.Request, rule billing.Rule) (places []string) {
	for name, live := range r.Node.Config().Menus {
		for _, sale := range live.Program.Sales {
			_, sold := rule.Offer(sale.Item)
			switch place := name + ", step " + sale.Node.ID; {
			case sale.Rule != rule.Name || sold:
			case !sale.HasItem:
				places = append(places, place+", names no item")
			case sale.Item != "":
				places = append(places, place+", names "+sale.Item)
			}
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}

func (v review) columns() []ui.Choice {
	choices := []ui.Choice{{Value: "0", Label: "Choose…"}}
	for i := range v.file.Width {
		name := "Column " + strconv.Itoa(i+1)
		if v.file.Header != nil {
			name = cmp.Or(v.file.Header[i], name)
		}
		choices = append(choices, ui.Choice{Value: strconv.Itoa(i + 1), Label: fmt.Sprintf("%.40s (%.30s)", name, v.file.Preview[0].Cell(i))})
	}
	return choices
}
