// The settings, indexes and cached analyses that all functions of a translation
// unit share.
#ifndef UNRECURSE_MATCHERS_FUNCTION_UNIT_H
#define UNRECURSE_MATCHERS_FUNCTION_UNIT_H

#include "matchers/ast/Settings.h"
#include "matchers/callgraph/Groups.h"
#include "matchers/effects/EffectAnalysis.h"

namespace clang::unrecurse {

struct Unit {
  Unit(ASTContext &Ctx, Preprocessor &PP, const Settings &Wanted)
      : Ctx(Ctx), Assume(Wanted.Assume), LimitsDepth(Wanted.MaxDepth != 0),
        Fuses(Wanted.Fuse),
        HasInlineStack(!Wanted.SupportHeader.empty() || !Wanted.Stack.empty()),
        DumpsPlans(Wanted.DumpPlans), Code(Ctx), Groups(findGroups(Code, Ctx)),
        Configs(PP), Usage(Code, Configs), Uses(Configs),
        Effects(Ctx, Uses, Usage) {
    if (Wanted.OtherFilesUseLongJump)
      UsesLongJump = true;
    if (!Groups.empty())
      Usage.collect(Ctx);
    for (const Group &Each : Groups) {
      for (const FunctionDecl *Pattern : Each.Patterns)
        GroupOf[Pattern] = &Each;
      // UseAnalysis caches its answers, so it must know these calls before the
      // first query.
      for (const CycleCall &Call : Each.Calls)
        if (isa_and_nonnull<CallExpr>(Call.At))
          Uses.markRecursive(Call.At);
    }
  }
  ASTContext &Ctx;
  Assumptions Assume;
  bool LimitsDepth;
  bool Fuses;
  /// The user has asked for speed, more than for short code.
  bool HasInlineStack;
  bool DumpsPlans;
  UserCode Code;
  std::vector<Group> Groups;
  llvm::DenseMap<const FunctionDecl *, const Group *> GroupOf;
  /// Set while a function is analysed on behalf of its caller. Such an analysis
  /// does not descend into further callees.
  bool InCallee = false;
  /// Whether the program has a `longjmp`. Computed on first use.
  std::optional<bool> UsesLongJump;
  Configurations Configs;
  ClassUsageIndex Usage;
  UseAnalysis Uses;
  EffectAnalysis Effects;
  /// With DumpsPlans, the dump of the latest plan of each function.
  llvm::DenseMap<const FunctionDecl *, std::string> PlanDumps;
};

} // namespace clang::unrecurse

#endif
