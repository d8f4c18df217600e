package sandbox

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// MissingToolError says that Java or Maven must be installed first.
type MissingToolError struct {
	Tool    string
	Install string
}

func (e *MissingToolError) Error() string {
	return fmt.Sprintf("a throwaway Neo4j needs %s, which was not found. Install it with %s", e.Tool, e.Install)
}

var javaVersion = regexp.MustCompile(`version "(\d+)`)

// findJava returns the first runtime of at least the given version: JAVA_HOME's, then PATH's, then any in the
// usual folders, since the default one is often too old.
func findJava(ctx context.Context, atLeast int, folders []string) (string, error) {
	var candidates []string
	if home := os.Getenv("JAVA_HOME"); home != "" {
		candidates = append(candidates, filepath.Join(home, "bin", "java"))
	}
	candidates = append(candidates, "java")
	for _, pattern := range folders {
		found, _ := filepath.Glob(filepath.Join(pattern, "bin", "java"))
		candidates = append(candidates, found...)
	}
	for _, java := range candidates {
		out, _ := exec.CommandContext(ctx, java, "-version").CombinedOutput()
		if match := javaVersion.FindSubmatch(out); match != nil {
			if version, _ := strconv.Atoi(string(match[1])); version >= atLeast {
				return java, nil
			}
		}
	}
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	return "", &MissingToolError{
		Tool:    fmt.Sprintf("Java %d or later", atLeast),
		Install: fmt.Sprintf("`apt install openjdk-%d-jre-headless` or `brew install openjdk@%[1]d`, or set JAVA_HOME", atLeast),
	}
}

var javaFolders = []string{"/usr/lib/jvm/*", "/Library/Java/JavaVirtualMachines/*/Contents/Home", "/opt/homebrew/opt/openjdk*"}
