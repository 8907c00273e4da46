package store

import (
	"context"
	"encoding/json"
	"time"
	_ "time/tzdata" // The zone must load on machines that have no zone files.

	"github.com/starhash/starhash/internal/engine/routing"
)

// Installation holds the settings that apply to all of Starhash.
type Installation struct {
	// Timezone is an IANA name. Months, quiet hours and reports follow it.
	Timezone string `json:"timezone"`
	// Country is the ISO 3166 code by which local numbers are read. It may be empty.
	Country string `json:"country"`
	// RetentionDays is how long sessions are kept.
	RetentionDays int `json:"retention_days"`
	// Unavailable is the last screen of a dial that reaches no menu.
	Unavailable string `json:"unavailable"`
}

// Installation returns the settings, with defaults for those never set.
func (s Config) Installation(ctx context.Context) (Installation, error) {
	installation := Installation{Timezone: "UTC", RetentionDays: 90, Unavailable: routing.DefaultUnavailable}
	stored, err := s.q.Installation(ctx)
	if err == nil {
		err = json.Unmarshal(stored, &installation)
	}
	return installation, err
}

// SaveInstallation replaces the settings.
func (s Config) SaveInstallation(ctx context.Context, installation Installation) error {
	settings, err := json.Marshal(installation)
	if err != nil {
		return err
	}
	return s.q.SaveInstallation(ctx, settings)
}

// Zone returns the installation's time zone.
func (s Config) Zone(ctx context.Context) (*time.Location, error) {
	installation, err := s.Installation(ctx)
	if err != nil {
		return nil, err
	}
	return time.LoadLocation(installation.Timezone)
}
