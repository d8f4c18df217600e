package extract

import (
	"errors"
	"slices"
	"testing"

	"densek/internal/recipe"
)

func TestAPullWithoutPairsTellsWhetherTheCapLeftOutACrowd(t *testing.T) {
	site := cappedSite{holders: []int32{0, 1, 2}, count: 3}
	for sites, isCrowd := range []bool{false, false, false, true} {
		s := Subgraph{sharing: &sharing{Sharing: &recipe.Sharing{}}}
		s.sharing.holdings = &holdings{capped: slices.Repeat([]cappedSite{site}, sites)}
		s.sharing.holderIDs = make([]int64, 10)
		if err := s.noPairsError(); !errors.Is(err, ErrEmpty) || errors.Is(err, recipe.ErrOnlyCrowd) != isCrowd {
			t.Errorf("the same holders at %d sites: %v; want a crowd: %t", sites, err, isCrowd)
		}
	}
}
