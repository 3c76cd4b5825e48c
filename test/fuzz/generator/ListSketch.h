// A unit of several functions over lists of `Cell`. Its lists may share cells,
// so they are never freed: an original and its rewrite leak alike.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_LISTSKETCH_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_LISTSKETCH_H

#include "Sketch.h"

namespace unrecurse::fuzz {

class ListSketch : public Sketch {
public:
  ListSketch(UnitContext &Unit, unsigned PurePercent);

protected:
  std::string cell(const std::string &Head, const std::string &Tail);
  /// \p Plain, or sometimes a number that needs the list \p Rest finished.
  std::string peeking(const std::string &Plain, const std::string &Rest);

  std::string append(const std::string &Front, const std::string &Back) const;
  /// Defines what `append` calls. Most such functions only pass their second
  /// list into the result; some look at it or cut it.
  std::string appendFunction();

private:
  std::string recursiveAppend();
  std::string loopingAppend();

  bool UsesNew;
};

} // namespace unrecurse::fuzz

#endif
