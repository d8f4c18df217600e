package job

import (
	"context"
	"time"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/neo"
	"densek/queries"
)

// run is the state of one call of a Job.
type run struct {
	Job
	result Result
	began  time.Time
	step   Step

	search  *Search  // nil unless the job is a Find or a Track
	tracker *tracker // nil unless it is a Track

	// These are set once the graph is read.
	subgraph *extract.Subgraph
	division extract.Division
	sides    []bool // nil unless every edge crosses them

	kinds []int8 // by vertex, its place among the constraints' label sizes; nil without those

	drawnEvents *queries.Events // those that a view draws between the members, or nil
}

// do reads the graph and hands it to work. The guard against reused ids lasts until work returns.
func (j Job) do(ctx context.Context, work func(*run) error) (Result, error) {
	if err := j.validate(); err != nil {
		return Result{}, err
	}
	if j.Driver != nil {
		if err := neo.CheckVersion(ctx, j.Driver); err != nil {
			return Result{}, err
		}
	}
	j.Query.ForEvidence = j.Evidence
	r := &run{Job: j, began: time.Now()}
	defer r.releaseIDs()
	err := r.read(ctx)
	if err == nil {
		err = r.readSides(ctx)
	}
	if err == nil {
		err = work(r)
	}
	if j.Driver != nil {
		err = r.situation().Explain(err)
	}
	return r.result, err
}

func (r *run) situation() neo.Situation {
	return neo.Situation{Host: r.Driver.Target().Host, Pulling: r.step == Reading, Marking: r.marking() && !r.DryRun}
}

// releaseIDs ends the guard against reused ids. No member can be looked up afterwards.
func (r *run) releaseIDs() {
	if r.subgraph != nil {
		r.subgraph.Close()
		r.subgraph = nil
	}
}

func (r *run) begin(step Step) {
	r.step = step
	r.tell(Progress{})
}

func (r *run) tell(progress Progress) {
	if r.Progress != nil {
		progress.Step = r.step
		r.Progress(progress)
	}
}

// note adds a sentence to the result. The arguments are as for [fault.Say].
func (r *run) note(format string, args ...any) {
	r.result.Notes = append(r.result.Notes, r.word(format, args...))
}

func (r *run) warn(format string, args ...any) {
	warning := r.word(format, args...)
	r.result.Warnings = append(r.result.Warnings, warning)
	r.tell(Progress{Warning: warning})
}

func (r *run) word(format string, args ...any) string {
	sentence := fault.Say(format, args...)
	if r.Spell == nil {
		return sentence.String()
	}
	return sentence.In(r.Spell)
}
