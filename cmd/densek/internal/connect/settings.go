// Package connect turns flags, files and the environment into a working driver, or into an error that says
// which of the many things that can be wrong with a connection is. No message holds a password.
package connect

import (
	"cmp"
	"crypto/x509"
	"errors"
	"io"
	"net/url"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"densek/internal/fault"
)

var (
	// ErrSettings matches errors in the flags or the files that they name.
	ErrSettings = errors.New("bad connection settings")
	// ErrUnreachable matches errors about the network.
	ErrUnreachable = errors.New("server unreachable")
	// ErrRefused matches errors about the login or a privilege.
	ErrRefused = errors.New("login or permission refused")
	// ErrServerLimit matches errors about the server's limits on memory and time.
	ErrServerLimit = errors.New("server limit reached")
)

// Flags are the connection flags as given.
type Flags struct{ URI, Username, Database, PasswordFile, EnvFile, CAFile string }

// Settings are a connection's, from whichever source had the last word.
type Settings struct {
	URI                *url.URL
	Username, Database string
	password           string
	roots              *x509.CertPool
}

// Resolve lets a flag beat the env file, and that the environment. An empty value counts as none.
func (f Flags) Resolve(getenv func(string) string) (s Settings, err error) {
	file := map[string]string{}
	if f.EnvFile != "" {
		if file, err = readEnvFile(f.EnvFile); err != nil {
			return s, err
		}
	}
	value := func(flag, key, fallback string) string { return cmp.Or(flag, file[key], getenv(key), fallback) }
	if f.PasswordFile != "" {
		text, err := ReadText("--password-file", f.PasswordFile)
		if err != nil {
			return s, err
		}
		if s.password = strings.TrimRight(text, "\r\n"); s.password == "" {
			return s, fault.New(ErrSettings, "--password-file %s is empty; put the password in it, alone on one line", f.PasswordFile)
		}
	}
	s.password = value(s.password, "NEO4J_PASSWORD", "")
	s.Username, s.Database = value(f.Username, "NEO4J_USERNAME", "neo4j"), value(f.Database, "NEO4J_DATABASE", "")
	if s.URI, err = parseURI(value(f.URI, "NEO4J_URI", "neo4j://localhost:7687")); err != nil || f.CAFile == "" {
		return s, err
	}
	if !strings.HasSuffix(s.URI.Scheme, "+s") {
		return s, fault.New(ErrSettings, "--ca-file has no effect with %s://, which checks no certificate; use neo4j+s:// or bolt+s://", s.URI.Scheme)
	}
	pem, err := ReadText("--ca-file", f.CAFile)
	if s.roots = x509.NewCertPool(); err == nil && !s.roots.AppendCertsFromPEM([]byte(pem)) {
		err = fault.New(ErrSettings, "--ca-file %s holds no certificate; it must be in PEM form, which starts with -----BEGIN CERTIFICATE-----", f.CAFile)
	}
	return s, err
}

func parseURI(text string) (*url.URL, error) {
	// Checked before anything could quote the text.
	if strings.Contains(text, "@") {
		return nil, fault.New(ErrSettings, "the URI holds a login, which Neo4j's driver would ignore; remove it, and use "+
			"--username with NEO4J_PASSWORD or --password-file")
	}
	if text = strings.TrimSpace(text); !strings.Contains(text, "://") {
		text = "neo4j://" + text
	}
	uri, err := url.Parse(text)
	if err != nil || uri.Hostname() == "" {
		return nil, fault.New(ErrSettings, "the URI is not valid; write it like neo4j://host:7687")
	}
	if !slices.Contains([]string{"neo4j", "neo4j+s", "neo4j+ssc", "bolt", "bolt+s", "bolt+ssc"}, uri.Scheme) {
		return nil, fault.New(ErrSettings, "the URI starts with %s://, but densek speaks Bolt; use neo4j:// or bolt://, with +s or +ssc "+
			"for TLS, and the Bolt port, usually 7687", uri.Scheme)
	}
	if strings.Trim(uri.Path, "/") != "" {
		return nil, fault.New(ErrSettings, "the URI has a path; remove it, and name a database with --database")
	}
	if uri.Path = ""; uri.Port() == "" {
		uri.Host = strings.TrimSuffix(uri.Host, ":") + ":7687"
	}
	return uri, nil
}

// maxTextBytes is far above any query or credentials file, and stops a wrong path to a huge file.
const maxTextBytes = 4 << 20

// ReadText reads a small file that a flag names, as UTF-8, or as UTF-16 if Windows marked it so.
func ReadText(flag, path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", fault.New(ErrSettings, "%s: %w; check the path, and that this user may read it", flag, err)
	}
	text, err := io.ReadAll(transform.NewReader(io.LimitReader(file, maxTextBytes+1), unicode.BOMOverride(encoding.Nop.NewDecoder())))
	if err = errors.Join(err, file.Close()); err != nil {
		return "", fault.New(ErrSettings, "%s: %w; it must name a text file", flag, err)
	}
	if len(text) > maxTextBytes/4 {
		return "", fault.New(ErrSettings, "%s %s is larger than 1 MiB; check that it is the right file", flag, path)
	}
	if !utf8.Valid(text) {
		text, err = charmap.Windows1252.NewDecoder().Bytes(text)
	}
	return string(text), err
}

// readEnvFile reads KEY=value lines, as in Aura's credentials file. Dotenv libraries expand $ and cut at #,
// and either can be part of a password.
func readEnvFile(path string) (map[string]string, error) {
	text, err := ReadText("--env-file", path)
	if err != nil {
		return nil, err
	}
	values, relevant := map[string]string{}, false
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		key, value, found := strings.Cut(strings.TrimPrefix(line, "export "), "=")
		if !found {
			return nil, fault.New(ErrSettings, "--env-file %s: line %d is not KEY=value; correct it, or start it with #", path, i+1)
		}
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		if len(value) > 1 && (value[0] == '"' || value[0] == '\'') && value[0] == value[len(value)-1] {
			value = value[1 : len(value)-1]
		}
		values[key], relevant = value, relevant || strings.HasPrefix(key, "NEO4J_")
	}
	if !relevant {
		return nil, fault.New(ErrSettings, "--env-file %s sets none of NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD and NEO4J_DATABASE", path)
	}
	return values, nil
}
