package preview

import (
	"cmp"
	"errors"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
)

// Trial is a call step of a draft, about to be made for real with values that its author gives.
type Trial struct {
	stage Stage
	node  *menu.Node
	// Values holds what the request reads, by paths such as msisdn or offer.id.
	Values map[string]string
}

// Trial refuses a step that is not a sound GET which changes nothing. The Values start as examples.
func (s Stage) Trial(step string) (Trial, error) {
	program, problems := menu.Inspect(s.Document)
	t := Trial{stage: s, node: program.Node(step), Values: map[string]string{}}
	if t.node == nil || t.node.Call() == nil {
		return t, errors.New("this step is not a call")
	}
	plan := t.node.Call()
	if plan.Method != http.MethodGet || plan.Changes || overridesMethod(plan) {
		return t, errors.New("only a GET that changes nothing can be tried; paste an example of the reply instead")
	}
	for _, problem := range problems.Errors() {
		key, _, _ := strings.Cut(problem.Field, ".")
		if problem.Step == step && slices.Contains([]string{"service", "path", "query", "headers"}, key) {
			return t, errors.New(problem.Message)
		}
	}
	examples := map[string]string{"msisdn": check.StandInMSISDN, "language": program.Languages[0]}
	for name, sample := range withSamples(program, nil) {
		describe(examples, name, sample)
	}
	for _, path := range pathsRead(plan.Exprs) {
		t.Values[path] = examples[path]
	}
	return t, nil
}

// overridesMethod finds X-HTTP-Method-Override, _method and the like, with which frameworks take a GET for something else.
func overridesMethod(plan *menu.CallPlan) bool {
	names := slices.Concat(cmp.Or(plan.Headers, new(menu.Shape)).Keys, cmp.Or(plan.Query, new(menu.Shape)).Keys)
	return slices.ContainsFunc(names, methodOverride.MatchString)
}

var methodOverride = regexp.MustCompile(`(?i)^(_method|x-(http-)?method(-override)?)$`)

// pathsRead lists the longest paths that expressions read, except those of the clock.
func pathsRead(exprs []*formula.Expr) (paths []string) {
	var all []string
	for _, expr := range exprs {
		all = append(all, expr.Needs...)
		for _, field := range expr.Fields {
			all = append(all, strings.Join(field, "."))
		}
	}
	for _, path := range all {
		variable, _, _ := strings.Cut(path, ".")
		hasLonger := slices.ContainsFunc(all, func(other string) bool { return strings.HasPrefix(other, path+".") })
		if !hasLonger && variable != "now" && variable != "today" {
			paths = append(paths, path)
		}
	}
	return paths
}

// Service names the service that is called.
func (t Trial) Service() string { return t.node.Call().Service }

// Summary says which call it is, without its values.
func (t Trial) Summary() map[string]string {
	return map[string]string{"menu": t.node.Program.Name, "step": t.node.ID, "path": t.node.Call().Path.Outline("…")}
}

// Call fills in the request.
func (t Trial) Call(secrets dialog.Secrets) (*dialog.Call, error) {
	plan := t.node.Call()
	call, err := dialog.NewCall(plan.Service, &plan.RequestPlan, trialScope{t}, secrets)
	call.WantsReply = true
	call.WantsError = true
	call.Outline = plan.Outline
	return call, err
}

type trialScope struct{ Trial }

func (s trialScope) Price(rule string) (formula.Price, bool) { return s.stage.Catalog.Price(rule) }

func (s trialScope) Meter() *formula.Meter { return nil }

func (s trialScope) Dialogue() formula.Dialogue { return nil }

func (s trialScope) Lookup(name string) (value any, secret bool) {
	switch name {
	case "now":
		return formula.Now(s.stage.Now), false
	case "today":
		return s.stage.Now.Format(time.DateOnly), false
	}
	return s.valueAt(name), false
}

func (s trialScope) valueAt(path string) any {
	if text, given := s.Values[path]; given {
		return text
	}
	fields := map[string]any{}
	for other := range s.Values {
		if rest, below := strings.CutPrefix(other, path+"."); below {
			key, _, _ := strings.Cut(rest, ".")
			if fields[key] == nil {
				fields[key] = s.valueAt(path + "." + key)
			}
		}
	}
	if len(fields) == 0 {
		return nil
	}
	return fields
}
