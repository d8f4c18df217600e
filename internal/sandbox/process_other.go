//go:build !unix

package sandbox

import (
	"os"
	"os/exec"
)

// On Windows the server shares our console, and so ends with Ctrl-C or with the window.

func detach(*exec.Cmd) {}

func terminate(process *os.Process) error { return process.Kill() }

func guard(*os.Process, string) (release func(), err error) { return func() {}, nil }

func lockFile(string) (unlock func(), err error) { return func() {}, nil }
