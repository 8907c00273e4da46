package xmldata_test

import (
	"reflect"
	"testing"

	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/menu/xmldata"
)

func TestReading(t *testing.T) {
	for _, c := range [][3]string{
		{`<s:r xmlns:s="urn:s"><s:a>10.50</s:a><b>007</b><c><![CDATA[<&>]]></c></s:r>`, "null", `{"a":10.50,"b":"007","c":"<&>"}`},
		{`<r><a unit="MB" xsi:type="int" xml:lang="en">5</a><b xsi:nil="true"/></r>`, "null", `{"a":5,"a_unit":"MB","b":null}`},
		{`<r id="7"><o n="1">Day</o><o n="2">Week</o></r>`, "null", `{"id":7,"o":[{"n":1,"text":"Day"},{"n":2,"text":"Week"}]}`},
		{`<r><o><n>1</n></o></r>`, `{"o":[{"n":"x"}]}`, `{"o":[{"n":"1"}]}`},
		{`<r><all/></r>`, `{"all":{"o":[]}}`, `{"all":{"o":[]}}`},
	} {
		root, err := xmldata.Parse(c[0])
		if err != nil {
			t.Fatal(err)
		}
		sample, _ := formula.ParseJSON([]byte(c[1]))
		if want, _ := formula.ParseJSON([]byte(c[2])); !reflect.DeepEqual(root.Value(sample), want) {
			t.Errorf("%s gives %s, want %s", c[0], formula.Text(root.Value(sample)), c[2])
		}
	}
}
