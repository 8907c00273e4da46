package main

import "github.com/alecthomas/kong"

// cli lists the commands. Each is in a file of its own.
type cli struct {
	Database databaseFlags `embed:"" group:"Database"`
	// No variable sets this flag, since an installer may use STARHASH_VERSION for a purpose of its own.
	ShowVersion kong.VersionFlag `name:"version" env:"-" help:"Print the release."`

	Serve    serveCmd    `cmd:"" help:"Run the pages, the API and the engine."`
	Apply    applyCmd    `cmd:"" help:"Add and update accounts, services, rules, tables, menus and codes from a YAML file."`
	Export   exportCmd   `cmd:"" help:"Write the installation as a YAML file for apply, without passwords."`
	Check    checkCmd    `cmd:"" help:"Run the publishing checks on menu files, with no database."`
	Dial     dialCmd     `cmd:"" help:"Try a menu file on a handset in the terminal, with no database."`
	Simulate simulateCmd `cmd:"" help:"Run a simulated gateway or aggregator, and dial through it."`
	Load     loadCmd     `cmd:"" help:"Be a gateway that sends heavy traffic, checks each screen and times it."`
	User     userCmd     `cmd:"" help:"Manage the people who can sign in."`
	Token    tokenCmd    `cmd:"" help:"Manage the tokens of the API."`
	Table    tableCmd    `cmd:"" help:"Import and export the rows of tables."`
	Charges  chargesCmd  `cmd:"" help:"Read the ledger."`
	Sessions sessionsCmd `cmd:"" help:"Read the records of sessions."`
	Version  versionCmd  `cmd:"" help:"Print the release, and the version of its database schema."`
	Health   healthCmd   `cmd:"" help:"Exit with 0 if the server at --listen is ready."`
}
