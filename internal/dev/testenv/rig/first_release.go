package rig

// FirstReleaseNode takes a place among the nodes, with the statements of release 1.0, until stop is called.
func (r *Rig) FirstReleaseNode() (stop func()) {
	r.T.Helper()
	conn := r.SQL()
	_, err := conn.Exec(r.T.Context(), `SELECT pg_advisory_lock(x'53544E44'::integer, 1);
		INSERT INTO nodes (id, seen_at, report) VALUES (1, now(), '{"name": "older"}')`)
	r.Must(err)
	return func() { r.Must(conn.Close(r.T.Context())) }
}
