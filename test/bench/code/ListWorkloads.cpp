// Appending and flattening lists, on the arena and with plain new, and sorting.
#include "test/bench/code/Heap.h"
#include "test/bench/code/Inputs.h"
#include "test/bench/code/Workload.h"
#include <utility>

namespace unrecurse::bench {
namespace {

template <class Node> Results headsOf(const std::vector<Node *> &Lists) {
  Results Heads;
  for (const Node *List : Lists)
    for (; List; List = List->Tail)
      Heads.push_back(List->Head);
  return Heads;
}

void release(const std::vector<ArenaCell *> &, const ArenaCell *) {
  Arena::clear();
}

void release(const std::vector<Cell *> &Lists, const Cell *End) {
  for (Cell *List : Lists)
    while (List != End)
      delete std::exchange(List, List->Tail);
  mergeFreeBlocks();
}

template <class Node, auto Function> class Append : public Batch {
public:
  explicit Append(int Length)
      : Batch(Length), Cells(makeLists<Node>(3, Length)), U(Cells.data()),
        V(U + Length), W(V + Length), Inner(Calls), Outer(Calls) {}

  void run(const Variant &Functions) override {
    for (int I = 0; I < Calls; ++I) {
      Inner[I] = (Functions.*Function)(U, V);
      Outer[I] = (Functions.*Function)(Inner[I], W);
    }
  }
  Results results() const override { return headsOf(Outer); }
  void reset() override {
    release(Inner, V);
    release(Outer, W);
  }

private:
  std::vector<Node> Cells;
  Node *U, *V, *W;
  std::vector<Node *> Inner, Outer;
};

template <class Node, auto Function> class Flatten : public Batch {
public:
  Flatten(int Count, int Length)
      : Batch(Count * Length), Cells(makeLists<Node>(Count, Length)),
        Rows(Count), Made(Calls) {
    for (int I = 0; I < Count; ++I)
      Rows[I] = {&Cells[I * Length], I + 1 < Count ? &Rows[I + 1] : nullptr};
  }

  void run(const Variant &Functions) override {
    for (Node *&List : Made)
      List = (Functions.*Function)(Rows.data());
  }
  Results results() const override { return headsOf(Made); }
  void reset() override { release(Made, nullptr); }

private:
  std::vector<Node> Cells;
  std::vector<Row<Node>> Rows;
  std::vector<Node *> Made;
};

class MergeSort : public Batch {
public:
  explicit MergeSort(int Length)
      : Batch(Length), Cells(makeLists<Cell>(Calls * Length, 1)), Runs(Length),
        Sorted(Calls) {}

  void run(const Variant &Functions) override {
    Cell *Next = Cells.data();
    for (Cell *&List : Sorted) {
      for (Cell *&Run : Runs)
        Run = Next++;
      List = mergeRuns(Functions);
    }
  }
  Results results() const override { return headsOf(Sorted); }
  void reset() override {
    for (Cell &Each : Cells)
      Each.Tail = nullptr;
  }

private:
  Cell *mergeRuns(const Variant &Functions) {
    for (std::size_t Count = Runs.size(); Count > 1; Count = (Count + 1) / 2)
      for (std::size_t I = 0; I < Count; I += 2)
        Runs[I / 2] =
            I + 1 < Count ? Functions.Merge(Runs[I], Runs[I + 1]) : Runs[I];
    return Runs.front();
  }

  std::vector<Cell> Cells;
  std::vector<Cell *> Runs, Sorted;
};

template <class Work>
void addAppends(std::vector<Workload> &All, const std::string &Name) {
  All.push_back({Name, "3 x 7", std::make_shared<Work>(7)});
  All.push_back({Name, "3 x 1,000", std::make_shared<Work>(1000)});
  All.push_back({Name, "3 x 30,000", std::make_shared<Work>(30000)});
}

template <class Work>
void addFlattens(std::vector<Workload> &All, const std::string &Name) {
  All.push_back({Name, "3 x 3", std::make_shared<Work>(3, 3)});
  All.push_back({Name, "50 x 20", std::make_shared<Work>(50, 20)});
  All.push_back({Name, "1,000 x 50", std::make_shared<Work>(1000, 50)});
}

} // namespace

void addListWorkloads(std::vector<Workload> &All) {
  addAppends<Append<ArenaCell, &Variant::AppendOnArena>>(All, "append, arena");
  addAppends<Append<Cell, &Variant::Append>>(All, "append, new");
  addFlattens<Flatten<ArenaCell, &Variant::FlattenOnArena>>(All,
                                                            "flatten, arena");
  addFlattens<Flatten<Cell, &Variant::Flatten>>(All, "flatten, new");
  All.push_back({"mergesort", "7", std::make_shared<MergeSort>(7)});
  All.push_back({"mergesort", "1,000", std::make_shared<MergeSort>(1000)});
  All.push_back({"mergesort", "60,000", std::make_shared<MergeSort>(60000)});
}

} // namespace unrecurse::bench
