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

# Records who has which core, on LTTng's clock.
record_scheduler() {
    perf record --quiet --all-cpus --clockid=mono --mmap-pages=16M --output="$host/perf.data" \
        --event=sched:sched_switch,sched:sched_wakeup,sched:sched_wakeup_new,power:cpu_frequency -- "$@"
}

# Each of those events takes time from the program. Two processes that take turns on one core show how much.
rounds=10000
core=$(awk '/^Cpus_allowed_list/ { print $2 + 0 }' /proc/self/status)
ping_pong="env LC_ALL=C taskset -c $core perf bench sched pipe --loop=$rounds"
plain=$($ping_pong | awk '/usecs\/op/ { print $1 }')
traced=$(record_scheduler $ping_pong | awk '/usecs\/op/ { print $1 }')
events=$(perf script --fields=comm --input="$host/perf.data" | grep -c sched-pipe) || events=0
rm "$host/perf.data"
cost=$(LC_ALL=C awk "BEGIN { extra = ${traced:-0} - ${plain:-0}; printf \"%d\", (extra > 0 && $events > 0 ? 1000 * extra * $rounds / $events : 0) }")

# The calls of the program: which process, which thread.
lttng --quiet create "$session" --output="$host/lttng"
trap 'lttng --quiet destroy "$session"' EXIT
lttng --quiet enable-channel --session="$session" --userspace --subbuf-size=4M --num-subbuf=8 calls
lttng --quiet enable-event --session="$session" --userspace --channel=calls compdse:record
lttng --quiet add-context --session="$session" --userspace --type=procname --type=vtid
lttng --quiet start "$session"

# The preloaded library lets LTTng follow a fork without an exec.
record_scheduler env LD_PRELOAD=liblttng-ust-fork.so "$@"
lttng --quiet stop "$session"
perf script --ns --show-lost-events --input="$host/perf.data" > "$host/perf.txt"
rm "$host/perf.data"

# A clock that never changes gives no event, so state it.
frequency=$(awk '/^cpu MHz/ { printf "\"frequency\": \"%.0f MHz\", ", $4; exit }' /proc/cpuinfo)
echo "{$frequency\"scheduler_event_cost\": \"$cost ns\"}" > "$host/host.json"
