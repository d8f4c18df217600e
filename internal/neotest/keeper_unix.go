//go:build unix

package neotest

// `go test` runs each package in a process of its own, so a server that they share must outlive each of them. It
// belongs to a keeper: a copy of the first test binary that needs it, listening on a Unix socket.
//
// A connection to the socket is a turn. The keeper serves one at a time, so the others wait, and a turn ends when its
// connection does, however the test's process ends. The keeper ends with the `go test` that it serves, or when idle.
// If it is killed, the sandbox's guard ends the server.

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"

	"densek/internal/sandbox"
)

const (
	// keeperVariable holds a keeper's settings as JSON, and makes a test binary act as that keeper.
	keeperVariable = "DENSEK_TEST_KEEPER"
	// listenerDescriptor is the keeper's socket: the first file after standard input, output and error.
	listenerDescriptor = 3
	// idleLimit bridges the packages that need no server. It also ends the keeper of a test binary that was started
	// from a shell, which may stay open for days.
	idleLimit = 3 * time.Minute
	// runnerCheckInterval is how often an idle keeper looks whether its runner has ended.
	runnerCheckInterval = 500 * time.Millisecond
)

// request is what a test asks of the keeper during its turn.
type request string

const (
	requestRunning request = "running" // a running server, which is a new one if the last turn left none
	requestKill    request = "kill"
	requestStop    request = "stop"
	requestResume  request = "resume"
)

type reply struct {
	Address     sandbox.Address
	Error       string
	MissingTool bool
}

type keeper struct {
	Version string
	Socket  string
	Runner  int // the id of the process that starts the test binaries

	server *sandbox.Server
}

// This is in init so that a keeper runs no package's TestMain.
func init() {
	settings := os.Getenv(keeperVariable)
	if settings == "" {
		return
	}
	if err := runKeeper(settings); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// spawn starts the keeper's process, unless another test has just done so. The socket is opened here and handed over,
// so that it takes connections as soon as spawn returns.
func (k *keeper) spawn() error {
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Net: "unix", Name: k.Socket})
	if errors.Is(err, syscall.EADDRINUSE) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("%w; if the path is too long for a socket, set XDG_CACHE_HOME to a shorter one", err)
	}
	listener.SetUnlinkOnClose(false)
	defer func() { _ = listener.Close() }()
	socket, err := listener.File()
	if err != nil {
		return err
	}
	defer func() { _ = socket.Close() }()

	settings, err := json.Marshal(k)
	if err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	// It gets none of our streams, because `go test` would wait for them to close.
	cmd := exec.Command(self)
	cmd.Env = append(os.Environ(), keeperVariable+"="+string(settings))
	cmd.ExtraFiles = []*os.File{socket}
	return cmd.Start()
}

func runKeeper(settings string) error {
	var k keeper
	if err := json.Unmarshal([]byte(settings), &k); err != nil {
		return err
	}
	socket := os.NewFile(listenerDescriptor, k.Socket)
	listener, err := net.FileListener(socket)
	if err != nil {
		return err
	}
	// The server must not inherit the socket, or tests would wait on it after the keeper's death.
	if err := socket.Close(); err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	err = k.serveTurns(ctx, listener.(*net.UnixListener))
	return errors.Join(err, os.Remove(k.Socket), listener.Close(), k.discardServer())
}

func (k *keeper) serveTurns(ctx context.Context, listener *net.UnixListener) error {
	idleSince := time.Now()
	for ctx.Err() == nil {
		if err := listener.SetDeadline(time.Now().Add(runnerCheckInterval)); err != nil {
			return err
		}
		conn, err := listener.Accept()
		switch {
		case err == nil:
			k.serveTurn(ctx, conn)
			idleSince = time.Now()
		case !errors.Is(err, os.ErrDeadlineExceeded):
			return err
		case hasEnded(k.Runner) || time.Since(idleSince) > idleLimit:
			return nil
		}
	}
	return nil
}

// serveTurn answers requests until the test closes the connection or dies.
func (k *keeper) serveTurn(ctx context.Context, conn net.Conn) {
	defer func() { _ = conn.Close() }()
	requests := json.NewDecoder(conn)
	for {
		var asked request
		if err := requests.Decode(&asked); err != nil {
			return
		}
		var answer reply
		if err := k.carryOut(ctx, asked); err != nil {
			answer = reply{Error: err.Error(), MissingTool: isMissingTool(err)}
		} else {
			answer = reply{Address: k.server.Address}
		}
		if err := json.NewEncoder(conn).Encode(answer); err != nil {
			return
		}
	}
}

func (k *keeper) carryOut(ctx context.Context, asked request) error {
	switch asked {
	case requestRunning:
		return k.ensureRunning(ctx)
	case requestKill:
		k.server.Kill()
	case requestStop:
		k.server.Stop()
	case requestResume:
		return k.server.Resume(ctx)
	}
	return nil
}

func (k *keeper) ensureRunning(ctx context.Context) (err error) {
	if k.server != nil && k.server.Running() {
		return nil
	}
	if err := k.discardServer(); err != nil {
		return err
	}
	k.server, err = sandbox.Start(ctx, sharedConfig(k.Version))
	return err
}

func (k *keeper) discardServer() error {
	if k.server == nil {
		return nil
	}
	return k.server.Close()
}

// hasEnded asks with signal 0, which is never delivered.
func hasEnded(pid int) bool { return errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }
