package queries

import (
	"cmp"
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"densek/internal/neobase"
)

// View says which marks to draw in Neo4j Browser. The first of them that is set is used.
type View struct {
	Label, NodeProperty, RelProperty string
	// Derived says that the members were paired through something other than a relationship between them. They are
	// then drawn alone, unless SharedIDs, Events or Via says what that was.
	Derived bool
	// SharedIDs are the element ids of the neighbours to draw, with blanks between them.
	SharedIDs string
	// Events, without SharedIDs, draws the events that join the members.
	Events *Events
	// Via, without SharedIDs, draws the neighbours that members share through this type: only those with at most
	// MaxShared such relationships, if that is set.
	Via       string
	MaxShared int
	// Rank, unless 0, draws only that community. RankHasLabel says that it has the label Label_Rank.
	Rank         int
	RankHasLabel bool
	// RankIsShadowed says that some of its members have a better rank too, which is what the properties hold.
	RankIsShadowed bool
	// Group, unless 0, draws the group with this id of the tracked result Label, as it was last seen. With Key, its members
	// are found by that property, among the nodes with MemberLabel or else with one of the group's memberLabels.
	Group            int
	Key, MemberLabel string
}

// maxSharedDrawn keeps a picture readable, and inside the 300 nodes that Browser draws at first.
const maxSharedDrawn = 100

// Cypher returns the query that draws the result.
func (v View) Cypher() (string, error) {
	if v.Rank > 0 {
		v = v.byMarkWithRank()
	}
	name, err := quoteForLink(cmp.Or(v.Label, v.NodeProperty, v.RelProperty))
	if err != nil {
		return "", err
	}
	fromRecord := v.Rank > 0 && (v.Label != "" || v.RankIsShadowed)
	isRank := "IS NOT NULL"
	if v.Rank > 0 && !fromRecord {
		isRank = fmt.Sprintf("= %d", v.Rank)
	}
	var matchMembers, otherMember string
	switch {
	case v.Group > 0:
		matchMembers, err = v.matchRemembered()
		if err != nil {
			return "", err
		}
		otherMember = "(b) WHERE elementId(b) IN ids"
	case fromRecord && v.Label != "":
		matchMembers = v.matchRecorded("(a:" + name + ")")
		otherMember = "(b) WHERE elementId(b) IN ids"
	case fromRecord && v.NodeProperty != "":
		matchMembers = fmt.Sprintf("%s AND a.%s %s", v.matchRecorded("(a)"), name, isRank)
		otherMember = "(b) WHERE elementId(b) IN ids"
	case fromRecord:
		return fmt.Sprintf("%s MATCH (a)-[r]->(b) WHERE elementId(b) IN ids AND r.%s %s RETURN a, r, b",
			v.matchRecorded("(a)"), name, isRank), nil
	case v.Label != "":
		matchMembers = fmt.Sprintf("MATCH (a:%s)", name)
		otherMember = fmt.Sprintf("(b:%s)", name)
	case v.NodeProperty != "":
		matchMembers = fmt.Sprintf("MATCH (a) WHERE a.%s %s AND %s", name, isRank, neobase.NotOwn("a"))
		otherMember = fmt.Sprintf("(b) WHERE b.%s %s", name, isRank)
	default:
		return fmt.Sprintf("MATCH (a)-[r]->(b) WHERE r.%s %s RETURN a, r, b", name, isRank), nil
	}
	switch {
	case !v.Derived:
		return fmt.Sprintf("%s OPTIONAL MATCH (a)-[r]->%s RETURN a, r, b", matchMembers, otherMember), nil
	case strings.TrimSpace(v.SharedIDs) != "":
		return withNeighbours(matchMembers, "-[]-(shared) WHERE "+hasID("shared", strings.Fields(v.SharedIDs)), ""), nil
	case v.Events != nil:
		return v.Events.drawn(matchMembers, otherMember)
	case v.Via != "":
		return v.withNeighboursVia(matchMembers)
	}
	return matchMembers + " RETURN a", nil
}

// byMarkWithRank puts first a mark that tells the rank, if there is one on the nodes. Unlike the ids in the record,
// a mark survives a restore.
func (v View) byMarkWithRank() View {
	switch {
	case v.Label != "" && v.RankHasLabel:
		v.Label = fmt.Sprintf("%s_%d", v.Label, v.Rank)
		v.Rank = 0
	case v.NodeProperty != "" && !v.RankIsShadowed:
		v.Label = ""
	}
	return v
}

// matchRecorded binds ids to those of the rank's members, as the record of a search lists them, and the pattern's node a
// to each. A condition can follow after AND. Cypher's + is avoided, since a link cannot carry it.
func (v View) matchRecorded(pattern string) string {
	name := textForLink(cmp.Or(v.Label, v.NodeProperty, v.RelProperty))
	return fmt.Sprintf("MATCH (result:%s {name: %s}) UNWIND result.sizes[..%d] AS size WITH result, sum(size) AS last "+
		"WITH result.members[last - result.sizes[%d]..last] AS ids UNWIND ids AS id MATCH %s WHERE elementId(a) = id",
		neobase.RecordLabel, name, v.Rank, v.Rank-1, pattern)
}

// matchRemembered is matchRecorded for a tracked group. It does not go by the marks, which a group loses when it goes.
func (v View) matchRemembered() (string, error) {
	const eachMember = " AS ids UNWIND ids AS id MATCH (a) WHERE elementId(a) = id"
	matchGroup := fmt.Sprintf("MATCH (g:%s {result: %s, id: %d})", neobase.GroupLabel, textForLink(v.Label), v.Group)
	if v.Key == "" {
		return matchGroup + " WITH g.members" + eachMember, nil
	}
	key, err := quoteForLink(v.Key)
	candidates := "(n) WHERE " + neobase.NotOwn("n") + " AND (g.memberLabels IS NULL OR any(l IN labels(n) WHERE l IN g.memberLabels)) AND"
	if label, labelErr := quoteForLink(v.MemberLabel); labelErr == nil {
		candidates = "(n:" + label + ") WHERE"
	}
	return fmt.Sprintf("%s MATCH %s toStringOrNull(n.%s) IN g.keys WITH collect(elementId(n))%s", matchGroup, candidates, key, eachMember), err
}

func (v View) withNeighboursVia(matchMembers string) (string, error) {
	via, err := quoteForLink(v.Via)
	if err != nil {
		return "", err
	}
	relationship := "-[:" + via + "]-"
	withinCap := ""
	if v.MaxShared > 0 {
		withinCap = fmt.Sprintf(" AND COUNT { MATCH (shared)%s(x) RETURN DISTINCT x } <= %d", relationship, v.MaxShared)
	}
	return withNeighbours(matchMembers, relationship+"(shared)", withinCap), nil
}

// withNeighbours draws the members, which matchMembers binds to a, and the neighbours that most of them share.
// toShared continues a pattern from a to shared, and andCondition can ask more of a neighbour.
func withNeighbours(matchMembers, toShared, andCondition string) string {
	members := matchMembers + " RETURN collect(a) AS drawn"
	neighbours := matchMembers + " MATCH p = (a)" + toShared +
		" WITH shared, collect(p) AS drawn, count(DISTINCT a) AS members WHERE members > 1" + andCondition +
		fmt.Sprintf(" RETURN drawn ORDER BY members DESC LIMIT %d", maxSharedDrawn)
	return members + " UNION ALL " + neighbours
}

// hasID returns the condition that a node has one of some element ids. Those of one database differ only in their
// last few characters, so the link has their common start just once.
func hasID(variable string, ids []string) string {
	start := ids[0]
	for _, id := range ids {
		for !strings.HasPrefix(id, start) {
			start = start[:len(start)-1]
		}
	}
	var endings []string
	for _, id := range ids {
		endings = append(endings, textForLink(id[len(start):]))
	}
	return fmt.Sprintf("elementId(%[1]s) STARTS WITH %[2]s AND substring(elementId(%[1]s), %[3]d) IN [%[4]s]",
		variable, textForLink(start), len(start), strings.Join(endings, ", "))
}

var (
	asciiWord = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
	// Browser cuts a link's query at & and # even when they are encoded, and decodes % and + once too often.
	linkEscapes = strings.NewReplacer("&", `\u0026`, "#", `\u0023`, "%", `\u0025`, "+", `\u002B`)
	textEscapes = strings.NewReplacer(`\`, `\\`, "'", `\'`)
)

// textForLink returns a Cypher string.
func textForLink(text string) string {
	return "'" + linkEscapes.Replace(textEscapes.Replace(text)) + "'"
}

func quoteForLink(name string) (string, error) {
	if asciiWord.MatchString(name) {
		return name, nil
	}
	quoted, err := Quote(name)
	if err != nil {
		return "", err
	}
	return linkEscapes.Replace(quoted), nil
}

// Link opens Neo4j Browser with a query in its editor.
type Link struct {
	Browser  string // such as http://localhost:7474/browser/
	Bolt     string // the URI that Browser connects to
	Database string
	NoLogin  bool
	Cypher   string
}

// String returns the URL.
func (l Link) String() string {
	values := url.Values{"dbms": {l.Bolt}, "cmd": {"edit"}, "arg": {l.Cypher}}
	if l.Database != "" {
		values.Set("db", l.Database)
	}
	if l.NoLogin {
		values.Set("preselectAuthMethod", "NO_AUTH")
	}
	separator := "?"
	if strings.Contains(l.Browser, "?") {
		separator = "&"
	}
	return l.Browser + separator + strings.ReplaceAll(values.Encode(), "+", "%20")
}
