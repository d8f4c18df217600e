package job

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"densek/extract"
	"densek/internal/fault"
	"densek/solve"
	"densek/writeback"
)

// A definition holds the settings that decide which question a job answers, as digests by aspect. The aspects' names
// are stored, so they never change. One that is at its default is absent, so adding one does not change older jobs.
type definition map[string]string

const clustersAspect = "clusters"

// optionOfAspect names an aspect to the user. One that is missing here goes by its own name.
var optionOfAspect = map[string]fault.Option{
	"parameters":   fault.Params,
	"weight":       fault.Weight,
	"countRepeats": fault.CountRepeats,
	"exclude":      fault.Exclude,
	"minWeight":    fault.MinWeight,
	"maxDegree":    fault.MaxDegree,
	"around":       fault.Around,
	"minSize":      fault.MinSize,
	"maxSize":      fault.MaxSize,
	"overlap":      fault.Overlap,
	clustersAspect: fault.Clusters,
	"minScore":     fault.MinScore,
	"top":          fault.Top,
	"key":          fault.Key,
	"include":      fault.Include,
}

// digestBytes make a change that goes unnoticed as good as impossible, and keep the record readable.
const digestBytes = 8

func (d definition) set(aspect string, value any, given bool) {
	if given {
		digest := sha256.Sum256(fmt.Append(nil, value))
		d[aspect] = fmt.Sprintf("%x", digest[:digestBytes])
	}
}

// setCount takes 0 for the default, as the options do.
func (d definition) setCount(aspect string, count, byDefault int) {
	d.set(aspect, count, count != 0 && count != byDefault)
}

func (d definition) setList(aspect string, values []string) {
	d.set(aspect, slices.Sorted(slices.Values(values)), len(values) > 0)
}

// defineGraph leaves out the ends of a time window, which move from run to run.
func (r *run) defineGraph() definition {
	query := strings.Join(strings.Fields(r.Query.Cypher), " ")
	params := maps.Clone(r.Query.Params)
	if r.Preset != nil {
		query, params = r.Preset.Source()
	}
	delete(params, "from")
	delete(params, "to")
	var filter extract.Filter
	if r.Query.Filter != nil {
		filter = *r.Query.Filter
	}
	d := definition{}
	d.set("query", query, true)
	d.set("parameters", params, len(params) > 0)
	d.set("weight", r.Query.Weight, r.Query.Weight != "")
	d.set("countRepeats", true, r.Query.CountRepeats)
	d.setList("exclude", filter.Exclude)
	d.set("minWeight", filter.MinWeight, filter.MinWeight > 0 && filter.MinWeightParam == "")
	d.set("maxDegree", filter.MaxDegree, filter.MaxDegree > 0)
	return d
}

func (r *run) defineSearch(search Search) definition {
	d := r.defineGraph()
	d.setList("around", search.Around)
	d.setCount("top", search.Top, DefaultTop)
	d.setCount("minSize", search.Options.MinSize, solve.DefaultMinSize)
	d.setCount("maxSize", search.Options.MaxSize, solve.DefaultMaxSize)
	d.set("overlap", true, search.Options.Overlap)
	d.set(clustersAspect, true, search.Options.Clusters)
	d.set("minScore", search.Options.MinScore, search.Options.MinScore > 0)
	return d
}

func (r *run) defineDensest(k int, options solve.Options) definition {
	d := r.defineGraph()
	d.set("k", fmt.Sprint(k, r.Constraints.LabelSizes), true)
	d.setCount("top", options.Top, 1)
	d.setList("include", r.Constraints.Include)
	d.set("connected", true, options.Connected)
	d.set("discount", true, options.DiscountHubs)
	return d
}

// nameAspects lists aspects as the user knows them.
func (r *run) nameAspects(aspects []string) string {
	names := slices.Clone(aspects)
	for i, aspect := range aspects {
		if option, has := optionOfAspect[aspect]; has {
			names[i] = r.word("%s", option)
		}
	}
	return strings.Join(names, ", ")
}

// warnOfRedefinition tells of a look by hand that takes the place of a scheduled job's result, or the reverse.
func (r *run) warnOfRedefinition(change writeback.Change) {
	if len(change.Redefined) > 0 {
		r.warn("The previous result %q was made with other settings (%s), so what is new or has left may be due to those. "+
			"To keep both results, give each a name of its own.", r.Marks.Name(), r.nameAspects(change.Redefined))
	}
}
