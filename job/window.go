package job

import (
	"context"
	"errors"
	"fmt"
	"regexp"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/words"
	"densek/queries"
)

// ErrEmptyWindow matches the error for a preset that found times, but nothing in its window. So does [extract.ErrEmpty].
var ErrEmptyWindow = fmt.Errorf("%w in the time window", extract.ErrEmpty)

// resolveNoTimes finds out why a preset that reads times gave no rows. If the times are on event nodes, it pulls
// again through those.
func (r *run) resolveNoTimes(ctx context.Context, noRows error) error {
	timed, err := r.source().Rows(ctx, r.recipe().Timed+"RETURN 1 LIMIT 1", r.Preset.Params)
	property := r.recipe().TimeProperty
	_, given := r.Preset.Source()
	switch {
	case err != nil:
		return err
	case len(timed) > 0 && given["from"] == nil && given["to"] == nil:
		return noRows
	case len(timed) > 0:
		return fault.New(ErrEmptyWindow, "the time window %s is empty: nothing that the preset looks for happened in it", describeWindow(given["from"], given["to"]))
	case r.Preset.Events != nil:
		return fmt.Errorf("no event that joins two such nodes has the property %s, so %w", words.Short(property), noRows)
	}
	var events []string
	if shape := r.glance(ctx); shape != nil {
		events = shape.EventsWith(property, r.recipe().Types)
	}
	if len(events) == 0 {
		return fmt.Errorf("no such relationship has the property %s, so %w", words.Short(property), noRows)
	}
	through, err := r.Preset.With("via", events)
	if err != nil {
		return err
	}
	r.note("The property %s is on the %s nodes, not on the relationships. So those count as the edges between their ends, as with %s.",
		words.Short(property), words.Names(events...), paramSetting("via", events))
	r.Preset = &through
	return r.pullPreset(ctx)
}

// describeWindow takes nil for an end that was not given.
func describeWindow(from, to any) string {
	switch {
	case to == nil:
		return "from " + neo.Text(from)
	case from == nil:
		return "up to " + neo.Text(to)
	}
	return "from " + neo.Text(from) + " to " + neo.Text(to)
}

const (
	// unclearTime matches what instant.part.cypher has the server say of a number.
	unclearTime = `the stored time \S+ of \S+ is unclear; [^"']*`
	// plainTime spares the network nearly all good texts.
	plainTime = `[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])([T ]([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,9})?)?Z?)?`

	doubtfulTimes = `AND NOT (stamp IS :: INTEGER OR stamp IS :: FLOAT OR stamp IS :: DATE
			OR stamp IS :: ZONED DATETIME OR stamp IS :: LOCAL DATETIME)
		AND NOT coalesce(toStringOrNull(stamp), '') =~ $plain
		RETURN stamp, elementId(r), `
)

var (
	unclearTimePattern = regexp.MustCompile(unclearTime)
	errTimeFound       = errors.New("an unreadable time was found")
)

// blameStoredTime returns an error that names the stored time at which the server stopped, or nil if there is none.
func (r *run) blameStoredTime(ctx context.Context, refusal error) (blame error) {
	if unclear := unclearTimePattern.FindString(refusal.Error()); unclear != "" {
		return fault.New(extract.ErrInput, "%s", unclear)
	}
	holder, name := "relationship", "type(r)"
	if r.Preset.Events != nil {
		holder, name = "node", "head(labels(r))"
	}
	_ = r.source().Do(ctx, func(tx *neo.Tx) error { // Without a culprit, the server's own words stand.
		_, _, err := tx.Each(ctx, r.recipe().Timed+doubtfulTimes+name, neo.Params{"plain": plainTime}, func(row []any) error {
			if text, isText := row[0].(string); isText && queries.IsTime(text) {
				return nil
			}
			blame = fault.New(extract.ErrInput, "the :%s %s %s has %q in %s, which cannot be read as a time. Store a date, a date-time, "+
				"ISO text such as 2026-03-01 or 2026-03-01T12:00, digits such as 20260301, or seconds or milliseconds since 1970",
				words.Short(neo.Text(row[2])), holder, row[1], words.Short(neo.Text(row[0])), words.Short(r.recipe().TimeProperty))
			return errTimeFound
		})
		return err
	})
	return blame
}
