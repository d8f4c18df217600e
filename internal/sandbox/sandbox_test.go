//go:build unix

package sandbox

import (
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestMissingToolsAreNamed(t *testing.T) {
	for _, variable := range []string{"PATH", "JAVA_HOME", "HOME", "XDG_CACHE_HOME"} {
		t.Setenv(variable, t.TempDir())
	}
	_, noJava := findJava(t.Context(), 17, nil)
	_, noMaven := fetch(t.Context(), Config{Version: LTS})
	for err, want := range map[error]string{noJava: "apt install openjdk-17", noMaven: "apt install maven"} {
		if _, missing := errors.AsType[*MissingToolError](err); !missing || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGuardEndsTheServerWhenItsOwnerDies(t *testing.T) {
	if os.Getenv("SANDBOX_OWNER") != "" {
		server := exec.Command("sh", "-c", "sleep 30 >/dev/null 2>&1; echo survived")
		server.Stdout = os.Stdout
		if err := server.Start(); err != nil {
			t.Fatal(err)
		}
		if _, err := guard(server.Process, os.Getenv("SANDBOX_OWNER")); err != nil {
			t.Fatal(err)
		}
		panic("the owner dies")
	}
	owner := exec.Command(os.Args[0], "-test.run", t.Name())
	owner.Env = append(os.Environ(), "SANDBOX_OWNER="+t.TempDir())
	// The output ends only when the server does.
	if out, _ := owner.CombinedOutput(); !strings.Contains(string(out), "the owner dies") || strings.Contains(string(out), "survived") {
		t.Errorf("%s", out)
	}
}
