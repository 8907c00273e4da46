package main

import (
	"fmt"
	"os"
	"strings"
)

// watchSteal returns a function that gives a warning if a virtual machine's host has since kept the processors from it.
func watchSteal() func() string {
	stolenBefore, allBefore := cpuTicks()
	return func() string {
		stolen, all := cpuTicks()
		if percent := 100 * (stolen - stolenBefore) / max(all-allBefore, 1); percent >= 3 {
			return fmt.Sprintf(" (disturbed: the host took %d%% of the time)", percent)
		}
		return ""
	}
}

// cpuTicks gives zeros where there is no /proc.
func cpuTicks() (stolen, all int) {
	stat, _ := os.ReadFile("/proc/stat")
	fields := strings.Fields(string(stat))
	for _, field := range fields[min(1, len(fields)):min(9, len(fields))] {
		_, _ = fmt.Sscan(field, &stolen)
		all += stolen
	}
	return stolen, all
}
