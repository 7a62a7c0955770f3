/* libcproto compiles .proto files to a FileDescriptorSet, with the bytes that protoc 36.2 gives.
 *
 *     const uint8_t *bytes;
 *     size_t size;
 *     cproto_compiler *compiler = cproto_new();
 *     cproto_add_root(compiler, "", "proto");
 *     cproto_add_input(compiler, "shop/order.proto");
 *     if (cproto_compile(compiler, CPROTO_INCLUDE_IMPORTS) == CPROTO_OK &&
 *         cproto_descriptor_set(compiler, &bytes, &size) == CPROTO_OK)
 *       fwrite(bytes, 1, size, out);
 *     for (size_t i = 0; i < cproto_diagnostic_count(compiler); i++)
 *       fprintf(stderr, "%s\n", cproto_diagnostic_at(compiler, i)->message);
 *     cproto_free(compiler);
 *
 * The library has no global state, never prints and never exits. A compiler is used by one thread
 * at a time; different compilers are independent. Arguments are copied, and all that a compiler
 * returns stays valid until it is freed.
 *
 * Once a call has returned CPROTO_NO_MEMORY, so does every later one on that compiler, so it is
 * enough to check the last. It then has no diagnostics. A NULL compiler counts as one that is out
 * of memory.
 */
#ifndef CPROTO_CPROTO_H
#define CPROTO_CPROTO_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define CPROTO_API __attribute__((visibility("default")))
#else
#define CPROTO_API
#endif

typedef struct cproto_compiler cproto_compiler;

typedef enum cproto_status {
  CPROTO_OK = 0,
  CPROTO_FAILED = 1,    /* The files have errors; see the diagnostics. */
  CPROTO_NO_MEMORY = 2, /* The compiler can only be freed now. */
  CPROTO_MISUSE = 3     /* A NULL argument, an unknown flag, or a call out of order. */
} cproto_status;

/* The library's own version, such as "0.1.0". */
CPROTO_API const char *cproto_version(void);

/* Returns NULL if there is no memory. */
CPROTO_API cproto_compiler *cproto_new(void);
CPROTO_API void cproto_free(cproto_compiler *compiler);

/* ---- Where files come from ----
 *
 * Inputs and imports are named as in an import statement. A name is looked for among the files
 * added in memory, then under each root in turn, then by the loader, and last among the built-in
 * google/protobuf files. There is no default root. */

/* As -IPREFIX=FOLDER. With the prefix "", every name is looked for under the folder. */
CPROTO_API cproto_status cproto_add_root(cproto_compiler *compiler, const char *prefix,
                                         const char *folder);

CPROTO_API cproto_status cproto_add_file(cproto_compiler *compiler, const char *name,
                                         const char *text, size_t size);

/* Returns a file's text and sets *size, or returns NULL if it has no such file. It is called on
 * the thread that called cproto_compile(), at most once for a name, and the text is copied before
 * the next call. It must not use the compiler. */
typedef const char *cproto_loader(void *context, const char *name, size_t *size);

CPROTO_API cproto_status cproto_set_loader(cproto_compiler *compiler, cproto_loader *loader,
                                           void *context);

/* ---- Compiling ---- */

CPROTO_API cproto_status cproto_add_input(cproto_compiler *compiler, const char *name);

/* The most threads to use. The default, 0, follows the CPUs that the process may use. Small jobs,
 * and compilers with a loader, start none. The results never depend on it. */
CPROTO_API cproto_status cproto_set_jobs(cproto_compiler *compiler, unsigned jobs);

/* Flags, each as protoc's of the same name. */
enum {
  CPROTO_INCLUDE_IMPORTS = 1,
  CPROTO_INCLUDE_SOURCE_INFO = 2,
  CPROTO_RETAIN_OPTIONS = 4,
  CPROTO_EXPERIMENTAL_EDITIONS = 8
};

/* Compiles the inputs. A compiler compiles once, and takes no more files or settings after that. */
CPROTO_API cproto_status cproto_compile(cproto_compiler *compiler, unsigned flags);

/* The encoded google.protobuf.FileDescriptorSet, after cproto_compile() has returned CPROTO_OK. */
CPROTO_API cproto_status cproto_descriptor_set(cproto_compiler *compiler, const uint8_t **bytes,
                                               size_t *size);

/* ---- Diagnostics ---- */

typedef enum cproto_severity {
  CPROTO_ERROR = 0,
  CPROTO_WARNING = 1,
  CPROTO_NOTE = 2 /* A second place that belongs to the error or warning before it. */
} cproto_severity;

/* Only the library makes these, and later versions may add members at the end. */
typedef struct cproto_diagnostic {
  cproto_severity severity;
  const char *path;    /* The file's place on disk, or else its name; "" for a missing input. */
  uint32_t line;       /* From 1; 0 if it concerns the whole file. */
  uint32_t column;     /* From 1, in bytes, with a tab moving to the next multiple of 8. */
  const char *message; /* One line of UTF-8. Its wording may change between versions. */
  const char *name;    /* A warning's stable name, such as "unused_import"; otherwise "". */
} cproto_diagnostic;

/* They come in a stable order: by file, imports first, and then by place. */
CPROTO_API size_t cproto_diagnostic_count(const cproto_compiler *compiler);

/* Returns NULL past the last. */
CPROTO_API const cproto_diagnostic *cproto_diagnostic_at(const cproto_compiler *compiler,
                                                         size_t index);

#ifdef __cplusplus
}
#endif

#endif
