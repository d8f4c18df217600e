package neo

// As returns a value from a row as a T, or T's zero value if it is null or something else.
func As[T any](value any) T {
	typed, _ := value.(T)
	return typed
}

// List is As for each item of a list.
func List[T any](value any) []T {
	items := As[[]any](value)
	typed := make([]T, len(items))
	for i, item := range items {
		typed[i] = As[T](item)
	}
	return typed
}

// Int is [As] for a count or an index, which the server sends with 64 bits.
func Int(value any) int { return int(As[int64](value)) }
