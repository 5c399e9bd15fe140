package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// processStatus is a part of /proc/PID/stat. It is zero for a process that is gone.
type processStatus struct {
	pid, parent, session int
	state                string
	ticks                int // of processor time
}

const stateStopped, stateZombie = "T", "Z"

func statusOf(pid int) processStatus {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	if err != nil || len(fields) < 13 {
		return processStatus{}
	}
	number := func(field int) int { n, _ := strconv.Atoi(fields[field]); return n }
	return processStatus{pid: pid, state: fields[0], parent: number(1), session: number(3), ticks: number(11) + number(12)}
}

// isStopped looks at every thread, since the kernel counts a process as stopped only after the last one.
func isStopped(pid int) bool {
	threads, _ := os.ReadDir(fmt.Sprintf("/proc/%d/task", pid))
	for _, thread := range threads {
		if id, _ := strconv.Atoi(thread.Name()); statusOf(id).state != stateStopped {
			return false
		}
	}
	return len(threads) > 0
}

// processes lists the live processes of the run. A zombie is dead, and waits only for init.
func (h *hostProcess) processes() []processStatus {
	var members []processStatus
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			if p := statusOf(pid); slices.Contains([]int{p.pid, p.parent, p.session}, h.pid()) && p.state != stateZombie {
				members = append(members, p)
			}
		}
	}
	return members
}
