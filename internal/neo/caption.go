package neo

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"densek/internal/neobase"
)

// captionWords are the property names, and then their endings, that make a good caption, the best first.
var captionWords = []string{"name", "title", "label", "caption", "email", "id", "number", "address", "key", "code"}

// maxGuessedLength tells a name from a comment, in a property whose own name does not.
const maxGuessedLength = 60

// secretKey matches, in Cypher, the name of a property that must not leave the server unasked.
const secretKey = "(?s).*((?i:" + secretWords + ")|" + shortSecretWords + ").*"

const (
	secretWords = "passw|passphrase|passcode|pwd|secret(?!ar)|token|hash(?!tag)|credential|session.?id|" +
		"(api|access|auth|private|session|signing|encryption).?key"
	// shortSecretWords occur inside harmless ones, as "pin" does in "shipping". So they count only as whole words of a
	// name in snake_case, camelCase or CAPITALS.
	shortSecretWords = "(?<![A-Za-z])(pass|pin|salt|ssn|cvv|otp)(?![a-z])|(Pass|Pin|Salt|Ssn|Cvv|Otp)(?![a-z])|" +
		"(?<![A-Z])(PASS|PIN|SALT|SSN|CVV|OTP)(?![A-Z])"
)

// CaptionProperties returns Cypher for the [key, value] pairs of node n that [Caption] and [Captions] choose from. It
// uses the parameters $caption, as Captions takes it, and $marks, the properties that hold marks.
func CaptionProperties() string {
	wellNamed := "key =~ '(?i).*(" + strings.Join(captionWords, "|") + ")'"
	short := fmt.Sprintf("size(toStringOrNull(n[key])) <= %d", maxGuessedLength)
	guessable := fmt.Sprintf("NOT key IN $marks AND NOT %s AND (%s OR %s)", LooksSecret("key"), wellNamed, short)
	return fmt.Sprintf("[key IN keys(n) WHERE %s OR %s | [key, n[key]]]", KeyIsAsked, guessable)
}

// KeyIsAsked is a Cypher condition: $caption names the property key.
const KeyIsAsked = "(key = $caption OR key IN [part IN split($caption, ',') | trim(part)])"

// LooksSecret returns a Cypher condition: the name that an expression gives is that of a secret.
func LooksSecret(name string) string { return fmt.Sprintf("(%s =~ '%s')", name, secretKey) }

// KeyIsWithheld returns a Cypher condition: the value of the property key must stay on the server. It uses $caption.
func KeyIsWithheld() string { return "(" + LooksSecret("key") + " AND NOT " + KeyIsAsked + ")" }

// Caption picks the best of the pairs that CaptionProperties gave for an empty $caption, or else the fallback.
func Caption(pairs any, fallback string) string { return cmp.Or(propertiesOf(pairs).guess(), fallback) }

// Captions names the nodes with the given element ids, from the pairs that CaptionProperties gave for each.
//
// A caption is made of the asked properties: one name, or several with commas between them. For a node that has none
// of them it is guessed, and the id is the last resort. Nodes with the same caption get the property that best tells
// them apart, or else their ids.
func Captions(ids []string, pairs []any, asked string) []string {
	nodes := make([]properties, len(ids))
	captions := make([]string, len(ids))
	for i, id := range ids {
		nodes[i] = propertiesOf(pairs[i])
		captions[i] = cmp.Or(nodes[i].asked(asked), nodes[i].guess(), id)
	}
	for caption, namesakes := range repeats(captions) {
		key := mostTelling(nodes, namesakes, caption)
		for _, i := range namesakes {
			if detail := nodes[i].detail(key, caption); detail != "" {
				captions[i] = fmt.Sprintf("%s (%s: %s)", caption, key, detail)
			}
		}
	}
	for caption, namesakes := range repeats(captions) {
		for _, i := range namesakes {
			captions[i] = fmt.Sprintf("%s (%s)", caption, ids[i])
		}
	}
	return captions
}

// MissingCaptions returns those of the asked properties, as for [Captions], that none of some nodes has.
func MissingCaptions(ctx context.Context, target Target, ids []string, asked string) (missing []string, err error) {
	if asked == "" || len(ids) == 0 {
		return nil, nil
	}
	const cypher = "UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id UNWIND keys(n) AS key RETURN collect(DISTINCT key)"
	var rows [][]any
	err = target.Do(ctx, func(tx *Tx) (err error) {
		rows, err = tx.Rows(ctx, cypher, Params{"ids": ids})
		return err
	})
	if err != nil {
		return nil, err
	}
	present := List[string](rows[0][0])
	isPresent := func(key string) bool { return slices.Contains(present, key) }
	return slices.DeleteFunc(askedKeys(asked, isPresent), isPresent), nil
}

// askedKeys splits a list of names at its commas, unless a property has the whole of it as its name.
func askedKeys(asked string, exists func(key string) bool) (keys []string) {
	if exists(asked) {
		return []string{asked}
	}
	for part := range strings.SplitSeq(asked, ",") {
		if key := strings.TrimSpace(part); key != "" {
			keys = append(keys, key)
		}
	}
	return keys
}

// properties are those of one node that are not blank.
type properties map[string]any

func propertiesOf(pairs any) properties {
	node := properties{}
	for _, pair := range List[[]any](pairs) {
		if strings.TrimSpace(Text(pair[1])) != "" {
			node[As[string](pair[0])] = pair[1]
		}
	}
	return node
}

func (p properties) has(key string) bool { return p[key] != nil }

// asked joins the values of the asked properties that the node has.
func (p properties) asked(asked string) string {
	var values []string
	for _, key := range askedKeys(asked, p.has) {
		if p.has(key) {
			values = append(values, Text(p[key]))
		}
	}
	return strings.Join(values, " ")
}

// guess returns the value that is most like a name, or "" if none is.
func (p properties) guess() string {
	if name := p.fullName(); name != "" {
		return name
	}
	for _, key := range slices.SortedFunc(maps.Keys(p), compareCaptionKeys) {
		_, isText := p[key].(string)
		_, isFlag := p[key].(bool) // "paid" and "valid" end in "id".
		if isText || (endingRank(key) < len(captionWords) && !isFlag) {
			return Text(p[key])
		}
	}
	return ""
}

// The properties that hold the parts of a person's name, the surest first, as [plainKey] writes them.
var (
	givenNameKeys  = []string{"firstname", "givenname", "forename", "fname", "fullname", "name"}
	familyNameKeys = []string{"surname", "lastname", "familyname", "lname"}
)

// fullName returns "" unless the node has both parts of a person's name.
func (p properties) fullName() string {
	given, family := p.firstText(givenNameKeys), p.firstText(familyNameKeys)
	if given == "" || family == "" {
		return ""
	}
	asWords := func(name string) string { return " " + strings.ToLower(strings.ReplaceAll(name, ",", " ")) + " " }
	if strings.Contains(asWords(given), asWords(family)) {
		return given
	}
	return given + " " + family
}

// firstText returns the text of the first of some properties that the node has, however it spells their names.
func (p properties) firstText(plainKeys []string) string {
	keys := slices.Sorted(maps.Keys(p))
	for _, wanted := range plainKeys {
		for _, key := range keys {
			if text, isText := p[key].(string); isText && plainKey(key) == wanted {
				return strings.TrimSpace(text)
			}
		}
	}
	return ""
}

var keySeparators = strings.NewReplacer("_", "", "-", "", " ", "")

// plainKey makes first_name, firstName and "First Name" the same.
func plainKey(key string) string { return strings.ToLower(keySeparators.Replace(key)) }

// detail returns what a property would add to a caption, or "" for nothing.
func (p properties) detail(key, caption string) string {
	if !p.has(key) || Text(p[key]) == caption {
		return ""
	}
	return Text(p[key])
}

// repeats returns the places of each caption that occurs more than once.
func repeats(captions []string) map[string][]int {
	places := map[string][]int{}
	for i, caption := range captions {
		places[caption] = append(places[caption], i)
	}
	maps.DeleteFunc(places, func(_ string, at []int) bool { return len(at) == 1 })
	return places
}

// mostTelling returns the property with the most different values among namesakes, or "" if they agree in all.
func mostTelling(nodes []properties, namesakes []int, caption string) (best string) {
	keys := map[string]bool{}
	for _, i := range namesakes {
		for key := range nodes[i] {
			keys[key] = true
		}
	}
	mostValues := 1
	for _, key := range slices.SortedFunc(maps.Keys(keys), compareCaptionKeys) {
		values := map[string]bool{}
		for _, i := range namesakes {
			values[nodes[i].detail(key, caption)] = true
		}
		if len(values) > mostValues {
			best = key
			mostValues = len(values)
		}
	}
	return best
}

// endingRank is the place in captionWords of a property name's ending, or their number if it has none of them.
func endingRank(key string) int {
	key = strings.ToLower(key)
	for rank, word := range captionWords {
		if strings.HasSuffix(key, word) {
			return rank
		}
	}
	return len(captionWords)
}

// compareCaptionKeys puts the property name with the better ending first, and then the shorter one.
func compareCaptionKeys(a, b string) int {
	return cmp.Or(cmp.Compare(endingRank(a), endingRank(b)), cmp.Compare(len(a), len(b)),
		cmp.Compare(strings.ToLower(a), strings.ToLower(b)), cmp.Compare(a, b))
}

// Text writes a property value as a person would.
func Text(value any) string { return neobase.Text(value) }
