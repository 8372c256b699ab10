#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include "isoglot.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* macOS lacks these flags, and sets both things on the socket instead. */
#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0
#endif
#ifndef SOCK_CLOEXEC
#define SOCK_CLOEXEC 0
#endif

enum { STREAMS = 3, CHUNK = 65536 };

typedef struct {
  char *bytes;
  size_t length;
  size_t capacity;
} buffer;

static _Thread_local char last_error[4096];

static int fail(const char *what, const char *program, int error) {
  snprintf(last_error, sizeof last_error, "%s %s: %s.", what, program, strerror(error));
  return ISOGLOT_NOT_RUN;
}

static void close_stream(int *descriptor) {
  if (*descriptor >= 0) close(*descriptor);
  *descriptor = -1;
}

/* Sockets, not pipes: writing to a pipe whose reader has gone would kill the caller with SIGPIPE. */
static int open_stream(int *ours, int *theirs) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return errno;
  /* Above the standard three, which the caller may have closed. */
  *ours = fcntl(ends[0], F_DUPFD_CLOEXEC, STREAMS);
  *theirs = fcntl(ends[1], F_DUPFD_CLOEXEC, STREAMS);
  int error = *ours < 0 || *theirs < 0 ? errno : 0;
  close(ends[0]);
  close(ends[1]);
  if (error) return error;
#ifdef SO_NOSIGPIPE
  setsockopt(*ours, SOL_SOCKET, SO_NOSIGPIPE, &(int){1}, sizeof(int));
#endif
  return fcntl(*ours, F_SETFL, O_NONBLOCK) == 0 ? 0 : errno;
}

/* Returns 0 or an errno, as do the next two. */
static int start(const char *program, const char *const arguments[], int ours[STREAMS], pid_t *child) {
  size_t count = 0;
  while (arguments && arguments[count]) count++;
  const char **argv = calloc(count + 2, sizeof *argv);
  if (!argv) return ENOMEM;
  argv[0] = program;
  for (size_t index = 0; index < count; index++) argv[index + 1] = arguments[index];

  int theirs[STREAMS] = {-1, -1, -1};
  posix_spawn_file_actions_t actions;
  int error = posix_spawn_file_actions_init(&actions);
  if (!error) {
    for (int stream = 0; stream < STREAMS && !error; stream++) {
      error = open_stream(&ours[stream], &theirs[stream]);
      if (!error) error = posix_spawn_file_actions_adddup2(&actions, theirs[stream], stream);
    }
    if (!error) error = posix_spawnp(child, program, &actions, NULL, (char *const *)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
  }
  for (int stream = 0; stream < STREAMS; stream++) close_stream(&theirs[stream]);
  free(argv);
  return error;
}

static int receive(int *descriptor, buffer *into) {
  if (into->capacity - into->length <= CHUNK) {
    size_t capacity = 2 * into->capacity + CHUNK + 1;
    char *bytes = realloc(into->bytes, capacity);
    if (!bytes) return ENOMEM;
    into->bytes = bytes;
    into->capacity = capacity;
  }
  ssize_t count = read(*descriptor, into->bytes + into->length, CHUNK);
  if (count < 0 && errno != EINTR && errno != EAGAIN) return errno;
  if (count == 0) close_stream(descriptor);
  if (count > 0) into->length += (size_t)count;
  into->bytes[into->length] = '\0';
  return 0;
}

/* Serves the three streams together, so that a full one never blocks the others. */
static int exchange(int ours[STREAMS], const char *input, buffer *output, buffer *messages) {
  size_t unsent = input ? strlen(input) : 0;
  int error = 0;
  while (!error && (ours[1] >= 0 || ours[2] >= 0)) {
    if (unsent == 0) close_stream(&ours[0]);
    struct pollfd streams[STREAMS] = {{ours[0], POLLOUT, 0}, {ours[1], POLLIN, 0}, {ours[2], POLLIN, 0}};
    if (poll(streams, STREAMS, -1) < 0) {
      if (errno != EINTR) error = errno;
      continue;
    }
    if (streams[0].revents) {
      ssize_t count = send(ours[0], input, unsent, MSG_NOSIGNAL);
      /* The command need not read its input. Its exit code says what became of the run. */
      if (count < 0 && errno != EINTR && errno != EAGAIN) unsent = 0;
      if (count > 0) {
        input += count;
        unsent -= (size_t)count;
      }
    }
    if (streams[1].revents) error = receive(&ours[1], output);
    if (streams[2].revents && !error) error = receive(&ours[2], messages);
  }
  return error;
}

/* Keeps the end of what the command said, where the cause is, in whole UTF-8 characters. */
static void keep_messages(buffer *messages, int code) {
  while (messages->length > 0 && messages->bytes[messages->length - 1] == '\n') {
    messages->bytes[--messages->length] = '\0';
  }
  size_t start = messages->length < sizeof last_error ? 0 : messages->length - sizeof last_error + 1;
  while ((messages->bytes[start] & 0xc0) == 0x80) start++;
  if (messages->length > 0) snprintf(last_error, sizeof last_error, "%s", messages->bytes + start);
  else snprintf(last_error, sizeof last_error, "isoglot ended with exit code %d.", code);
}

static int finish(const char *program, pid_t child, int error, buffer *messages) {
  int status;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) return fail("Cannot wait for", program, errno);
  }
  if (error) return fail("Cannot read from", program, error);
  if (!WIFEXITED(status)) {
    snprintf(last_error, sizeof last_error, "isoglot was ended by signal %d.", WTERMSIG(status));
    return ISOGLOT_NOT_RUN;
  }
  if (WEXITSTATUS(status) != ISOGLOT_COMPLETE) keep_messages(messages, WEXITSTATUS(status));
  return WEXITSTATUS(status);
}

int isoglot_run(const char *const arguments[], const char *input, char **output, size_t *length) {
  const char *named = getenv("ISOGLOT_BIN");
  const char *program = named && *named ? named : "isoglot";
  int ours[STREAMS] = {-1, -1, -1};
  buffer printed = {NULL, 0, 0};
  buffer messages = {NULL, 0, 0};
  pid_t child = 0;
  last_error[0] = '\0';

  int start_error = start(program, arguments, ours, &child);
  int error = start_error ? 0 : exchange(ours, input, &printed, &messages);
  for (int stream = 0; stream < STREAMS; stream++) close_stream(&ours[stream]);
  int code = start_error ? fail("Cannot start", program, start_error) : finish(program, child, error, &messages);

  free(messages.bytes);
  if (!output || code == ISOGLOT_NOT_RUN) {
    free(printed.bytes);
    printed.bytes = NULL;
  }
  if (output) *output = printed.bytes;
  if (length) *length = code == ISOGLOT_NOT_RUN ? 0 : printed.length;
  return code;
}

void isoglot_free_string(char *string) {
  free(string);
}

const char *isoglot_last_error(void) {
  return last_error[0] ? last_error : NULL;
}
