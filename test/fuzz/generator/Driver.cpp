#include "Driver.h"
#include "Text.h"

namespace unrecurse::fuzz {

std::string attempt(bool Throws, const std::string &Statements) {
  return fill(Throws ? "try $0 catch (...) {\n  noteException();\n}\n" : "$0\n",
              {braced(Statements)});
}

std::string driver(UnitContext &Unit, const std::string &Statements,
                   unsigned Depth, bool IsTemplate) {
  std::string Run;
  for (const char *Arguments :
       IsTemplate ? std::vector{"<long>", "<Item>"} : std::vector{""})
    Run += fill(Unit.GoesDeep ? "sample($0, $1);\nsampleDeep($1);\n"
                              : "sample($0, $1);\n",
                {std::to_string(Depth), "check_" + Unit.Name + Arguments});
  return fill("$0static void check_$1(long n, long seed) $2\n"
              "static void run_$1(void) $3\n",
              {IsTemplate ? "template <typename T>\n" : "", Unit.Name,
               braced(Statements), braced(Run)});
}

} // namespace unrecurse::fuzz
