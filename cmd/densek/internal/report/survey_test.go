package report

import (
	"fmt"
	"strings"
	"testing"
)

func questionWithGroups(title string, groups int) Question {
	q := Question{Title: title, Command: "densek " + title, Answer: &Answer{}, Findings: &Findings{GroupsFound: groups}}
	for rank := range groups {
		member := Member{Caption: fmt.Sprint(title, "#", rank+1)}
		q.Communities = append(q.Communities, Community{Makeup: "1 :A", Score: new(1.0), Members: []Member{member}})
		q.Repeats = append(q.Repeats, false)
	}
	return q
}

func TestASurveyFitsAScreenAndNamesAllThatItSkipped(t *testing.T) {
	s := Survey{Shape: Shape{Nodes: 1}}
	for i := range 300 {
		s.Shape.Labels = append(s.Shape.Labels, Label{Label: fmt.Sprint("L", i), Nodes: 1})
	}
	for i := range 38 {
		s.Questions = append(s.Questions, questionWithGroups(fmt.Sprint("q", i), 3))
	}
	s.Questions = append(s.Questions, Question{Title: "huge", Skipped: "no time", Command: "densek huge"})
	text := s.Text()
	for _, want := range []string{"q3#1", "densek q3\n", "more questions", "Skipped huge: no time\n   densek huge\n"} {
		if !strings.Contains(text, want) || strings.Count(text, "\n") > screenLines {
			t.Fatalf("want %q, on one screen:\n%s", want, text)
		}
	}
}

func TestASurveyShowsNoGroupTwiceAndNoneOfAMinorQuestion(t *testing.T) {
	s := Survey{Shape: Shape{Nodes: 1}, Questions: []Question{questionWithGroups("a", 2), questionWithGroups("b", 2), questionWithGroups("c", 1)}}
	s.Questions[1].Repeats[0] = true
	s.Questions[2].Minor = true
	text := s.Text()
	for part, isWanted := range map[string]bool{"a#1": true, "a#2": true, "b#1": false, "b#2": true, "c#1": false, "densek c": true} {
		if strings.Contains(text, part) != isWanted {
			t.Errorf("%s is wrongly there or missing:\n%s", part, text)
		}
	}
}

func TestASurveyRoundsAScoreDownAsItsCommandDoes(t *testing.T) {
	s := Survey{Shape: Shape{Nodes: 1}, Questions: []Question{questionWithGroups("a", 1)}}
	s.Questions[0].Communities[0].Score = new(2.98)
	if text := s.Text(); !strings.Contains(text, "score 2.9:") {
		t.Errorf("want the score 2.9:\n%s", text)
	}
}

func TestASurveyWithoutQuestionsDoesNotClaimToHaveSeenTrees(t *testing.T) {
	s := Survey{Shape: Shape{Nodes: 50}}
	if verdict := s.Verdict(); !strings.HasPrefix(verdict, "No question fits. A group needs relationships") {
		t.Errorf("nodes without any relationship got %q", verdict)
	}
}
