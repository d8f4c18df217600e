package job

import (
	"context"
	"strings"
	"testing"
	"time"

	"densek/extract"
	"densek/internal/schema"
)

func TestAQuestionTooLargeForTheTimeIsNotBegun(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	questions := []Question{{fit: schema.Question{Size: 1e9}}}
	err := new(surveyor).askAll(ctx, questions) // It has no driver to begin with.
	if err != nil || !strings.Contains(questions[0].Skipped, "no time for its 1,000,000,000 relationships") {
		t.Errorf("got %v, skipped as %q", err, questions[0].Skipped)
	}
}

// answered is a question whose groups have the given score, and a member for each letter.
func answered(title string, fit schema.Question, score float64, groups ...string) Question {
	q := Question{Title: title, fit: fit}
	for _, group := range groups {
		c := Community{Score: score}
		for _, letter := range group {
			c.Nodes = append(c.Nodes, extract.Node{ID: string(letter)})
		}
		q.Result.Communities = append(q.Result.Communities, c)
	}
	return q
}

func TestQuestionsComeBestFirstAndEachGroupOnce(t *testing.T) {
	var plain schema.Question
	var got []string
	for _, q := range bestFirst([]Question{
		answered("nothing", plain, 0),
		{Title: "skipped", Skipped: "why"},
		answered("couple", plain, -5, "12"),
		answered("family", plain, -9, "3456"),
		answered("mirror", schema.Question{Members: []string{"X"}, Via: []string{"A"}, Secondary: true}, 50, "XYZ"),
		answered("things", schema.Question{Members: []string{"Y"}, Secondary: true}, 90, "UVW"),
		answered("copy", plain, 20, "abcde"),
		answered("partly new", plain, 10, "abcd", "mnop"),
		answered("best", schema.Question{Members: []string{"A"}, Via: []string{"X"}}, 50, "abcd"),
	}) {
		got = append(got, strings.Join(append([]string{q.Title}, q.AlsoFoundBy...), "="))
	}
	const want = "best=copy, partly new, things, family, couple, mirror, skipped, nothing"
	if strings.Join(got, ", ") != want {
		t.Errorf("got %q", got)
	}
}
