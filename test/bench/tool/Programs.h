// Generated source files for the tool to work on.
#ifndef UNRECURSE_TEST_BENCH_TOOL_PROGRAMS_H
#define UNRECURSE_TEST_BENCH_TOOL_PROGRAMS_H

#include <string>

namespace unrecurse::bench {

/// Includes much of the standard library and uses some of it. No recursion.
std::string heavyHeaders();

/// \p Count functions that call themselves, in turn needing each common form.
std::string recursiveFunctions(int Count);

/// Fifty functions that each call themselves in \p Count places.
std::string callSites(int Count);

} // namespace unrecurse::bench

#endif
