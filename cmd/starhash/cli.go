package main

// cli lists the commands. Each is in a file of its own.
type cli struct {
	Health healthCmd `cmd:"" help:"Exit with 0 if the server at --listen is ready."`
}
