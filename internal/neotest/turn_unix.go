//go:build unix

package neotest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"densek/internal/sandbox"
)

// turnAttempts allows for a keeper that ends just as a test connects to it.
const turnAttempts = 3

// runner is the id of the `go test` that started this process. Each has its own servers, so that a test that hangs
// in one checkout holds up no other.
var runner = os.Getppid()

// heldTurns are this process's turns, by version.
var heldTurns = map[string]*turn{}

// turn is the sole use of a shared server. It implements Process through the server's keeper.
type turn struct {
	t       *testing.T
	conn    net.Conn
	replies *json.Decoder
	address sandbox.Address
}

func sharedServer(t *testing.T, version string) (sandbox.Address, Process) {
	t.Helper()
	if held := heldTurns[version]; held != nil {
		return held.address, held
	}
	for other := range heldTurns {
		if slices.Index(Versions, other) > slices.Index(Versions, version) {
			t.Fatalf("ask for Neo4j %s before %s, or two packages could wait for each other for ever", version, other)
		}
	}
	taken := takeTurn(t, newKeeper(t, version, runner))
	heldTurns[version] = taken
	t.Cleanup(func() { delete(heldTurns, version) })
	return taken.address, taken
}

// newKeeper describes the keeper for a version and a runner, in this process's lane. Its socket is in the user's cache,
// where no other user can put one.
func newKeeper(t *testing.T, version string, runner int) *keeper {
	t.Helper()
	folder, err := sandbox.CacheFolder()
	Must(t, err)
	lane, err := ownLane()
	Must(t, err)
	socket := filepath.Join(folder, fmt.Sprintf("test-%d-%d-%s.sock", runner, lane, version))
	return &keeper{Version: version, Socket: socket, Runner: runner}
}

// takeTurn waits until the server is free and running. The turn ends with the test.
func takeTurn(t *testing.T, k *keeper) *turn {
	t.Helper()
	var failures error
	for range turnAttempts {
		conn, err := k.dial()
		if err != nil {
			failures = errors.Join(failures, err)
			continue
		}
		t.Cleanup(func() { _ = conn.Close() })
		taken := &turn{t: t, conn: conn, replies: json.NewDecoder(conn)}
		answer, err := taken.ask(requestRunning)
		switch {
		case err != nil:
			failures = errors.Join(failures, err)
		case answer.MissingTool:
			Missing(t, answer.Error)
		case answer.Error != "":
			t.Fatal(answer.Error)
		default:
			taken.address = answer.Address
			return taken
		}
	}
	t.Fatalf("no turn on the shared Neo4j %s: %v", k.Version, failures)
	return nil
}

// dial connects to the keeper, and starts it if there is none. If two tests race to replace a dead keeper, each may
// get its own, which costs only time.
func (k *keeper) dial() (net.Conn, error) {
	conn, err := net.Dial("unix", k.Socket)
	if err == nil {
		return conn, nil
	}
	if errors.Is(err, syscall.ECONNREFUSED) {
		_ = os.Remove(k.Socket) // A keeper that was killed left it.
	}
	if err := k.spawn(); err != nil {
		return nil, err
	}
	return net.Dial("unix", k.Socket)
}

// ask returns an error only if the keeper cannot be reached.
func (tn *turn) ask(asked request) (reply, error) {
	if err := json.NewEncoder(tn.conn).Encode(asked); err != nil {
		return reply{}, err
	}
	var answer reply
	if err := tn.replies.Decode(&answer); err != nil {
		return reply{}, err
	}
	return answer, nil
}

func (tn *turn) do(asked request) error {
	answer, err := tn.ask(asked)
	if err != nil {
		return fmt.Errorf("asking the server's keeper to %s: %w", asked, err)
	}
	if answer.Error != "" {
		return errors.New(answer.Error)
	}
	return nil
}

// report does not end the test, because proxies call it from their own goroutines.
func (tn *turn) report(err error) {
	if err != nil {
		tn.t.Error(err)
	}
}

func (tn *turn) Kill() { tn.report(tn.do(requestKill)) }

func (tn *turn) Stop() { tn.report(tn.do(requestStop)) }

func (tn *turn) Resume(context.Context) error { return tn.do(requestResume) }
