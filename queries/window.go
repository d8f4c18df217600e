package queries

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"densek/internal/fault"
	"densek/internal/neobase"
)

// Lengths of time, in seconds. A month and a year are the Gregorian calendar's means.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	week   = 7 * day
	year   = 365.2425 * day
	month  = year / 12

	// zoneDoubt is the largest offset from UTC that Neo4j allows.
	zoneDoubt = 18 * hour
	// monthDoubt is more than any run of real months differs from as many mean ones.
	monthDoubt = 4 * day
)

// A number's size tells what it counts since 1970. instant.part.cypher has the same limits for stored numbers.
const (
	// minSeconds is in 1973. A number with fewer digits is more likely a date, such as 20260301.
	minSeconds = 1e8
	// minMilliseconds is in 1973 too. As seconds it would be in the year 5138.
	minMilliseconds = 1e11
	// Numbers of 14 digits are left to dates with a time, such as 20260301120000.
	minFourteenDigits = 1e13
	minFifteenDigits  = 1e14
	// maxMilliseconds is just past the year 9999, which often stands for "never". More is a finer unit.
	maxMilliseconds = 2.6e14
)

// moment is one end of a time window.
type moment struct {
	text string // ISO 8601, for Cypher's datetime() or duration()
	// The server places the moment, by its own clock and zone. These only serve to tell that a window is empty.
	seconds float64 // since 1970
	doubt   float64 // how far off seconds can be
	local   bool    // it is in the database's default zone
}

// checkWindow checks the parameters of a preset with a time window, and rewrites from and to as ISO 8601 text.
func checkWindow(values map[string]any, now time.Time) error {
	unit := neobase.Text(values["unit"])
	if !slices.Contains([]string{"auto", "seconds", "milliseconds"}, unit) {
		return fault.New(ErrInvalid, "the parameter unit is %q, but must be auto, seconds or milliseconds", unit)
	}
	from, err := parseMoment("from", values["from"], now)
	if err != nil {
		return err
	}
	to, err := parseMoment("to", values["to"], now)
	if err != nil {
		return err
	}
	if from.surelyNotBefore(to) {
		return fault.New(ErrInvalid, "the time window is empty, since from (%s) is not before to (%s); "+
			"give from the first moment, and to the moment after the last", from.text, to.text)
	}
	values["from"] = from.text
	values["to"] = to.text
	return nil
}

func (m moment) surelyNotBefore(other moment) bool {
	if m.local && other.local {
		return m.seconds >= other.seconds
	}
	return m.seconds-m.doubt >= other.seconds+other.doubt
}

var numberPattern = regexp.MustCompile(`^-?\d+(\.\d+)?$`)

// parseMoment reads a parameter by its text, so that a number means the same with quotes and without.
func parseMoment(name string, value any, now time.Time) (moment, error) {
	if instant, ok := value.(time.Time); ok {
		return exactMoment(instant), nil
	}
	text := strings.TrimSpace(neobase.Text(value))
	if numberPattern.MatchString(text) {
		if m, ok := parseNumber(text); ok {
			return m, nil
		}
		return moment{}, fault.New(ErrInvalid, "the parameter %s is %s, which is not clearly a date, nor seconds or milliseconds "+
			"since 1970; write it with dashes, as in %s or 2026-03-01T12:00", name, text, fault.Params.With(name+"=2026-03-01"))
	}
	if m, ok := parseDuration(text, now); ok {
		return m, nil
	}
	if m, ok := parseDateTime(text); ok {
		return m, nil
	}
	return moment{}, fault.New(ErrInvalid, "the parameter %s is %q, which is not a time; give a date, as in %s or "+
		"2026-03-01T12:00, or how long ago, as in P7D for 7 days or PT12H for 12 hours",
		name, text, fault.Params.With(name+"=2026-03-01"))
}

// IsTime reports whether the presets can read a stored text as a time, or as a number that may be one.
func IsTime(text string) bool {
	_, isDate := parseDateTime(text)
	return isDate || numberPattern.MatchString(text)
}

func exactMoment(instant time.Time) moment {
	return moment{text: instant.UTC().Format(time.RFC3339Nano), seconds: secondsSince1970(instant)}
}

func secondsSince1970(instant time.Time) float64 {
	return float64(instant.Unix()) + float64(instant.Nanosecond())/float64(time.Second)
}

// parseNumber reads a date without dashes, or seconds or milliseconds since 1970. It refuses what could be either,
// and six digits, since 201203 could be a month in 2012 or a day in 2020.
func parseNumber(text string) (moment, bool) {
	if strings.HasPrefix(text, "19") || strings.HasPrefix(text, "20") {
		for _, layout := range []string{"2006", "20060102", "20060102150405"} {
			if wallClock, err := time.Parse(layout, text); err == nil {
				return zonedMoment(wallClock, "", "")
			}
		}
	}
	if strings.HasPrefix(text, "20") {
		if _, couldBeADate := parseAny(text, "2006010215", "200601021504"); couldBeADate {
			return moment{}, false
		}
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return moment{}, false
	}
	size := math.Abs(number)
	switch {
	case size < minMilliseconds && (number <= 0 || number >= minSeconds):
		return exactMoment(time.UnixMilli(int64(math.Round(number * 1000)))), true
	case minMilliseconds <= size && size < minFourteenDigits, minFifteenDigits <= size && size < maxMilliseconds:
		instant := time.UnixMilli(int64(number)).UTC()
		return exactMoment(instant), 0 <= instant.Year() && instant.Year() <= 9999
	}
	return moment{}, false
}

// durationPattern has a group for each of durationUnits.
var durationPattern = regexp.MustCompile(strings.ReplaceAll(
	`^P(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?$`, "#", `([+-]?\d+(?:\.\d+)?)`))

var durationUnits = []float64{year, month, week, day, hour, minute, 1}

// parseDuration reads how long ago a moment was, such as P7D.
func parseDuration(text string, now time.Time) (moment, bool) {
	match := durationPattern.FindStringSubmatch(text)
	if match == nil || text == "P" || strings.HasSuffix(text, "T") {
		return moment{}, false
	}
	m := moment{text: text, seconds: secondsSince1970(now)}
	for i, unit := range durationUnits {
		amount, err := strconv.ParseFloat(match[i+1], 64)
		if err != nil {
			continue // The unit is not given.
		}
		m.seconds -= amount * unit
		if unit >= month {
			m.doubt = monthDoubt
		}
	}
	return m, true
}

// dateTimePattern splits 2026-03-01T12:00+01:00[Europe/Paris] into date, time of day, offset and zone.
var dateTimePattern = regexp.MustCompile(`^([\dWQ-]+)(?:[T ]([\d:.,]+)(Z|[+-][\d:]+)?(\[[\w/+-]+\])?)?$`)

func parseDateTime(text string) (moment, bool) {
	match := dateTimePattern.FindStringSubmatch(text)
	if match == nil {
		return moment{}, false
	}
	date, ok := parseDate(match[1])
	if !ok {
		return moment{}, false
	}
	clock, ok := parseAny(cmp.Or(match[2], "00"), "15:4:5", "15:4", "15", "1504", "150405")
	if !ok {
		return moment{}, false
	}
	wallClock := time.Date(date.Year(), date.Month(), date.Day(),
		clock.Hour(), clock.Minute(), clock.Second(), clock.Nanosecond(), time.UTC)
	return zonedMoment(wallClock, match[3], match[4])
}

// zonedMoment places a reading of the clock. The offset and the zone may be "". Only the server knows zones by name.
func zonedMoment(wallClock time.Time, offset, zone string) (moment, bool) {
	m := moment{text: wallClock.Format("2006-01-02T15:04:05.999999999") + offset + zone, seconds: secondsSince1970(wallClock)}
	if offset == "" {
		m.doubt = zoneDoubt
		m.local = zone == ""
		return m, true
	}
	shifted, ok := parseAny(offset, "Z07:00", "Z0700", "Z07")
	_, secondsEast := shifted.Zone()
	m.seconds -= float64(secondsEast)
	return m, ok
}

var (
	weekPattern    = regexp.MustCompile(`^(\d{4})-?W(\d\d?)(?:-?([1-7]))?$`)
	quarterPattern = regexp.MustCompile(`^(\d{4})-?Q([1-4])(?:-?(\d\d?))?$`)
)

// parseDate reads the forms of a date that Cypher has: by month, by day of the year, by week and by quarter.
func parseDate(text string) (time.Time, bool) {
	if match := weekPattern.FindStringSubmatch(text); match != nil {
		// Weeks start on Monday, and the first is the one with 4 January.
		fourth := time.Date(numberOrOne(match[1]), time.January, 4, 0, 0, 0, 0, time.UTC)
		firstMonday := fourth.AddDate(0, 0, -(int(fourth.Weekday())+6)%7)
		date := firstMonday.AddDate(0, 0, 7*(numberOrOne(match[2])-1)+numberOrOne(match[3])-1)
		_, weekOfDate := date.ISOWeek()
		return date, weekOfDate == numberOrOne(match[2])
	}
	if match := quarterPattern.FindStringSubmatch(text); match != nil {
		first := time.Date(numberOrOne(match[1]), time.Month(3*numberOrOne(match[2])-2), 1, 0, 0, 0, 0, time.UTC)
		date := first.AddDate(0, 0, numberOrOne(match[3])-1)
		return date, !date.Before(first) && date.Before(first.AddDate(0, 3, 0))
	}
	return parseAny(text, "2006-1-2", "2006-1", "20060102", "2006-002")
}

// numberOrOne reads a group of digits. A day that is left out is the first.
func numberOrOne(digits string) int {
	number, err := strconv.Atoi(digits)
	if err != nil {
		return 1
	}
	return number
}

func parseAny(text string, layouts ...string) (time.Time, bool) {
	for _, layout := range layouts {
		if parsed, err := time.Parse(layout, text); err == nil {
			return parsed, true
		}
	}
	return time.Time{}, false
}
