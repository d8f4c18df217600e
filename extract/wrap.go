package extract

import (
	"fmt"
	"regexp"
	"strings"
)

// The driver spends about 10 µs on a row, however small, so the server is asked to send ids in long lists.
// Every column's type is only known once the query runs, and it must run only once. So the wrapping query tags
// what it sends: a value as [tag, ...], and a stretch of a column as [tag, list, ...].
const (
	tagNode          = 0 // id
	tagRelationship  = 1 // weight, start, end, id
	tagPath          = 2 // the first node and the relationships, tagged
	tagList          = 3 // the items, tagged
	tagPlain         = 4 // the value as it is
	tagNodes         = 5 // ids
	tagRelationships = 6 // weights, starts, ends, ids
	tagScalars       = 7 // the values as they are
	tagMixed         = 8 // the values, tagged
)

// stretchRows is how many of the user's rows one packed row holds.
const stretchRows = 8192

// wrapper writes the queries that wrap the user's.
type wrapper struct {
	statement
	columns     []string // quoted
	weight      string   // the quoted property, or ""
	relationIDs bool
	limit       int
}

func (w wrapper) each(format string) string {
	parts := make([]string, len(w.columns))
	for i, column := range w.columns {
		parts[i] = strings.NewReplacer("@column", column, "@c", fmt.Sprint("c", i)).Replace(format)
	}
	return strings.Join(parts, ", ")
}

// limited names the user's columns c0, c1 and so on. Their query has lines of its own, for its comments' sake.
func (w wrapper) limited() string {
	return fmt.Sprintf("%sCALL {\n%s\n}\nWITH %s LIMIT %d\n", w.options, w.body, w.each("@column AS @c"), w.limit)
}

func (w wrapper) counted() string { return w.limited() + "RETURN count(*)" }

// streamed sends one row of tagged values for each of the user's, and needs no memory on the server.
func (w wrapper) streamed() string {
	return w.limited() + "WITH " + w.each(untyped("@c")+" AS @c") + "\nRETURN " + w.withWeight(w.each(taggedValue("@c", true)+" AS @c"))
}

// packed sends one row of tagged stretches for every stretchRows of the user's. collect would drop nulls and
// shift the columns against each other, so an empty list stands in for null.
func (w wrapper) packed() string {
	ids := "[]"
	if w.relationIDs {
		ids = "[x IN @c | id(x)]"
	}
	weights := "[]"
	if w.weight != "" {
		weights = "[x IN @c | @weight(x)]"
	}
	stretch := fmt.Sprintf(`CASE
  WHEN @c IS :: LIST<NODE NOT NULL> THEN [%d, [x IN @c | id(x)]]
  WHEN @c IS :: LIST<RELATIONSHIP NOT NULL> THEN [%d, %s, [x IN @c | id(startNode(x))], [x IN @c | id(endNode(x))], %s]
  WHEN @c IS :: LIST<INTEGER | FLOAT | STRING> THEN [%d, @c]
  ELSE [%d, [x IN @c | %s]] END AS @c`, tagNodes, tagRelationships, weights, ids, tagScalars, tagMixed, taggedValue("x", true))
	return w.limited() + "WITH " + w.each("collect(CASE WHEN @c IS NULL THEN [] ELSE @c END) AS @c") + "\n" + unwindStretches +
		"WITH " + w.each(untyped("@c"+stretchSlice)+" AS @c") + "\nRETURN " + w.withWeight(w.each(stretch))
}

var (
	unwindStretches = fmt.Sprintf("UNWIND range(0, size(c0) - 1, %d) AS i\n", stretchRows)
	stretchSlice    = fmt.Sprintf("[i..i + %d]", stretchRows)
)

// packedHop is packed for a single hop. It sends one column, of relationships.
func (w wrapper) packedHop(h hop) string {
	ids, weights := "[]", "[]"
	if w.relationIDs {
		ids = fmt.Sprintf("collect(id(%s))", h.relation)
	}
	if w.weight != "" {
		weights = fmt.Sprintf("collect(CASE WHEN %[1]s.%[2]s IS NULL THEN [] ELSE %[1]s.%[2]s END)", h.relation, w.weight)
	}
	return fmt.Sprintf("%s%s\nWITH * LIMIT %d\nWITH collect(id(%s)) AS c0, collect(id(%s)) AS c1, %s AS c2, %s AS c3\n%s"+
		"RETURN [%d, c3%[10]s, c0%[10]s, c1%[10]s, c2%[10]s] AS c0",
		w.options, h.match, w.limit, h.from, h.to, ids, weights, unwindStretches, tagRelationships, stretchSlice)
}

// untyped hides the type of x from the compiler, which would refuse the cases that cannot apply to it. Newer
// servers see through a constant key.
func untyped(x string) string { return "{v: " + x + "}[toLower('V')]" }

// taggedValue encodes x. Maps and lists inside lists are rare, and go as they are.
func taggedValue(x string, lists bool) string {
	relationship := func(r string) string {
		return fmt.Sprintf("[%d, @weight(%[2]s), id(startNode(%[2]s)), id(endNode(%[2]s)), id(%[2]s)]", tagRelationship, r)
	}
	cases := fmt.Sprintf("CASE WHEN %[1]s IS :: NODE NOT NULL THEN [%[2]d, id(%[1]s)] "+
		"WHEN %[1]s IS :: RELATIONSHIP NOT NULL THEN %[3]s "+
		"WHEN %[1]s IS :: PATH NOT NULL THEN [%[4]d, [[%[2]d, id(nodes(%[1]s)[0])]] + [z IN relationships(%[1]s) | %[5]s]] ",
		x, tagNode, relationship(x), tagPath, relationship("z"))
	if lists {
		cases += fmt.Sprintf("WHEN %[1]s IS :: LIST<ANY> NOT NULL THEN [%[2]d, [y IN %[1]s | %[3]s]] ", x, tagList, taggedValue("y", false))
	}
	return cases + fmt.Sprintf("ELSE [%d, %s] END", tagPlain, x)
}

// withWeight fills in @weight(x). It comes last, so that the user's property name is never read as a template.
func (w wrapper) withWeight(cypher string) string {
	return weightSlot.ReplaceAllStringFunc(cypher, func(slot string) string {
		if w.weight == "" {
			return "null"
		}
		return slot[len("@weight("):len(slot)-1] + "." + w.weight
	})
}

var weightSlot = regexp.MustCompile(`@weight\(\w+\)`)
