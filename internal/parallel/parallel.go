// Package parallel spreads numbered tasks over threads.
package parallel

import (
	"sync"
	"sync/atomic"
)

// For runs tasks 0..n-1, starting them in order, and waits for them. No two tasks that run at the same time
// get the same thread number.
func For(threads, n int, run func(thread, task int)) {
	if threads <= 1 || n <= 1 {
		for task := range n {
			run(0, task)
		}
		return
	}
	var next atomic.Int64
	work := func(thread int) {
		for task := next.Add(1) - 1; task < int64(n); task = next.Add(1) - 1 {
			run(thread, int(task))
		}
	}
	var others sync.WaitGroup
	for thread := 1; thread < min(threads, n); thread++ {
		others.Go(func() { work(thread) })
	}
	work(0)
	others.Wait()
}
