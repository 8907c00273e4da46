package ussd

import "unicode/utf16"

// Limits is the room on one screen of one gateway.
type Limits struct {
	// Alphabet is the narrow alphabet. Text that it cannot carry goes as UCS-2.
	Alphabet Alphabet `json:"alphabet"`
	// Octets limits narrow text on the link, and Septets limits it on the air,
	// where the characters of the GSM extension table count twice.
	Octets  uint8 `json:"octets"`
	Septets uint8 `json:"septets"`
	// Wide limits UCS-2 text, in 16-bit units. It is 0 where there is no UCS-2.
	Wide uint8 `json:"wide"`
	// Tagged is set where replies name their language, which can take room.
	Tagged bool `json:"tagged,omitempty"`
}

// DefaultLimits is a Comverse gateway's Phase 2 screen, the usual 160 characters.
var DefaultLimits = Limits{Alphabet: Latin1, Octets: 160, Septets: 182, Wide: 80}

// For returns the room that is left for text in a language.
func (l Limits) For(language string) Limits {
	if l.Tagged && LanguageIndicator(language) != 0 {
		l.Wide -= min(l.Wide, 1)
		if !inCodingScheme(language) {
			// Two letters and a carriage return (GSM 03.38, clause 5).
			l.Septets -= min(l.Septets, 3)
		}
	}
	l.Tagged = false
	return l
}

// Size is how much of a screen a text takes.
type Size struct {
	// Used and Max are in the unit of whichever limit is nearest.
	Used, Max int
	// ForcedWide is the first character that needs UCS-2, or 0.
	ForcedWide rune
}

// Fits reports whether the text stays within the screen.
func (s Size) Fits() bool { return s.Used <= s.Max }

// Measure sizes text as it will be encoded. The text has been through Prepare.
func (l Limits) Measure(text string) Size {
	if septets, isASCII := asciiSeptets(text); isASCII {
		return l.narrowSize(len(text), septets)
	}
	var characters, septets, units int
	var forced rune
	for _, r := range text {
		characters++
		septets += int(gsmLookup(r).width)
		units += utf16.RuneLen(r)
		if forced == 0 && !l.Alphabet.Has(r) {
			forced = r
		}
	}
	if forced != 0 {
		return Size{Used: units, Max: int(l.Wide), ForcedWide: forced}
	}
	return l.narrowSize(characters, septets)
}

func (l Limits) narrowSize(characters, septets int) Size {
	octets := characters
	if l.Alphabet == GSM {
		octets = septets
	}
	if int(l.Septets)-septets < int(l.Octets)-octets {
		return Size{Used: septets, Max: int(l.Septets)}
	}
	return Size{Used: octets, Max: int(l.Octets)}
}

// Holds reports whether prepared text fits one screen.
func (l Limits) Holds(text string) bool { return l.Measure(text).Fits() }

// Clip prepares text and drops what does not fit. It is for fixed messages that
// have no second page.
func (l Limits) Clip(text string) string {
	runes := []rune(l.Prepare(text))
	runes = runes[:min(len(runes), int(max(l.Octets, l.Wide)))]
	for !l.Measure(string(runes)).Fits() {
		runes = runes[:len(runes)-1]
	}
	return string(runes)
}
