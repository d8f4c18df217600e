package main

import "densek/internal/fault"

func init() { spellings[fault.Time] = "--time" }
