#!/bin/sh
# Records a program that has the trace point of compdse_trace.h. It needs root, for the scheduler's events.
# usage: record.sh TRACES/MODE/HOST COMMAND...
set -eu
[ $# -ge 2 ] || { echo "usage: $0 TRACES/MODE/HOST COMMAND..." >&2; exit 2; }
[ ! -e "$1" ] || { echo "$0: $1 exists already. Name a new folder." >&2; exit 2; }
mkdir -p "$1"
host=$(realpath "$1")
shift
session=compdse-$$

# The calls of the program: which process, which thread.
lttng --quiet create "$session" --output="$host/lttng"
trap 'lttng --quiet destroy "$session"' EXIT
lttng --quiet enable-channel --session="$session" --userspace --subbuf-size=4M --num-subbuf=8 calls
lttng --quiet enable-event --session="$session" --userspace --channel=calls compdse:record
lttng --quiet add-context --session="$session" --userspace --type=procname --type=vtid
lttng --quiet start "$session"

# Who has which core, on the same clock. The preloaded library lets LTTng follow a fork without an exec.
perf record --quiet --all-cpus --clockid=mono --mmap-pages=16M --output="$host/perf.data" \
    --event=sched:sched_switch,sched:sched_wakeup,sched:sched_wakeup_new,power:cpu_frequency \
    -- env LD_PRELOAD=liblttng-ust-fork.so "$@"
lttng --quiet stop "$session"
perf script --ns --show-lost-events --input="$host/perf.data" > "$host/perf.txt"
rm "$host/perf.data"

# A clock that never changes gives no event, so state it.
awk '/^cpu MHz/ { printf "{\"frequency\": \"%.0f MHz\"}\n", $4; found = 1; exit } END { if (!found) print "{}" }' /proc/cpuinfo > "$host/host.json"
