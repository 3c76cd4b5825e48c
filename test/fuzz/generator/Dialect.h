// The language, standard and compiler of one program.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_DIALECT_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_DIALECT_H

#include <cstdint>
#include <string>
#include <vector>

namespace unrecurse::fuzz {

enum class Language : uint8_t { Cxx, C, Both };

/// The flags in which two builds of one program may differ.
struct Configuration {
  unsigned Year = 2017;
  bool Traces = false;
  bool Asserts = true;
  bool HasSimd = false;
};

struct Dialect {
  bool IsCxx = true;
  /// The standard that the program is written in: the older of the two below.
  unsigned Year = 2017;
  bool Exceptions = true;
  bool UsesGcc = false;
  bool UsesSupportHeader = false;
  /// These two bear on every unit, so only some programs have them: headers
  /// such as <random> slow each build, and longjmp makes unseen callees
  /// suspect.
  bool HasHeavyHeaders = false;
  bool HasJumps = false;
  /// Every copy is built in the first. One is rewritten in the second.
  Configuration Built;
  Configuration Other;
  /// More than -Wall and -Wextra.
  std::vector<std::string> StrictWarnings;

  static Dialect forSeed(uint64_t Seed, Language Wanted);

  bool hasCxx(unsigned Since) const { return IsCxx && Year >= Since; }
  /// What keeps an aggregate movable before C++20 makes it none in C++20, so
  /// such a program must have no aggregate with a recursive destructor.
  bool movesToCxx20() const { return Other.Year < 2020 && Built.Year >= 2020; }
  std::string compiler() const;
  std::string fileName() const { return IsCxx ? "program.cpp" : "program.c"; }
  std::string null() const { return IsCxx ? "nullptr" : "NULL"; }
  /// What both the compiler and the tool are given.
  std::vector<std::string> flags(const Configuration &Config) const;
};

} // namespace unrecurse::fuzz

#endif
