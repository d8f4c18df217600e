package sandbox

import (
	"errors"
	"fmt"
	"maps"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// The server versions that densek is tested on.
const (
	LTS    = "5.26.30"
	Latest = "2026.08.1"
)

// Config describes a server. The zero value is the LTS version without a login.
type Config struct {
	Version  string
	Heap     string            // as java -Xmx takes it; 1g by default
	GDS      bool              // with Graph Data Science
	Optimize bool              // use the optimising compiler: slower to start, faster on large graphs
	Settings map[string]string // added to neo4j.conf
	Log      func(string)      // told of slow steps
}

func (c Config) calendarVersioned() bool { return !strings.HasPrefix(c.Version, "5.") }

// writeConfig must run before the first start: a server without this file sends usage reports.
func (s *Server) writeConfig() error {
	ports, err := freeAddresses(2)
	if err != nil {
		return err
	}
	s.Bolt, s.HTTP = ports[0], ports[1]
	settings := map[string]string{
		"server.default_listen_address":     "127.0.0.1",
		"server.default_advertised_address": "127.0.0.1",
		"server.bolt.enabled":               "true",
		"server.bolt.listen_address":        s.Bolt,
		"server.bolt.advertised_address":    s.Bolt,
		"server.http.enabled":               "true",
		"server.http.listen_address":        s.HTTP,
		"server.http.advertised_address":    s.HTTP,
		"server.memory.pagecache.size":      "512m",
		"db.tx_log.preallocate":             "false",
		"dbms.security.auth_enabled":        "false",
		"dbms.usage_report.enabled":         "false",
		"client.allow_telemetry":            "false",
		"server.bolt.telemetry.enabled":     "false",
	}
	if s.cfg.calendarVersioned() {
		settings["dbms.fleet_manager.enabled"] = "false"
		settings["server.fleet_discovery.enabled"] = "false"
		settings["db.query.default_language"] = "CYPHER_25"
	}
	if s.cfg.GDS {
		settings["dbms.security.procedures.unrestricted"] = "gds.*"
		if err := s.linkPlugins(); err != nil {
			return err
		}
	}
	maps.Copy(settings, s.cfg.Settings)

	var text strings.Builder
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		fmt.Fprintf(&text, "%s=%s\n", key, settings[key])
	}
	if err := os.MkdirAll(s.confDir(), 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(s.confDir(), "neo4j.conf"), []byte(text.String()), 0o600)
}

// linkPlugins puts Graph Data Science where the server looks for procedures; the class path alone is not enough.
func (s *Server) linkPlugins() error {
	plugins := filepath.Join(s.home, "plugins")
	if exists(plugins) {
		return nil
	}
	jars, err := filepath.Glob(filepath.Join(s.lib, "org.neo4j.gds.*.jar"))
	err = errors.Join(err, os.Mkdir(plugins, 0o700))
	for _, jar := range jars {
		err = errors.Join(err, os.Symlink(jar, filepath.Join(plugins, filepath.Base(jar))))
	}
	return err
}

func (s *Server) confDir() string { return filepath.Join(s.home, "conf") }

func freeAddresses(n int) (addresses []string, err error) {
	for range n {
		listener, listenErr := net.Listen("tcp", "127.0.0.1:0")
		if listenErr != nil {
			return nil, listenErr
		}
		defer func() { err = errors.Join(err, listener.Close()) }()
		addresses = append(addresses, listener.Addr().String())
	}
	return addresses, nil
}
