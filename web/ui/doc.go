// Package ui owns the shell and the components that every page is made of. Their
// styles are in web/static/css. Pages allow no inline style or script.
package ui
