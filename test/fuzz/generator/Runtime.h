// The headers that generated programs include.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_RUNTIME_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_RUNTIME_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

namespace unrecurse::fuzz {

struct RuntimeHeader {
  llvm::StringRef Name;
  llvm::StringRef Text;
};

llvm::ArrayRef<RuntimeHeader> runtimeHeaders();

} // namespace unrecurse::fuzz

#endif
