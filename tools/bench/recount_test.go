package main

import (
	"testing"

	"densek/internal/neotest"
)

func TestEvidenceMatchesARecount(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		neotest.Must(t, loadEvidenceCases(t.Context(), db.Driver))
		for _, c := range evidenceCases {
			t.Run(c.name, func(t *testing.T) {
				_, err := c.compare(t.Context(), db.Driver)
				neotest.Must(t, err)
			})
		}
	})
}
