/* The linker's messages. */
#include "linker.h"

PRINTF_LIKE(2, 0) static void report(struct job *job, const char *format, va_list arguments)
{
    job_log(job, "error: ");
    job_vlog(job, format, arguments);
    job_log(job, "\n");
}

void link_error(struct linker *linker, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(linker->job, format, arguments);
    va_end(arguments);
    job_count_error(linker->job);
}

void link_fatal(struct linker *linker, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(linker->job, format, arguments);
    va_end(arguments);
    linker->job->error_count++;
    job_stop(linker->job);
}

void link_lenient(struct linker *linker, enum leniency leniency, const char *name)
{
    if (leniencies_refused())
        link_error(linker, "`%s': %s", name, leniency_text(leniency));
    else
        job_log(linker->job, "warning: `%s': %s\n", name, leniency_text(leniency));
}
