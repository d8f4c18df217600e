package sampler

import (
	"context"
	"maps"
	"slices"

	"densek/internal/neo"
	"densek/internal/schema"
	"densek/queries"
)

// valueIsDate is a condition that Cypher can read value as a time, with no guess.
const valueIsDate = `(value IS :: DATE OR value IS :: ZONED DATETIME OR value IS :: LOCAL DATETIME
	OR coalesce(toStringOrNull(value), '') =~ '[0-9]{4}-[01][0-9]-[0-3][0-9]([T ][0-9:.]{5,}Z?)?') AND value IS NOT NULL`

// readTimesOfTypes looks at one relationship of each type. A wrong guess only costs the evidence its dates.
func (s *sampler) readTimesOfTypes(ctx context.Context) error {
	const cypher = "UNWIND $ids AS key MATCH ()-[r]->() WHERE id(r) = key UNWIND keys(r) AS name " +
		"WITH r, name, r[name] AS value WHERE " + valueIsDate + " RETURN type(r), min(name)"
	rows, err := s.target.Rows(ctx, cypher, neo.Params{"ids": slices.Collect(maps.Values(s.examples))})
	for _, row := range rows {
		name := neo.As[string](row[1])
		if _, err := queries.Quote(name); err == nil {
			s.sample.TimeOfType[neo.As[string](row[0])] = name
		}
	}
	return err
}

// propertyCounts compares texts by their starts, to spare the server's memory. A decimal number is no text to compare,
// and a whole number is a time if its property is named like one.
const propertyCounts = `
	UNWIND range(0, size($samples) - 1) AS i
	CALL {
	WITH i UNWIND $samples[i] AS key MATCH (n) WHERE id(n) = key
	UNWIND keys(n) AS name
	WITH name, n[name] AS value
	WITH name, value, ` + valueIsDate + ` AS isDate
	WITH name, isDate, CASE
		WHEN value IS :: STRING THEN value =~ '[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}([T ].*)?'
			OR value =~ '[0-9]{1,2}([/.][0-9]{1,2}[/.][0-9]{2,4}|:[0-9:]{2,5})( .*)?'
		WHEN value IS :: INTEGER THEN name =~ '(?i:.*(time|date|stamp).*|ts|at|when|created)|.*(_at|At)'
		ELSE isDate
	END AS isTime, CASE
		WHEN value IS :: STRING THEN CASE WHEN NOT value =~ ' *|-?[0-9]+[.][0-9]+' THEN left(value, 200) END
	END AS text, size(toStringOrNull(value)) AS length
	WITH name, isDate, isTime, CASE WHEN NOT isTime THEN text END AS text, count(*) AS nodes, sum(length) AS length
	RETURN name, sum(CASE WHEN text IS NOT NULL THEN nodes END) AS texts, sum(CASE WHEN isTime THEN nodes END) AS times,
		sum(CASE WHEN isDate THEN nodes END) AS dates, collect(CASE WHEN text IS NOT NULL AND nodes > 1 THEN nodes END) AS repeats,
		sum(length) AS length
	}
	RETURN i, name, texts, times, dates, repeats, length ORDER BY name`

func (s *sampler) readProperties(ctx context.Context) error {
	unique, err := s.uniqueProperties(ctx)
	if err != nil {
		return err
	}
	var labels []string
	var samples [][]int64
	for label, ids := range s.picked {
		labels = append(labels, label)
		samples = append(samples, ids)
	}
	rows, err := s.target.Rows(ctx, propertyCounts, neo.Params{"samples": samples})
	if err != nil {
		return err
	}
	for _, row := range rows {
		label, name := labels[neo.Int(row[0])], neo.As[string](row[1])
		property := schema.Property{
			Name: name, Texts: neo.Int(row[2]), Times: neo.Int(row[3]), Dates: neo.Int(row[4]), Length: neo.Int(row[6]),
			Unique: unique[[2]string{label, name}],
		}
		for _, count := range neo.List[int64](row[5]) {
			property.Repeats = append(property.Repeats, int(count))
		}
		if _, err := queries.Quote(name); err != nil {
			s.sample.Unsafe = append(s.sample.Unsafe, name)
		} else if !slices.Contains(s.marks.NodeProperties, name) {
			s.sample.Labels[label].Properties = append(s.sample.Labels[label].Properties, property)
		}
	}
	slices.Sort(s.sample.Unsafe)
	s.sample.Unsafe = slices.Compact(s.sample.Unsafe)
	return nil
}

// uniqueProperties returns the labels and properties that a constraint keeps unique, if the user may list those.
func (s *sampler) uniqueProperties(ctx context.Context) (map[[2]string]bool, error) {
	const cypher = "SHOW CONSTRAINTS YIELD type, entityType, labelsOrTypes, properties " +
		"WHERE entityType = 'NODE' AND type =~ '.*(UNIQUENESS|KEY)' AND size(properties) = 1 RETURN labelsOrTypes[0], properties[0]"
	rows, err := s.target.Rows(ctx, cypher, nil)
	if err != nil && !neo.Is(err, "Neo.ClientError.") {
		return nil, err
	}
	unique := map[[2]string]bool{}
	for _, row := range rows {
		unique[[2]string{neo.As[string](row[0]), neo.As[string](row[1])}] = true
	}
	return unique, nil
}

func (s *sampler) findSecretLabels(ctx context.Context) error {
	cypher := "UNWIND $labels AS label WITH label WHERE " + neo.LooksSecret("label") + " RETURN label"
	rows, err := s.target.Rows(ctx, cypher, neo.Params{"labels": slices.Collect(maps.Keys(s.sample.Labels))})
	for _, row := range rows {
		s.sample.Labels[neo.As[string](row[0])].Secret = true
	}
	return err
}
