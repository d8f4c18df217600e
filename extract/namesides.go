package extract

// nameColumns says in which of two columns each name of a graph of names stands. They are its sides, unless a name
// stands in both.
type nameColumns struct {
	rows     edgeSet // from source to target; kept until the filter has run
	isTarget []bool  // by vertex

	// These are set by settle.
	inBoth           []int
	sources, targets int
}

// targetsAmong marks the targets of edges that have not been renumbered, by their new numbers.
func targetsAmong(ends [][2]int32, newNumbers []int32, vertices int) []bool {
	isTarget := make([]bool, vertices)
	for _, edge := range ends {
		if edge[1] != none {
			isTarget[newNumbers[edge[1]]] = true
		}
	}
	return isTarget
}

// settle goes by the rows that are left. A name without any stays in the column where it stood.
func (c *nameColumns) settle() {
	isSource := make([]bool, len(c.isTarget))
	for _, row := range c.rows.ends {
		isSource[row[0]] = true
		c.isTarget[row[0]] = false
	}
	for _, row := range c.rows.ends {
		c.isTarget[row[1]] = true
	}
	c.rows = edgeSet{}
	for v, isTarget := range c.isTarget {
		switch {
		case isTarget && isSource[v]:
			c.inBoth = append(c.inBoth, v)
		case isTarget:
			c.targets++
		default:
			c.sources++
		}
	}
}

func (c *nameColumns) sides() []bool {
	if len(c.inBoth) > 0 {
		return nil
	}
	return c.isTarget
}

// namesPerStray is how many names each column must have to itself, for each name in both, for those to look like a slip.
const namesPerStray = 10

func (s *Subgraph) fewInBothColumns() (names []string) {
	if namesPerStray*len(s.columns.inBoth) > min(s.columns.sources, s.columns.targets) {
		return nil
	}
	for _, v := range s.columns.inBoth {
		names = append(names, s.names[v])
	}
	return names
}
