// Package sandbox runs a throwaway Neo4j Community server, with its Browser, on free loopback ports.
//
// The server has no login unless its settings ask for one, and any web page open on the machine can reach its
// HTTP port: put only generated or public data in it.
package sandbox

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"
)

const (
	startLimit = 4 * time.Minute
	stopLimit  = time.Minute
)

// Server is a running Neo4j. Close it when done.
type Server struct {
	Bolt string // host:port
	HTTP string // host:port

	cfg             Config
	java, lib, home string
	process         *os.Process
	exited          chan struct{}
}

// Start fetches the server if need be, and returns once it answers.
func Start(ctx context.Context, cfg Config) (*Server, error) {
	cfg.Version = cmp.Or(cfg.Version, LTS)
	cfg.Heap = cmp.Or(cfg.Heap, "1g")
	if cfg.Log == nil {
		cfg.Log = func(string) {}
	}
	s := &Server{cfg: cfg}
	minJava := 17
	if cfg.calendarVersioned() {
		minJava = 21
	}
	var err error
	if s.java, err = findJava(ctx, minJava, javaFolders); err != nil {
		return nil, err
	}
	if s.lib, err = fetch(ctx, cfg); err != nil {
		return nil, err
	}
	if s.home, err = os.MkdirTemp("", "densek-neo4j-"); err != nil {
		return nil, err
	}
	cfg.Log(fmt.Sprintf("Starting Neo4j %s.", cfg.Version))
	// Another process can take a free port before the server binds it.
	for range 3 {
		if err = s.writeConfig(); err == nil {
			err = s.Resume(ctx)
		}
		if err == nil || !strings.Contains(err.Error(), "already in use") {
			break
		}
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// URI is the server's Bolt address with its scheme.
func (s *Server) URI() string { return "bolt://" + s.Bolt }

// Driver returns a new driver without a login. The caller closes it.
func (s *Server) Driver() (neo4j.DriverWithContext, error) {
	return neo4j.NewDriverWithContext(s.URI(), neo4j.NoAuth(), func(c *config.Config) { c.TelemetryDisabled = true })
}

// Resume starts a stopped or killed server again, on the same ports and data.
func (s *Server) Resume(ctx context.Context) error {
	mainClass := "org.neo4j.server.CommunityEntryPoint"
	if s.cfg.calendarVersioned() {
		mainClass = "org.neo4j.server.Neo4jCommunity"
	}
	console, err := os.Create(filepath.Join(s.home, "console.log"))
	if err != nil {
		return err
	}
	cmd := s.command(context.WithoutCancel(ctx), mainClass, "--home-dir="+s.home, "--config-dir="+s.confDir(), "--console-mode")
	cmd.Stdout, cmd.Stderr = console, console
	detach(cmd)
	if err := errors.Join(cmd.Start(), console.Close()); err != nil {
		return err
	}
	release, err := guard(cmd.Process, s.home)
	if err != nil {
		return errors.Join(err, cmd.Process.Kill())
	}
	exited := make(chan struct{})
	s.process, s.exited = cmd.Process, exited
	go func() {
		_ = cmd.Wait()
		release()
		close(exited)
	}()
	return s.awaitStarted(ctx, console.Name())
}

func (s *Server) awaitStarted(ctx context.Context, consolePath string) error {
	tooLate := time.After(startLimit)
	console := func() string {
		text, _ := os.ReadFile(consolePath)
		return string(text)
	}
	for !strings.Contains(console(), "Started.") {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-s.exited:
			return fmt.Errorf("the Neo4j server stopped while starting:\n%s", lastLines(console(), 60))
		case <-tooLate:
			return fmt.Errorf("the Neo4j server did not start within %s:\n%s", startLimit, lastLines(console(), 20))
		case <-time.After(50 * time.Millisecond):
		}
	}
	return nil
}

// Stop shuts the server down cleanly and keeps its data.
func (s *Server) Stop() {
	_ = terminate(s.process)
	select {
	case <-s.exited:
	case <-time.After(stopLimit):
		s.Kill()
	}
}

// Kill ends the server as a crash would, and keeps its data.
func (s *Server) Kill() {
	if s.process != nil {
		_ = s.process.Kill()
		<-s.exited
	}
}

// Close ends the server and removes its data.
func (s *Server) Close() error {
	s.Kill()
	return os.RemoveAll(s.home)
}

// Admin runs a neo4j-admin command, such as "database", "dump", while the server is stopped.
func (s *Server) Admin(ctx context.Context, args ...string) error {
	if out, err := s.command(ctx, "org.neo4j.cli.AdminTool", args...).CombinedOutput(); err != nil {
		return fmt.Errorf("neo4j-admin %s: %w\n%s", strings.Join(args, " "), err, lastLines(string(out), 20))
	}
	return nil
}

func (s *Server) command(ctx context.Context, mainClass string, args ...string) *exec.Cmd {
	jvm := []string{
		"-Xmx" + s.cfg.Heap,
		"--add-opens=java.base/java.nio=ALL-UNNAMED",
		"--add-opens=java.base/java.io=ALL-UNNAMED",
		"--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
		"-cp", filepath.Join(s.lib, "*"),
	}
	if !s.cfg.Optimize {
		// A short life is mostly loading and compiling classes.
		jvm = append(jvm, "-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=256m", "-XX:+UseSerialGC", "-Xms"+s.cfg.Heap,
			"-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote")
	}
	cmd := exec.CommandContext(ctx, s.java, slices.Concat(jvm, []string{mainClass}, args)...)
	cmd.Dir = s.home
	// The user's own NEO4J_* variables describe another server, and may hold its password.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "NEO4J_") })
	cmd.Env = append(cmd.Env, "NEO4J_HOME="+s.home, "NEO4J_CONF="+s.confDir())
	return cmd
}
