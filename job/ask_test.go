package job

import (
	"context"
	"strings"
	"testing"
	"time"

	"densek/extract"
	"densek/graph"
	"densek/internal/neotest"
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

func TestLongValuesAreNotPulled(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	questions := []Question{{fit: schema.Question{Size: 1e6, Length: 2000 << 20}}}
	if err := new(surveyor).askAll(ctx, questions); err != nil || !strings.Contains(questions[0].Skipped, "2,000 MB") {
		t.Errorf("got %v, skipped as %q", err, questions[0].Skipped)
	}
}

func TestAPullIsGivenUpOnceItsPaceIsKnownToBeTooSlow(t *testing.T) {
	for _, c := range []struct {
		done  float64
		spent time.Duration
		want  bool
	}{{0.01, 2, false}, {0.1, 20, true}, {0.3, 20, false}, {0, 90, false}} {
		if got := isTooSlow(Progress{Step: Reading, ShareDone: c.done}, c.spent*time.Second, 100*time.Second); got != c.want {
			t.Errorf("%v done after %d s of 100: got %v", c.done, c.spent, got)
		}
	}
}

func TestAPropertyThatRepeatsEverywhereIsNoIdentifier(t *testing.T) {
	sharers, err := graph.New(400, nil, nil)
	neotest.Must(t, err)
	for values, isSkipped := range map[int]bool{1000: true, 10_000: false} {
		q := Question{fit: schema.Question{Kind: schema.SameValues, Size: values}}
		q.keep(Result{Graph: sharers, GroupsFound: 200})
		if (q.Skipped != "") != isSkipped {
			t.Errorf("400 of %d share a value: skipped as %q", values, q.Skipped)
		}
	}
}

func TestSecretsAreMembersOnlyIfAskedFor(t *testing.T) {
	sample := &schema.Sample{Labels: map[string]*schema.LabelSample{"A": {}, "SSN": {Secret: true}, "Token": {Secret: true}}}
	questions := []schema.Question{{Members: []string{"A"}}, {Members: []string{"SSN"}, Secondary: true}, {Members: []string{"Token"}}}
	var s surveyor
	if kept := s.withoutSecretMembers(sample, questions); len(kept) != 1 || !strings.HasPrefix(s.result.Notes[0], "The :Token nodes") {
		t.Errorf("kept %v, with the notes %q", kept, s.result.Notes)
	}
	s.scope.Labels = []string{"SSN", "Token"}
	if kept := s.withoutSecretMembers(sample, questions); len(kept) != 3 {
		t.Errorf("when asked for, kept %v", kept)
	}
}

func TestThreeWhoShareManyAreAGroup(t *testing.T) {
	if q := newQuestion(schema.Question{Kind: schema.Shared, Members: []string{"A"}}, 0); q.Search.Options.MinSize != 3 {
		t.Errorf("the least size is %d", q.Search.Options.MinSize)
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

func TestAQuestionWithAWarningAndNoGroupIsSkipped(t *testing.T) {
	const warning = "The cap left out a crowd."
	for _, c := range []struct {
		result Result
		want   string
	}{
		{Result{Warnings: []string{warning}}, warning},
		{Result{Warnings: []string{warning}, Communities: make([]Community, 1)}, ""},
		{Result{Notes: []string{"Another note.", warning}}, warning},
		{Result{}, ""},
	} {
		q := Question{fit: schema.Question{Clusters: true}}
		q.keep(c.result)
		if q.Skipped != c.want {
			t.Errorf("%+v is skipped for %q, want %q", c.result, q.Skipped, c.want)
		}
	}
}
