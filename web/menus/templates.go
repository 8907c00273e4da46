package menus

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
	samples "github.com/starhash/starhash/menus"
	"github.com/starhash/starhash/web/page"
)

// fromTemplate makes a menu and its tables. If the menu is refused, the tables go again.
func fromTemplate(r *page.Request) (doc *menu.Document, notice string, err error) {
	templates := samples.Templates()
	at := slices.IndexFunc(templates, func(s samples.Sample) bool { return s.Name == r.Field("template") })
	if at < 0 {
		return nil, "", invalid.New("template", "choose a template")
	}
	var made []string
	doc, err = templates[at].WithTables(func(t samples.Table) (string, error) {
		name, err := r.Admin.Tables.CreateSample(r.Context(), r.Actor, t.Definition, t.Rows)
		if err == nil {
			made = append(made, name)
		}
		return name, err
	})
	if err == nil {
		err = createMenu(r, doc)
	}
	if err != nil {
		for _, name := range made {
			err = errors.Join(err, r.Admin.Tables.Delete(context.WithoutCancel(r.Context()), r.Actor, name))
		}
		return nil, "", err
	}
	return doc, strings.TrimSpace(tablesMade(made) + rulesNeeded(templates[at], r.Node.Config().Rules)), nil
}

func tablesMade(names []string) string {
	switch len(names) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("The table %s is made. Replace its sample rows under Tables. ", names[0])
	}
	return fmt.Sprintf("The tables %s are made. Replace the sample rows under Tables. ", strings.Join(names, " and "))
}

// rulesNeeded says what to ask of finance, or what the rule of that name costs if there is one already.
func rulesNeeded(template samples.Sample, rules map[string]billing.Rule) (words string) {
	for _, spec := range template.Rules() {
		if rule, exists := rules[spec.Name]; exists {
			words += fmt.Sprintf("It charges by the rule %s (%s). ", spec.Name, priceInWords(rule))
		} else {
			words += fmt.Sprintf("Ask finance for a charging rule named %s, with %s. ", spec.Name, termsNeeded(spec))
		}
	}
	return words
}

func termsNeeded(spec billing.RuleSpec) string {
	switch {
	case len(spec.Items) > 0 && spec.MaxQuantity != nil:
		return fmt.Sprintf("a price list that has the codes of your products, and a largest quantity of %d", *spec.MaxQuantity)
	case len(spec.Items) > 0:
		return "a price list that has the codes of your products"
	case spec.MaxQuantity != nil:
		return fmt.Sprintf("the price of one and a largest quantity of %d", *spec.MaxQuantity)
	case spec.Type == "monthly":
		return "a monthly fee"
	}
	return "its price"
}
