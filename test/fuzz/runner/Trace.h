// What a program prints, by unit, and how two such traces differ.

#ifndef UNRECURSE_TEST_FUZZ_RUNNER_TRACE_H
#define UNRECURSE_TEST_FUZZ_RUNNER_TRACE_H

#include "llvm/ADT/StringRef.h"
#include <map>
#include <string>

namespace unrecurse::fuzz {

struct Trace {
  std::string Events;
  long LeakedBytes = 0;
  /// The deep run needed more than a small stack.
  bool Overflowed = false;
};

/// The traces of the units that ran to their end.
std::map<std::string, Trace> readTraces(llvm::StringRef Output);

/// Empty if \p After has the events of \p Before and leaks no more.
std::string difference(const Trace &Before, const Trace &After);

} // namespace unrecurse::fuzz

#endif
