package diff

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

// These mirror the builder's clauses.js, so that a condition reads the same on every page.
var (
	clause = regexp.MustCompile(`^(not )?([A-Za-z][\w.]*)(?: (==|!=|>=|<=|>|<|contains|startsWith|endsWith) ` +
		`("(?:[^"\\]|\\["\\])*"|-?[\d.]+|price\("([\w.-]+)"\)|[A-Za-z][\w.]*))?(?: (and|or) |$)`)
	chance      = regexp.MustCompile(`^random\((\d+)\) == 1(?: (and|or) |$)`)
	comparisons = map[string]string{
		"==": "is", "!=": "is not", ">": "is more than", ">=": "is at least", "<": "is less than", "<=": "is at most",
		"contains": "contains", "startsWith": "starts with", "endsWith": "ends with",
	}
	builtIn = map[string]string{
		"msisdn": "the subscriber's number", "language": "the language", "today": "today's date", "now.time": "the time of day",
		"now.hour": "the hour", "now.weekday": "the weekday", "now.day": "the day of the month", "now.month": "the month",
		"now.year": "the year", "service_code": "the service code", "session_id": "the session's reference",
		"imsi": "the SIM", "hlr": "the home network", "vlr": "the visited network",
	}
)

// conditionInWords puts a simple condition into words, such as "amount is more than 5". Any other stays as it is written.
func conditionInWords(source string) string {
	var clauses []string
	joint := ""
	for rest := strings.TrimSpace(source); rest != ""; {
		if lucky := chance.FindStringSubmatch(rest); lucky != nil {
			if lucky[2] != "" && joint != "" && lucky[2] != joint {
				return source
			}
			clauses = append(clauses, "lucky, 1 time in "+lucky[1])
			joint = cmp.Or(lucky[2], joint)
			rest = rest[len(lucky[0]):]
			continue
		}
		found := clause.FindStringSubmatch(rest)
		if found == nil {
			return source
		}
		negated := found[1] != ""
		name := cmp.Or(builtIn[found[2]], found[2])
		test := found[3]
		value := found[4]
		rule := found[5]
		then := found[6]
		if negated && test != "" || then != "" && joint != "" && then != joint {
			return source
		}
		if text, err := strconv.Unquote(value); err == nil {
			value = "“" + text + "”"
		} else if rule != "" {
			value = "the price of " + rule
		}
		switch {
		case negated:
			clauses = append(clauses, name+" has no value")
		case test == "":
			clauses = append(clauses, name+" has a value")
		default:
			clauses = append(clauses, name+" "+comparisons[test]+" "+cmp.Or(builtIn[value], value))
		}
		joint = cmp.Or(then, joint)
		rest = rest[len(found[0]):]
	}
	return strings.Join(clauses, " "+joint+" ")
}
