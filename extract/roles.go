package extract

import (
	"slices"
	"strings"

	"densek/extract/internal/cypher"
	"densek/internal/fault"
)

// The names that give a column a meaning, in any letter case.
const (
	sourceColumn = "source"
	targetColumn = "target"
	weightColumn = "weight"
)

// roles says which columns have a meaning, by their names in the result; "" stands for none.
type roles struct {
	source, target string // both or neither
	weight         string
	overridden     string // the column named weight, if [Query.Weight] chose something else
}

// chooseRoles takes chosenWeight for a column if one that could hold numbers has exactly that name.
func chooseRoles(columns []string, kinds map[string]cypher.Kind, chosenWeight string) (roles, error) {
	r, err := endRoles(columns)
	if err != nil {
		return roles{}, err
	}
	couldWeigh := slices.DeleteFunc(slices.Clone(columns), func(name string) bool {
		holdsEntities := kinds[name] != cypher.Unknown && kinds[name] != cypher.Value
		return name != weightColumn && (holdsEntities || name == r.source || name == r.target)
	})
	named, err := columnNamed(couldWeigh, weightColumn)
	if chosenWeight == "" {
		r.weight = named
		return r, err
	}
	if slices.Contains(couldWeigh, chosenWeight) {
		r.weight = chosenWeight
	}
	if named != r.weight {
		r.overridden = named
	}
	return r, nil
}

func endRoles(columns []string) (roles, error) {
	source, err := columnNamed(columns, sourceColumn)
	if err != nil {
		return roles{}, err
	}
	target, err := columnNamed(columns, targetColumn)
	if err != nil || source == "" || target == "" {
		return roles{}, err
	}
	return roles{source: source, target: target}, nil
}

// columnNamed returns the column with exactly that name, or else the one that has it in another letter case, or "".
func columnNamed(columns []string, name string) (string, error) {
	if slices.Contains(columns, name) {
		return name, nil
	}
	matches := slices.DeleteFunc(slices.Clone(columns), func(column string) bool { return !strings.EqualFold(column, name) })
	switch len(matches) {
	case 0:
		return "", nil
	case 1:
		return matches[0], nil
	}
	return "", fault.New(ErrInput, "the columns %q and %q could each be the %s; rename one of them", matches[0], matches[1], name)
}

// assignRoles settles where the ends and the weights come from. From then on, the query's Weight is a property or "".
func (p *pull) assignRoles() (err error) {
	p.roles, err = chooseRoles(p.columns, p.kinds, p.query.Weight)
	if err != nil {
		return err
	}
	if p.roles.weight != "" {
		p.query.Weight = ""
	}
	if p.query.CountRepeats && p.roles.weight != "" {
		return fault.New(ErrInput, "%s gives each pair a weight, but the query's column %q already does, and adds up over "+
			"repeats; leave out one of them", fault.CountRepeats, p.roles.weight)
	}
	if err := p.quoteWeightProperty(); err != nil {
		return err
	}
	return p.query.Filter.validate(p.roles.weight != "" || p.query.Weight != "" || p.query.CountRepeats || p.sharing != nil)
}
