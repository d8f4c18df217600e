package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

// arrange puts a command line in the order command, flags, arguments. The parser stops at the first argument,
// and would silently ignore a --dry-run after it. Unknown names are caught here, with a suggestion.
func arrange(program *cli.App, args []string) ([]string, error) {
	var flags, names, words []string
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			words = append(words, args[i+1:]...)
			break
		}
		if len(arg) < 2 || arg[0] != '-' {
			words = append(words, arg)
			continue
		}
		if attached := attachedK.FindStringSubmatch(arg); attached != nil {
			arg = "-k=" + attached[1]
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		flags, names = append(flags, arg), append(names, name)
		if !hasValue && takesValue(program, name) {
			// A forgotten value must not swallow the next flag, least of all --dry-run.
			if i++; i == len(args) || strings.HasPrefix(args[i], "--") {
				return nil, usagef("%s needs a value; if that starts with --, write %[1]s=VALUE", dashed(name))
			}
			flags = append(flags, args[i])
		}
	}
	if len(words) > 0 && words[0] == "help" {
		words, flags, names = words[1:], []string{"--help"}, nil
	}
	if len(words) == 0 {
		return flags, checkFlags(names, []string{"help", "h", "version", "v"}, "densek")
	}
	command := program.Command(words[0])
	if command == nil {
		known := make([]string, len(program.Commands))
		for i, c := range program.Commands {
			known[i] = c.Name
		}
		return nil, usagef("unknown command %q.%s The commands are %s", words[0], didYouMean(words[0], known), strings.Join(known, ", "))
	}
	if slices.Contains(flags, "--help") || slices.Contains(flags, "-h") {
		return []string{command.Name, "--help"}, nil
	}
	return slices.Concat(words[:1], flags, []string{"--"}, words[1:]), checkFlags(names, flagNames(command), "densek "+command.Name)
}

var attachedK = regexp.MustCompile(`^-k(\d.*)$`)

func flagNames(command *cli.Command) (names []string) {
	for _, flag := range command.Flags {
		names = append(names, flag.Names()...)
	}
	return names
}

func takesValue(program *cli.App, name string) bool {
	for _, command := range program.Commands {
		for _, flag := range command.Flags {
			if slices.Contains(flag.Names(), name) {
				_, isSwitch := flag.(*cli.BoolFlag)
				return !isSwitch
			}
		}
	}
	return name == "password" || name == "p"
}

func checkFlags(given, known []string, command string) error {
	spelled := make([]string, len(known))
	for i, name := range known {
		spelled[i] = dashed(name)
	}
	for _, name := range given {
		switch {
		case slices.Contains(known, name):
		case name == "password" || name == "p":
			return usagef("there is no flag for a password, since other users could see it; use NEO4J_PASSWORD, --password-file or --env-file")
		default:
			return usagef("unknown flag %s.%s See `%s --help`", dashed(name), didYouMean(dashed(name), spelled), command)
		}
	}
	return nil
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

// didYouMean returns a sentence with the nearest known word, or "" if none is near.
func didYouMean(word string, known []string) string {
	best, likeness := "", 0.75
	letters := func(s string) []rune { return slices.Sorted(slices.Values([]rune(s))) }
	typed := strings.ToLower(strings.TrimLeft(word, "-"))
	for _, candidate := range known {
		meant := strings.TrimLeft(candidate, "-")
		score := smetrics.JaroWinkler(typed, meant, 0.5, 4)
		// That measure misses swapped letters in a very short word.
		if slices.Equal(letters(typed), letters(meant)) {
			score = max(score, 0.9)
		}
		if score > likeness {
			best, likeness = candidate, score
		}
	}
	if best == "" {
		return ""
	}
	return " Did you mean " + best + "?"
}

// asksForJSON lets even a command line that cannot be parsed fail with a JSON object.
func asksForJSON(args []string) bool {
	line := "\x00" + strings.Join(args, "\x00") + "\x00"
	return strings.Contains(line, "-format\x00json\x00") || strings.Contains(line, "-format=json\x00")
}

var invalidValue = regexp.MustCompile(`(?s)^invalid value (".*") for flag -(\S+): (.*)$`)

func flagError(err error) error {
	if match := invalidValue.FindStringSubmatch(err.Error()); match != nil {
		return usagef("%s %s: %s", dashed(match[2]), match[1], match[3])
	}
	return usagef("%w; see --help", err)
}
