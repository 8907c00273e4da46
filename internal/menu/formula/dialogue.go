package formula

import (
	"encoding/json"
	"fmt"
	"math/bits"
	"strconv"
	"strings"
)

// Dialogue is what some functions need of the dialogue in which they run.
type Dialogue interface {
	// Total gives what a charge step would take for a quantity, if it would take anything.
	// With no item it is by the rule's own amount.
	Total(rule, item string, quantity int64) (Price, bool)
	// Draw gives random bits, which are the same for a site until the dialogue leaves its step.
	Draw(site [3]int) uint64
	Language() string
}

// dialogueFunctions are the functions that need one. Their place is where the call stands in its expression.
var dialogueFunctions = map[string]func(r *run, place int, values []any) any{
	"price":      itemPrice,
	"total":      total,
	"random":     random,
	"formatDate": formatDate,
}

func (r *run) needDialogue() Dialogue {
	dialogue := r.scope.Dialogue()
	if dialogue == nil {
		panic("this works only in a menu that is running")
	}
	return dialogue
}

// itemPrice takes a rule and an item.
func itemPrice(r *run, _ int, values []any) any { return total(r, 0, []any{values[0], values[1], 1}) }

// total takes a rule, perhaps an item, and a quantity. It gives nil for what cannot be charged.
func total(r *run, _ int, values []any) any {
	item := ""
	if len(values) == 3 {
		item = r.meter.Text(values[1])
		if item == "" {
			return nil
		}
	}
	quantity, whole := Quantity(values[len(values)-1])
	if !whole {
		return nil
	}
	price, sold := r.needDialogue().Total(Text(values[0]), item, quantity)
	if !sold {
		return nil
	}
	return json.Number(price.Amount())
}

// Quantity reads a whole number from 1, or a text that spells one.
func Quantity(value any) (int64, bool) {
	if text, isText := value.(string); isText {
		value = strings.TrimSpace(text)
	}
	quantity, whole := wholeNumber(value)
	return quantity, whole && quantity > 0
}

func wholeNumber(value any) (int64, bool) {
	d, isNumber := readDecimal(value)
	if !isNumber || d.large != nil || d.digits%powersOfTen[d.scale] != 0 {
		return 0, false
	}
	return d.digits / powersOfTen[d.scale], true
}

// random takes a list, the greatest number from 1, or the least and the greatest.
func random(r *run, place int, values []any) any {
	below := func(count int64) int64 {
		drawn, _ := bits.Mul64(r.needDialogue().Draw([3]int{r.site, place, r.index}), uint64(count))
		return int64(drawn)
	}
	if list, isList := values[0].([]any); isList && len(values) == 1 {
		if len(list) == 0 {
			return nil
		}
		return list[below(int64(len(list)))]
	}
	least := int64(1)
	if len(values) == 2 {
		least = randomBound(values[0])
	}
	most := randomBound(values[len(values)-1])
	if most < least {
		panic(fmt.Sprintf("there is no number from %d to %d", least, most))
	}
	return json.Number(strconv.FormatInt(least+below(most-least+1), 10))
}

func randomBound(value any) int64 {
	bound, whole := wholeNumber(value)
	if !whole || bound > 1e15 || bound < -1e15 {
		panic("random takes a list, or whole numbers of up to 15 digits")
	}
	return bound
}
