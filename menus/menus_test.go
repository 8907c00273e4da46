package menus_test

import (
	"bytes"
	"encoding/json"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/menus"
)

func TestSamplesHaveNoProblem(t *testing.T) {
	catalog := &check.Catalog{Services: menus.Services()}
	for _, spec := range menus.Rules() {
		rule, err := spec.Rule()
		if err != nil {
			t.Fatal(err)
		}
		catalog.AddRule(rule)
	}
	if files, _ := filepath.Glob("*.yaml"); len(files) != len(menus.Samples()) {
		t.Errorf("the files %v are not all listed", files)
	}
	for _, sample := range menus.Samples() {
		doc, problems := check.CheckFile(sample.YAML(), catalog)
		if len(problems) > 0 || doc.Name != sample.Name || len(doc.Tests) == 0 {
			t.Errorf("%s:\n%v", sample.Name, problems)
		}
	}
}

func TestSamplesSurviveBeingWritten(t *testing.T) {
	for _, sample := range menus.Samples() {
		want, _ := json.Marshal(sample.Document())
		asYAML, err := sample.Document().YAML()
		if err != nil {
			t.Fatal(err)
		}
		for _, written := range [][]byte{want, asYAML} {
			doc, problems := menu.Parse(written)
			if got, _ := json.Marshal(doc); len(problems) > 0 || !bytes.Equal(got, want) {
				t.Errorf("%s reads back as\n%s\n%v", written, got, problems)
			}
		}
	}
}

func TestStandInAnswersWithTheSample(t *testing.T) {
	recorder := httptest.NewRecorder()
	menus.StandIn().ServeHTTP(recorder, httptest.NewRequest("GET", "/shop/balance?msisdn=1", nil))
	if got, want := recorder.Body.String(), `{"airtime":42.50,"megabytes":310}`+"\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
