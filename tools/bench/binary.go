package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// withBinary builds densek in a temporary folder, which the work may use too.
func withBinary(ctx context.Context, work func(binary string) error) (err error) {
	folder, err := os.MkdirTemp("", "densek-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	binary := filepath.Join(folder, "densek")
	out, err := exec.CommandContext(ctx, "go", "build", "-o", binary, "densek/cmd/densek").CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return work(binary)
}

// outcome is what a run of densek reported, in its JSON, and what it used.
type outcome struct {
	Graph       struct{ Edges int64 }
	GroupsFound int `json:"groups_found"`
	Seconds     struct{ Read, LP, Solve, Write, Total float64 }
	Communities []struct {
		Edges      int64
		Weight     float64
		UpperBound float64 `json:"upper_bound"`
		LPValue    float64 `json:"lp_value"`
	}
	Written struct{ Nodes, Relationships int64 }

	peakBytes int64
	processor time.Duration // densek's own, without the server's
}

func runBinary(ctx context.Context, binary string, args ...string) (outcome, error) {
	var report bytes.Buffer
	cmd := exec.CommandContext(ctx, binary, append(args, "--format", "json")...)
	cmd.Env = []string{} // The user's NEO4J_* variables describe another server.
	cmd.Stdout = &report
	cmd.Stderr = os.Stderr
	if err := cmd.Start(); err != nil {
		return outcome{}, err
	}
	peak := make(chan int64, 1)
	go func() { peak <- peakMemory(cmd.Process.Pid) }()
	if err := cmd.Wait(); err != nil {
		return outcome{}, err
	}
	var run outcome
	if err := json.Unmarshal(report.Bytes(), &run); err != nil {
		return outcome{}, err
	}
	run.peakBytes = <-peak
	run.processor = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	return run, nil
}
