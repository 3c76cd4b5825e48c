#include "Trace.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using llvm::StringRef;

namespace unrecurse::fuzz {

std::map<std::string, Trace> readTraces(StringRef Output) {
  std::map<std::string, Trace> Traces;
  for (StringRef Section : llvm::split(Output, "== ")) {
    auto [Name, Rest] = Section.split('\n');
    auto [Events, Leaked] = Rest.split("-- leaked ");
    long Bytes = 0;
    if (!Leaked.consumeInteger(10, Bytes))
      Traces[Name.str()] = {Events.str(), Bytes,
                            Leaked.starts_with(" overflowed")};
  }
  return Traces;
}

std::string difference(const Trace &Before, const Trace &After) {
  StringRef Expected = Before.Events;
  StringRef Actual = After.Events;
  for (unsigned Event = 1; !Expected.empty() || !Actual.empty(); ++Event) {
    auto [Wanted, ExpectedRest] = Expected.split('\n');
    auto [Got, ActualRest] = Actual.split('\n');
    if (Wanted != Got)
      return llvm::formatv("event {0} is '{1}', but was '{2}'", Event, Got,
                           Wanted);
    Expected = ExpectedRest;
    Actual = ActualRest;
  }
  if (After.LeakedBytes > Before.LeakedBytes)
    return llvm::formatv("leaks {0} bytes, but leaked {1}", After.LeakedBytes,
                         Before.LeakedBytes);
  return "";
}

} // namespace unrecurse::fuzz
