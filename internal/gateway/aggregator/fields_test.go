package aggregator_test

import "testing"

func TestBodiesAsCarelessGatewaysWriteThem(t *testing.T) {
	s := newShop(t, "name: form, dialect: africastalking", "name: xml, dialect: truroute")
	part := func(name, value string) string {
		return "--b1\r\nContent-Disposition: form-data; name=\"" + name + "\"\r\n\r\n" + value + "\r\n"
	}
	parts := part("sessionId", "1") + part("serviceCode", "*123#") + part("phoneNumber", "+254700000001") + part("text", "") + "--b1--\r\n"
	s.expect("form", post("multipart/form-data; boundary=b1", parts), "CON "+home)
	s.shows("form", postJSON(`{"sessionId":"2","phoneNumber":"254700000002"}`), "the account expects a form")

	press := func(kind, text string) call {
		return postXML("<ussd><msisdn>265880000001</msisdn><sessionid>9</sessionid><type>" + kind + "</type><msg>" + text + "</msg></ussd>")
	}
	s.shows("xml", press("1", "*123#"), "Welcome")
	s.shows("xml", press("2", "1"), "Name?")
	s.shows("xml", press("2", "R&B &amp; co"), "R&amp;B &amp; co")
}
