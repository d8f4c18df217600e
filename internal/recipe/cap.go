package recipe

// CapNote begins the sentence on what a preset's cap left out, in a note or in the error for a pull without pairs.
const CapNote = "The cap left out"
