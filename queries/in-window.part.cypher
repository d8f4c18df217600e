CALL {
{{>window}}
RETURN window
}
{{>instant}}
WHERE window[0] <= instant < window[1]
