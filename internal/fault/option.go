package fault

// Option is something that a message can advise its reader to set or call, under its name in the library. A
// program that offers it under another name, such as a flag, supplies a [Spelling].
type Option string

// The options that messages advise.
const (
	Database    Option = "Database"
	Params      Option = "Params"
	MaxEdges    Option = "MaxEdges"
	Weight      Option = "Weight"
	NoWeights   Option = "NoWeights"
	Source      Option = "Source"
	Target      Option = "Target"
	Header      Option = "Header"
	Delimiter   Option = "Delimiter"
	Decimal     Option = "Decimal"
	TwoSided    Option = "TwoSided"
	Caption     Option = "Caption"
	MinSize     Option = "MinSize"
	MaxSize     Option = "MaxSize"
	Overlap     Option = "Options.Overlap"
	Clusters    Option = "Options.Clusters"
	MinScore    Option = "Options.MinScore"
	Time        Option = "Time"
	Label       Option = "Marks.Label"
	NodeMark    Option = "Marks.NodeProperty"
	RelMark     Option = "Marks.RelProperty"
	Around      Option = "Search.Around"
	Include     Option = "Constraints.Include"
	LabelSizes  Option = "Constraints.LabelSizes"
	FindAround  Option = "Job.Find with Search.Around"
	Prove       Option = "Options.Prove"
	DryRun      Option = "DryRun"
	Deadline    Option = "the context's deadline"
	Top         Option = "Top"
	Rank        Option = "Selection.Rank"
	ReadResult  Option = "Store.Read"
	ClearResult Option = "Store.Clear"
)

// The options that shape a graph as it is read.
const (
	CountRepeats Option = "CountRepeats"
	Exclude      Option = "Filter.Exclude"
	MinWeight    Option = "Filter.MinWeight"
	MaxDegree    Option = "Filter.MaxDegree"
)

// The options of a tracked result.
const (
	Track    Option = "Job.Track"
	Key      Option = "Tracking.Key"
	Link     Option = "Tracking.Link"
	Redefine Option = "Tracking.Redefine"
	GroupID  Option = "Selection.ID"
	News     Option = "Selection.News"
)

// The ways to ask another question of a database.
const (
	Preset Option = "Preset"
	Survey Option = "Job.Survey"
	Labels Option = "Scope.Labels"
)

// Spelling writes an option, with a value unless that is "".
type Spelling = func(option, value string) string

// Setting is an option with the value that a message advises.
type Setting struct {
	option Option
	value  string
}

// With gives the option a value, already quoted if it needs to be.
func (o Option) With(value string) Setting { return Setting{o, value} }

func (s Setting) String() string { return string(s.option) + " (" + s.value + ")" }
