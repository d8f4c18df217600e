//go:build clp

package clp

// #cgo pkg-config: clp
// #include <Clp_C_Interface.h>
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
	"unsafe"

	"densek/solve/internal/intgraph"
)

// Available reports whether this build has CLP.
const Available = true

// program is the LP by columns: x for each vertex, then z for each edge. Edge e has the rows 2e and 2e+1,
// z - x <= 0 for each end, and the last row is sum(x) = k.
type program struct {
	starts             []C.CoinBigIndex
	rows               []C.int
	entries, objective []C.double
	rowLower, rowUpper []C.double
	unit               float64 // the objective is divided by this, to suit CLP's tolerances
}

func newProgram(g *intgraph.Graph, k int) *program {
	p := &program{starts: []C.CoinBigIndex{0}, unit: 1}
	rowsOf := make([][]C.int, g.N())
	var edgeWeights []int64
	for v := range int32(g.N()) {
		neighbors, weights := g.ArcsBelow(v, v)
		for i, u := range neighbors {
			row := C.int(2 * len(edgeWeights))
			rowsOf[v], rowsOf[u] = append(rowsOf[v], row), append(rowsOf[u], row+1)
			edgeWeights = append(edgeWeights, weights[i])
			p.unit = max(p.unit, float64(weights[i])/1e4)
		}
	}
	column := func(cost, entry float64, rows ...C.int) {
		p.rows = append(p.rows, rows...)
		p.entries = append(p.entries, slices.Repeat([]C.double{C.double(entry)}, len(rows))...)
		p.starts, p.objective = append(p.starts, C.CoinBigIndex(len(p.rows))), append(p.objective, C.double(cost))
	}
	last := 2 * len(edgeWeights)
	for _, rows := range rowsOf {
		column(0, -1, append(rows, C.int(last))...)
	}
	for e, w := range edgeWeights {
		column(-float64(w)/p.unit, 1, C.int(2*e), C.int(2*e+1))
	}
	p.rowLower = append(slices.Repeat([]C.double{-math.MaxFloat64}, last), C.double(-k))
	p.rowUpper = append(make([]C.double, last), C.double(-k))
	return p
}

func simplex(ctx context.Context, g *intgraph.Graph, k int) (answer, error) {
	if 4*g.Edges()+g.N() > math.MaxInt32 {
		return answer{}, errors.New("the graph is too large for CLP; use the default minimum cuts")
	}
	p := newProgram(g, k)
	columns := len(p.objective)
	// Only x is bounded. The rows hold z down, and bounds on it would make CLP many times slower.
	lower := append(make([]C.double, g.N()), slices.Repeat([]C.double{-math.MaxFloat64}, g.Edges())...)
	upper := append(slices.Repeat([]C.double{1}, g.N()), slices.Repeat([]C.double{math.MaxFloat64}, g.Edges())...)
	model := C.Clp_newModel()
	C.Clp_setLogLevel(model, 0)
	C.Clp_loadProblem(model, C.int(columns), C.int(len(p.rowUpper)), &p.starts[0], &p.rows[0], &p.entries[0],
		&lower[0], &upper[0], &p.objective[0], &p.rowLower[0], &p.rowUpper[0])

	solved := make(chan struct{})
	go func() {
		optimize(model)
		close(solved)
	}()
	select {
	case <-solved:
	case <-ctx.Done():
		go abandon(model, solved)
		return answer{}, ctx.Err()
	}
	defer C.Clp_deleteModel(model)
	if status := C.Clp_status(model); status != 0 {
		return answer{}, fmt.Errorf("CLP stopped with status %d; use the default minimum cuts", status)
	}
	return answer{
		x:     copyOut(C.Clp_getColSolution(model), g.N()),
		duals: copyOut(C.Clp_getRowPrice(model), 2*g.Edges()),
		value: max(0, -float64(C.Clp_objectiveValue(model))*p.unit),
	}, nil
}

// optimize lets CLP choose its method. Presolve would work on a copy that abandon cannot reach, and CLP's own
// handler of SIGINT would replace the program's.
func optimize(model unsafe.Pointer) {
	const presolveOff, interruptOption, no, unchanged = 1, 2, 1, -1
	options := C.ClpSolve_new()
	defer C.ClpSolve_delete(options)
	C.ClpSolve_setPresolveType(options, presolveOff, unchanged)
	C.ClpSolve_setSpecialOption(options, interruptOption, no, unchanged)
	C.Clp_initialSolveWithOptions(model, options)
}

// abandon stops a running solve through its iteration limit, which CLP reads at every pivot. Its own time limit
// counts processor time, and cannot serve a cancellation.
func abandon(model unsafe.Pointer, solved <-chan struct{}) {
	for {
		C.Clp_setMaximumIterations(model, 0)
		select {
		case <-solved:
			C.Clp_deleteModel(model)
			return
		case <-time.After(50 * time.Millisecond):
		}
	}
}

func copyOut(values *C.double, n int) []float64 {
	return slices.Clone(unsafe.Slice((*float64)(unsafe.Pointer(values)), n))
}
