package neotest

import (
	"cmp"
	"context"
	"errors"
	"testing"

	"densek/internal/sandbox"
)

// Versions are the servers that tests run on.
var Versions = []string{sandbox.LTS, sandbox.Latest}

// Process is what a test may do to its server, whether shared or its own. See sandbox.Server.
type Process interface {
	Kill()
	Stop()
	Resume(context.Context) error
}

// Each runs a test on the shared server of every version.
func Each(t *testing.T, test func(t *testing.T, db *DB)) {
	for _, version := range Versions {
		t.Run(version, func(t *testing.T) { test(t, Shared(t, version)) })
	}
}

// Shared waits for a turn on a server that the packages of one `go test` share, and empties it. The turn lasts
// until the test ends. It is not for tests that call t.Parallel.
//
// What Neo4j never forgets is left from earlier turns: freed ids, and the names of labels, types and properties.
// The database also has densek's constraint, until [DB.ForgetDensek].
func Shared(t *testing.T, version string) *DB {
	t.Helper()
	skipUnwanted(t, version)
	address, process := sharedServer(t, version)
	db := connect(t, version, address, process)
	db.Empty()
	db.resetSchema()
	return db
}

// sharedConfig spares a server most compilations of a query that it has seen before. Those take far longer than the
// queries do on a test's data.
func sharedConfig(version string) sandbox.Config {
	return sandbox.Config{Version: version, Settings: map[string]string{
		"internal.cypher.use_parameter_size":          "false", // One plan serves lists of every length,
		"dbms.cypher.statistics_divergence_threshold": "0.99",  // and graphs of up to a hundred times the size.
		"server.config.strict_validation.enabled":     "false", // A later version may lack the internal setting.
	}}
}

// Own starts a server for this test alone. That costs over ten seconds of processor time, so it is for tests that
// need other settings.
func Own(t *testing.T, cfg sandbox.Config) *DB {
	t.Helper()
	cfg.Version = cmp.Or(cfg.Version, sandbox.LTS)
	skipUnwanted(t, cfg.Version)
	server := startServer(t, cfg)
	return connect(t, cfg.Version, server.Address, server)
}

func skipUnwanted(t *testing.T, version string) {
	t.Helper()
	if testing.Short() {
		Missing(t, "-short leaves out the real server")
	}
	if version != sandbox.LTS {
		Long(t) // The second version doubles the time.
	}
}

func startServer(t *testing.T, cfg sandbox.Config) *sandbox.Server {
	t.Helper()
	server, err := sandbox.Start(t.Context(), cfg)
	if isMissingTool(err) {
		Missing(t, err)
	}
	Must(t, err)
	t.Cleanup(func() { Must(t, server.Close()) })
	return server
}

func isMissingTool(err error) bool {
	_, missing := errors.AsType[*sandbox.MissingToolError](err)
	return missing
}
