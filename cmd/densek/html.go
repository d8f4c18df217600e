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

// publish writes the page of a job's answer, if one was asked for, and prints the answer.
func (a *app) publish(answer *report.Answer, out outcome) error {
	if a.output.html.path != "" {
		page := htmlreport.Page{Answer: answer, Graph: out.Graph, Warnings: out.Warnings}
		for _, community := range out.Communities {
			var vertices []int
			for _, member := range community.Members {
				vertices = append(vertices, member.Vertex)
			}
			page.Vertices = append(page.Vertices, vertices)
		}
		if err := a.savePage(page); err != nil {
			return err
		}
	}
	return a.printWithNotes(answer, answer.Notes)
}

// savePage returns the answer with its error, so that it is printed all the same.
func (a *app) savePage(page htmlreport.Page) error {
	page.Time = time.Now()
	content, err := page.HTML()
	if err == nil {
		err = replaceFile(a.output.html.path, content)
	}
	if err != nil {
		return unfinished{error: a.write.unsaved(a.output.html.path, err), answer: page.Answer}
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
