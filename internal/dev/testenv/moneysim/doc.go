// Package moneysim holds the simulation that guards subscribers' money. Its test runs random
// menus against a gateway that misbehaves at random, and compares the ledger with what the
// network, the handsets and the shop saw. docs/development.md says how to run and extend it.
package moneysim
