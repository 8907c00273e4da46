package menus

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/preview"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/static"
	"github.com/starhash/starhash/web/ui"
)

const testTime = "2006-01-02 15:04"

// saved is what the server holds of a menu.
type saved struct {
	Document *menu.Document `json:"document,omitempty"`
	Revision int64          `json:"revision"`
	Version  int            `json:"version"`
	HasDraft bool           `json:"hasDraft"`
	By       string         `json:"by"`
}

func savedOf(m admin.MenuSummary, doc *menu.Document) saved {
	return saved{doc, m.Revision, m.Version, m.HasDraft, m.ChangedBy}
}

// opening is all that the builder needs to start.
type opening struct {
	Saved  saved    `json:"saved"`
	Person string   `json:"person"`
	Codes  []string `json:"codes"`
	// Rules holds prices, and Menus titles, by name.
	Rules    map[string]string `json:"rules"`
	Menus    map[string]string `json:"menus"`
	Services []string          `json:"services"`
	Gateways []string          `json:"gateways"`

	PriceLists map[string]priceList `json:"priceLists"`
	Tables     []tableView          `json:"tables"`

	// Phone is the first screen of Walk. It and Problems each save the builder a request.
	Walk     preview.Walk  `json:"walk"`
	Phone    phoneView     `json:"phone"`
	Problems menu.Problems `json:"problems"`

	StepTypes []*menu.StepType `json:"stepTypes"`
}

// modules leaves out the map, which is fetched when it is opened.
var modules = slices.DeleteFunc(static.Under("js/builder"), func(name string) bool { return name == "js/builder/map.js" })

func edit(r *page.Request) error {
	draft, err := r.Admin.Menus.Draft(r.Context(), r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	live, err := r.Admin.Menus.Live(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	schedule, err := r.Admin.Menus.Schedule(r.Context(), r.Actor, draft.Name)
	if err != nil {
		return err
	}
	config := r.Node.Config()
	start := opening{
		Saved: savedOf(draft.MenuSummary, draft.Document), Person: r.Actor.Name, Codes: append([]string{}, draft.Codes...),
		Rules: map[string]string{}, Menus: map[string]string{}, PriceLists: map[string]priceList{},
		Services: append([]string{}, slices.Sorted(maps.Keys(config.Services))...),
	}
	start.Walk = preview.Walk{MSISDN: check.StandInMSISDN, Language: draft.Document.LanguagesOrDefault()[0]}
	stage, err := stageOf(r, draft.Document)
	if err != nil {
		return err
	}
	start.Phone = show(r, stage, start.Walk, draft.Document.Start)
	start.Problems = problemsOf(stage)
	start.StepTypes = menu.Descriptions()
	limits, err := r.Admin.Menus.ScreenLimits(r.Context(), r.Actor)
	start.Gateways = append([]string{}, slices.Sorted(maps.Keys(limits))...)
	if err != nil {
		return err
	}
	if start.Tables, err = tablesOf(r); err != nil {
		return err
	}
	for _, rule := range config.Rules {
		start.addRule(rule)
	}
	start.matchTables(config.Rules, stage)
	for _, other := range live {
		if other.Menu != draft.Name {
			start.Menus[other.Menu] = other.Title
		}
	}
	return r.ShowPage(ui.Page{
		Title: draft.Title, Full: true, Scripts: []string{"js/keypad.js", "js/builder/main.js"}, Modules: modules,
		Styles: []string{"css/handset.css", "css/builder.css", "css/builder-forms.css", "css/builder-views.css", "css/builder-counts.css"},
	}, editorView(draft.MenuSummary, schedule, start))
}

// working is what the builder sends: the document in hand, and what each request needs besides.
type working struct {
	Document json.RawMessage   `json:"document"`
	Revision int64             `json:"revision"`
	Walk     preview.Walk      `json:"walk"`
	Step     string            `json:"step"`
	Gateway  string            `json:"gateway"`
	Time     string            `json:"time"`
	Values   map[string]string `json:"values"`
}

func readWorking(r *page.Request) (w working, doc *menu.Document, err error) {
	decoder := json.NewDecoder(r.Body)
	decoder.UseNumber()
	if err := decoder.Decode(&w); err != nil {
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			return w, nil, err
		}
		return w, nil, invalid.New("", "the request cannot be read: %v", err)
	}
	doc, problems := menu.ParseStored(w.Document)
	if len(problems) > 0 {
		return w, nil, invalid.New("", "%s", problems[0].Message)
	}
	doc.Name = r.Param("name")
	return w, doc, nil
}

func showDraft(r *page.Request) error { return sendDraft(r, http.StatusOK) }

func sendDraft(r *page.Request, status int) error {
	draft, err := r.Admin.Menus.Draft(r.Context(), r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	return r.JSON(status, savedOf(draft.MenuSummary, draft.Document))
}

func saveDraft(r *page.Request) error {
	w, doc, err := readWorking(r)
	if err != nil {
		return err
	}
	summary, err := r.Admin.Menus.SaveDraft(r.Context(), r.Actor, doc, w.Revision)
	if errors.Is(err, admin.ErrDraftChanged) {
		return sendDraft(r, http.StatusConflict)
	}
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, savedOf(summary, nil))
}

// catalog is what the running engine offers, with the tables as they are stored.
func catalog(r *page.Request) (*check.Catalog, error) {
	config := r.Node.Config()
	c := &check.Catalog{Services: slices.Collect(maps.Keys(config.Services)), Menus: map[string]*menu.Program{}}
	for _, rule := range config.Rules {
		c.AddRule(rule)
	}
	c.Secrets = map[string][]string{}
	for name, client := range config.Services {
		c.Secrets[name] = client.SecretNames()
	}
	for name, live := range config.Menus {
		c.Menus[name] = live.Program
	}
	return c, r.Admin.Menus.AddTables(r.Context(), r.Actor, c)
}

func problemsOf(stage preview.Stage) menu.Problems {
	return append(menu.Problems{}, check.Check(stage.Document, stage.Catalog)...)
}

func checkWorking(r *page.Request) error {
	_, doc, err := readWorking(r)
	if err != nil {
		return err
	}
	stage, err := stageOf(r, doc)
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, problemsOf(stage))
}

func phone(r *page.Request) error {
	w, doc, err := readWorking(r)
	if err != nil {
		return err
	}
	if len(w.Walk.Moves) > preview.MaxMoves {
		return invalid.New("", "a walk has at most %d answers; dial again", preview.MaxMoves)
	}
	stage, err := stageOf(r, doc)
	if err != nil {
		return err
	}
	if at, err := time.Parse(testTime, w.Time); err == nil {
		stage.Now = at
	}
	if w.Gateway != "" {
		limits, err := r.Admin.Menus.ScreenLimits(r.Context(), r.Actor)
		if err != nil {
			return err
		}
		stage.Limits = cmp.Or(limits[w.Gateway], stage.Limits)
	}
	return r.JSON(http.StatusOK, show(r, stage, w.Walk, w.Step))
}

// phoneView carries the time and the prices of a walk, which a test saved from it keeps.
type phoneView struct {
	preview.View
	Time   string            `json:"time"`
	Prices map[string]string `json:"prices"`
}

func stageOf(r *page.Request, doc *menu.Document) (preview.Stage, error) {
	offered, err := catalog(r)
	return preview.Stage{Document: doc, Catalog: offered, Limits: ussd.DefaultLimits, Now: time.Now().In(r.Zone())}, err
}

func show(r *page.Request, stage preview.Stage, walk preview.Walk, step string) phoneView {
	view := stage.Show(walk, step)
	prices := pricesOfWalk(stage.Document, view, r.Node.Config().Rules)
	for name, own := range walk.Prices {
		maps.DeleteFunc(prices, func(other, _ string) bool { return table.Fold(other) == table.Fold(name) })
		prices[name] = own
	}
	return phoneView{view, stage.Now.Format(testTime), prices}
}
