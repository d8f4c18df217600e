package fault

// The options of a tracked result.
const (
	Track    Option = "Job.Track"
	Key      Option = "Tracking.Key"
	Link     Option = "Tracking.Link"
	Redefine Option = "Tracking.Redefine"
	GroupID  Option = "Selection.ID"
	News     Option = "Selection.News"
)
