/* Runs the installed isoglot command from C or C++, without a shell. For POSIX systems. */
#ifndef ISOGLOT_H
#define ISOGLOT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The command's exit codes, and one for a command that could not be started or was killed. */
enum {
  ISOGLOT_NOT_RUN = -1,
  ISOGLOT_COMPLETE = 0,
  ISOGLOT_FAILED = 1,
  ISOGLOT_USAGE = 2,
  ISOGLOT_PARTIAL = 3
};

/*
 * Runs the program that ISOGLOT_BIN names, else `isoglot` on the PATH, and waits for it.
 *
 *   arguments  as on the command line, without the program's name, and ending in NULL
 *   input      UTF-8 for its standard input, or NULL. Pass users' text here, where it cannot
 *              be taken for a flag or a path.
 *   output     gets its standard output with a NUL added, for isoglot_free_string; may be NULL.
 *              It gets NULL only with ISOGLOT_NOT_RUN.
 *   length     gets the output's length in bytes; may be NULL
 *
 * Returns the exit code. Several threads may call it at once.
 */
int isoglot_run(const char *const arguments[], const char *input, char **output, size_t *length);

/* Frees an output. NULL is allowed. */
void isoglot_free_string(char *string);

/*
 * Why this thread's last run did not complete, or NULL if it did. The text belongs to the
 * library, and holds until the thread's next run.
 */
const char *isoglot_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
