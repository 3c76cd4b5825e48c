// The structures that the benchmarked functions work on.
#ifndef UNRECURSE_TEST_BENCH_CODE_DATA_H
#define UNRECURSE_TEST_BENCH_CODE_DATA_H

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace unrecurse::bench {

/// A bump allocator with room for the results of any one batch.
class Arena {
public:
  static void *take(std::size_t Size) {
    char *Place = Next;
    Next += Size;
    return Place;
  }
  static void clear() { Next = Bytes; }

private:
  alignas(64) static inline char Bytes[8 << 20];
  static inline char *Next = Bytes;
};

struct Cell {
  int Head;
  Cell *Tail;
};

struct ArenaCell {
  int Head;
  ArenaCell *Tail;

  static void *operator new(std::size_t Size) { return Arena::take(Size); }
  static void operator delete(void *) {}
};

template <class Node> struct Row {
  const Node *Cells;
  const Row *Below;
};

struct Tree {
  int Value;
  Tree *Left;
  Tree *Right;
};

struct ArenaTree {
  int Value;
  ArenaTree *Left;
  ArenaTree *Right;

  static void *operator new(std::size_t Size) { return Arena::take(Size); }
  static void operator delete(void *) {}
};

struct OwnedTree {
  int Value;
  std::unique_ptr<OwnedTree> Left, Right;

  explicit OwnedTree(int Value) : Value(Value) {}
};

struct Folder {
  int Value;
  std::vector<std::unique_ptr<Folder>> Children;

  explicit Folder(int Value) : Value(Value) {}
};

/// For each vertex, those that it leads to.
using Graph = std::vector<std::vector<int>>;

struct Visits {
  std::vector<bool> Seen;
  std::vector<int> Order;
};

enum class Operation { Number, Negate, Add, Subtract, Multiply };

struct Expression {
  Operation Kind;
  std::uint64_t Value;
  const Expression *Left;
  const Expression *Right;
};

} // namespace unrecurse::bench

#endif
