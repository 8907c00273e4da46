package formula

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/file"
)

// Price is what a rule costs.
type Price struct {
	// Minor is the amount in minor units, of which 10^Decimals make one unit.
	Minor    int64  `json:"minor"`
	Decimals int    `json:"decimals"`
	Currency string `json:"currency"`
}

// Amount gives the amount alone, such as 1.50.
func (p Price) Amount() string {
	digits := strconv.FormatInt(p.Minor, 10)
	if p.Decimals == 0 {
		return digits
	}
	digits = strings.Repeat("0", max(p.Decimals+1-len(digits), 0)) + digits
	return digits[:len(digits)-p.Decimals] + "." + digits[len(digits)-p.Decimals:]
}

// Scope is where an expression finds what it reads.
type Scope interface {
	// Lookup gives nil for a variable that is not set.
	Lookup(name string) (value any, secret bool)
	Price(rule string) (Price, bool)
	// Meter gives nil if work is not counted.
	Meter() *Meter
	// Dialogue gives nil where no menu is running.
	Dialogue() Dialogue
}

// Expr is a compiled expression, safe for concurrent use.
type Expr struct {
	Source string
	// Err is why the expression did not compile. Eval then returns it.
	Err error
	// Needs lists the variables that it reads with no default.
	Needs []string
	// Fields lists the fields that it reads by name, each as a variable and then keys.
	Fields [][]string
	// Comparisons lists where it asks whether a variable is a text that is written out.
	Comparisons []Comparison
	// Rules lists the rules that it names, and Prices those whose price it reads.
	Rules, Prices []string
	// Quotes lists the calls that read a price.
	Quotes []Quote
	// Draws marks one that calls random. It is compiled anew for each use, and its Site tells those of one step apart.
	Draws bool
	Site  int
	// Secrets lists the service's secrets that it reads, and ReadsBody marks one that calls requestBody.
	Secrets   []string
	ReadsBody bool

	inputs []input
	// An expression that only picks fields out of its one input has a path, and runs no program.
	isPath  bool
	path    []string
	program program
	// cost is the work of one pass over the program.
	cost int
}

// Quote is a call of price or total. Item is empty unless it is written out.
type Quote struct {
	Rule, Item string
	HasItem    bool
	// Total marks a call of total.
	Total bool
}

func (q Quote) mayLackAmount() bool { return q.HasItem || q.Total }

// Comparison is the variable and the text of a test such as plan == "daily".
type Comparison struct{ Name, Text string }

// Path returns the variable and keys of an expression such as reply.offers, or nil
// for one that does more than pick a field.
func (e *Expr) Path() []string {
	if !e.isPath || e.inputs[0].function != "" {
		return nil
	}
	return append([]string{e.inputs[0].name}, e.path...)
}

// input is a variable, or a rule's price or currency.
type input struct {
	// function is empty for a variable.
	function, name string
	// key is what the program calls it.
	key string
}

func (in input) load(scope Scope) (value any, secret bool, err error) {
	if in.function == "" {
		value, secret = scope.Lookup(in.name)
		return value, secret, nil
	}
	price, known := scope.Price(in.name)
	switch {
	case !known:
		return nil, false, fmt.Errorf("there is no rule %q", in.name)
	case in.function == "currency":
		return price.Currency, false, nil
	}
	return json.Number(price.Amount()), false, nil
}

// Eval returns the expression's value, which is secret if anything that it reads is.
// An error never holds a secret.
func (e *Expr) Eval(scope Scope) (value any, secret bool, err error) {
	if e.Err != nil {
		return nil, false, e.Err
	}
	if e.isPath {
		value, secret, err = e.pick(scope)
	} else {
		value, secret, err = e.evaluate(scope)
	}
	switch {
	case err == nil:
		return value, secret, nil
	case secret:
		return nil, true, fmt.Errorf("%s failed on a secret value", e.Source)
	}
	return nil, false, fmt.Errorf("%s failed: %s", e.Source, reason(err))
}

func (e *Expr) pick(scope Scope) (value any, secret bool, err error) {
	scope.Meter().Spend(1 + len(e.path))
	value, secret, err = e.inputs[0].load(scope)
	for _, key := range e.path {
		fields, ok := value.(map[string]any)
		if !ok {
			return nil, secret, fmt.Errorf("cannot read %s from %s", key, kindOf(value))
		}
		value = fields[key]
	}
	return value, secret, err
}

// reason drops the excerpt of the source that the library adds to its errors.
func reason(err error) string {
	message := err.Error()
	var located *file.Error
	if errors.As(err, &located) {
		message = located.Message
	}
	message, _, _ = strings.Cut(message, "\n")
	return strings.ToValidUTF8(message[:min(len(message), 200)], "")
}

func kindOf(value any) string {
	switch value.(type) {
	case nil:
		return "a value that is not set"
	case string:
		return "text"
	case bool:
		return "true or false"
	case int, float64, json.Number:
		return "a number"
	case map[string]any:
		return "a record"
	}
	return "a list"
}
