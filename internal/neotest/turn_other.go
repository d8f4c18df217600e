//go:build !unix

package neotest

import (
	"testing"

	"densek/internal/sandbox"
)

// sharedServer starts a server for each test, because only Unix can hand a socket to a keeper process.
func sharedServer(t *testing.T, version string) (sandbox.Address, Process) {
	t.Helper()
	server := startServer(t, sharedConfig(version))
	return server.Address, server
}
