package main

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/htmlreport"
	"densek/cmd/densek/internal/report"
	"densek/internal/fault"
	"densek/job"
)

// htmlPage is the page that --html asks for.
type htmlPage struct {
	path string // "" for none
}

// flag refuses a bad path before anything runs. The ending keeps a slip from replacing an edge list or a script.
func (p *htmlPage) flag() cli.Flag {
	return valueFlag("html", "", "also write the report, with pictures, as one page in this `FILE`", func(path string) error {
		if !slices.Contains([]string{".html", ".htm"}, strings.ToLower(filepath.Ext(path))) {
			return errors.New("give a name that ends in .html")
		}
		p.path = path
		return checkReplaceable(path)
	})
}

// publish writes the page of a job's answer, if one was asked for, and prints the answer. An error comes with the
// answer, so that it is printed all the same.
func (a *app) publish(answer *report.Answer, out outcome) error {
	if err := a.savePage(pageOf(answer, out.Result).HTML); err != nil {
		return unfinished{error: err, answer: answer}
	}
	return a.printWithNotes(answer, answer.Notes)
}

func pageOf(answer *report.Answer, result job.Result) htmlreport.Page {
	page := htmlreport.Page{Answer: answer, Graph: result.Graph, Warnings: result.Warnings, Time: time.Now()}
	for _, community := range result.Communities {
		var vertices []int
		for _, member := range community.Members {
			vertices = append(vertices, member.Vertex)
		}
		page.Vertices = append(page.Vertices, vertices)
	}
	return page
}

// savePage does nothing unless a page was asked for.
func (a *app) savePage(render func() ([]byte, error)) error {
	if a.output.html.path == "" {
		return nil
	}
	content, err := render()
	if err == nil {
		err = replaceFile(a.output.html.path, content)
	}
	if err != nil {
		return a.write.unsaved(a.output.html.path, err)
	}
	return nil
}

// unsaved is the error for a page that could not be written.
func (w *writeState) unsaved(path string, cause error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.outcome == "" {
		return fault.New(errOutput, "the page %s could not be saved (%v); check its folder, and the space there", path, cause)
	}
	return fault.New(errOutput, "%s, but the page %s could not be saved (%v); `densek show NAME --html FILE` draws what is stored",
		w.outcome, path, cause)
}
