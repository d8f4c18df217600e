//go:build unix

package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"golang.org/x/text/encoding/unicode"

	"densek/internal/neotest"
	"densek/internal/sandbox"
)

func TestEachConnectionFaultHasItsOwnMessage(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		closed := neotest.NewProxy(t, db.Bolt, nil)
		silent := neotest.NewProxy(t, db.Bolt, nil)
		silent.Add(t, "timeout", "downstream", `{"timeout": 0}`)
		closed.Stop()
		runs := map[*process]string{}
		for _, scheme := range []string{"bolt", "neo4j"} {
			runs[at(t, scheme+"://"+closed.Listen, "show")] = "was refused"
			runs[at(t, scheme+"://"+silent.Listen, "show")] = "did not answer"
			runs[at(t, scheme+"://"+db.HTTP, "show")] = "use the Bolt port"
			runs[at(t, scheme+"+ssc://"+db.Bolt, "show")] = "drop the +s"
			at(t, scheme+"://"+db.Bolt, "show", "--database", "nowhere").expect(2, "no such database")
		}
		for p, says := range runs {
			p.expect(3, says)
		}
	})
}

// selfSigned writes a key and a certificate for 127.0.0.1 under the names that Neo4j expects.
func selfSigned(t *testing.T) (dir string) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	neotest.Must(t, err)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "densek test"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour), IsCA: true, BasicConstraintsValid: true,
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	neotest.Must(t, err)
	private, err := x509.MarshalPKCS8PrivateKey(key)
	neotest.Must(t, err)
	dir = t.TempDir()
	for name, block := range map[string]*pem.Block{"public.crt": {Type: "CERTIFICATE", Bytes: certificate}, "private.key": {Type: "PRIVATE KEY", Bytes: private}} {
		neotest.Must(t, os.WriteFile(filepath.Join(dir, name), pem.EncodeToMemory(block), 0o600))
	}
	return dir
}

func TestLoginAndTLS(t *testing.T) {
	const password = `s3cr$HOME #é"x`
	for _, version := range neotest.Versions {
		t.Run(version, func(t *testing.T) {
			keys := selfSigned(t)
			db := neotest.Own(t, sandbox.Config{Version: version, Settings: map[string]string{
				"dbms.security.auth_enabled": "true", "dbms.security.auth_max_failed_attempts": "100", "server.bolt.tls_level": "REQUIRED",
				"dbms.ssl.policy.bolt.enabled": "true", "dbms.ssl.policy.bolt.base_directory": keys,
			}})
			uri := "bolt+ssc://" + db.Bolt
			with := func(password string, args ...string) *process {
				p := start(t, []string{"NEO4J_PASSWORD=" + password, "NEO4J_URI=" + uri}, args...)
				if p.wait(); strings.Contains(p.stdout.String()+p.stderr.String(), "s3cr") {
					t.Errorf("%q printed the password", args)
				}
				return p
			}
			for _, scheme := range []string{"bolt+ssc://", "neo4j+ssc://"} {
				with("neo4j", "run", "--query", everything, "-k", "2", "--uri", scheme+db.Bolt).expect(4, "has expired")
				with("s3cr-wrong", "show", "--uri", scheme+db.Bolt).expect(4, "refused the login")
				with("", "show", "--uri", scheme+db.Bolt).expect(4, "needs a password")
			}

			driver, err := neo4j.NewDriverWithContext(uri, neo4j.BasicAuth("neo4j", "neo4j", ""))
			neotest.Must(t, err)
			_, err = neo4j.ExecuteQuery(t.Context(), driver, "ALTER CURRENT USER SET PASSWORD FROM 'neo4j' TO $new",
				map[string]any{"new": password}, neo4j.EagerResultTransformer, neo4j.ExecuteQueryWithDatabase("system"))
			neotest.Must(t, errors.Join(err, driver.Close(t.Context())))
			db.Driver, err = neo4j.NewDriverWithContext(uri, neo4j.BasicAuth("neo4j", password, ""))
			neotest.Must(t, err)
			db.Cliques("abc")

			for _, scheme := range []string{"bolt", "neo4j"} {
				p := with(password, "run", "--query", everything, "-k", "3", "--label", "Ring", "--uri", scheme+"+s://"+db.Bolt, "--ca-file", keys+"/public.crt")
				if p.expect(0, "Marked :Ring"); strings.Contains(p.stdout.String(), "NO_AUTH") {
					t.Error("the link skips the login")
				}
				with(password, "show", "--uri", scheme+"+s://"+db.Bolt).expect(3, "not trusted")
				with(password, "show", "--uri", scheme+"+s://"+db.Bolt, "--ca-file", selfSigned(t)+"/public.crt").expect(3, "not trusted")
				with(password, "show", "--uri", scheme+"://"+db.Bolt).expect(3, "requires TLS")
			}

			aura := "# Wait 60 seconds before connecting\r\nNEO4J_URI=neo4j+ssc://" + db.Bolt + "\r\nNEO4J_USERNAME=neo4j\r\nNEO4J_PASSWORD=" +
				password + "\r\nNEO4J_DATABASE=neo4j\r\nAURA_INSTANCENAME=My instance\r\n"
			wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(aura)
			neotest.Must(t, err)
			for _, file := range []string{aura, "\ufeff" + aura, wide, strings.ReplaceAll(aura, "é", "\xe9")} {
				with("s3cr-wrong", "show", "--env-file", writeFile(t, file)).expect(0, "Ring")
			}
			with("s3cr-wrong", "show", "--env-file", writeFile(t, "NEO4J_PASSWORD=s3cr-wrong"), "--password-file", writeFile(t, password+"\r\n")).expect(0, "Ring")

			screen := onTerminal(t, exec.Command(binary, "show", "--uri", uri))
			screen.await("Password for neo4j")
			screen.awaitNoEcho()
			screen.press(password + "\n")
			if shown := screen.await("Ring"); strings.Contains(shown, "s3cr") {
				t.Errorf("the password was echoed: %q", shown)
			}
		})
	}
}
