// Compiled once for each variant, to add it to the list.
#include "test/bench/code/Variant.h"
#include "test/bench/code/variants/Functions.h"

namespace unrecurse::bench::VARIANT {

[[maybe_unused]] static const bool Registered = [] {
  variants().push_back({VARIANT_NAME,
                        Compiler::VARIANT_COMPILER,
                        Version::VARIANT_VERSION,
                        append,
                        flatten,
                        append,
                        flatten,
                        merge,
                        flip,
                        copy,
                        flip,
                        copy,
                        balanced,
                        decode,
                        clone,
                        clone,
                        sum,
                        same,
                        find,
                        preOrder,
                        height,
                        inOrder,
                        search,
                        evaluate});
  return true;
}();

} // namespace unrecurse::bench::VARIANT
