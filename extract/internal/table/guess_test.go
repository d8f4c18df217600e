package table

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"densek/internal/fault"
)

// cellMakers make the cells of a column, by its code in a layout. The graph has 9 nodes, unless the code says more.
var cellMakers = map[string]func(row int, r *rand.Rand) any{
	"id":     func(_ int, r *rand.Rand) any { return 1 + r.IntN(9) },
	"id+":    func(_ int, r *rand.Rand) any { return 301 + r.IntN(9) },
	"id50":   func(_ int, r *rand.Rand) any { return 1 + r.IntN(50) },
	"sparse": func(_ int, r *rand.Rand) any { return 1 + r.IntN(2000) },
	"name":   func(_ int, r *rand.Rand) any { return fmt.Sprint("u", r.IntN(9)) },
	"name50": func(_ int, r *rand.Rand) any { return fmt.Sprint("u", r.IntN(50)) },
	"phone":  func(_ int, r *rand.Rand) any { return 49170000000 + 137*r.IntN(9) },
	"acct":   func(_ int, r *rand.Rand) any { return 1200000000 + 137*r.IntN(9) },
	"shop":   func(_ int, r *rand.Rand) any { return fmt.Sprint("shop", r.IntN(7)) },
	"city":   func(_ int, r *rand.Rand) any { return fmt.Sprint("city", r.IntN(6)) },
	"town":   func(_ int, r *rand.Rand) any { return fmt.Sprint("city", 2+r.IntN(18)) },
	"tick":   func(row int, _ *rand.Rand) any { return 7 * (row / 2) },
	"kind":   func(_ int, r *rand.Rand) any { return []string{"wire", "cash"}[r.IntN(2)] },
	"same":   func(int, *rand.Rand) any { return "cash" },
	"row":    func(row int, _ *rand.Rand) any { return row + 1 },
	"child":  func(row int, _ *rand.Rand) any { return row + 2 },
	"parent": func(row int, _ *rand.Rand) any { return 1 + row/8 },
	"serial": func(row int, _ *rand.Rand) any { return 5000 + 3*row },
	"hash":   func(_ int, r *rand.Rand) any { return fmt.Sprintf("0x%x", r.Uint64()) },
	"block":  func(row int, _ *rand.Rand) any { return 880 + row/100 },
	"step":   func(row int, _ *rand.Rand) any { return row / 20 },
	"later":  func(row int, r *rand.Rand) any { return row/20 + r.IntN(3) },
	"date":   func(row int, _ *rand.Rand) any { return fmt.Sprintf("2025-06-%02d", 1+row/20) },
	"unix":   func(row int, _ *rand.Rand) any { return 1711000000 + 61*row },
	"unix+":  func(row int, _ *rand.Rand) any { return 1711000122 + 61*row },
	"millis": func(_ int, r *rand.Rand) any { return 1711000000000 + r.IntN(1e9) },
	"day":    func(_ int, r *rand.Rand) any { return 20250601 + r.IntN(28) },
	"year":   func(_ int, r *rand.Rand) any { return 1990 + r.IntN(30) },
	"round":  func(_ int, r *rand.Rand) any { return 1000000000 + 100000000*r.IntN(5) },
	"stars":  func(_ int, r *rand.Rand) any { return 1 + r.IntN(5) },
	"euros":  func(_ int, r *rand.Rand) any { return 2000 + r.IntN(90000) },
	"cents":  func(_ int, r *rand.Rand) any { return fmt.Sprintf("%.2f", 90*r.Float64()) },
	"price":  func(_ int, r *rand.Rand) any { return fmt.Sprint(r.IntN(9), ".5") },
}

// generate writes a file from a header, which may be "", and the codes of its columns.
func generate(header, codes string) string {
	const rows = 200
	r := rand.New(rand.NewPCG(1, 2))
	lines := []string{header}
	for row := range rows {
		var cells []string
		for _, code := range strings.Fields(codes) {
			cells = append(cells, fmt.Sprint(cellMakers[code](row, r)))
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	return strings.TrimPrefix(strings.Join(lines, "\n"), "\n")
}

// layouts want the columns that are read, as "source target weight", or "?" and the best guess of a refusal.
var layouts = []struct{ header, codes, want string }{
	// Titles win.
	{"block,nonce,to_address,from_address,value", "block id hash hash euros", "3 4"},
	{"step,type,amount,nameOrig,oldbalanceOrig,nameDest,oldbalanceDest", "step kind cents hash cents hash cents", "4 6"},
	{"bike,start_lat,end_lat,start_station,end_station", "sparse cents cents shop shop", "4 5"},
	{"bike,start_slot,end_slot,start_station,end_station", "sparse step step shop shop", "4 5"},
	{"bike,start_ms,end_ms,start_station,end_station", "id+ unix unix+ shop shop", "4 5"},
	{"nonce,position,from_account_number,to_account_number", "sparse id50 id+ id+", "3 4"},
	{"From Bank,Account,To Bank,Account.1,Paid", "id name50 id name50 cents", "2 4"},
	{"Src IP,Src Port,Dst IP,Dst Port", "name sparse name sparse", "1 3"},
	{"node1,layer,node2", "id+ id sparse", "1 3"},
	{"user1,user2,pickup,dropoff", "name name city city", "1 2"},
	{"trip,time,pickup,dropoff", "row unix city city", "3 4"},
	{"cell,kind,calling,called", "shop kind phone acct", "3 4"},
	{"source,target,kind,city", "acct acct kind city", "1 2"},
	{"line,kind,start,end", "shop kind step later", "3 4"},
	{":START_ID(A),:END_ID(B),kind,city", "row row kind city", "1 2"},

	// Unless the contents forbid it.
	{"tx,a,b,start,end", "serial id+ id+ step step", "2 3"},
	{"a,b,start,end", "id id step later", "1 2"},
	{"person,firm,from,to", "name shop date date", "1 2"},
	{"person,firm,start,end", "name shop unix unix+", "1 2"},
	{"source,target,weight", "name name kind", "1 2"},

	// The ends draw on the same names.
	{"блок,время,хеш,от,кому,сумма", "block date hash name name euros", "4 5"},
	{"ref,msisdn,imei,cell,other,length", "serial phone euros city phone sparse", "2 5"},
	{"batch,kind,p,q", "block kind id id", "3 4"},
	{"token,p,q", "hash id id", "2 3"},
	{"seats,fare,PULocationID,DOLocationID", "stars id+ id50 id50", "3 4"},
	{"kind,c1,c2,p,q", "kind city city name50 name50", "4 5"},
	{"a.name,b.name,c.name", "name shop name", "1 3"},
	{"", "sparse kind sparse", "1 3"},
	{"", "row sparse sparse", "2 3"},
	{"", "unix id id stars", "2 3 4"},
	{"", "unix id id city city", "2 3"},
	{"batch,p,q,copy", "block name name50 name50", "2 3"},
	{"", "row id id", "2 3"},
	{"", "cents id id", "2 3"},

	// Row ids, times and amounts are no ends.
	{"no.,holder,office,channel,sum", "serial id id+ same cents", "2 3"},
	{"pay_no,holder,office,sum", "child id stars cents", "2 3"},
	{"n,shop,buyer_id", "row shop id50", "2 3"},
	{"uuid,customer,merchant", "hash name id+", "2 3"},
	{"sent,customer,merchant", "unix name shop", "2 3"},
	{"customer,paid,merchant", "name price shop", "1 3"},
	{"customer,booked_at,base_amt,merchant", "name millis euros id+", "1 4"},
	{"step,customer,merchant", "step name id+", "2 3"},

	// The leading two stay, whatever the columns behind them share.
	{"", "child parent stars", "1 2 3"},
	{"", "serial id+ stars", "1 2 3"},
	{"", "parent id50 id50", "1 2 3"},
	{"", "id50 id+ id50", "1 2 3"},
	{"", "id50 shop stars", "1 2 3"},
	{"", "acct acct stars", "1 2 3"},
	{"", "serial child shop", "1 2"},
	{"", "name shop stars town city", "1 2 3"},
	{"user,film,count,days", "id50 shop stars id50", "1 2"},
	{"", "name shop kind", "1 2"},
	{"", "name shop unix unix+", "1 2"},
	{"buyer,shop,amount,home,site", "name50 shop cents city city", "1 2"},
	{"buyer,shop,amount,paid,sent", "name shop cents kind kind", "1 2"},
	{"buyer,shop,n,address1,address2", "name50 shop stars city city", "1 2"},
	{"user,film,helpful,votes", "name shop id50 id50", "1 2"},
	{"user,friend,from_city,to_city", "sparse id50 city city", "1 2"},

	// An untitled time is no weight.
	{"", "id id unix", "1 2"},
	{"", "name name millis", "1 2"},
	{"", "id id day", "1 2"},
	{"", "id id year", "1 2"},
	{"", "id id round", "1 2 3"},
	{"", "id id euros", "1 2 3"},
	{"% sym posweighted", "id id unix", "1 2 3"},

	// Two readings are about as likely.
	{"customer,city,merchant", "name city shop", "? 1 2"},
	{"", "name kind shop", "? 1 3"},
	{"", "tick id50 id50", "? 2 3"},
	{"", "name id id", "? 2 3"},
	{"", "id50 stars id50", "? 1 3"},
	{"", "unix id+ id50", "? 1 2"},
	{"", "date name stars", "? 1 2"},
}

func TestTheEndsAndTheWeightOfALayout(t *testing.T) {
	for _, c := range layouts {
		text := generate(c.header, c.codes)
		if got := chosenColumns(text, Options{}); got != c.want {
			t.Errorf("%q above %q: %s, want %s", c.header, c.codes, got, c.want)
		}
	}
}

func TestAnOptionSettlesOneColumnAndTheGuessTheRest(t *testing.T) {
	for _, c := range []struct {
		codes   string
		options Options
		want    string
	}{
		{"id id", Options{Source: "2"}, "2 1"},
		{"name kind shop", Options{Target: "3"}, "? 1 3"},
		{"date name stars", Options{Source: "1"}, "? 1 2"},
		{"name stars shop", Options{Weight: "2"}, "1 3 2"},
		{"id id unix", Options{Weight: "3"}, "1 2 3"},
	} {
		if got := chosenColumns(generate("", c.codes), c.options); got != c.want {
			t.Errorf("%q with %+v: %s, want %s", c.codes, c.options, got, c.want)
		}
	}
}

func chosenColumns(text string, o Options) string {
	lines, _ := newLineReader(strings.NewReader(text))
	sample, _ := (&rowReader{lines: lines}).readSample(o)
	l, err := detectLayout(sample, o)
	switch {
	case err != nil:
		first := adviceIn(fault.Say("%w", err))[0]
		return fmt.Sprintf("? %s %s", first[0].value, first[1].value)
	case l.weight == noColumn:
		return fmt.Sprint(l.source+1, l.target+1)
	}
	return fmt.Sprint(l.source+1, l.target+1, l.weight+1)
}

func TestARefusalListsTheColumnsBestGuessFirst(t *testing.T) {
	_, err := read("who,p,q\nIda,1,2\nJo,2,3\nKim,3,1\nIda,1,3\nJo,2,1\n", Options{})
	const want = `. The columns, best guess first:
   2 "p" ["1" "2" "3"]
   3 "q" ["2" "3" "1"]
   1 "who" ["Ida" "Jo" "Kim"]`
	if err == nil || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}
