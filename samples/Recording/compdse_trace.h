/* The LTTng-UST trace point that CompDse reads. Define LTTNG_UST_TRACEPOINT_CREATE_PROBES and
 * LTTNG_UST_TRACEPOINT_DEFINE before including this in exactly one file, and link with -llttng-ust. */

#undef LTTNG_UST_TRACEPOINT_PROVIDER
#define LTTNG_UST_TRACEPOINT_PROVIDER compdse

#undef LTTNG_UST_TRACEPOINT_INCLUDE
#define LTTNG_UST_TRACEPOINT_INCLUDE "compdse_trace.h"

#if !defined(COMPDSE_TRACE_H) || defined(LTTNG_UST_TRACEPOINT_HEADER_MULTI_READ)
#define COMPDSE_TRACE_H

#include <lttng/tracepoint.h>
#include <stdint.h>

LTTNG_UST_TRACEPOINT_EVENT(
    compdse, record,
    LTTNG_UST_TP_ARGS(const char *, function, const char *, location, const char *, kind, const char *, id,
                      int64_t, size, int64_t, duration_ns, const char *, src, const char *, dst),
    LTTNG_UST_TP_FIELDS(
        lttng_ust_field_string(function, function)
        lttng_ust_field_string(location, location)
        lttng_ust_field_string(class, kind)
        lttng_ust_field_string(id, id)
        lttng_ust_field_integer(int64_t, size, size)
        lttng_ust_field_integer(int64_t, duration_ns, duration_ns)
        lttng_ust_field_string(src, src)
        lttng_ust_field_string(dst, dst)))

#endif

#include <lttng/tracepoint-event.h>
