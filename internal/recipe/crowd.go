package recipe

import "errors"

// ErrOnlyCrowd matches the error for a pull that made no pair, while the cap left out what may be one large ring.
var ErrOnlyCrowd = errors.New("only a crowd beyond the cap")
