package htmlreport

import (
	"html/template"
	"strings"
	"time"

	"densek/cmd/densek/internal/report"
	"densek/internal/words"
)

// Survey is a survey, with what a page needs besides.
type Survey struct {
	*report.Survey
	// Answers has a page for each of the questions that found groups, in their order.
	Answers []Page
	Time    time.Time
}

// surveyDocument is what survey.html shows.
type surveyDocument struct {
	Style          template.CSS
	Title, Verdict string
	Facts          []fact
	Notes          []string
	Shape          shapePicture
	Links          []fact
	Found, Skipped []surveyQuestion
	// Fruitless has the titles of the questions that found nothing.
	Fruitless []string
}

type surveyQuestion struct {
	Number                  int
	Title, Outcome, Command string
	Notes                   []string
	Groups                  []group
}

// HTML returns the page.
func (s Survey) HTML() ([]byte, error) { return execute("survey", s.document()) }

func (s Survey) document() surveyDocument {
	palettes := newPalettes()
	d := surveyDocument{
		Style: stylesheet, Title: "densek: survey", Verdict: s.Shape.Size() + " " + s.Verdict(),
		Facts: []fact{{"Page made", timeWithZone(s.Time)}}, Notes: safeLines(s.Notes),
	}
	groups := 0
	for i, q := range s.Found() {
		shown := surveyQuestion{Number: i + 1, Title: words.Safe(q.Title), Outcome: q.Outcome(), Command: q.Command, Notes: safeLines(q.Notes)}
		if len(q.AlsoFoundBy) > 0 {
			shown.Notes = append(shown.Notes, "Also found by: "+words.Safe(strings.Join(q.AlsoFoundBy, "; "))+".")
		}
		page := s.Answers[i]
		page.palettes = palettes
		for index := range q.Communities {
			if !q.Repeats[index] {
				groups++
				g := page.group(index, membersBeside, nil, nil)
				g.Rank = groups // It only names the section, and each question has a rank 1.
				shown.Groups = append(shown.Groups, g)
			}
		}
		d.Found = append(d.Found, shown)
	}
	for _, q := range s.Questions {
		switch {
		case q.Skipped != "":
			d.Skipped = append(d.Skipped, surveyQuestion{Title: words.Safe(q.Title), Outcome: words.Safe(q.Skipped), Command: q.Command})
		case q.Answer == nil:
			d.Fruitless = append(d.Fruitless, words.Safe(q.Title))
		}
	}
	// The shape comes last, so that the members' labels get the plainest styles.
	d.Shape = drawShape(s.Shape, palettes)
	for _, link := range s.Shape.Links {
		count := words.Count(link.Relationships)
		if !link.Exact {
			count = "about " + count
		}
		d.Links = append(d.Links, fact{link.Pattern(), count})
	}
	return d
}
