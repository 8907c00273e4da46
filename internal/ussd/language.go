package ussd

import (
	"slices"
	"strings"
)

// indicatedLanguages lists SMPP's language_indicator values by their present
// ISO 639-1 codes. Values without such a code are left out.
var indicatedLanguages = [...]string{
	1: "en", 2: "fr", 3: "es", 4: "de", 5: "pt", 6: "zh", 7: "zh", 8: "ko", 9: "id", 10: "hi",
	11: "ur", 12: "tl", 14: "sw", 15: "gd", 16: "he", 17: "ja", 18: "ru", 19: "ar", 20: "nl",
	21: "it", 22: "pl", 23: "vi", 24: "el", 25: "yi", 26: "th", 27: "lo", 28: "fa", 30: "hy",
	32: "hu", 33: "km", 34: "gu", 35: "uk", 36: "cs", 39: "no", 40: "sk", 41: "sv", 42: "sr",
	44: "ro", 45: "lt", 46: "fi", 47: "pa", 49: "hr", 51: "tr", 53: "bn", 54: "da", 57: "ta",
	58: "sm", 59: "ml", 61: "am",
}

// IndicatedLanguage returns the language of a language_indicator, or "".
func IndicatedLanguage(indicator byte) string {
	if int(indicator) >= len(indicatedLanguages) {
		return ""
	}
	return indicatedLanguages[indicator]
}

// LanguageIndicator returns the language_indicator of a language such as "fr" or
// "pt-BR", or 0 if it has none.
func LanguageIndicator(language string) byte {
	language = baseLanguage(language)
	if language != "" {
		return byte(max(0, slices.Index(indicatedLanguages[:], language)))
	}
	return 0
}

// inCodingScheme reports whether a gateway names the language in the data coding
// scheme of narrow text, where it takes no room. SMPP+ leaves French off this list.
func inCodingScheme(language string) bool {
	switch baseLanguage(language) {
	case "de", "en", "it", "es", "nl", "sv", "da", "pt", "fi", "no", "el", "tr", "hu", "pl", "cs":
		return true
	}
	return false
}

func baseLanguage(language string) string {
	if len(language) == 2 && language[0] >= 'a' && language[1] >= 'a' {
		return language
	}
	if end := strings.IndexAny(language, "-_"); end >= 0 {
		language = language[:end]
	}
	return strings.ToLower(language)
}
