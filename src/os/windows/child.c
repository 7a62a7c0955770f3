// Child processes through CreateProcessW().
//
// Anonymous pipes can only block, so each stream is a named pipe, whose end on our side is
// overlapped. A transfer is started and left pending; when it ends, Windows calls transfer_ended()
// during this thread's next alertable sleep. That sleep is the counterpart of poll(), and unlike
// WaitForMultipleObjects() it is not limited to 64 things.
#include "os/interrupt.h"
#include "os/native_child.h"
#include "os/windows/command.h"
#include "os/windows/win32.h"

#include <stdatomic.h>
#include <stdio.h>

enum { LARGEST_SEND = 1024 * 1024 };

typedef enum TransferState { TRANSFER_NONE, TRANSFER_PENDING, TRANSFER_ENDED } TransferState;

typedef struct Pipe {
  OVERLAPPED overlapped; // First, so that transfer_ended() finds the rest.
  // Each may be NULL. We keep the child's end of its input open: then a write never fails, and what
  // it left unread can be counted.
  HANDLE ours, theirs;
  TransferState state;
  DWORD code, size; // Of a transfer that has ended.
  char *bytes;      // Where an output is read to.
} Pipe;

struct Child {
  Undo running;
  HANDLE process, job; // The job may be NULL.
  Pipe pipes[STANDARD_STREAM_COUNT];
};

// ---- Pipes ----

static void close_handle(HANDLE *handle) {
  if (*handle)
    CloseHandle(*handle);
  *handle = NULL;
}

static void CALLBACK transfer_ended(DWORD code, DWORD size, OVERLAPPED *overlapped) {
  Pipe *pipe = (Pipe *)overlapped;
  pipe->state = TRANSFER_ENDED;
  pipe->code = code;
  pipe->size = size;
}

// Takes the result of ReadFileEx() or WriteFileEx().
static void note_start(Pipe *pipe, bool has_started) {
  if (has_started)
    pipe->state = TRANSFER_PENDING;
  else
    transfer_ended(GetLastError(), 0, &pipe->overlapped);
}

// Windows writes to a pending transfer's memory until it has ended, even if it is cancelled.
static void close_our_end(Pipe *pipe) {
  if (pipe->state == TRANSFER_PENDING)
    CancelIo(pipe->ours);
  while (pipe->state == TRANSFER_PENDING)
    SleepEx(INFINITE, TRUE);
  close_handle(&pipe->ours);
}

static void close_handles(Child *child) {
  FOR_EACH(Pipe, pipe, child->pipes, STANDARD_STREAM_COUNT) {
    close_our_end(pipe);
    close_handle(&pipe->theirs);
  }
  close_handle(&child->process);
  close_handle(&child->job);
}

// The pipe takes one client, so if a stranger got there first, our own connecting fails.
static int open_pipe(Pipe *pipe, bool is_input) {
  static atomic_uint serial;
  char name[80];
  (void)snprintf(name, sizeof name, "\\\\.\\pipe\\cproto-%u-%llu-%u", native_process_id(),
                 GetTickCount64(), atomic_fetch_add(&serial, 1));

  DWORD direction = is_input ? PIPE_ACCESS_OUTBOUND : PIPE_ACCESS_INBOUND;
  HANDLE ours =
      CreateNamedPipeA(name, direction | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
                       PIPE_REJECT_REMOTE_CLIENTS, 1, PIPE_CHUNK_SIZE, PIPE_CHUNK_SIZE, 0, NULL);
  if (ours == INVALID_HANDLE_VALUE)
    return windows_error(GetLastError());
  pipe->ours = ours;

  SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
  DWORD access =
      is_input ? GENERIC_READ | FILE_WRITE_ATTRIBUTES : GENERIC_WRITE | FILE_READ_ATTRIBUTES;
  HANDLE theirs = CreateFileA(name, access, 0, &inherited, OPEN_EXISTING, 0, NULL);
  if (theirs == INVALID_HANDLE_VALUE)
    return windows_error(GetLastError());
  pipe->theirs = theirs;
  return 0;
}

// If we have no standard error, neither does the child.
static void share_our_errors(Pipe *pipe) {
  HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
  if (!errors || errors == INVALID_HANDLE_VALUE ||
      !DuplicateHandle(GetCurrentProcess(), errors, GetCurrentProcess(), &pipe->theirs, 0, TRUE,
                       DUPLICATE_SAME_ACCESS))
    pipe->theirs = NULL;
}

// ---- Starting ----

// A job lets a batch file be stopped together with what it has started.
static HANDLE job_holding(HANDLE process) {
  HANDLE job = CreateJobObjectW(NULL, NULL);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                     JOB_OBJECT_LIMIT_BREAKAWAY_OK};
  if (!job ||
      !SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits) ||
      !AssignProcessToJobObject(job, process))
    close_handle(&job);
  return job;
}

static int create_process(Child *child, const Command *command, STARTUPINFOW *startup) {
  PROCESS_INFORMATION started;
  DWORD flags = CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT | EXTENDED_STARTUPINFO_PRESENT;
  if (!CreateProcessW(command->program, command->line, NULL, NULL, TRUE, flags,
                      command->environment, NULL, startup, &started))
    return windows_error(GetLastError());

  child->process = started.hProcess;
  child->job = job_holding(child->process);
  undo_add(&child->running,
           (Undo){.kind = UNDO_PROCESS,
                  .process = descriptor_of(child->job ? child->job : child->process)});
  ResumeThread(started.hThread);
  CloseHandle(started.hThread);
  return 0;
}

// The child inherits its three streams and no other handle, such as another child's pipe.
static int spawn(Child *child, const Command *command, void *attributes, SIZE_T attributes_size) {
  HANDLE streams[STANDARD_STREAM_COUNT];
  for (size_t i = 0; i < STANDARD_STREAM_COUNT; i++)
    streams[i] = child->pipes[i].theirs;
  size_t count = streams[STANDARD_ERRORS] ? STANDARD_STREAM_COUNT : STANDARD_ERRORS;
  STARTUPINFOEXW startup = {.StartupInfo = {.cb = sizeof startup,
                                            .dwFlags = STARTF_USESTDHANDLES,
                                            .hStdInput = streams[STANDARD_INPUT],
                                            .hStdOutput = streams[STANDARD_OUTPUT],
                                            .hStdError = streams[STANDARD_ERRORS]},
                            .lpAttributeList = attributes};
  if (!InitializeProcThreadAttributeList(attributes, 1, 0, &attributes_size))
    return windows_error(GetLastError());

  int error = windows_error_unless(
      UpdateProcThreadAttribute(attributes, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams,
                                count * sizeof(HANDLE), NULL, NULL));
  interrupt_defer();
  if (!error)
    error = create_process(child, command, &startup.StartupInfo);
  interrupt_allow();

  DeleteProcThreadAttributeList(attributes);
  return error;
}

int child_start(Arena *arena, const Process *process, bool was_searched, Child **started) {
  (void)was_searched;
  Command command;
  int error = command_for(arena, process, &command);
  if (error)
    return error;

  Child *child = ARENA_NEW(arena, Child);
  SIZE_T attributes_size = 0;
  InitializeProcThreadAttributeList(NULL, 1, 0, &attributes_size);
  void *attributes = arena_zeroed(arena, attributes_size);
  size_t pipe_count = process->captures_errors ? STANDARD_STREAM_COUNT : STANDARD_ERRORS;
  for (size_t stream = STANDARD_OUTPUT; stream < pipe_count; stream++)
    child->pipes[stream].bytes = arena_alloc(arena, PIPE_CHUNK_SIZE);

  for (size_t stream = 0; stream < pipe_count && !error; stream++)
    error = open_pipe(&child->pipes[stream], stream == STANDARD_INPUT);
  if (!process->captures_errors)
    share_our_errors(&child->pipes[STANDARD_ERRORS]);
  if (!error)
    error = spawn(child, &command, attributes, attributes_size);

  close_handle(&child->pipes[STANDARD_OUTPUT].theirs);
  close_handle(&child->pipes[STANDARD_ERRORS].theirs);
  if (error)
    close_handles(child);
  *started = error ? NULL : child;
  return error;
}

// ---- Serving the pipes ----

int children_wait(Child *const *children, size_t count, int milliseconds) {
  FOR_EACH(Child *const, child, children, count)
    FOR_EACH(const Pipe, pipe, (*child)->pipes, STANDARD_STREAM_COUNT)
      if (pipe->ours && pipe->state != TRANSFER_PENDING)
        milliseconds = 0;

  SleepEx(milliseconds < 0 ? INFINITE : (DWORD)milliseconds, TRUE);
  return 0;
}

int child_send(Child *child, Str *unsent) {
  Pipe *pipe = &child->pipes[STANDARD_INPUT];
  if (pipe->state == TRANSFER_NONE)
    note_start(pipe, WriteFileEx(pipe->ours, unsent->data, (DWORD)MIN(unsent->size, LARGEST_SEND),
                                 &pipe->overlapped, transfer_ended));
  if (pipe->state == TRANSFER_PENDING)
    return EAGAIN;

  pipe->state = TRANSFER_NONE;
  *unsent = str_drop(*unsent, pipe->size);
  return pipe->code ? windows_error(pipe->code) : 0;
}

void child_close_input(Child *child) {
  close_our_end(&child->pipes[STANDARD_INPUT]);
}

int child_receive(Child *child, StandardStream stream, char *bytes, size_t *size) {
  Pipe *pipe = &child->pipes[stream];
  if (pipe->state == TRANSFER_NONE)
    note_start(pipe, ReadFileEx(pipe->ours, pipe->bytes, PIPE_CHUNK_SIZE, &pipe->overlapped,
                                transfer_ended));
  if (pipe->state == TRANSFER_PENDING)
    return EAGAIN;

  pipe->state = TRANSFER_NONE;
  *size = pipe->size;
  if (pipe->code == ERROR_BROKEN_PIPE) {
    close_our_end(pipe);
    return 0;
  }
  if (pipe->code)
    return windows_error(pipe->code);

  memcpy(bytes, pipe->bytes, *size);
  return *size ? 0 : EAGAIN; // A child may write no bytes without having ended.
}

// ---- Ending ----

// A crash ends a process with the exception's number, whose top four bits are 0xC.
static bool is_exception(DWORD status) {
  return status >> 28 == 0xc;
}

int child_finish(Child *child, bool stops, Process *process) {
  if (stops)
    native_stop_child(child->running.process);
  child_close_input(child);

  DWORD status = 0;
  int error = windows_error_unless(WaitForSingleObject(child->process, INFINITE) == WAIT_OBJECT_0 &&
                                   GetExitCodeProcess(child->process, &status));
  interrupt_defer();
  undo_cancel(&child->running);
  interrupt_allow();

  DWORD unread = 0;
  PeekNamedPipe(child->pipes[STANDARD_INPUT].theirs, NULL, 0, NULL, &unread, NULL);
  close_handles(child);

  process->left_input_unread = unread > 0;
  process->end = is_exception(status) ? PROCESS_KILLED : PROCESS_EXITED;
  process->code = (int)status;
  return error;
}
