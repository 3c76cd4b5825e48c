// Describes each recursive group of a translation unit as a Finding, and has
// the selected ones rewritten.
#include "rewriters/Analyze.h"
#include "matchers/legality/Recursion.h"
#include "matchers/teardown/SelfOwners.h"
#include "rewriters/Rewrite.h"
#include "rewriters/forms/Fusion.h"
#include "rewriters/result/Members.h"
#include "rewriters/result/Positions.h"

namespace clang::unrecurse {

static StringRef verbOf(const Call &C) {
  if (!C.isCertain())
    return "may call";
  return C.How == Call::Kind::Destruction ? "runs" : "calls";
}

static SourceLocation reportedLocation(const CycleCall &C,
                                       const SourceManager &SM) {
  return C.Where.isInvalid() || SM.isInSystemHeader(SM.getFileLoc(C.Where))
             ? C.CallerPattern->getLocation()
             : C.Where;
}

static Finding describeGroup(const Group &G, const Unit &TheUnit) {
  Finding Found;
  Found.OnlyPossible = G.OnlyPossible;
  for (const FunctionDecl *F : G.Patterns) {
    Found.Members.push_back(describeMember(F, TheUnit.Code));
    Found.Instantiated &= !TheUnit.Code.instancesOf(F).empty();
  }
  std::set<std::pair<SourceLocation, std::string>> Seen;
  for (const CycleCall &C : G.Calls) {
    if (C.How == Call::Kind::Steps && C.CallerPattern == C.CalleePattern)
      continue;
    std::string Text =
        llvm::formatv("'{0}' {1} '{2}'",
                      displayName(C.CallerPattern, TheUnit.Code), verbOf(C),
                      displayName(C.CalleePattern ? C.CalleePattern : C.Callee,
                                  TheUnit.Code));
    const SourceManager &SM = TheUnit.Ctx.getSourceManager();
    SourceLocation Where = reportedLocation(C, SM);
    if (Seen.emplace(Where, Text).second)
      Found.Calls.push_back({positionOf(Where, SM), std::move(Text)});
  }
  return Found;
}

/// Why no form can remove the indirect call \p C, and what the user could do.
static std::pair<std::string, std::string>
explainIndirectCall(const CycleCall &C, const UserCode &Code) {
  std::string Callee = displayName(C.Callee, Code);
  if (C.How == Call::Kind::Pointer)
    return {"the call goes through a pointer or a std::function, which may "
            "hold '" +
                Callee + "'",
            "call '" + Callee + "' by name, for example from a switch"};
  if (C.How == Call::Kind::Implicit)
    return {"the compiler makes the call of '" + Callee +
                "', or moves it out of the function",
            "make the call in an ordinary statement"};
  if (C.How == Call::Kind::Steps)
    return {"rewritten code calls the function that runs its driver",
            "restore the recursive source, then run again"};
  const auto *Construct = dyn_cast<CXXConstructExpr>(C.At);
  std::string Receiver =
      displayName(Construct ? Construct->getConstructor()
                            : cast<CallExpr>(C.At)->getDirectCallee(),
                  Code);
  return {"'" + Receiver + "' is handed '" + Callee + "', and may call it",
          "do the recursive work before or after the call of '" + Receiver +
              "'"};
}

static Finding describeIndirectGroup(const Group &G, const Unit &TheUnit) {
  Finding Found = describeGroup(G, TheUnit);
  Found.Indirect = true;
  assert(!G.Calls.empty() && "a cycle has at least one call");
  const CycleCall &Obstacle =
      *std::ranges::min_element(G.Calls, {}, [](const CycleCall &C) {
        return std::pair(!C.isIndirect(), C.How == Call::Kind::Steps);
      });
  const SourceManager &SM = TheUnit.Ctx.getSourceManager();
  auto [Reason, Advice] = explainIndirectCall(Obstacle, TheUnit.Code);
  Found.Declined = {positionOf(reportedLocation(Obstacle, SM), SM), Reason};
  Found.Advice = Advice + "; if it cannot nest deeply, mark the function "
                          "NOLINT(unrecurse-no-fix)";
  return Found;
}

static Finding describeSelfOwner(const FieldDecl *Link) {
  const RecordDecl *Class = Link->getParent();
  std::string Name = llvm::formatv("{0}::~{0}", nameOf(Class));
  Position Where =
      positionOf(Link->getLocation(), Link->getASTContext().getSourceManager());
  Finding Found;
  Found.Members = {describeMember(Class, Name, "void ()")};
  Found.Calls = {{Where, llvm::formatv("'{0}' runs '{0}'", Name)}};
  Found.Instantiated = false;
  Found.Declined = {Where, "the template is never instantiated here, so what "
                           "its destructor does is unknown"};
  Found.Advice = "run on a file that uses it";
  return Found;
}

static Finding describeFusion(const CallPairs &Pairs, const SourceManager &SM) {
  StringRef Builder = Pairs.Builder->Patterns[0]->getName();
  StringRef Consumer = Pairs.Consumer->Patterns[0]->getName();
  std::string Name = llvm::formatv("{0}({1})", Consumer, Builder);
  Finding Found;
  Found.Headline = llvm::formatv("'{0}' builds a list only for '{1}' to read",
                                 Builder, Consumer);
  for (const CallExpr *Each : Pairs.Calls)
    Found.Calls.push_back({positionOf(Each->getBeginLoc(), SM),
                           llvm::formatv("'{0}' takes it here", Consumer)});
  const Position &First = Found.Calls.front().Where;
  Found.Members = {
      {Name, Name, "", First, First.Line, Found.Calls.back().Where.Line}};
  return Found;
}

/// Reports only the pairs that can be fused, since a pair is not recursion in
/// itself.
static void addFusions(TUContext &TU,
                       llvm::function_ref<Interest(const Finding &)> Select,
                       std::vector<Finding> &Findings) {
  for (const CallPairs &Pairs : findCallPairs(TU.TheUnit)) {
    Finding Found = describeFusion(Pairs, TU.TheUnit.Ctx.getSourceManager());
    if (Select(Found) == Interest::Rewrite && (Found.Rewrite = fuse(Pairs, TU)))
      Findings.push_back(std::move(Found));
  }
}

/// Other forms and other functions may be planned on the way. A rewrite is
/// written from the last plan of each of the group's own functions.
static void rewriteAndDump(const Group &G, TUContext &TU, Finding &Found) {
  TU.TheUnit.PlanDumps.clear();
  rewrite(G, TU, Found);
  if (TU.TheUnit.DumpsPlans && Found.Rewrite)
    for (const FunctionDecl *F : G.Patterns)
      Found.PlanDump += TU.TheUnit.PlanDumps.lookup(F);
}

std::vector<Finding>
analyze(ASTContext &Ctx, Preprocessor &PP, const Settings &Wanted,
        llvm::function_ref<Interest(const Finding &)> Select) {
  TUContext TU(Ctx, PP, Wanted);
  Unit &TheUnit = TU.TheUnit;
  std::vector<Finding> Findings;
  for (const Group &G : TheUnit.Groups) {
    Finding Found = describeGroup(G, TheUnit);
    Interest Asked = Select(Found);
    if (Asked == Interest::Rewrite)
      rewriteAndDump(G, TU, Found);
    if (Asked != Interest::Skip)
      Findings.push_back(std::move(Found));
  }
  for (const Group &G : findIndirectGroups(TheUnit.Code, Ctx))
    if (Finding Found = describeIndirectGroup(G, TheUnit);
        Select(Found) != Interest::Skip)
      Findings.push_back(std::move(Found));
  for (const FieldDecl *Link : findSelfOwningTemplates(Ctx))
    if (Finding Found = describeSelfOwner(Link);
        Select(Found) != Interest::Skip)
      Findings.push_back(std::move(Found));
  if (Wanted.Fuse)
    addFusions(TU, Select, Findings);
  return Findings;
}

} // namespace clang::unrecurse
