package billing

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// The limits of a price list.
const (
	MaxItems = 10_000
	// MaxItemCode is in characters.
	MaxItemCode = 64
	MaxQuantity = 100_000
)

// Item is a line of a rule's price list.
type Item struct {
	// Code is spelt as finance wrote it.
	Code  string
	Minor int64
}

// Offer is the terms on which a rule sells one thing.
type Offer struct {
	// Item is the item's code, and Key the form of it that is matched. Both are empty for the rule's own amount.
	Item, Key string
	// Minor is the item's price. The rule's own amount comes from PriceFor.
	Minor       int64
	MaxQuantity int
}

// Offer finds an item whatever its case and spaces. With no item it offers the rule's own amount, if it has one.
func (r Rule) Offer(item string) (Offer, bool) {
	offer := Offer{MaxQuantity: max(r.MaxQuantity, 1)}
	if item == "" {
		return offer, !r.NeedsItem()
	}
	offer.Key = table.Fold(item)
	listed, found := r.Items[offer.Key]
	offer.Item = listed.Code
	offer.Minor = listed.Minor
	return offer, found
}

// NeedsItem reports whether the rule has a price list and no amount of its own.
func (r Rule) NeedsItem() bool { return len(r.Items) > 0 && r.Price.Minor == 0 }

// SortedItems returns the price list in the order of its codes.
func (r Rule) SortedItems() []Item {
	items := make([]Item, 0, len(r.Items))
	for _, key := range slices.Sorted(maps.Keys(r.Items)) {
		items = append(items, r.Items[key])
	}
	return items
}

// ItemCodes returns the codes of the price list, sorted.
func (r Rule) ItemCodes() (codes []string) {
	for _, item := range r.SortedItems() {
		codes = append(codes, item.Code)
	}
	return codes
}

// Itemised reports whether the rule has items or quantities, which its charges then keep.
func (r Rule) Itemised() bool { return len(r.Items) > 0 || r.MaxQuantity > 1 }

// Purchase is what a charge was for. It is zero under a rule that is not Itemised.
// In a correction, Quantity has the sign of the amount.
type Purchase struct {
	Item     string
	Quantity int
}

// Describe gives the name of the rule with what was bought, such as "shop D1 × 3".
func (p Purchase) Describe(rule string) string {
	if p.Item != "" {
		rule += " " + p.Item
	}
	if p.Quantity != 0 && p.Quantity != 1 {
		rule += " × " + strconv.Itoa(p.Quantity)
	}
	return rule
}

// CheckItemCode says what is wrong with a code, if anything is.
func CheckItemCode(code string) error {
	switch {
	case table.Fold(code) == "":
		return errors.New("the item has no code")
	case utf8.RuneCountInString(code) > MaxItemCode:
		return fmt.Errorf("an item's code has at most %d characters", MaxItemCode)
	case !utf8.ValidString(code) || strings.ContainsFunc(code, unicode.IsControl):
		return fmt.Errorf("the code %q has a line break or another control character", code)
	}
	return nil
}

// CheckItemPrice says why the rule cannot have an item at a price, if it cannot.
func (r Rule) CheckItemPrice(minor int64) error {
	quantity := int64(max(r.MaxQuantity, 1))
	switch {
	case minor > math.MaxUint32:
		return fmt.Errorf("a gateway can bill at most %s", r.Money(math.MaxUint32))
	case minor > math.MaxUint32/quantity:
		return fmt.Errorf("%d at %s come to more than the %s that a gateway can bill; lower the largest quantity",
			quantity, r.Money(minor), r.Money(math.MaxUint32))
	case r.DailyCap > 0 && minor > r.DailyCap:
		return fmt.Errorf("%s is above the daily cap of %s, so nobody could buy it", r.Money(minor), r.Money(r.DailyCap))
	}
	return nil
}

// CheckTakesItems says why the rule cannot have a price list, if it cannot.
func (r Rule) CheckTakesItems() error {
	if kind := r.singleKind(); kind != "" {
		return fmt.Errorf("%s cannot have items; make another rule for them", kind)
	}
	if len(r.Prices) > 0 {
		return errors.New("a rule with prices by account or day cannot have items, since an item has one price; make another rule for them")
	}
	return nil
}

// singleKind names the kind of the rule, if it is one that has neither items nor quantities.
func (r Rule) singleKind() string {
	switch {
	case r.Type == ussd.Free:
		return "a free rule"
	case r.Monthly():
		return "a monthly fee"
	case len(r.Codes) > 0:
		return "a rule that is charged on service codes"
	}
	return ""
}

func (s RuleSpec) readQuantity(rule *Rule, faults *invalid.Fields) {
	if s.MaxQuantity == nil || *s.MaxQuantity == 1 {
		return
	}
	if *s.MaxQuantity < 1 || *s.MaxQuantity > MaxQuantity {
		faults.Add("max_quantity", "give a number from 1 to %d", MaxQuantity)
		return
	}
	rule.MaxQuantity = *s.MaxQuantity
	highest := rule.Price.Minor
	for _, price := range rule.Prices {
		highest = max(highest, price.Minor)
	}
	if kind := rule.singleKind(); kind != "" {
		faults.Add("max_quantity", "%s has no quantity", kind)
	} else if err := rule.CheckItemPrice(highest); err != nil && len(*faults) == 0 {
		faults.Add("max_quantity", "%v", err)
	}
}

func (s RuleSpec) readItems(rule *Rule, faults *invalid.Fields) {
	if len(s.Items) == 0 {
		return
	}
	if len(s.Items) > MaxItems {
		faults.Add("items", "a rule has at most %d items", MaxItems)
		return
	}
	if err := rule.CheckTakesItems(); err != nil {
		faults.Add("items", "%v", err)
		return
	}
	const mostFaults = 20
	rule.Items = make(map[string]Item, len(s.Items))
	for _, code := range slices.Sorted(maps.Keys(s.Items)) {
		if err := rule.addItem(strings.TrimSpace(code), s.Items[code]); err != nil && len(*faults) < mostFaults {
			faults.Add("items."+code, "%v", err)
		}
	}
}

func (r *Rule) addItem(code, amount string) error {
	if err := CheckItemCode(code); err != nil {
		return err
	}
	key := table.Fold(code)
	if other, taken := r.Items[key]; taken {
		return fmt.Errorf("%q and %q are the same item, since case and spaces do not count", other.Code, code)
	}
	minor, err := ParseAmount(amount, r.Price.Decimals)
	if err != nil {
		return err
	}
	r.Items[key] = Item{code, minor}
	return r.CheckItemPrice(minor)
}

func (r Rule) itemSpecs() map[string]string {
	if len(r.Items) == 0 {
		return nil
	}
	amounts := make(map[string]string, len(r.Items))
	for _, item := range r.Items {
		amounts[item.Code] = r.Money(item.Minor).Decimal()
	}
	return amounts
}
