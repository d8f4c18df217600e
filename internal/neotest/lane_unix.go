//go:build unix

package neotest

import (
	"os"
	"path/filepath"
	"sync"
	"syscall"

	"densek/internal/sandbox"
)

// lanes is how many servers of a version one `go test` may have. A test keeps one core busy, mostly with the server's
// compiler, so with one server a second package would only wait. Each more costs a start and a gigabyte.
const lanes = 2

// laneLocks stays open, since closing it would give the lane up.
var laneLocks *os.File

// ownLane is the first lane that no other package of this `go test` uses or, if there is none, any.
var ownLane = sync.OnceValues(func() (int, error) {
	folder, err := sandbox.CacheFolder()
	if err != nil {
		return 0, err
	}
	laneLocks, err = os.OpenFile(filepath.Join(folder, "test-lanes.lock"), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return 0, err
	}
	for lane := range lanes {
		// Each runner's lanes are bytes of their own in the file. The lock ends with this process.
		oneByte := syscall.Flock_t{Type: syscall.F_WRLCK, Start: int64(runner*lanes + lane), Len: 1}
		if syscall.FcntlFlock(laneLocks.Fd(), syscall.F_SETLK, &oneByte) == nil {
			return lane, nil
		}
	}
	return os.Getpid() % lanes, nil
})
