package connect

import (
	"os"
	"path/filepath"
	"testing"
)

func TestFlagBeatsFileBeatsEnvironment(t *testing.T) {
	file := filepath.Join(t.TempDir(), "env")
	if err := os.WriteFile(file, []byte("export NEO4J_USERNAME='01234567'\nNEO4J_DATABASE=file\nNEO4J_URI=\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	environment := map[string]string{"NEO4J_USERNAME": "env", "NEO4J_DATABASE": "env", "NEO4J_PASSWORD": "env"}
	s, err := Flags{EnvFile: file, Database: "flag"}.Resolve(func(key string) string { return environment[key] })
	if err != nil || s.Database != "flag" || s.Username != "01234567" || s.password != "env" || s.URI.String() != "neo4j://localhost:7687" {
		t.Errorf("%+v, %v", s, err)
	}
}
