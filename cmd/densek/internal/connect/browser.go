package connect

import (
	"context"
	"net"
	"net/url"
	"strings"
	"time"

	"densek/internal/fault"
	"densek/internal/neo"
	"densek/queries"
)

// CheckBrowserURL validates --browser-url, and completes a bare address with Browser's usual path.
func CheckBrowserURL(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	address, err := url.Parse(text)
	if err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Host == "" || address.User != nil {
		return "", fault.New(ErrSettings, "--browser-url must be an address without a login, like http://host:7474/browser/")
	}
	if address.Fragment = ""; strings.Trim(address.Path, "/") == "" && address.Host != hostedBrowser {
		address.Path = "/browser/"
	}
	return address.String(), nil
}

const hostedBrowser = "browser.neo4j.io"

// BrowserLink returns a link that opens a query in the given Browser or, for "", in the server's own.
func (c *Connection) BrowserLink(ctx context.Context, browser, database, cypher string) string {
	if browser == "" {
		browser = browserAddress(c.URI, func() map[string]string { return c.httpSettings(ctx, database) })
	}
	return queries.Link{Browser: browser, Bolt: c.URI.String(), Database: database, NoLogin: c.password == "", Cypher: cypher}.String()
}

// browserAddress takes the host from the URI, which is known to work from here, and only the port from the server.
func browserAddress(uri *url.URL, ask func() map[string]string) string {
	if strings.HasSuffix(strings.ToLower(uri.Hostname()), ".neo4j.io") {
		return "https://" + hostedBrowser + "/"
	}
	settings, scheme, port := ask(), "http", "7474"
	encrypted := strings.Contains(uri.Scheme, "+")
	if settings["server.http.enabled"] == "false" || encrypted && settings["server.https.enabled"] != "false" {
		scheme, port = "https", "7473"
	}
	if settings["server."+scheme+".enabled"] == "false" {
		return "https://" + hostedBrowser + "/"
	}
	if _, advertised, err := net.SplitHostPort(settings["server."+scheme+".advertised_address"]); err == nil {
		port = advertised
	}
	return scheme + "://" + net.JoinHostPort(uri.Hostname(), port) + "/browser/"
}

// httpSettings is empty if the user may not see them. A link is never worth a failure.
func (c *Connection) httpSettings(ctx context.Context, database string) map[string]string {
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	settings := map[string]string{}
	_ = neo.Target{Driver: c.Driver, Database: database, Step: "link"}.Do(ctx, func(tx *neo.Tx) error {
		rows, err := tx.Rows(ctx, "SHOW SETTINGS 'server.http.enabled', 'server.http.advertised_address', "+
			"'server.https.enabled', 'server.https.advertised_address' YIELD name, value", nil)
		for _, row := range rows {
			settings[neo.As[string](row[0])] = neo.As[string](row[1])
		}
		return err
	})
	return settings
}
