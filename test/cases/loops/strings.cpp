// Concatenation is associative but not commutative, so each piece keeps its side.
// deep: 10000
#include "probe.h"
#include <string>

struct Folder { std::string name; const Folder *parent; };

std::string repeat(const std::string &piece, long times) {
  return times == 0 ? "" : piece + repeat(piece, times - 1);
}

/// The path from the root down to `folder`.
std::string path(const Folder *folder)
{
    if (!folder->parent)
        return folder->name;
    return path(folder->parent) + "/" + folder->name;
}

std::string breadcrumbs(const Folder *folder) {
  if (folder == nullptr) return {};
  if (folder->name == "c") // hidden
    return breadcrumbs(folder->parent);
  return folder->name + '<' + breadcrumbs(folder->parent);
}

// Grows at both ends.
std::string nest(long depth) {
  if (depth == 0) return "x";
  return (depth % 2 ? "(" : "[") + nest(depth - 1) + (depth % 2 ? ")" : "]");
}

static void show(const char *what, const std::string &text) {
  for (char letter : text) note(what, letter);
}

static void run(long n) {
  const Folder *folder = new Folder{"root", nullptr};
  for (long i = 0; i < n; ++i) folder = new Folder{std::string(1, char('a' + i % 26)), folder};
  show("repeat", repeat("ab", n));
  show("path", path(folder));
  show("breadcrumbs", breadcrumbs(folder));
  show("nest", nest(n));
}
