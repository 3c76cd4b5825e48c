// The test that each reason for declining gets. The tables are in the files
// named Declined*.cpp.
#ifndef UNRECURSE_TEST_SUPPORT_DECLINETEST_H
#define UNRECURSE_TEST_SUPPORT_DECLINETEST_H

#include "test/support/Findings.h"

namespace unrecurse::test {

struct Declined {
  const char *Name;
  /// A part of the reason.
  const char *Reason;
  /// Has one recursive group, and may open with the settings of a Sample.
  const char *Source;
  /// The text of the system header <library.h>.
  const char *Library = "";
};

inline void PrintTo(const Declined &Row, std::ostream *Stream) {
  *Stream << Row.Name;
}

class Decline : public testing::TestWithParam<Declined>, protected Scratch {};

} // namespace unrecurse::test

#endif
