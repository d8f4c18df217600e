package job

import (
	"context"

	"densek/solve"
)

// assess adds what it takes to read communities of a given size, which need not be groups at all. If ctx ends they
// stay unassessed, since an answer without that is still worth having.
func (r *run) assess(ctx context.Context, communities []Community) error {
	sets := verticesOfEach(communities)
	shapes, err := solve.Shapes(ctx, r.result.Graph, r.sides, sets)
	if err != nil && ctx.Err() == nil {
		return err
	}
	for i, shape := range shapes {
		communities[i].Parts = shape.Parts
		communities[i].FullyJoined = shape.FullyJoined
		communities[i].RoomToGrow = len(shape.Growth)
		communities[i].LargerSizes = r.sizesWith(shape.Growth)
		communities[i].Dominant = shape.Dominant
	}
	assessments, err := solve.Assess(ctx, r.result.Graph, r.sides, sets)
	if err != nil && ctx.Err() == nil {
		return err
	}
	for i, assessment := range assessments {
		communities[i].Assessed = true
		communities[i].ExpectedEdges = assessment.ExpectedEdges
		communities[i].Score = assessment.Score
	}
	return nil
}
