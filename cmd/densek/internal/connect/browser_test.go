package connect

import "testing"

func TestBrowserAddress(t *testing.T) {
	plain := map[string]string{"server.http.advertised_address": "localhost:8474", "server.https.enabled": "false"}
	for _, c := range []struct {
		uri      string
		settings map[string]string
		want     string
	}{
		{"localhost", nil, "http://localhost:7474/browser/"},
		{"bolt://[::1]:9000", plain, "http://[::1]:8474/browser/"},
		{"neo4j+s://db.example", plain, "http://db.example:8474/browser/"},
		{"neo4j+s://db.example", nil, "https://db.example:7473/browser/"},
		{"neo4j://db.example", map[string]string{"server.http.enabled": "false", "server.https.enabled": "false"}, "https://browser.neo4j.io/"},
		{"neo4j+s://12345678.databases.neo4j.io", plain, "https://browser.neo4j.io/"},
	} {
		uri, err := parseURI(c.uri)
		if err != nil {
			t.Fatal(err)
		}
		if got := browserAddress(uri, func() map[string]string { return c.settings }); got != c.want {
			t.Errorf("%s: %s, want %s", c.uri, got, c.want)
		}
	}
}
