package fault

// Time is the property that gives the evidence its times.
const Time Option = "Time"
