//go:build unix

package neotest

import (
	"encoding/json"
	"net"
	"os"
	"os/exec"
	"testing"
	"time"

	"densek/internal/sandbox"
)

func TestTurnsShareOneServerAndStartEmpty(t *testing.T) {
	var first sandbox.Address
	t.Run("a turn that leaves things behind", func(t *testing.T) {
		db := Shared(t, sandbox.LTS)
		first = db.Address
		db.Cliques("abc")
		db.ForgetDensek()
		db.Run("CREATE INDEX left_behind FOR (n:P) ON n.age")
		db.Run("CREATE CONSTRAINT also_left FOR (n:P) REQUIRE n.name IS UNIQUE")
	})
	t.Run("the next turn", func(t *testing.T) {
		db := Shared(t, sandbox.LTS)
		if db.Address != first {
			t.Errorf("the server is at %v, but was at %v", db.Address, first)
		}
		db.Expect("MATCH (n) RETURN count(n)", "0")
		db.Expect("SHOW CONSTRAINTS YIELD name", recordConstraint)
		db.Expect("SHOW INDEXES YIELD type", "LOOKUP LOOKUP RANGE")
	})
}

func TestKeeperOutlivesCrashesAndEndsWithItsRunner(t *testing.T) {
	Long(t)
	skipUnwanted(t, sandbox.LTS)
	// This runner stands for `go test`. It waits for input, so it cannot outlive us.
	fakeRunner := exec.Command("cat")
	_, err := fakeRunner.StdinPipe()
	Must(t, err)
	Must(t, fakeRunner.Start())
	k := newKeeper(t, sandbox.LTS, fakeRunner.Process.Pid)
	leaveDeadSocket(t, k.Socket)

	first := takeTurn(t, k)
	conn, err := k.dial()
	Must(t, err)
	Must(t, json.NewEncoder(conn).Encode(requestRunning))
	first.Kill()
	if listens(first.address.Bolt) {
		t.Error("the killed server still listens")
	}
	Must(t, first.conn.Close())

	// Had the second test not waited for its turn, it would have been given the server that is now dead.
	var second reply
	Must(t, json.NewDecoder(conn).Decode(&second))
	if !listens(second.Address.Bolt) {
		t.Fatalf("the next turn has no running server: %+v", second)
	}
	Must(t, conn.Close())

	Must(t, fakeRunner.Process.Kill())
	_ = fakeRunner.Wait()
	deadline := time.Now().Add(awaitLimit)
	for listens(second.Address.Bolt) {
		if time.Now().After(deadline) {
			t.Fatal("the server outlives its runner")
		}
		time.Sleep(awaitInterval)
	}
	if _, err := os.Stat(k.Socket); err == nil {
		t.Error("the keeper left its socket behind")
	}
}

// leaveDeadSocket leaves what a killed keeper would.
func leaveDeadSocket(t *testing.T, path string) {
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Net: "unix", Name: path})
	Must(t, err)
	listener.SetUnlinkOnClose(false)
	Must(t, listener.Close())
}

func listens(address string) bool {
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return false
	}
	_ = conn.Close()
	return true
}
