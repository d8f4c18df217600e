package schema

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Kind is a way in which nodes can be tied together.
type Kind string

// The kinds of question.
const (
	Direct     Kind = "direct"   // by relationships between them
	Through    Kind = "through"  // by events
	Shared     Kind = "shared"   // by neighbours that they share
	SameValues Kind = "property" // by the values of a property
)

// Question asks for the groups that are tied together in one way.
type Question struct {
	Kind Kind
	// Members are labels, and so are the events or shared things in Via.
	Members, Via []string
	Types        []string
	Property     string
	// Time is a property that dates the events or the relationships, or "".
	Time string
	// TypesLeadElsewhere says that a query must name Via to keep other neighbours out.
	TypesLeadElsewhere bool
	// Clusters says that any sharing is of interest, even if chance explains it.
	Clusters bool
	// Secondary says that the members are more likely the things, as in "the phones that share people".
	Secondary bool
	// Size is about how many relationships or values the answer needs.
	Size int
	// Length is about how many characters those values have.
	Length int
	// Promise orders the questions.
	Promise float64
}

// A question's promise is its weight, times the logarithm of its size: a tiny corner of a database seldom matters.
const (
	dealingsWeight = 10
	sharedWeight   = 8
	togetherWeight = 6
	valuesWeight   = 6
	// unseenFactor is for a question that the sample gives no hope for, but cannot rule out.
	unseenFactor    = 0.6
	secondaryFactor = 0.3
)

func (q *Question) weigh(weight float64, isSeen bool) {
	q.Promise = weight * math.Log(float64(q.Size)+1)
	if !isSeen {
		q.Promise *= unseenFactor
	}
	if q.Secondary {
		q.Promise *= secondaryFactor
	}
}

// Questions returns all that fit the shape, the most promising first. With any labels given, only those are members.
func (s *Shape) Questions(labels []string) []Question {
	questions := slices.Concat(s.through(), s.directAcrossLabels())
	for _, label := range s.Labels {
		if label.IsEvent {
			continue
		}
		questions = append(questions, direct(label)...)
		if label.Name != NoLabel {
			questions = append(questions, s.sharing(label)...)
			questions = append(questions, sameValues(label)...)
		}
	}
	slices.SortStableFunc(questions, func(a, b Question) int { return cmp.Compare(b.Promise, a.Promise) })
	asked := map[string]bool{}
	return slices.DeleteFunc(questions, func(q Question) bool {
		key := fmt.Sprintf("%s %q %q %q %q %t", q.Kind, q.Members, q.Via, q.Types, q.Property, q.Clusters)
		isRepeat := asked[key]
		asked[key] = true
		isUnwanted := func(member string) bool { return len(labels) > 0 && !slices.Contains(labels, member) }
		return isRepeat || slices.ContainsFunc(q.Members, isUnwanted)
	})
}

// direct asks about each type within a label that is no tree or chain, and then about all its types together.
func direct(label *Label) (questions []Question) {
	together := Question{Kind: Direct, Members: []string{label.Name}}
	for _, link := range label.links {
		if link.From != link.To {
			continue
		}
		together.Types = append(together.Types, link.Type)
		together.Size += link.Count
		if !link.isSurelySingle(link.out) && !link.isSurelySingle(link.in) {
			question := Question{Kind: Direct, Members: together.Members, Types: []string{link.Type}, Time: link.time, Size: link.Count}
			question.weigh(dealingsWeight, link.joinsPeers())
			questions = append(questions, question)
		}
	}
	if len(questions) > 0 && len(together.Types) > 1 {
		slices.Sort(together.Types)
		together.weigh(dealingsWeight, label.hasPeers())
		questions = append(questions, together)
	}
	return questions
}

// isMutual reports a link between labels whose type also runs the other way, as when people and firms pay each other.
func (l *Link) isMutual() bool {
	return l.From != l.To && !l.From.IsEvent && !l.To.IsEvent && slices.ContainsFunc(l.From.links, func(back *Link) bool {
		return back.Type == l.Type && back.From == l.To
	})
}

// directAcrossLabels asks about each type that runs both ways between labels, with all those labels as members.
func (s *Shape) directAcrossLabels() (questions []Question) {
	for _, link := range s.Links {
		if !link.isMutual() || slices.ContainsFunc(questions, func(q Question) bool { return q.Types[0] == link.Type }) {
			continue
		}
		question := Question{Kind: Direct, Types: []string{link.Type}, Time: link.time}
		for _, other := range s.Links {
			if other.Type == link.Type {
				question.Size += other.Count
			}
			if other.Type == link.Type && other.isMutual() && !slices.Contains(question.Members, other.From.Name) {
				question.Members = append(question.Members, other.From.Name)
			}
		}
		slices.Sort(question.Members)
		question.weigh(dealingsWeight, true)
		questions = append(questions, question)
	}
	return questions
}

func (s *Shape) through() (questions []Question) {
	for _, event := range s.Events {
		question := Question{
			Kind: Through, Members: event.EndNames(), Via: []string{event.Label.Name}, Types: event.Types,
			Time: event.Label.time(), Size: 2 * event.Label.Count,
		}
		// Nodes that act by themselves, such as people with two phones each, are no likely events.
		question.Secondary = !event.Label.IsEvent && !slices.ContainsFunc(event.Ends, func(end *Label) bool {
			return end.standing >= event.Label.standing
		})
		question.weigh(dealingsWeight, len(event.Ends) == 1)
		questions = append(questions, question)
	}
	return questions
}

// sameValues asks about each text property that is nearly unique, and may repeat.
func sameValues(label *Label) (questions []Question) {
	for _, property := range label.Properties {
		mayRepeat := len(property.Repeats) > 0 || len(label.Nodes) < label.Count
		if property.Unique || property.Texts <= property.Times || !mayRepeat || !label.isNearlyUnique(property) {
			continue
		}
		question := Question{
			Kind: SameValues, Members: []string{label.Name}, Property: property.Name,
			Clusters: true, Secondary: label.isOnlyHeld(), Size: label.scaled(property.Texts), Length: label.scaled(property.Length),
		}
		question.weigh(valuesWeight, len(property.Repeats) > 0)
		questions = append(questions, question)
	}
	return questions
}

// isOnlyHeld reports a label such as :Phone or :Place: others hold its nodes, and they neither deal nor hold anything.
func (l *Label) isOnlyHeld() bool {
	isHeld := func(h holding) bool { return !h.isLikelyReading() }
	acts := func(h holding) bool { return h.thing.IsEvent || h.isLikelyReading() && !h.isLevel() && !h.isCategory() }
	return !l.hasPeers() && slices.ContainsFunc(l.holdings(), isHeld) && !slices.ContainsFunc(l.holdings(), acts)
}

// MaxRepeatedShare is how many of the nodes that have a property may share its value, while it is nearly unique.
const MaxRepeatedShare = 0.25

// commonValuesExcused is how many values may be anything: the placeholders, such as "unknown", and the rings themselves.
const commonValuesExcused = 3

// isNearlyUnique allows for a sample's showing a pair of equal values only if it holds both.
func (l *Label) isNearlyUnique(property Property) bool {
	repeats := slices.Sorted(slices.Values(property.Repeats))
	repeated, unexcused := 0, 0
	for i, count := range repeats {
		repeated += count
		if i < len(repeats)-commonValuesExcused {
			unexcused += count
		}
	}
	return 2*repeated <= property.Texts && share(l.scaled(unexcused), property.Texts) <= MaxRepeatedShare
}
