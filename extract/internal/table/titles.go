package table

import (
	"regexp"
	"slices"
	"strings"
)

// roles are the usual titles of the two ends' columns, as `stem` gives them.
var roles = [][2]string{
	{"source", "target"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"source", "destination"},
	{"source", "dest"}, {"src", "target"}, {"from", "to"}, {"start", "end"}, {"origin", "destination"}, {"origin", "dest"},
	{"sender", "receiver"}, {"sender", "recipient"}, {"payer", "payee"}, {"head", "tail"}, {"caller", "callee"},
	{"follower", "followee"}, {"orig", "dest"}, {"subject", "object"}, {"calling", "called"}, {"caller", "receiver"},
	{"caller", "recipient"}, {"sender", "beneficiary"}, {"orig", "bene"}, {"debtor", "creditor"},
}

// everydayRoles could well be an edge between two words.
var everydayRoles = []string{"head", "start", "subject"}

var (
	// weightTitle matches titles such as Weight, r.weight, edge_weight and weight:float.
	weightTitle = regexp.MustCompile(`(?i)^(\w+\.|edge[ _]?)?weights?(:\w+|\s*\(.*\))?$`)
	// nodeTitle matches titles such as a.name, id(a) and person_2, which could also be the names of nodes.
	nodeTitle = regexp.MustCompile(`^\w+\.\w*[a-z](Name|Id|ID|Title|Label|Number)$|(?i)^(\w\d?\.\w*(name|id|number)|` +
		`\w+\.(\w+_|user|first|last|full)?(name|id|title|label|email|number)|((element)?id|properties)\(\w+\)|` +
		`id([ _]?[012]|[ _][ab]|(?-i:[AB]))?|` +
		`(node|vertex|name|user|person|account|author|member|actor|item|product|customer|company|col|column)` +
		`[ _]?([012ab]|id|name)?)$`)
	// otherTitle matches words that often name a column and seldom a node.
	otherTitle = regexp.MustCompile(`(?i)^(source|target|src|dst|dest|from|to|type|label|weight|relation(ship)?|` +
		`predicate|interaction|date|time(stamp)?|\w+[_ ](id|name))$`)
	// idTitle matches titles such as id, shop_id, shopId and node1_no.
	idTitle    = regexp.MustCompile(`(?i:(^|[\W_])(id|no|nr|key|index)[12]?|(user|item|movie|node)id)([:(].*)?$|[a-z](Id|ID)$`)
	rowIDTitle = regexp.MustCompile(`^(index|row|no|#|\.\.\.1|(edge|tx|txn|trans(action)?|record|call|trip|ride)?[_ ]?(id|hash|uuid)?)$`)
	timeTitle  = regexp.MustCompile(`(?i)^(ts|when|year|(unix|date)?_?time(_?stamp)?|date|.+[_ ](time(stamp)?|date|at))$`)
	// amountTitle matches the title of a column that measures something.
	amountTitle = regexp.MustCompile(`(?i)^(.+[._ ])?(amount|amt|count|score|value|rating|price|cost|total|distance|duration)$`)
	// nodeNoun matches a title that ends in a word for a node, or for what identifies one.
	nodeNoun = regexp.MustCompile(`(?i)(account|acct|node|user|station|id|name|number)([._ ]?[12ab])?$`)
	// attributeTitle matches the title of a column that describes a node.
	attributeTitle = regexp.MustCompile(`(?i)^(\w+\.|_|node[ _]?)?(labels?|(first|full)?[ _]?name|title|age|gender|lat(itude)?)$`)
	// periodWord marks titles such as start_time, which are not those of an end.
	periodWord = regexp.MustCompile(`(?i)time|date|year|_ts$|_at$`)

	// The fields of neo4j-admin's import files and of APOC's export. The group is the id space.
	startIDField = regexp.MustCompile(`(?i):START_ID(?:\(([^)]*)\))?(?:\{[^}]*\})?$|^_start(?::id)?$`)
	endIDField   = regexp.MustCompile(`(?i):END_ID(?:\(([^)]*)\))?(?:\{[^}]*\})?$|^_end(?::id)?$`)
	nodeIDField  = regexp.MustCompile(`:ID(\([^)]*\))?(\{[^}]*\})?$`)

	typeSuffix  = regexp.MustCompile(`\b:\w+$|\s*\(.*\)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN]+`)
	nounSuffix  = regexp.MustCompile(`(node|vertex|account|user)?(id|name)?$`)
	// twinMark matches what sets apart the titles of two like columns: the a of a.name or id(a), the 1 of node1_id.
	twinMark = regexp.MustCompile(`^\w+\.|\(\w+\)$|[12]|[_ ][abuvijxyAB]$|[AB]$|^[ab]_`)
)

// maxTitleBytes spares the regular expressions a cell that is too long to be a title.
const maxTitleBytes = 200

// stem splits titles such as "FromNodeId" and "start.name" into a role, "from" or "start", and a noun.
func stem(title string) (role, noun string) {
	if len(title) > maxTitleBytes {
		return "", ""
	}
	name := typeSuffix.ReplaceAllString(title, "")
	name = strings.ToLower(name)
	name = punctuation.ReplaceAllString(name, "")
	noun = nounSuffix.FindString(name)
	return strings.TrimSuffix(name, noun), noun
}

// declaredEnds finds the ends of a file from neo4j-admin or APOC.
func declaredEnds(titles []string) (pair, bool) {
	p := pair{slices.IndexFunc(titles, startIDField.MatchString), slices.IndexFunc(titles, endIDField.MatchString)}
	return p, p.source >= 0 && p.target >= 0
}

// titledEnds finds the two ends' columns by their usual titles. It pairs id with id if it can, since names need not
// be unique, and else name with name.
func titledEnds(titles []string) (pair, bool) {
	if p, found := declaredEnds(titles); found {
		return p, true
	}
	columnsOfRole := map[string][]int{}
	nouns := make([]string, min(len(titles), maxColumns))
	for i := range nouns {
		role, noun := stem(titles[i])
		columnsOfRole[role] = append(columnsOfRole[role], i)
		nouns[i] = noun
	}
	isName := func(column int) bool { return strings.HasSuffix(nouns[column], "name") }
	for _, role := range roles {
		sources, targets := columnsOfRole[role[0]], columnsOfRole[role[1]]
		if len(sources) == 0 || len(targets) == 0 {
			continue
		}
		best := pair{sources[0], targets[0]}
		for _, source := range sources {
			match := slices.IndexFunc(targets, func(target int) bool { return nouns[target] == nouns[source] })
			if match >= 0 && (nouns[best.source] != nouns[best.target] || (isName(best.source) && !isName(source))) {
				best = pair{source, targets[match]}
			}
		}
		return best, true
	}
	return pair{}, false
}

func hasTitledEnds(titles []string) bool {
	_, found := titledEnds(titles)
	return found
}

// hasUsualTitles is true of words that often head columns.
func hasUsualTitles(r row) bool {
	isUsual := func(cell string) bool { return nodeTitle.MatchString(cell) || otherTitle.MatchString(cell) }
	return nodeTitle.MatchString(r.cells[0]) || count(r.cells[:min(len(r.cells), maxColumns)], isUsual) > 1
}

// hasTwinTitles is true of gene1 and gene2, but not of n1 and n2.
func hasTwinTitles(r row) bool {
	first, second := r.cells[0], cellAt(r.cells, 1)
	return first != second && areTwins(first, second) && len(twinMark.ReplaceAllString(first, "")) >= len("gene")
}

// areTwins is true of titles such as node1 and node2, or a.id and b.id, and of one title that stands twice, to which
// pandas adds ".1".
func areTwins(a, b string) bool {
	return a != "" && (b == a+".1" || strings.EqualFold(twinMark.ReplaceAllString(a, ""), twinMark.ReplaceAllString(b, "")))
}

// areOpposites is true of titles that differ only by the two ends' roles, such as from_address and to_address.
func areOpposites(source, target string) bool {
	source, target = strings.ToLower(source), strings.ToLower(target)
	return !periodWord.MatchString(source) && slices.ContainsFunc(roles, func(role [2]string) bool {
		return source != target && (strings.Replace(source, role[0], role[1], 1) == target || strings.Replace(target, role[0], role[1], 1) == source)
	})
}

// isCaptionOf is true of titles such as user_name and user_id.
func isCaptionOf(caption, id string) bool {
	captionRole, captionNoun := stem(caption)
	idRole, idNoun := stem(id)
	thing, isName := strings.CutSuffix(captionRole+captionNoun, "name")
	return isName && thing != "" && thing+"id" == idRole+idNoun
}

// columnTitled prefers an exact match to one in another case, and that to one without neo4j-admin's type. It returns
// noColumn if there is none.
func columnTitled(titles []string, name string) int {
	if i := slices.Index(titles, name); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(titles, func(other string) bool { return strings.EqualFold(other, name) }); i >= 0 {
		return i
	}
	return slices.IndexFunc(titles, func(other string) bool { return strings.HasPrefix(other, name+":") })
}
