#include "rewriters/Analyze.h"
#include "matchers/Recursion.h"
#include "matchers/teardown/SelfOwners.h"
#include "rewriters/Members.h"
#include "rewriters/Positions.h"
#include "rewriters/Rewrite.h"
#include "rewriters/forms/Fusion.h"

namespace clang::unrecurse {

static StringRef verbOf(const Call &C) {
  if (!C.isCertain())
    return "may call";
  return C.How == Call::Kind::Destruction ? "runs" : "calls";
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
    std::string Text =
        llvm::formatv("'{0}' {1} '{2}'",
                      displayName(C.CallerPattern, TheUnit.Code), verbOf(C),
                      displayName(C.CalleePattern ? C.CalleePattern : C.Callee,
                                  TheUnit.Code));
    SourceLocation Where = C.Where;
    const SourceManager &SM = TheUnit.Ctx.getSourceManager();
    if (Where.isInvalid() || SM.isInSystemHeader(SM.getFileLoc(Where)))
      Where = C.CallerPattern->getLocation();
    if (Seen.emplace(Where, Text).second)
      Found.Calls.push_back({positionOf(Where, SM), std::move(Text)});
  }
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

/// A pair that cannot be fused is no finding: it is not recursion.
static void addFusions(Workshop &Shop,
                       llvm::function_ref<Interest(const Finding &)> Select,
                       std::vector<Finding> &Findings) {
  for (const CallPairs &Pairs : findCallPairs(Shop.TheUnit)) {
    Finding Found = describeFusion(Pairs, Shop.TheUnit.Ctx.getSourceManager());
    if (Select(Found) == Interest::Rewrite &&
        (Found.Rewrite = fuse(Pairs, Shop)))
      Findings.push_back(std::move(Found));
  }
}

std::vector<Finding>
analyze(ASTContext &Ctx, Preprocessor &PP, const Settings &Wanted,
        llvm::function_ref<Interest(const Finding &)> Select) {
  Workshop Shop(Ctx, PP, Wanted);
  Unit &TheUnit = Shop.TheUnit;
  std::vector<Finding> Findings;
  for (const Group &G : TheUnit.Groups) {
    Finding Found = describeGroup(G, TheUnit);
    Interest Asked = Select(Found);
    if (Asked == Interest::Rewrite)
      rewrite(G, Shop, Found);
    if (Asked != Interest::Skip)
      Findings.push_back(std::move(Found));
  }
  for (const FieldDecl *Link : findSelfOwningTemplates(Ctx))
    if (Finding Found = describeSelfOwner(Link);
        Select(Found) != Interest::Skip)
      Findings.push_back(std::move(Found));
  if (Wanted.Fuse)
    addFusions(Shop, Select, Findings);
  return Findings;
}

} // namespace clang::unrecurse
