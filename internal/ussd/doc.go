// Package ussd is the vocabulary that gateways, the engine and menus share: dial
// strings, alphabets, screen limits, languages, events and replies. It imports
// nothing else of Starhash.
package ussd
