version: "2"
run:
  build-tags: [clp]
linters:
  default: standard
  enable: [bodyclose, copyloopvar, errorlint, gocritic, nolintlint, revive, unconvert, unparam, usetesting]
  settings:
    errcheck:
      # Writes to a terminal or a buffer, where nothing could be done about a failure.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
