package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/internal/fault"
	"densek/job"
	"densek/writeback"
)

// newsExitCode is a success, like 0.
const newsExitCode = 10

type trackOptions struct {
	connection connect.Flags
	subgraph   subgraphFlags
	marks      markFlags
	tracking   job.Tracking
	exitCode   bool
}

func (a *app) trackCommand() *cli.Command {
	o := trackOptions{tracking: job.Tracking{MinScore: job.DefaultMinScore, Forget: job.DefaultForget}}
	trackingFlags := group("Tracking",
		numberFlag("min-score", &o.tracking.MinScore, "take a group up when its score reaches `S` (3), and keep it while that is above 0"),
		textFlag("key", &o.tracking.Key, "know members by this `PROPERTY`, so that their history outlives a reload or a restore"),
		countFlag("forget", &o.tracking.Forget, "remember a group for `N` runs after it was last seen, and a dismissed one for good"),
		switchFlag("exit-code", &o.exitCode, fmt.Sprintf("exit with %d if there is news", newsExitCode)),
		switchFlag("redefine", &o.tracking.Redefine, "accept another query, filter, size or key than last time's, and keep the ids"))
	markFlags := append(o.marks.flagsFor("group's id"), group("Marks",
		textFlag("link", &o.tracking.Link, "also link each member to its :DensekGroup node, by a relationship of this `TYPE`"))...)
	return &cli.Command{
		Name:  "track",
		Usage: "find groups run after run, give each an id that lasts, and print only what is new, has grown or has merged",
		Description: "It needs --label, which names the result. The first run is the baseline. Without news it prints nothing, " +
			"so that cron sends no mail. Example:\n\n" +
			"densek track --preset label-type --param label=Account --param type=PAID --label Watch --key name",
		Flags: slices.Concat(connectionFlags(&o.connection), o.subgraph.flags(), searchFlags(&o.tracking.Options), trackingFlags, markFlags,
			a.output.flags(a.output.browserFlag(), a.output.html.flag()), a.output.evidenceFlags()),
		Action: a.action(noArgument, func(ctx context.Context, _ []string) error {
			if o.marks.Label == "" {
				return usagef("say what to call the result, as in --label Watch; every member of a present group gets that label")
			}
			if o.tracking.MinScore == 0 {
				o.tracking.MinScore = -1 // To the library, 0 is the default.
			}
			if err := o.subgraph.resolve(); err != nil {
				return err
			}
			return a.track(ctx, &o, a.publish)
		}),
	}
}

// track counts the news as delivered once publish has succeeded.
func (a *app) track(ctx context.Context, o *trackOptions, publish func(*report.Answer, outcome) error) error {
	if err := o.tracking.Validate(); err != nil {
		return err
	}
	o.tracking.Summary = func(c job.Community) string { return outcome{}.describeCommunity(c, question{}).EvidenceSentence() }
	do := func(j job.Job) (job.Result, error) { return j.Track(ctx, o.tracking) }
	_, err := a.whileOnDatabase(ctx, o.connection, &o.subgraph, o.marks, do, func(j job.Job, out outcome) error {
		answer := a.describe(out, question{})
		answer.Result = o.marks.Label
		answer.Only = report.AnyNews
		if err := publish(answer, out); err != nil {
			return err
		}
		code := 0
		if o.exitCode && answer.News > 0 {
			code = newsExitCode
		}
		a.write.reported(code)
		if isTerminal(a.stdout) && a.output.format == "text" && answer.Text() == "" {
			a.say(append([]string{answer.Verdict()}, answer.Notes...)...)
		}
		a.confirmDelivery(ctx, j, out.Result)
		return nil
	})
	return err
}

// deliveryLimit lets a writer that holds the lock finish, and keeps a dead server from holding up a run that has succeeded.
const deliveryLimit = 30 * time.Second

// confirmDelivery goes on after a signal, since the news has been printed.
func (a *app) confirmDelivery(ctx context.Context, j job.Job, result job.Result) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), deliveryLimit)
	defer cancel()
	if err := j.Delivered(ctx, result); err != nil {
		a.say("The next run may repeat this news, since densek could not record that it was printed: " + fault.Reword(err, asTyped))
	}
}

func (out outcome) describeTracking() *report.Tracking {
	t := out.Tracked
	if t == nil {
		return nil
	}
	described := &report.Tracking{News: t.News, Since: t.Since.UTC(), Gone: append([]int{}, t.Gone...), Remembered: t.Remembered}
	out.Stored = &writeback.Result{} // Nothing is known of a group that is gone but what was stored.
	for _, c := range t.GoneNews {
		described.GoneNews = append(described.GoneNews, out.describeCommunity(c, question{}))
	}
	return described
}
