package engine

import (
	"context"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
)

// reportEnd tells a forward step's application that the session has ended, as Africa's Talking does.
// It is sent once. A node that is stopping waits for it.
func (s *session) reportEnd() {
	forwarded := s.menuState.Forwarded()
	if forwarded == nil || s.config.Services[forwarded.Service] == nil {
		return
	}
	e := s.engine
	client := s.config.Services[forwarded.Service]
	form := endForm(s.record, forwarded)
	form.Set("networkCode", s.link.Profile().NetworkCode)
	e.unfinished.Add(1)
	go func() {
		defer e.unfinished.Add(-1)
		began := time.Now()
		_, err := client.Call(context.Background(), &dialog.Call{
			Method: http.MethodPost, Path: forwarded.Path, PublicPath: forwarded.Path, Changes: true,
			Body: []byte(form.Encode()), ContentType: "application/x-www-form-urlencoded",
		})
		for _, observer := range e.observers {
			observer.Called(forwarded.Service, time.Since(began), err)
		}
	}()
}

func endForm(record *Record, forwarded *dialog.Forwarded) url.Values {
	status := "Incomplete"
	switch {
	case forwarded.Failed || record.Outcome == Failed:
		status = "Failed"
	case forwarded.Ended:
		status = "Success"
	}
	form := url.Values{
		"date":             {StartOf(record.ID).UTC().Format(time.DateTime)},
		"sessionId":        {record.ID.String()},
		"serviceCode":      {record.Code},
		"phoneNumber":      {"+" + record.MSISDN},
		"status":           {status},
		"durationInMillis": {strconv.FormatInt(record.Duration.Milliseconds(), 10)},
		"hopsCount":        {strconv.Itoa(forwarded.Requests)},
		"input":            {forwarded.Input},
		"lastAppResponse":  {forwarded.Reply},
	}
	if status != "Success" {
		form.Set("errorMessage", record.Detail)
	}
	return form
}
