// Turns a read or a write of an expression into the places that it may touch.
#ifndef UNRECURSE_MATCHERS_EFFECTS_ACCESSES_H
#define UNRECURSE_MATCHERS_EFFECTS_ACCESSES_H

#include "matchers/effects/EffectAnalysis.h"
#include "matchers/effects/Library.h"

namespace clang::unrecurse {

class AccessRecorder {
public:
  Effects Result;

protected:
  AccessRecorder(EffectAnalysis &Analysis, const FunctionDecl *In)
      : Analysis(Analysis), In(In) {}

  enum class Access { Read, Write };
  /// Records an access to the object that \p E designates.
  void note(const Expr *E, Access How);
  void noteOperand(const Operand &Each, Access How);
  void noteLocal(const VarDecl *Local, Access How);
  /// Unless \p Direct, the place is one of Effects::Indirect too.
  void notePlace(Place Where, Access How, bool Direct);
  /// Records a write to each local whose address may be in \p Address.
  void addLocalsBehind(const Expr *Address);
  /// The local variable of the function itself that \p Ref names, or null.
  const VarDecl *ownLocal(const DeclRefExpr *Ref) const;
  static const Type *canonical(QualType T);

  EffectAnalysis &Analysis;
  const FunctionDecl *In;

private:
  bool noteIfPrivate(const Expr *Origin, Access How);
  void noteDereference(const Expr *Origin);
  void notePointee(const Expr *Pointer, Access How);
  void noteMember(const MemberExpr *Member, Access How);
  void noteVariable(const DeclRefExpr *Ref, Access How);
  void noteGlobal(const ValueDecl *D, Access How);
  void noteResult(const Expr *E, Access How);
};

} // namespace clang::unrecurse

#endif
