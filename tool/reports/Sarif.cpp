// Writes the findings as a SARIF 2.1.0 log. It builds the JSON itself, because
// clang::SarifDocumentWriter needs a SourceManager, which findings outlive.
#include "tool/Build.h"
#include "tool/engine/Edits.h"
#include "tool/reports/Report.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Base64.h"

namespace clang::unrecurse::tool {

using llvm::json::Array;
using llvm::json::Object;

static std::string uriOf(StringRef Path) {
  std::string Uri = Path.starts_with("/") ? "file://" : "";
  for (char C : Path)
    if (llvm::isAlnum(C) || StringRef("/-._~").contains(C))
      Uri += C;
    else
      Uri += "%" + llvm::toHex(StringRef(&C, 1));
  return Uri;
}

static Object artifactOf(StringRef File, const Report &Run) {
  std::string Path = Run.pathOf(File);
  Object Artifact{{"uri", uriOf(Path)}};
  if (!Path.starts_with('/'))
    Artifact["uriBaseId"] = "%SRCROOT%";
  return Artifact;
}

/// Square brackets in a message would start a link.
static Object textOf(StringRef Message) {
  std::string Text;
  for (char C : asUtf8(Message)) {
    if (C == '[' || C == ']')
      Text += '\\';
    Text += C;
  }
  return Object{{"text", Text}};
}

static Object regionOf(const Position &Where, const Report &Run) {
  return Object{{"startLine", Where.Line},
                {"startColumn", Run.utf16Column(Where)}};
}

static Object locationOf(const Position &Where, const Report &Run) {
  return Object{{"physicalLocation",
                 Object{{"artifactLocation", artifactOf(Where.File, Run)},
                        {"region", regionOf(Where, Run)}}}};
}

static Object replacementOf(const Edit &E, const Report &Run) {
  if (!llvm::json::isUTF8(E.Text))
    return Object{
        {"deletedRegion",
         Object{{"byteOffset", E.Offset}, {"byteLength", E.Length}}},
        {"insertedContent", Object{{"binary", llvm::encodeBase64(E.Text)}}}};
  Object Region = regionOf(Run.Files.positionAt(E.File, E.Offset), Run);
  Position End = Run.Files.positionAt(E.File, endOf(E));
  Region["endLine"] = End.Line;
  Region["endColumn"] = Run.utf16Column(End);
  return Object{{"deletedRegion", std::move(Region)},
                {"insertedContent", Object{{"text", E.Text}}}};
}

static Object fixOf(const Proposal &P, const Report &Run) {
  Array Changes;
  for (const auto &[File, Sorted] : byFile(Run.editsOf(P))) {
    Array Replacements;
    for (const Edit &E : Sorted)
      Replacements.push_back(replacementOf(E, Run));
    Changes.push_back(Object{{"artifactLocation", artifactOf(File, Run)},
                             {"replacements", std::move(Replacements)}});
  }
  return Object{{"description",
                 textOf("Rewrite as " + nameOf(P.Rewrite->Shape).Result.str())},
                {"artifactChanges", std::move(Changes)}};
}

static Object resultOf(const Proposal &P, const Report &Run) {
  Array Cycle;
  for (const Remark &Call : P.Calls) {
    Object Location = locationOf(Call.Where, Run);
    Location["id"] = Cycle.size() + 1;
    Location["message"] = textOf(Call.Text);
    Cycle.push_back(std::move(Location));
  }
  Object Result{
      {"ruleId", checkOf(P)},
      {"level", "warning"},
      {"message", textOf(messageOf(P))},
      {"locations", Array{locationOf(P.Members.front().Where, Run)}},
      {"relatedLocations", std::move(Cycle)},
      {"partialFingerprints", Object{{"unrecurse/v1", Run.fingerprintOf(P)}}}};
  if (P.Rewrite)
    Result["fixes"] = Array{fixOf(P, Run)};
  return Result;
}

static Object ruleOf(StringRef Check, const std::string &Summary,
                     StringRef Remedy) {
  StringRef Risk = "The depth of recursion grows with the input, so a large "
                   "input can overflow the stack.";
  return Object{{"id", Check.str()},
                {"shortDescription", textOf(Summary)},
                {"fullDescription", textOf(Risk)},
                {"help", textOf(Remedy)},
                {"defaultConfiguration", Object{{"level", "warning"}}}};
}

static Object driver() {
  Array Rules;
  for (const FormName &Each : FormNames)
    Rules.push_back(
        ruleOf(checkOf(Each.Shape),
               "Recursion that can be rewritten as " + Each.Result.str(),
               "Run unrecurse --fix on the file."));
  Rules.push_back(ruleOf(
      NoFixCheck, "Recursion that unrecurse cannot rewrite",
      "Remove the obstacle that the message names, or limit the depth."));
  return Object{{"name", "unrecurse"},
                {"semanticVersion", UNRECURSE_VERSION},
                {"rules", std::move(Rules)}};
}

static Object invocationOf(const Report &Run) {
  Array Notifications;
  for (const FailedUnit &Unit : Run.Failures)
    Notifications.push_back(Object{
        {"level", "error"},
        {"message", textOf(Unit.Why)},
        {"locations", Array{Object{{"physicalLocation",
                                    Object{{"artifactLocation",
                                            artifactOf(Unit.File, Run)}}}}}}});
  return Object{{"executionSuccessful", Run.Failures.empty()},
                {"toolExecutionNotifications", std::move(Notifications)}};
}

llvm::json::Value sarifOf(const Report &Run) {
  Array Results;
  for (const Proposal &P : Run.Proposals)
    Results.push_back(resultOf(P, Run));
  Object Only{{"tool", Object{{"driver", driver()}}},
              {"invocations", Array{invocationOf(Run)}},
              {"originalUriBaseIds",
               Object{{"%SRCROOT%", Object{{"uri", uriOf(Run.Root + "/")}}}}},
              {"columnKind", "utf16CodeUnits"},
              {"results", std::move(Results)}};
  return Object{{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                {"version", "2.1.0"},
                {"runs", Array{std::move(Only)}}};
}

} // namespace clang::unrecurse::tool
