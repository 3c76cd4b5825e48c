// The grammar of statements that hold others. No loop runs more than twice.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_CONTROLFLOW_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_CONTROLFLOW_H

#include "Context.h"

namespace unrecurse::fuzz {

std::string compoundStatement(Context &C, unsigned Depth);

} // namespace unrecurse::fuzz

#endif
