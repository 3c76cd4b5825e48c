/* Linked into a case, this stands in for glibc's allocator. At exit it writes
   to standard error how many bytes the case asked for in all, and how many of
   its blocks were never freed. */
#include <stddef.h>
#include <stdio.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static long long bytes, blocks;

static void *counted(void *block, size_t size) {
  if (block) {
    bytes += (long long)size;
    ++blocks;
  }
  return block;
}

void *malloc(size_t size) { return counted(__libc_malloc(size), size); }

void *calloc(size_t count, size_t size) {
  return counted(__libc_calloc(count, size), count * size);
}

void *aligned_alloc(size_t alignment, size_t size) {
  return counted(__libc_memalign(alignment, size), size);
}

void *realloc(void *block, size_t size) {
  void *moved = __libc_realloc(block, size);
  if (block && (moved || size == 0))
    --blocks;
  return counted(moved, size);
}

void free(void *block) {
  if (block)
    --blocks;
  __libc_free(block);
}

/* libstdc++ keeps a block from when it is loaded, and a rewrite may be the
   reason that it is loaded at all. */
__attribute__((constructor(101))) static void start(void) { bytes = blocks = 0; }

__attribute__((destructor(101))) static void finish(void) {
  fprintf(stderr, "asked=%lld unfreed=%lld\n", bytes, blocks);
}
