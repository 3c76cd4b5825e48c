// Writes unrecurse's own JSON format. Fields may be added, but any other change
// needs a new version.
#include "tool/reports/Report.h"
#include "llvm/Support/Base64.h"

namespace clang::unrecurse::tool {

using llvm::json::Array;
using llvm::json::Object;

static constexpr int FormatVersion = 1;

static Object placeOf(const Position &Where, const Report &Run) {
  return Object{{"file", asUtf8(Run.pathOf(Where.File))},
                {"offset", Where.Offset},
                {"line", Where.Line},
                {"column", Where.Column},
                {"utf16Column", Run.utf16Column(Where)}};
}

static Array remarksOf(ArrayRef<Remark> Remarks, const Report &Run) {
  Array All;
  for (const Remark &Each : Remarks)
    All.push_back(Object{{"message", asUtf8(Each.Text)},
                         {"place", placeOf(Each.Where, Run)}});
  return All;
}

static Object fixOf(const Proposal &P, const Report &Run) {
  Array Edits;
  for (const Edit &E : Run.editsOf(P)) {
    Object Entry{{"file", asUtf8(Run.pathOf(E.File))},
                 {"offset", E.Offset},
                 {"length", E.Length}};
    if (llvm::json::isUTF8(E.Text))
      Entry["text"] = E.Text;
    else
      Entry["base64"] = llvm::encodeBase64(E.Text);
    Edits.push_back(std::move(Entry));
  }
  return Object{{"form", nameOf(P.Rewrite->Shape).Name},
                {"memory", asUtf8(P.Rewrite->Memory)},
                {"written", P.Written},
                {"edits", std::move(Edits)}};
}

static Object groupOf(const Proposal &P, const Report &Run) {
  Array Functions;
  for (const Member &M : P.Members)
    Functions.push_back(Object{{"name", asUtf8(M.QualifiedName)},
                               {"signature", asUtf8(M.Signature)},
                               {"place", placeOf(M.Where, Run)},
                               {"firstLine", M.FirstLine},
                               {"lastLine", M.LastLine}});
  Object Group{{"check", checkOf(P)},
               {"message", asUtf8(headlineOf(P))},
               {"fingerprint", Run.fingerprintOf(P)},
               {"certain", !P.OnlyPossible},
               {"functions", std::move(Functions)},
               {"calls", remarksOf(P.Calls, Run)},
               {"notes", remarksOf(P.Notes, Run)}};
  if (P.Rewrite)
    Group["fix"] = fixOf(P, Run);
  else
    Group["declined"] =
        Object{{"reason", asUtf8(P.Declined.Text)},
               {"advice", asUtf8(P.Advice)},
               {"place", placeOf(outcomeNotesOf(P).front().Where, Run)}};
  return Group;
}

llvm::json::Value jsonOf(const Report &Run) {
  Array Groups;
  for (const Proposal &P : Run.Proposals)
    Groups.push_back(groupOf(P, Run));
  Array Failures;
  for (const FailedUnit &Unit : Run.Failures)
    Failures.push_back(Object{{"file", asUtf8(Run.pathOf(Unit.File))},
                              {"reason", asUtf8(Unit.Why)}});
  return Object{{"version", FormatVersion},
                {"groups", std::move(Groups)},
                {"failures", std::move(Failures)}};
}

} // namespace clang::unrecurse::tool
