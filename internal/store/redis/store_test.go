package redis_test

import (
	"log/slog"
	"strings"
	"testing"

	goredis "github.com/redis/go-redis/v9"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/store/redis"
)

func TestOnlyALastingRefusalStopsAStart(t *testing.T) {
	server := testenv.StartRedis(t)
	options, err := goredis.ParseURL(server.URL)
	if err != nil {
		t.Fatal(err)
	}
	options.MaxRetries, options.ReadTimeout = -1, -1
	other := goredis.NewClient(options)
	defer func() { _ = other.Close() }()
	do := func(args ...any) {
		if err := other.Do(t.Context(), args...).Err(); err != nil {
			t.Fatal(err)
		}
	}
	open := func() error {
		b, err := redis.Open(t.Context(), server.URL, nil, slog.New(slog.DiscardHandler))
		if err != nil {
			return err
		}
		return b.Close()
	}

	do("CONFIG", "SET", "lua-time-limit", 1)
	ended := make(chan error)
	go func() { ended <- other.Eval(t.Context(), "while true do end", nil).Err() }()
	testenv.Eventually(t, "Redis is busy", func() bool { return goredis.HasErrorPrefix(other.Ping(t.Context()).Err(), "BUSY") })
	if err := open(); err != nil {
		t.Errorf("with a busy server: %v", err)
	}
	do("SCRIPT", "KILL")
	if <-ended == nil {
		t.Fatal("the endless script ended by itself")
	}

	do("ACL", "SETUSER", "default", "-@scripting")
	if err := open(); err == nil || !strings.Contains(err.Error(), "may run scripts") {
		t.Errorf("with a user who may run no scripts: %v", err)
	}
}
