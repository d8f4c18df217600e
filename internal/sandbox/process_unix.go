//go:build unix

package sandbox

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

// detach keeps a terminal's Ctrl-C from reaching the process, so that its owner decides when it ends.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func terminate(process *os.Process) error { return process.Signal(syscall.SIGTERM) }

// guard kills the server and removes its folder if this process dies without stopping it, as after a panic or
// kill -9: a shell waits on a pipe that only our death closes.
func guard(server *os.Process, home string) (release func(), err error) {
	cmd := exec.Command("/bin/sh", "-c", `read _; kill -9 "$0"; sleep 1; rm -rf "$1"`, strconv.Itoa(server.Pid), home)
	detach(cmd)
	if _, err := cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}, nil
}

// lockFile keeps test packages, which start together, from running Maven on one repository at once.
func lockFile(path string) (unlock func(), err error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	unlock = func() { _ = file.Close() }
	if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX); err != nil {
		unlock()
		return nil, err
	}
	return unlock, nil
}
