#include "test/bench/code/Table.h"
#include <cmath>
#include <cstdio>
#include <functional>

namespace unrecurse::bench {
namespace {

using Column = std::pair<Compiler, Version>;

constexpr Column Columns[] = {{Compiler::GCC, Version::Vector},
                              {Compiler::GCC, Version::Inline},
                              {Compiler::Clang, Version::Vector},
                              {Compiler::Clang, Version::Inline}};

// The targets, as multiples of the recursion's time.
constexpr double BuilderLimit = 1.0, WalkLimit = 1.3, MeanLimit = 1.0,
                 VectorLimit = 1.3;
/// As a multiple of the hand-written loop's time.
constexpr double ByHandLimit = 1.15;

constexpr char Heading[] =
    "Time of rewrite / recursion, then of rewrite / hand-written loop.\n"
    "Extra heap is in bytes at the peak, with std::vector / the inline "
    "stack.\n\n"
    "| work | input | GCC, vector | GCC, inline | Clang, vector | Clang, "
    "inline "
    "| extra heap |\n"
    "|---|---|---|---|---|---|---|\n";

struct Ratios {
  double ToOriginal, ToByHand;
};

double ratio(const Measured &Row, Column Of, Version To) {
  return *Row.Figures.at(Of).Time / *Row.Figures.at({Of.first, To}).Time;
}

Ratios ratios(const Measured &Row, Column Of) {
  return {ratio(Row, Of, Version::Original), ratio(Row, Of, Version::ByHand)};
}

long extraHeap(const Measured &Row, Column Of) {
  return long(Row.Figures.at(Of).PeakHeap) -
         long(Row.Figures.at({Of.first, Version::Original}).PeakHeap);
}

long mostExtraHeap(const Measured &Row, Version Of) {
  return std::max(extraHeap(Row, {Compiler::GCC, Of}),
                  extraHeap(Row, {Compiler::Clang, Of}));
}

/// Judges the figure as it is printed.
bool exceeds(double Ratio, double Limit) {
  return std::lround(100 * Ratio) > std::lround(100 * Limit);
}

/// Where the hand-written loop misses a limit too, it is enough to come near
/// it.
bool misses(Ratios Time, double Limit) {
  bool Reachable = !exceeds(Time.ToOriginal / Time.ToByHand, Limit);
  return exceeds(Time.ToOriginal, Limit) &&
         (Reachable || exceeds(Time.ToByHand, ByHandLimit));
}

bool isLarge(const Measured &Row) {
  return Row.Subject->Work->InputSize >= 1000;
}
bool isWalk(const Measured &Row) { return Row.Subject->Kind == Family::Walks; }
bool isLargeWalk(const Measured &Row) { return isLarge(Row) && isWalk(Row); }

bool missesTarget(const Measured &Row, Column Of) {
  Ratios Time = ratios(Row, Of);
  if (Of.second == Version::Vector)
    return isLarge(Row) && misses(Time, VectorLimit);
  return exceeds(Time.ToByHand, ByHandLimit) ||
         misses(Time, isWalk(Row) ? WalkLimit : BuilderLimit);
}

void printCell(Ratios Time, bool Missed) {
  std::printf(" %.2f / %.2f%s |", Time.ToOriginal, Time.ToByHand,
              Missed ? " **missed**" : "");
}

void printRow(const Measured &Row) {
  const Workload &Subject = *Row.Subject;
  std::printf("| %s | %s |", Subject.Name.c_str(), Subject.Input.c_str());
  for (Column Each : Columns)
    printCell(ratios(Row, Each), missesTarget(Row, Each));
  std::printf(" %ld / %ld |\n", mostExtraHeap(Row, Version::Vector),
              mostExtraHeap(Row, Version::Inline));
}

Ratios geometricMean(const std::vector<Measured> &Rows, Column Of) {
  Ratios Mean = {1, 1};
  for (const Measured &Row : Rows) {
    Ratios Time = ratios(Row, Of);
    Mean.ToOriginal *= std::pow(Time.ToOriginal, 1.0 / Rows.size());
    Mean.ToByHand *= std::pow(Time.ToByHand, 1.0 / Rows.size());
  }
  return Mean;
}

void printMean(const char *Name, std::vector<Measured> Rows,
               bool (*Counts)(const Measured &)) {
  std::erase_if(Rows, std::not_fn(Counts));
  if (Rows.empty())
    return;
  std::printf("| geometric mean | %s |", Name);
  for (Column Each : Columns) {
    Ratios Mean = geometricMean(Rows, Each);
    printCell(Mean, Each.second == Version::Inline && misses(Mean, MeanLimit));
  }
  std::puts(" |");
}

void printTargets() {
  std::printf("\nTargets with the inline stack: builders %.2f, walks %.2f, "
              "their mean %.2f, "
              "and %.2f of the hand-written loop.\n"
              "With std::vector: %.2f from 1,000 nodes up.\n"
              "Where the hand-written loop misses a target, %.2f of that loop "
              "is enough.\n",
              BuilderLimit, WalkLimit, MeanLimit, ByHandLimit, VectorLimit,
              ByHandLimit);
}

bool isIncomplete(const Measured &Row) {
  return std::ranges::any_of(
      Row.Figures, [](const auto &Entry) { return !Entry.second.Time; });
}

} // namespace

void printTable(std::vector<Measured> Rows) {
  std::erase_if(Rows, isIncomplete);
  if (Rows.empty())
    return;
  std::fputs(Heading, stdout);
  for (const Measured &Row : Rows)
    printRow(Row);
  printMean("walks", Rows, isWalk);
  printMean("walks from 1,000 nodes", Rows, isLargeWalk);
  printTargets();
}

} // namespace unrecurse::bench
