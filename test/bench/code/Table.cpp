#include "test/bench/code/Table.h"
#include <cmath>
#include <cstdio>

namespace unrecurse::bench {
namespace {

using Column = std::pair<Compiler, Version>;

constexpr Column Columns[] = {{Compiler::GCC, Version::Pasted},
                              {Compiler::GCC, Version::Header},
                              {Compiler::Clang, Version::Pasted},
                              {Compiler::Clang, Version::Header}};

constexpr double MeanTarget = 1.0;

constexpr char Heading[] =
    "Time of rewrite / original, then of rewrite / hand-written loop. "
    "\"Header\" is with --support-header.\n"
    "Extra heap is in bytes at the peak, without / with the header.\n\n"
    "| work | input | GCC | GCC, header | Clang | Clang, header "
    "| extra heap | target |\n"
    "|---|---|---|---|---|---|---|---|\n";

double ratio(const Measured &Row, Column Of, Version To) {
  return *Row.Figures.at(Of).Time / *Row.Figures.at({Of.first, To}).Time;
}

long extraHeap(const Measured &Row, Column Of) {
  return long(Row.Figures.at(Of).PeakHeap) -
         long(Row.Figures.at({Of.first, Version::Original}).PeakHeap);
}

long mostExtraHeap(const Measured &Row, Version Of) {
  return std::max(extraHeap(Row, {Compiler::GCC, Of}),
                  extraHeap(Row, {Compiler::Clang, Of}));
}

bool appliesTo(const Target &Wanted, Column Of) {
  return !Wanted.NeedsHeader || Of.second == Version::Header;
}

/// Judges the figure as it is printed.
bool exceeds(double Ratio, std::optional<double> Limit) {
  return Limit && std::lround(100 * Ratio) > std::lround(100 * *Limit);
}

bool misses(const Measured &Row, Column Of) {
  const Target &Wanted = Row.Subject->Wanted;
  return appliesTo(Wanted, Of) &&
         (exceeds(ratio(Row, Of, Version::Original), Wanted.OfOriginal) ||
          exceeds(ratio(Row, Of, Version::ByHand), Wanted.OfByHand) ||
          (Wanted.NeedsHeader && extraHeap(Row, Of) > 0));
}

const char *mark(bool Missed) { return Missed ? " **missed**" : ""; }

void printRow(const Measured &Row) {
  const Workload &Subject = *Row.Subject;
  std::printf("| %s | %s |", Subject.Name.c_str(), Subject.Input.c_str());
  for (Column Each : Columns)
    std::printf(" %.2f / %.2f%s |", ratio(Row, Each, Version::Original),
                ratio(Row, Each, Version::ByHand), mark(misses(Row, Each)));
  std::printf(" %ld / %ld | %s |\n", mostExtraHeap(Row, Version::Pasted),
              mostExtraHeap(Row, Version::Header), Subject.Wanted.Text.c_str());
}

/// Not a number if no row counts.
double geometricMean(const std::vector<Measured> &Rows, Column Of, Version To) {
  double Sum = 0;
  int Count = 0;
  for (const Measured &Row : Rows)
    if (Row.Subject->Wanted.InMean && appliesTo(Row.Subject->Wanted, Of)) {
      Sum += std::log(ratio(Row, Of, To));
      ++Count;
    }
  return std::exp(Sum / Count);
}

void printMeans(const std::vector<Measured> &Rows) {
  std::printf("| geometric mean | walks with a target |");
  for (Column Each : Columns) {
    double Mean = geometricMean(Rows, Each, Version::Original);
    if (std::isnan(Mean))
      std::printf(" |");
    else
      std::printf(" %.2f / %.2f%s |", Mean,
                  geometricMean(Rows, Each, Version::ByHand),
                  mark(exceeds(Mean, MeanTarget)));
  }
  std::printf(" | %.2f |\n", MeanTarget);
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
  printMeans(Rows);
}

} // namespace unrecurse::bench
