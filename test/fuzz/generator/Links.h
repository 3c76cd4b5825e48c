// Text that the units over trees share.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_LINKS_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_LINKS_H

#include "Random.h"

namespace unrecurse::fuzz {

using Names = std::vector<std::string>;

/// The members that lead to the children of a node with \p Arity of them.
Names linkNames(unsigned Arity);

/// \p Items in their own order, or sometimes in another.
Names perhapsShuffled(Random &Dice, Names Items);

/// \p Pattern once for each of \p Items, which stands for $0.
std::string forEach(const Names &Items, const std::string &Pattern);

/// A loop that builds `n` nodes, and leaves the `count` nodes that have no
/// parent in `roots`. \p Create declares the `node` with the number `i`. Each
/// of
/// \p Adoptions may make `roots[--count]` its child, and \p Finished is the
/// value that becomes a root.
std::string growForest(const std::string &Pointer, const std::string &Create,
                       const Names &Adoptions, const std::string &Finished);

} // namespace unrecurse::fuzz

#endif
