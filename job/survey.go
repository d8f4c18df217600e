package job

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/makeup"
	"densek/internal/neo"
	"densek/internal/schema"
	"densek/internal/words"
	"densek/job/internal/sampler"
)

// Scope says what [Job.Survey] looks at. The zero value is the whole database.
type Scope struct {
	// Labels, if there are any, are the only ones whose nodes can be members, even if they look like events or secrets.
	Labels []string
	// Threads is as in [solve.FindOptions].
	Threads int
	// Asking, if not nil, is called before each question, which counts from 1. The job's Progress then follows it.
	Asking func(number, total int, title string)
}

// Survey is the shape of a database, and the answers to the questions that fit it.
type Survey struct {
	Nodes, Relationships int
	// Labels are the kinds of node, and Links their relationships, the largest first. Labels that only subdivide or
	// gather others are left out, and so are densek's marks.
	Labels []LabelCount
	Links  []LinkCount
	// Questions has first those that found a group, the best first; then those that were skipped; then the rest.
	Questions []Question
	// Notes are sentences on what was left out, and the questions' warnings.
	Notes []string
}

// LabelCount counts the nodes of a label or, if that is "", estimates those without any.
type LabelCount struct {
	Label string
	Nodes int
	// Events says that they record what others did, and so are never members.
	Events bool
}

// LinkCount counts the relationships of one type from one label to another. Unless Exact, it is an estimate.
type LinkCount struct {
	From, Type, To string
	Relationships  int
	Exact          bool
}

const (
	// defaultSurveyTime is how long a survey may take if its context has no deadline.
	defaultSurveyTime = 2 * time.Minute
	// surveySample is enough nodes of a label to notice what one in a few hundred has.
	surveySample = 1000
	// maxQuestions bounds the load on a database with hundreds of labels.
	maxQuestions = 40
	// typesInNote keeps a note to a line.
	typesInNote = 3
	// A survey leaves this much of its time, but at most this share, for a search to wind down and for the report.
	surveyReserve      = 3 * time.Second
	surveyReserveShare = 0.2
)

// Survey learns the shape of the job's database, and finds the groups for each question that fits it. It only reads. Of
// the job's Query it uses the Database and the limits.
//
// It ends before the context's deadline, or after two minutes if there is none. A question that would take
// too long, or that fails, is skipped. It is an error only if all fail.
func (j Job) Survey(ctx context.Context, scope Scope) (Survey, error) {
	if j.Driver == nil || j.File != nil || j.marking() {
		return Survey{}, fault.New(extract.ErrInput, "a survey only reads a database; give the job a Driver, and no File or marks")
	}
	if err := j.refuseConstraints(); err != nil {
		return Survey{}, err
	}
	inTime, cancel := context.WithTimeout(ctx, timeToAsk(ctx))
	defer cancel()
	s := &surveyor{run: run{Job: j}, scope: scope}
	questions, err := s.chooseQuestions(inTime)
	if err != nil {
		return Survey{}, s.explain(ctx, err)
	}
	err = s.askAll(inTime, questions)
	s.survey.Questions = bestFirst(questions)
	s.survey.Notes = s.result.Notes
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	return s.survey, err
}

func timeToAsk(ctx context.Context) time.Duration {
	available := defaultSurveyTime
	if deadline, ok := ctx.Deadline(); ok {
		available = time.Until(deadline)
	}
	return available - min(surveyReserve, time.Duration(surveyReserveShare*float64(available)))
}

// surveyor is the state of one survey. Its run gathers the notes, and reads no graph.
type surveyor struct {
	run
	scope  Scope
	survey Survey
}

// explain words an error from before the first question.
func (s *surveyor) explain(ctx context.Context, err error) error {
	if ctx.Err() == nil && errors.Is(err, context.DeadlineExceeded) {
		return fault.New(context.DeadlineExceeded, "the time ran out before the database's shape was read; allow more with %s", fault.Deadline)
	}
	return s.situation().Explain(err)
}

func (s *surveyor) chooseQuestions(ctx context.Context) ([]Question, error) {
	if err := neo.CheckVersion(ctx, s.Driver); err != nil {
		return nil, err
	}
	s.begin(Reading)
	sample, err := sampler.Draw(ctx, s.Driver, s.Query.Database, surveySample)
	if err != nil {
		return nil, err
	}
	shape := schema.Of(sample, s.scope.Labels)
	if err := s.checkLabels(sample); err != nil {
		return nil, err
	}
	s.describeShape(sample, shape)
	s.noteGaps(sample, shape)

	fitting := s.withoutSecretMembers(sample, shape.Questions(s.scope.Labels))
	if len(fitting) > maxQuestions {
		s.note("%s fit this database, and the %d most promising were asked. %s narrows them down.",
			words.Plural(len(fitting), "question"), maxQuestions, fault.Labels)
		fitting = fitting[:maxQuestions]
	}
	questions := make([]Question, len(fitting))
	for i, fit := range fitting {
		questions[i] = newQuestion(fit, s.scope.Threads)
		if fit.Kind != schema.SameValues {
			questions[i].Time = cmp.Or(s.Time, fit.Time)
		}
	}
	return questions, nil
}

// withoutSecretMembers drops the questions whose answers would list secrets, unless the scope names their label.
func (s *surveyor) withoutSecretMembers(sample *schema.Sample, questions []schema.Question) (kept []schema.Question) {
	isSecret := func(label string) bool { return sample.Labels[label].Secret && !slices.Contains(s.scope.Labels, label) }
	missed := map[string]bool{}
	for _, q := range questions {
		if secret := slices.IndexFunc(q.Members, isSecret); secret < 0 {
			kept = append(kept, q)
		} else if !q.Secondary {
			missed[q.Members[secret]] = true
		}
	}
	if len(missed) > 0 {
		s.note("The %s nodes look like secrets, so they were not taken as members; %s takes them.",
			words.Names(slices.Sorted(maps.Keys(missed))...), fault.Labels)
	}
	return kept
}

// checkLabels refuses a label of the scope that no node has.
func (s *surveyor) checkLabels(sample *schema.Sample) error {
	for _, name := range s.scope.Labels {
		if sample.Labels[name] == nil {
			return fault.New(extract.ErrInput, "no node has the label %q, or it is a mark of densek's; correct %s. The database has %s",
				words.Short(name), fault.Labels, cmp.Or(words.Names(slices.Sorted(maps.Keys(sample.Labels))...), "no nodes"))
		}
	}
	return nil
}

func (s *surveyor) describeShape(sample *schema.Sample, shape *schema.Shape) {
	s.survey.Nodes = sample.Nodes
	s.survey.Relationships = sample.Relationships
	for _, label := range shape.Labels {
		s.survey.Labels = append(s.survey.Labels, LabelCount{Label: label.Name, Nodes: label.Count, Events: label.IsEvent})
	}
	for _, link := range shape.Links {
		s.survey.Links = append(s.survey.Links,
			LinkCount{From: link.From.Name, Type: link.Type, To: link.To.Name, Relationships: link.Count, Exact: link.Exact})
	}
}

// noteGaps says what the shape leaves out.
func (s *surveyor) noteGaps(sample *schema.Sample, shape *schema.Shape) {
	for _, unread := range sample.Unread {
		cause, _, _ := strings.Cut(s.word("%v", s.situation().Explain(unread.Cause)), "\n")
		if errors.Is(unread.Cause, context.DeadlineExceeded) {
			cause = "there was too little time"
		}
		s.note("Could not read %s, so questions may be missing: %s.", unread.What, cause)
	}
	unseen := maps.Clone(sample.Types)
	for _, link := range shape.Links {
		delete(unseen, link.Type)
	}
	if len(unseen) > 0 {
		names := makeup.Commonest(unseen)
		s.note("No question covers %s that the sample missed, such as %s.",
			words.Plural(len(names), "relationship type"), words.Names(names[:min(len(names), typesInNote)]...))
	}
	if sample.Labels[schema.NoLabel] != nil {
		s.note("Nodes without a label were only asked who is joined to whom, and along with all other nodes.")
	}
	var unsafe []string
	for _, name := range sample.Unsafe {
		unsafe = append(unsafe, `"`+words.Short(name)+`"`)
	}
	if len(unsafe) > 0 {
		s.note("Left out, since a name with a backslash or a control character is not safe in Cypher: %s.", words.List(unsafe))
	}
}
