// What is shared by all functions of a translation unit.
#ifndef UNRECURSE_MATCHERS_FUNCTION_UNIT_H
#define UNRECURSE_MATCHERS_FUNCTION_UNIT_H

#include "matchers/ast/Settings.h"
#include "matchers/callgraph/Groups.h"
#include "matchers/effects/EffectAnalysis.h"

namespace clang::unrecurse {

struct Unit {
  Unit(ASTContext &Ctx, Preprocessor &PP, const Settings &Wanted)
      : Ctx(Ctx), Assume(Wanted.Assume), LimitsDepth(Wanted.MaxDepth != 0),
        Fuses(Wanted.Fuse), HasSupportHeader(!Wanted.SupportHeader.empty()),
        Code(Ctx), Groups(findGroups(Code, Ctx)), Configs(PP),
        Usage(Code, Configs), Uses(Configs), Effects(Ctx, Uses, Usage) {
    if (Wanted.OtherFilesUseLongJump)
      UsesLongJump = true;
    if (!Groups.empty())
      Usage.collect(Ctx);
    for (const Group &Each : Groups) {
      for (const FunctionDecl *Pattern : Each.Patterns)
        GroupOf[Pattern] = &Each;
      // Before any use of a variable is worked out and remembered.
      for (const CycleCall &Call : Each.Calls)
        if (isa_and_nonnull<CallExpr>(Call.At))
          Uses.markRecursive(Call.At);
    }
  }
  ASTContext &Ctx;
  Assumptions Assume;
  bool LimitsDepth;
  bool Fuses;
  bool HasSupportHeader;
  UserCode Code;
  std::vector<Group> Groups;
  llvm::DenseMap<const FunctionDecl *, const Group *> GroupOf;
  /// A function is being examined for the sake of one that calls it.
  bool InCallee = false;
  /// Whether the program has a `longjmp`; known once it is asked.
  std::optional<bool> UsesLongJump;
  Configurations Configs;
  ClassUsageIndex Usage;
  UseAnalysis Uses;
  EffectAnalysis Effects;
};

} // namespace clang::unrecurse

#endif
