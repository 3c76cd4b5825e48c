// One version of all the benchmarked functions, from one compiler.
#ifndef UNRECURSE_TEST_BENCH_CODE_VARIANT_H
#define UNRECURSE_TEST_BENCH_CODE_VARIANT_H

#include "test/bench/code/Data.h"

namespace unrecurse::bench {

enum class Compiler { GCC, Clang };

enum class Version {
  Original,
  /// Rewritten without options, so with std::vector.
  Vector,
  /// Rewritten with --stack, which names the stack of the hand-written loops.
  Inline,
  ByHand
};

struct Variant {
  const char *Name;
  Compiler BuiltBy;
  Version Source;

  Cell *(*Append)(const Cell *, Cell *);
  Cell *(*Flatten)(const Row<Cell> *);
  ArenaCell *(*AppendOnArena)(const ArenaCell *, ArenaCell *);
  ArenaCell *(*FlattenOnArena)(const Row<ArenaCell> *);
  Cell *(*Merge)(Cell *, Cell *);
  Tree *(*Flip)(const Tree *);
  Tree *(*Copy)(const Tree *);
  ArenaTree *(*FlipOnArena)(const ArenaTree *);
  ArenaTree *(*CopyOnArena)(const ArenaTree *);
  ArenaTree *(*Balanced)(const std::vector<int> &, int, int);
  ArenaTree *(*Decode)(const std::vector<int> &, std::size_t &);
  std::unique_ptr<OwnedTree> (*CloneTree)(const OwnedTree *);
  std::unique_ptr<Folder> (*CloneFolder)(const Folder &);
  std::int64_t (*Sum)(const Tree *);
  bool (*Same)(const Tree *, const Tree *);
  const Folder *(*Find)(const Folder &, int);
  void (*PreOrder)(const Tree *, std::vector<int> &);
  int (*Height)(const Tree *);
  void (*InOrder)(const Tree *, std::vector<int> &);
  void (*Search)(const Graph &, int, Visits &);
  std::uint64_t (*Evaluate)(const Expression *);
};

/// Each variant that is linked in adds itself before main.
inline std::vector<Variant> &variants() {
  static std::vector<Variant> All;
  return All;
}

} // namespace unrecurse::bench

#endif
