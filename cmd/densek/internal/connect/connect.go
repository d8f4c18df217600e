package connect

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"

	"densek/internal/fault"
	"densek/internal/neo"
)

// answerLimit is how long a server may take to greet us.
const answerLimit = 7 * time.Second

// Connection is a driver that has reached its server.
type Connection struct {
	Settings
	Driver neo4j.DriverWithContext
}

// Open connects and logs in. If the server wants a password and none was given, it calls prompt, unless nil.
func (s Settings) Open(ctx context.Context, userAgent string, prompt func(string) (string, error)) (*Connection, error) {
	c, err := s.open(ctx, userAgent)
	if errors.Is(err, ErrRefused) && s.password == "" && prompt != nil {
		if s.password, err = prompt("Password for " + s.Username + " at " + s.URI.Host + ": "); err == nil {
			return s.open(ctx, userAgent)
		}
	}
	return c, err
}

func (s Settings) open(ctx context.Context, userAgent string) (*Connection, error) {
	auth := neo4j.NoAuth()
	if s.password != "" {
		auth = neo4j.BasicAuth(s.Username, s.password, "")
	}
	driver, err := neo4j.NewDriverWithContext(s.URI.String(), auth, func(c *config.Config) {
		c.UserAgent, c.TelemetryDisabled, c.ConnectionAcquisitionTimeout = userAgent, true, answerLimit
		if s.roots != nil {
			c.TlsConfig = &tls.Config{RootCAs: s.roots, MinVersion: tls.VersionTLS12}
		}
	})
	if err != nil {
		return nil, fault.New(ErrSettings, "%w; write the URI like neo4j://host:7687", err)
	}
	c := &Connection{s, driver}
	limited, cancel := context.WithTimeout(ctx, answerLimit)
	defer cancel()
	if err = neo.Interruptibly(limited, driver.VerifyConnectivity); err == nil {
		return c, nil
	}
	c.Close()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if neo.ServerError(err) != nil {
		return nil, s.Explain(err)
	}
	return nil, s.unreachable(err)
}

// Close closes the driver, without waiting long for a server that has gone.
func (c *Connection) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), 200*time.Millisecond)
	defer cancel()
	_ = c.Driver.Close(ctx)
}

// unreachable tells the causes apart by their text, because the driver's error types are internal and do not unwrap.
func (s Settings) unreachable(err error) error {
	host, text := s.URI.Host, err.Error()
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
	}
	encrypted := strings.Contains(s.URI.Scheme, "+")
	switch {
	case has("refused"):
		return fault.New(ErrUnreachable, "the connection to %s was refused; check that Neo4j is running, and that --uri or NEO4J_URI names its Bolt port", host)
	case has("no such host", "lookup "):
		return fault.New(ErrUnreachable, "the host %s could not be found; check its spelling in --uri or NEO4J_URI", s.URI.Hostname())
	case has("HTTP"):
		return fault.New(ErrUnreachable, "%s answers HTTP, so it is probably Neo4j Browser's port; use the Bolt port, usually %s", host, net.JoinHostPort(s.URI.Hostname(), "7687"))
	case has("x509", "certificate"):
		return fault.New(ErrUnreachable, "the TLS certificate of %s is not trusted (%s); give its authority with --ca-file, or use +ssc "+
			"in place of +s to encrypt without checking it", host, text[max(0, strings.Index(text, "x509")):])
	case errors.Is(err, context.DeadlineExceeded) || has("deadline", "timeout", "Timeout", "timed out"):
		return fault.New(ErrUnreachable, "%s did not answer within %s; check the address, any firewall, and that the server is not paused", host, answerLimit)
	case encrypted:
		return fault.New(ErrUnreachable, "no TLS connection to %s could be made (%s); if the server has no TLS, drop the +s or +ssc from the URI", host, text)
	}
	return fault.New(ErrUnreachable, "%s did not speak Bolt (%s); check the port and, if the server requires TLS, use %s+s://", host, text, s.URI.Scheme)
}

// Explain gives a driver's or server's error its cause, its fix and its kind. Other errors pass through.
func (s Settings) Explain(err error) error {
	_, lost := errors.AsType[*neo4j.ConnectivityError](err)
	_, network := errors.AsType[*net.OpError](err)
	switch server := neo.ServerError(err); {
	case neo.Is(err, "CredentialsExpired"):
		return fault.New(ErrRefused, "the password of %s has expired; set a new one in Neo4j Browser or cypher-shell", s.Username)
	case neo.Is(err, "AuthenticationRateLimit"):
		return fault.New(ErrRefused, "%s refuses %s for now, after too many wrong passwords; check the password and wait a few seconds", s.URI.Host, s.Username)
	case neo.Is(err, "Unauthorized") && s.password == "":
		return fault.New(ErrRefused, "%s needs a password; give it with NEO4J_PASSWORD, --password-file or --env-file", s.URI.Host)
	case neo.Is(err, "Unauthorized"):
		return fault.New(ErrRefused, "%s refused the login of %s; check the user name and the password", s.URI.Host, s.Username)
	case neo.Is(err, ".Security.", "ReadOnlyDatabase", "WriteOnReadOnly"):
		return fault.New(ErrRefused, "permission refused: %s\nAsk for the privilege, use another user, or try --dry-run", server.Msg)
	case neo.Is(err, "DatabaseNotFound"):
		return fault.New(ErrSettings, "%s has no such database (%s); check --database or NEO4J_DATABASE against SHOW DATABASES", s.URI.Host, server.Msg)
	case neo.OutOfMemory(err):
		return fault.New(ErrServerLimit, "the server reached a memory limit; narrow the query, or raise the limit: %s", server.Msg)
	case neo.Is(err, "TransactionTimedOut", "LockAcquisitionTimeout"):
		return fault.New(ErrServerLimit, "the server ended the transaction at its time limit; give a longer one with --timeout")
	case neo.Is(err, "DatabaseUnavailable", "Transaction.Terminated", "LockClientStopped", "NotALeader", "Neo.TransientError.Request"):
		return fault.New(ErrUnreachable, "the server is stopping, or ended the transaction; try again when it is back: %s", server.Msg)
	case server == nil && (lost || network || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)):
		return fault.New(ErrUnreachable, "the connection to %s was lost (%s); nothing was changed, so run densek again", s.URI.Host, err.Error())
	}
	return err
}
