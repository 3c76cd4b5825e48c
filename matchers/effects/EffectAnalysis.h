// Computes Effects. Code that is not visible may do anything, except for the
// library functions that Library.cpp lists.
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

  /// Whether destroying a \p T does no more than free the memory that it owns,
  /// as far as this translation unit shows.
  bool hasPureDestructor(QualType T);

  /// Whether copying a \p T does no more than allocate memory.
  bool hasPureCopy(QualType T);

private:
  friend class AccessRecorder;
  class Collector;
  Effects ofDestroyingObject(QualType T);
  bool holdsFreshNode(const VarDecl *Var, const FunctionDecl *In);

  llvm::DenseMap<const VarDecl *, bool> Fresh;
  ASTContext &Ctx;
  UseAnalysis &Uses;
  const ClassUsageIndex &Usage;
  std::map<const FunctionDecl *, Effects> Summaries;
  /// The callees whose summaries are being computed, innermost last.
  SmallVector<const FunctionDecl *, 16> InProgress;
};

/// Whether the node \p S has no effect of its own, apart from evaluating its
/// children.
bool hasOnlyOperandEffects(const Stmt *S);

} // namespace clang::unrecurse

#endif
