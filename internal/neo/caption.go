package neo

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// captionWords are the property names, and then their endings, that make a good caption, the best first.
var captionWords = []string{"name", "title", "label", "caption", "email", "id", "number", "address", "key", "code"}

// CaptionProperties returns Cypher for the [key, value] pairs of node n that [Caption] chooses from. It uses
// the parameter $caption: a property's name, or "" for the usual ones.
func CaptionProperties() string {
	return "[key IN keys(n) WHERE key = $caption OR $caption = '' AND key =~ '(?i).*(" +
		strings.Join(captionWords, "|") + ")' | [key, n[key]]]"
}

// Caption picks the best of the pairs that CaptionProperties gave, or else the fallback.
func Caption(pairs any, fallback string) string {
	candidates := List[[]any](pairs)
	if len(candidates) == 0 {
		return fallback
	}
	rank := func(pair []any) string {
		key := strings.ToLower(As[string](pair[0]))
		word := slices.IndexFunc(captionWords, func(word string) bool { return strings.HasSuffix(key, word) })
		return fmt.Sprintf("%02d %04d %s", word, len(key), key)
	}
	best := slices.MinFunc(candidates, func(a, b []any) int { return strings.Compare(rank(a), rank(b)) })
	return Text(best[1])
}

// Text writes a property value as a person would.
func Text(value any) string {
	switch value := value.(type) {
	case string:
		return value
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}
