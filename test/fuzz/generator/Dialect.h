// The language, standard and compiler of one program.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_DIALECT_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_DIALECT_H

#include <cstdint>
#include <string>
#include <vector>

namespace unrecurse::fuzz {

enum class Language : uint8_t { Cxx, C, Both };

struct Dialect {
  bool IsCxx = true;
  unsigned Year = 2017;
  bool Exceptions = true;
  bool UsesGcc = false;
  bool UsesSupportHeader = false;

  static Dialect forSeed(uint64_t Seed, Language Wanted);

  bool hasCxx(unsigned Since) const { return IsCxx && Year >= Since; }
  std::string compiler() const;
  std::string fileName() const { return IsCxx ? "program.cpp" : "program.c"; }
  std::string null() const { return IsCxx ? "nullptr" : "NULL"; }
  /// What both the compiler and the tool are given.
  std::vector<std::string> flags() const;
};

} // namespace unrecurse::fuzz

#endif
