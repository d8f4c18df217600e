package extract

import (
	"regexp"
	"slices"
	"strings"
)

// statement is a user's query, taken apart just far enough to wrap it in another. The server does the parsing.
type statement struct {
	options  string // such as "CYPHER 25", which must stay in front
	body     string // without the options, a leading USE and a final semicolon
	database string // from a leading USE
	explain  bool
	tokens   []token // of the body
}

type token struct {
	text string
	at   int
}

var tokenPattern = regexp.MustCompile(`(?s)//[^\r\n]*|/\*.*?\*/|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|` +
	"(?:`[^`]*`)+" + `|[\pL\pN\pM_]+|[^\s\pZ]`)

func tokenize(text string) (tokens []token) {
	for _, span := range tokenPattern.FindAllStringIndex(text, -1) {
		if word := text[span[0]:span[1]]; !strings.HasPrefix(word, "//") && !strings.HasPrefix(word, "/*") {
			tokens = append(tokens, token{word, span[0]})
		}
	}
	return tokens
}

func (t token) is(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(t.text, word) })
}

func (t token) end() int { return t.at + len(t.text) }

func parseStatement(text string) (s statement) {
	text = strings.TrimPrefix(text, "\ufeff")
	tokens := tokenize(text)
	for len(tokens) > 0 && tokens[len(tokens)-1].is(";") {
		tokens = tokens[:len(tokens)-1]
	}
	for len(tokens) > 0 && tokens[0].is("CYPHER", "EXPLAIN", "PROFILE") {
		length := 1
		if tokens[0].is("CYPHER") {
			length = optionsLength(tokens)
			s.options += text[tokens[0].at:tokens[length-1].end()] + " "
		}
		s.explain = s.explain || tokens[0].is("EXPLAIN")
		tokens = tokens[length:]
	}
	if len(tokens) > 2 && tokens[0].is("USE") && !tokens[2].is(".", "(", "-") {
		s.database, tokens = unquote(tokens[1].text), tokens[2:]
	}
	if len(tokens) > 0 {
		s.body = text[tokens[0].at:tokens[len(tokens)-1].end()]
		s.tokens = tokenize(s.body)
	}
	return s
}

// optionsLength counts the tokens of "CYPHER [version] [key=value ...]".
func optionsLength(tokens []token) int {
	length := 1
	for length < len(tokens) && strings.Trim(tokens[length].text, "0123456789.") == "" {
		length++
	}
	for length+2 < len(tokens) && tokens[length+1].is("=") {
		length += 3
	}
	return length
}

func unquote(name string) string {
	if len(name) > 1 && name[0] == '`' {
		return strings.ReplaceAll(name[1:len(name)-1], "``", "`")
	}
	return name
}

// switchesGraph reports a USE that remains in the body. Numeric ids mean nothing outside their own database.
func (s statement) switchesGraph() bool {
	for i, t := range s.tokens {
		if t.is("USE") && (i == 0 || s.tokens[i-1].is("{", "UNION", "ALL", "DISTINCT", "NEXT", "THEN", "ELSE")) {
			return true
		}
	}
	return false
}

// hop is a query that is plainly "MATCH (a)-[r]->(b) WHERE ... RETURN a, r, b". There a and b are the ends of
// r, which saves the server looking them up.
type hop struct {
	match              string // all before RETURN
	from, relation, to string
}

// hopPattern matches an outline: w is a word, s a string, K a keyword that could bind or hide a variable, and
// M, W and R are MATCH, WHERE and RETURN.
var hopPattern = regexp.MustCompile(`^M\((w)[w:|&!%]*\)<?-\[(w)[w:|&!%]*\]->?\((w)[w:|&!%]*\)(?:W[^KMWR]*)?(R)(w(?:,w)*)$`)

func (s statement) singleHop() (hop, bool) {
	// Cypher decodes \u escapes before anything else, so with one in it the text may not be what it seems.
	if strings.Contains(s.body, `\u`) {
		return hop{}, false
	}
	outline := make([]byte, len(s.tokens))
	for i, t := range s.tokens {
		outline[i] = t.outline()
	}
	at := hopPattern.FindSubmatchIndex(outline)
	if at == nil {
		return hop{}, false
	}
	h := hop{s.body[:s.tokens[at[8]].at], s.tokens[at[2]].text, s.tokens[at[4]].text, s.tokens[at[6]].text}
	returnsRelation := false
	for _, t := range s.tokens[at[10]:] {
		if t.is("source", "target", "weight") || !slices.Contains([]string{",", h.from, h.relation, h.to}, t.text) {
			return hop{}, false
		}
		returnsRelation = returnsRelation || t.text == h.relation
	}
	return h, returnsRelation
}

func (t token) outline() byte {
	first := t.text[0]
	switch {
	case t.is("MATCH", "WHERE", "RETURN"):
		return first &^ ('a' - 'A')
	case t.is("WITH", "UNWIND", "CALL", "UNION", "OPTIONAL", "LET", "NEXT", "FOR", "LOAD", "DISTINCT"):
		return 'K'
	case first == '\'' || first == '"':
		return 's'
	case strings.ContainsAny(t.text, "()[]{}<>-+*/%^=~!&|:;,.$?") && first != '`':
		return first
	}
	return 'w'
}
