// Computes Effects. What is not visible may do anything; the standard owners,
// containers and C functions are known.
#ifndef UNRECURSE_MATCHERS_EFFECTS_EFFECTANALYSIS_H
#define UNRECURSE_MATCHERS_EFFECTS_EFFECTANALYSIS_H

#include "matchers/effects/Allocations.h"
#include "matchers/effects/ClassUsageIndex.h"
#include "matchers/effects/Effects.h"
#include "matchers/effects/Uses.h"

namespace clang::unrecurse {

class EffectAnalysis {
public:
  EffectAnalysis(ASTContext &Ctx, UseAnalysis &Uses,
                 const ClassUsageIndex &Usage)
      : Ctx(Ctx), Uses(Uses), Usage(Usage) {}

  /// Nodes whose own effect the caller accounts for: a call counts only its
  /// arguments, and an assignment only what it takes to find its operands.
  using Excluded = llvm::function_ref<bool(const Expr *)>;

  Effects of(const Stmt *S, const FunctionDecl *In, Excluded Skip);

  Effects ofReading(const Expr *Object, const FunctionDecl *In);

  /// What calling \p F does, as its callers see it.
  const Effects &ofCalling(const FunctionDecl *F);

  Effects ofDestroying(QualType T);

  /// Destroying a \p T does no more than give back the memory it owns, as far
  /// as this unit shows.
  bool hasPureDestructor(QualType T);

  /// Copying a \p T does no more than take memory.
  bool hasPureCopy(QualType T);

private:
  class Collector;
  Effects ofDeleting(QualType T);
  Effects ofReleasingShared(QualType T);
  bool holdsFreshNode(const VarDecl *Var, const FunctionDecl *In);

  llvm::DenseMap<const VarDecl *, bool> Fresh;
  ASTContext &Ctx;
  UseAnalysis &Uses;
  const ClassUsageIndex &Usage;
  std::map<const FunctionDecl *, Effects> Summaries;
  SmallVector<const FunctionDecl *, 16> InProgress;
};

/// Whether \p S does nothing but choose among its parts and evaluate them.
bool hasOnlyOperandEffects(const Stmt *S);

} // namespace clang::unrecurse

#endif
