package job

import (
	"context"
	"fmt"
	"slices"
	"time"

	"densek/internal/fault"
	"densek/solve"
	"densek/writeback"
)

func (r *run) densest(ctx context.Context, k int, options solve.Options) error {
	if err := r.constrain(ctx, &options); err != nil {
		return err
	}
	if r.marking() {
		previous, err := r.checkMarks(ctx)
		if err != nil {
			return err
		}
		options.Previous = previous
	}
	if deadline, limited := ctx.Deadline(); limited && options.Prove > 0 {
		options.ProveBy = earliest(options.ProveBy, deadline.Add(-r.timeToFinish(deadline)))
	}
	solved, err := r.timeSolver(options, func(options solve.Options) (solve.Result, error) {
		return solve.Densest(ctx, r.result.Graph, k, options)
	})
	if ctx.Err() != nil {
		r.keepBestSoFar(ctx, solved.Communities)
		return ctx.Err()
	}
	if err != nil {
		return err
	}
	if err := r.describe(ctx, r.newCommunities(solved.Communities)); err != nil {
		return err
	}
	r.noteShortfalls(k, options)
	r.noteLooseMembers(options.Include)
	if !r.marking() {
		return nil
	}
	return r.mark(ctx, writeback.Result{
		K: k, Constraints: r.result.Constraints, Discounted: options.DiscountHubs, Definition: r.defineDensest(k, options),
	})
}

func (r *run) profile(ctx context.Context, sizes []int, options solve.Options) error {
	r.releaseIDs()
	options.Sides = r.sides
	nodes := r.result.Graph.Nodes()
	fitting := slices.DeleteFunc(slices.Clone(sizes), func(size int) bool { return size > nodes })
	// If none fits, the solver's error says so.
	if 0 < len(fitting) && len(fitting) < len(sizes) {
		sizes = fitting
		r.note("Sizes above the graph's %d nodes are left out.", nodes)
	}
	solved, err := r.timeSolver(options, func(options solve.Options) (solve.Result, error) {
		return solve.Profile(ctx, r.result.Graph, sizes, options)
	})
	if err != nil {
		return err
	}
	r.result.Communities = r.newCommunities(solved.Communities)
	return nil
}

// timeSolver runs a solver as the job's Solving step.
func (r *run) timeSolver(options solve.Options, solver func(solve.Options) (solve.Result, error)) (solve.Result, error) {
	r.begin(Solving)
	r.result.Discounted = options.DiscountHubs
	callersProgress := options.Progress
	options.Progress = func(progress solve.Progress) {
		r.tell(Progress{Solver: progress})
		if callersProgress != nil {
			callersProgress(progress)
		}
	}
	began := time.Now()
	solved, err := solver(options)
	r.result.Times.Solve = time.Since(began)
	r.result.Times.LP = solved.LPTime
	return solved, err
}

// lookupGrace is how long members may be looked up after the context has ended: enough for one query, and short
// enough for a program to end within two seconds of a signal.
const lookupGrace = 800 * time.Millisecond

// keepBestSoFar saves what an interrupted solve had found. If the server is too slow to name the members, the
// result stays without them.
func (r *run) keepBestSoFar(ctx context.Context, solved []solve.Community) {
	if len(solved) == 0 {
		return
	}
	r.Evidence = false // There is only time to name the members.
	graced, cancel := context.WithTimeout(context.WithoutCancel(ctx), lookupGrace)
	defer cancel()
	if err := r.describe(graced, r.newCommunities(solved)); err == nil {
		r.note("Stopped early: this is the best answer so far, and its bound holds.")
	}
}

// noteShortfalls says where the answer is less than was asked for.
func (r *run) noteShortfalls(k int, options solve.Options) {
	if found := len(r.result.Communities); found < options.Top {
		reason := fmt.Sprintf("the rest of the graph has no edges, or fewer than %d nodes", k)
		if options.Connected || len(options.KindSizes) > 0 {
			reason = fmt.Sprintf("no %d of the remaining nodes were found that have an edge and meet the constraints", k)
		}
		r.note("Found only %d of the %d communities asked for: %s.", found, options.Top, reason)
	}
	unproven := slices.ContainsFunc(r.result.Communities, func(c Community) bool { return !c.Optimal })
	if unproven && !options.ProveBy.IsZero() && r.proofWasShortened(options) {
		r.note("The proof got less than the %s asked for, to finish within %s.", options.Prove, fault.Deadline)
	}
}
