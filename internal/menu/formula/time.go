package formula

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// Now returns a time as the variable now holds it.
func Now(now time.Time) map[string]any {
	number := func(n int) json.Number { return json.Number(strconv.Itoa(n)) }
	return map[string]any{
		"year": number(now.Year()), "month": number(int(now.Month())), "day": number(now.Day()),
		"hour": number(now.Hour()), "minute": number(now.Minute()), "second": number(now.Second()),
		"time": now.Format("15:04"), "weekday": strings.ToLower(now.Format("Mon")),
		"iso": now.Format(time.RFC3339), "unix": json.Number(strconv.FormatInt(now.Unix(), 10)),
	}
}

var (
	timeParts   = regexp.MustCompile(`YYYY|YY|MM|DD|HH|mm|ss`)
	timeLayouts = map[string]string{"YYYY": "2006", "YY": "06", "MM": "01", "DD": "02", "HH": "15", "mm": "04", "ss": "05"}
	// zones holds each *time.Location that has been named.
	zones sync.Map
)

// formatTime takes now or a written time, a pattern such as YYYYMMDDHHmmss, and optionally a zone.
func formatTime(args ...any) (any, error) {
	moment, err := timeOf(args[0])
	if err != nil {
		return nil, err
	}
	if len(args) > 2 {
		zone, err := zoneOf(Text(args[2]))
		if err != nil {
			return nil, err
		}
		moment = moment.In(zone)
	}
	return timeParts.ReplaceAllStringFunc(Text(args[1]), func(part string) string { return moment.Format(timeLayouts[part]) }), nil
}

func timeOf(value any) (time.Time, error) {
	text := Text(value)
	if now, isRecord := value.(map[string]any); isRecord {
		text = Text(now["iso"])
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, time.DateOnly, "20060102150405"} {
		if moment, err := time.Parse(layout, text); err == nil {
			return moment, nil
		}
	}
	return time.Time{}, fmt.Errorf("%s is used as a time, which is now or looks like 2030-01-31T14:00:00Z", kindOf(value))
}

var zoneName = regexp.MustCompile(`^[A-Z][\w+-]*(/[A-Z][\w+-]*)*$`)

func zoneOf(name string) (*time.Location, error) {
	if zone, known := zones.Load(name); known {
		return zone.(*time.Location), nil
	}
	if zoneName.MatchString(name) {
		if zone, err := time.LoadLocation(name); err == nil {
			zones.Store(name, zone)
			return zone, nil
		}
	}
	return nil, fmt.Errorf("%q is not a time zone such as UTC or Africa/Nairobi", name)
}
