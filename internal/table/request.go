package table

import "time"

// Action is what a step does with a table.
type Action uint8

// The actions.
const (
	// List gives the rows that match, up to Limit.
	List Action = iota + 1
	// Find gives the first row that matches.
	Find
	// Record adds a row, or updates the one with that key, and gives the row as it then is.
	Record
	// Claim gives the subscriber the first free row that matches.
	Claim
)

var actionNames = [...]string{"", "list", "find", "record", "claim"}

func (a Action) String() string { return actionNames[a] }

// Writes reports whether the action changes the table.
func (a Action) Writes() bool { return a == Record || a == Claim }

// Value is a cell as Type.Parse returns it, with its column.
type Value struct{ Column, Cell string }

// Order is a column to sort by. Empty cells come last either way, and equal rows keep the order of their ids.
type Order struct {
	Column     string
	Descending bool
}

// Request is what one step asks of a table. Its columns are known to be in Table.
type Request struct {
	Action Action
	// Table is the definition that the session began with. The cells of the outcome's rows follow it.
	Table *Definition
	// Subscriber is who asks, and Now the time in the installation's zone.
	Subscriber string
	Now        time.Time

	// Where holds for a row if each of its values has the same Type.Match as the row's cell.
	// No value is empty. Like Order and Distinct, it may name ClaimedBy and ClaimedAt.
	Where []Value
	// Free lists or finds only the rows that have not been claimed.
	Free bool

	// Starts, unless its column is empty, lists only the rows whose folded cell begins with its folded text.
	Starts Value
	// StartsElse, unless empty, is the column that stands in where a row's cell for Starts is empty.
	StartsElse string
	// Distinct lists, for each value in a column, only the first row in Order. It leaves out empty cells.
	Distinct string
	Order    []Order
	// Limit is from 1 to MaxListed.
	Limit int

	// Set replaces cells of a recorded row, and has the key if the table has one. Add adds to its numbers.
	Set, Add []Value

	// PerSubscriber caps the rows of the table that one subscriber can claim. 0 is no cap.
	PerSubscriber int
	// Tries caps one subscriber's wrong guesses at the table in a day. 0 is no cap.
	// A wrong guess is a Find or Claim with Where that is Missing, or Taken by someone else.
	Tries int
}

// Status says how a request came out, if the table could be reached.
type Status uint8

// The statuses.
const (
	// Done is a list, which may be empty, or a row that was found, recorded or claimed.
	Done Status = iota + 1
	// Missing says that no row matches.
	Missing
	// Taken says that every row which matches has been claimed.
	Taken
	// Capped says that the subscriber has PerSubscriber rows already. It comes before Missing and Taken.
	Capped
	// Blocked says that the subscriber has used up the day's Tries. It comes before all else.
	Blocked
)

// Outcome is the answer to a request.
type Outcome struct {
	Status Status
	Rows   []Row
	// More says that a list had rows beyond its Limit.
	More bool
	// Own says that it is the subscriber who has a row that is Taken. It is told for a claim by the key or with Tries.
	Own bool
}

// Reader answers a List, or a Find that has no Tries.
type Reader func(Request) (Outcome, error)
