// Package secret owns how pages hand over what is shown only once: a link, a token or a key.
package secret
