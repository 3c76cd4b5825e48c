// What each variant defines. The build gives VARIANT another name for each, and
// compiles it apart from its callers, so that nothing is inlined across.
#ifndef UNRECURSE_TEST_BENCH_CODE_VARIANTS_FUNCTIONS_H
#define UNRECURSE_TEST_BENCH_CODE_VARIANTS_FUNCTIONS_H

#include "test/bench/code/Data.h"

namespace unrecurse::bench::VARIANT {

Cell *append(const Cell *Front, Cell *Back);
Cell *flatten(const Row<Cell> *Rows);
ArenaCell *append(const ArenaCell *Front, ArenaCell *Back);
ArenaCell *flatten(const Row<ArenaCell> *Rows);
Cell *merge(Cell *A, Cell *B);

Tree *flip(const Tree *T);
Tree *copy(const Tree *T);
ArenaTree *flip(const ArenaTree *T);
ArenaTree *copy(const ArenaTree *T);

ArenaTree *balanced(const std::vector<int> &Sorted, int Low, int High);
/// Reads the values in pre-order, with a negative number for a missing child.
ArenaTree *decode(const std::vector<int> &Tokens, std::size_t &At);
std::unique_ptr<OwnedTree> clone(const OwnedTree *T);
std::unique_ptr<Folder> clone(const Folder &From);

std::int64_t sum(const Tree *T);
bool same(const Tree *A, const Tree *B);
const Folder *find(const Folder &In, int Value);
void preOrder(const Tree *T, std::vector<int> &Values);
int height(const Tree *T);
void inOrder(const Tree *T, std::vector<int> &Values);
void search(const Graph &Edges, int From, Visits &Found);
std::uint64_t evaluate(const Expression *E);

} // namespace unrecurse::bench::VARIANT

#endif
