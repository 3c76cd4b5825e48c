// Rewrites the recursive functions of a program as another person might have
// written them, without changing what they do.
#ifndef UNRECURSE_TEST_REWRITERS_RESPELLING_H
#define UNRECURSE_TEST_REWRITERS_RESPELLING_H

#include "test/support/Sample.h"
#include <map>

namespace unrecurse::test {

std::vector<std::string> respellingNames();

/// The whole of \p Program in each respelling that applies to one of its
/// directly recursive functions, by the name of the respelling.
std::map<std::string, std::string> respellingsOf(const Sample &Program);

} // namespace unrecurse::test

#endif
