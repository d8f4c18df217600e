// Package job does all of densek's work in one call: it pulls a graph from Neo4j or reads it from a file, solves
// it, and marks the answer. Fill in a [Job], and call [Job.Find] or, if you know the size, [Job.Densest].
// [KindOf] classifies the errors.
//
// Neo4j gives a deleted node's id to a new node. A job guards against that from the pull to the commit, so it
// never marks a node that was not in the answer.
package job

import (
	"context"
	"io"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract"
	"densek/internal/fault"
	"densek/queries"
	"densek/solve"
	"densek/writeback"
)

// Job says where a graph comes from, and how to mark the answer. Give Driver and Query, or File.
type Job struct {
	// Driver is the caller's, and stays open.
	Driver neo4j.DriverWithContext
	Query  extract.Query
	// Preset, if not nil, takes the place of the query's Cypher and parameters.
	Preset *queries.Bound

	// File is an edge list. Its answer cannot be marked.
	File        io.Reader
	FileOptions extract.EdgeListOptions

	// Constraints apply to [Job.Densest].
	Constraints Constraints

	// Marks go on the members, in place of the stored result of the same name. Without any, nothing is written.
	// The job fills in their Top and RankLabels.
	Marks writeback.Marks
	// DryRun works out what the marks would change, and writes nothing.
	DryRun bool
	// Caption is the property that names a node; "" means name, title or the like.
	Caption string
	// Evidence asks for [Community.Evidence], which takes a few more queries. A file has none.
	Evidence bool
	// Time is the property that holds the time of a relationship or an event, for the evidence; "" means the preset's.
	Time string

	// Progress, if not nil, is called now and then, one call at a time, and must return quickly.
	Progress func(Progress)
	// Spell, if not nil, writes the options that notes and warnings advise, for a program that offers them under
	// names of its own. The value is "" where none is advised.
	Spell func(option, value string) string

	// surveying says that the database's shape is known, and needs no second look.
	surveying bool
}

// Densest finds the k nodes with the most weight among them, and marks them if the job has marks. The members of
// the stored result win ties.
//
// If ctx has a deadline, [solve.Options.Prove] is shortened to leave time for the write. If ctx ends all the same,
// nothing is written, and the best answer so far, if any, comes back with the error. Every error but one of the
// kind [OutcomeUnknown] leaves the stored result as it was.
func (j Job) Densest(ctx context.Context, k int, options solve.Options) (Result, error) {
	if err := options.Validate(k); err != nil {
		return Result{}, err
	}
	if err := j.Constraints.Validate(k); err != nil {
		return Result{}, err
	}
	j.Marks.Top = max(options.Top, 1)
	j.Marks.RankLabels = 0
	return j.do(ctx, func(r *run) error { return r.densest(ctx, k, options) })
}

// Profile finds the densest nodes for each size, as [solve.Profile] does. It leaves out sizes above the graph's,
// does not look the members up, and cannot mark.
func (j Job) Profile(ctx context.Context, sizes []int, options solve.Options) (Result, error) {
	if err := j.refuseConstraints(); err != nil {
		return Result{}, err
	}
	if j.marking() {
		return Result{}, fault.New(writeback.ErrInvalid, "a profile has no one answer to mark; leave the marks out")
	}
	j.Evidence = false
	return j.do(ctx, func(r *run) error { return r.profile(ctx, sizes, options) })
}

func (j Job) marking() bool { return j.Marks.Name() != "" }

func (j Job) validate() error {
	if _, err := queries.Quote(j.Time); err != nil && j.Time != "" {
		return fault.New(queries.ErrInvalid, "%s: %w", fault.Time, err)
	}
	switch {
	case (j.Driver == nil) == (j.File == nil):
		return fault.New(extract.ErrInput, "a job reads one graph; give it a Driver or a File")
	case !j.marking():
		return nil
	case j.File != nil:
		return fault.New(writeback.ErrInvalid, "a file has no nodes to mark; leave the marks out")
	}
	return j.Marks.Validate()
}
