package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// replaceFile writes a page or a plot atomically: a reader, or a crash, finds the old content or the new one, whole.
// The file keeps its permissions, and a symbolic link keeps leading to it.
func replaceFile(path string, content []byte) error {
	draft, target, err := createDraft(path)
	if err != nil {
		return err
	}
	_, err = draft.Write(content)
	if err == nil {
		err = draft.Sync()
	}
	err = errors.Join(err, draft.Close())
	if err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // The first error is the one to report.
	}
	return err
}

// checkReplaceable tries replaceFile's first step, and leaves nothing behind.
func checkReplaceable(path string) error {
	draft, _, err := createDraft(path)
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// createDraft creates an empty file that is to be renamed to target. It is in the same folder, since only a rename
// within a file system is atomic.
func createDraft(path string) (draft *os.File, target string, err error) {
	target, old, err := findTarget(path)
	if err != nil {
		return nil, "", err
	}
	mode := fs.FileMode(0o644) // less what the umask takes
	if old != nil {
		mode = old.Mode().Perm()
	}
	folder := filepath.Dir(target)
	draft, err = os.OpenFile(filepath.Join(folder, ".densek-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, "", fmt.Errorf("the folder %s does not exist; create it, or choose another", folder)
	case err != nil:
		return nil, "", fmt.Errorf("no file can be created in the folder %s (%w); choose another", folder, errors.Unwrap(err))
	}
	if old != nil {
		_ = draft.Chmod(mode) // It undoes the umask, on a file system that has permissions.
	}
	return draft, target, nil
}

// findTarget follows symbolic links. old is nil if there is no file yet.
func findTarget(path string) (target string, old fs.FileInfo, err error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return path, nil, nil
	}
	target, err = filepath.EvalSymlinks(path)
	if err == nil {
		old, err = os.Stat(target)
	}
	if err != nil {
		return "", nil, fmt.Errorf("the path leads to no file (%w); choose another", err)
	}
	if !old.Mode().IsRegular() {
		return "", nil, errors.New("it is a folder or a device; give the name of a file")
	}
	// A rename would replace even a file that is protected from writing.
	file, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return "", nil, fmt.Errorf("%w; choose a file that this user may write", err)
	}
	return target, old, file.Close()
}
