package api_test

import (
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

func TestAPriceListIsFedInAndReadBack(t *testing.T) {
	s := site.New(t)
	p := newProgram(s, auth.Marketer)
	const rows = "/tables/prices/rows"
	p.call("GET", rows, "", 404)
	p.call("PUT", "/tables/prices", `{"key": "sku", "columns": {"sku": "text", "price": "money"}}`, 422, `"field":"columns.price"`)
	p.call("PUT", "/tables/prices", `{"key": "sku", "columns": {"sku": "text", "price": "number", "agent": "phone"}}`, 201, `"columns":{"sku":"text","price":"number",`)
	p.call("POST", rows, `{"rows": [{"sku": "007", "price": 1.50, "agent": "254711000001"}, {"sku": "B", "price": null}, {"sku": "C"}]}`, 200, `"added":3`)
	p.call("POST", rows, `{"rows": [{"sku": "D"}, {"sku": "B", "price": "dear"}, {"sku": "d"}]}`, 422, `"rows.1.price"`, `"rows.2.sku"`)
	p.call("GET", rows+"?limit=2", "", 200, `"price":"1.50"`, `2547*****001`, `"next":"/api/v1/tables/prices/rows?after=2`)
	p.call("GET", rows+"?limit=2&after=2", "", 200, `"items":[{"id":3`, `"next":null`)
	p.call("GET", rows+"?where[sku]=b", "", 200, `"items":[{"id":2`)
	p.call("GET", rows+"?where[colour]=red", "", 422, "no column")
	p.call("GET", rows+"?where=b", "", 422, "where[column]")
	p.call("PATCH", rows+"/2", `{"cells": {"price": "3"}}`, 200, `"price":"3"`)
	p.call("DELETE", rows+"/3", "", 204)
	p.call("GET", rows+"/3", "", 404)

	p.call("PUT", rows, `{}`, 422, "no rows")
	p.call("PUT", rows, `{"rows": [{"sku": "007", "price": "2.00"}, {"sku": "E", "agent": ""}]}`, 200, `"added":1,"changed":1`, `"removed":1`)
	const sheet = "SKU;Price\n007;2,25\nF;x\n"
	p.call("POST", "/tables/prices/imports?mode=replace", sheet, 422, "line 3")
	p.call("POST", "/tables/prices/imports?mode=replace&skip_rejected=true&dry_run=true", sheet, 200, `"removed":1`)
	p.call("POST", "/tables/prices/imports?mode=replace&skip_rejected=true", sheet, 200, `"removed":1`, `"line":3`)
	operator := newProgram(s, auth.Operator)
	if got := operator.call("GET", "/tables/prices/export", "", 200); got != "sku,price,agent\r\n007,2.25,254711000001\r\n" {
		t.Errorf("the export is %q", got)
	}
	operator.call("POST", rows, `{"rows": []}`, 403)
	newProgram(s, auth.Finance).call("GET", rows, "", 403)

	p.call("GET", "/tables/prices/imports", "", 200, `{"id":2,"state":"applied"`)
	p.call("POST", "/tables/other/imports/2/undo", "", 404)
	p.call("POST", "/tables/prices/imports/2/undo", "", 202, `"state":"undone"`)
	p.call("GET", rows+"?order=-price", "", 200, `"price":"2.00"`, `"sku":"E"`)
	p.call("DELETE", "/tables/prices/columns/agent", "", 204)
	p.call("POST", "/tables/caps/codes", `{"count": 5}`, 202, `"added":5`)
	p.call("POST", "/tables/caps/draws", `{"name": "Week 1", "winners": 2, "search": {"claimed": "no"}}`, 201, `"entries":5`)
	p.call("GET", "/tables/caps/draws", "", 200, "Week 1")
	p.call("DELETE", "/tables/caps", "", 204)
	p.call("GET", "/tables", "", 200, `"items":[{"name":"prices"`)
}
