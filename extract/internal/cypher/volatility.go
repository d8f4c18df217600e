package cypher

// volatility says what, besides the data, can change the value of some Cypher from one run to the next.
type volatility int

const (
	steady volatility = iota
	readsClock
	readsChance // or may, as any plug-in's function does
)

var (
	chanceFunctions = []string{"rand", "randomUUID"}
	// clockFunctions are also namespaces, as in datetime.realtime().
	clockFunctions = []string{"timestamp", "date", "datetime", "localdatetime", "time", "localtime"}
)

// volatilityOf returns that of the most volatile function that the tokens call.
func volatilityOf(tokens []Token) volatility {
	worst := steady
	for i, token := range tokens {
		if token.isName() && tokenAt(tokens, i+1).Is("(") {
			worst = max(worst, volatilityOfCall(tokens, i))
		}
	}
	return worst
}

// volatilityOfCall judges the function whose name ends at tokens[i].
func volatilityOfCall(tokens []Token, i int) volatility {
	name := Token{Text: tokens[i].unquoted()}
	argument := tokenAt(tokens, i+2)
	isGivenTime := argument.isString() || argument.Is("$")
	switch {
	case name.Is(chanceFunctions...), callsPlugIn(tokens, i):
		return readsChance
	case tokenAt(tokens, i-1).Is(".") && tokens[i-2].Is(clockFunctions...), name.Is(clockFunctions...) && !isGivenTime:
		return readsClock
	}
	return steady
}

// callsPlugIn reports whether the function whose name ends at tokens[i] is in a namespace other than Cypher's own.
func callsPlugIn(tokens []Token, i int) bool {
	isBuiltIn := tokenAt(tokens, i-2).Is(scalarNamespaces...) && !tokenAt(tokens, i-3).Is(".")
	return tokenAt(tokens, i-1).Is(".") && !isBuiltIn
}
