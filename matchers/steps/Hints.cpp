#include "matchers/steps/Hints.h"
#include "matchers/Parameters.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

static bool saysNothing(StringRef Name) {
  return llvm::is_contained({"", "get", "second", "value", "at", "data"}, Name);
}

std::string keyWordOf(const Expr *E) {
  while (E) {
    E = withoutMove(E);
    std::string Name;
    std::optional<MemberAccess> Access = memberAccess(E);
    if (const IdentifierInfo *Id =
            Access ? Access->Name.getName().getAsIdentifierInfo() : nullptr)
      Name = Id->getName();
    else if (const auto *Ref = dyn_cast<DeclRefExpr>(E))
      return nameOf(Ref->getDecl()).str();
    if (!saysNothing(Name))
      return Name;
    if (Access)
      E = Access->Base;
    else if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E))
      E = Operator->getArg(0);
    else if (isa<CallExpr, UnaryOperator, ArraySubscriptExpr, ExplicitCastExpr>(
                 E))
      E = cast<Expr>(*E->child_begin());
    else
      break;
  }
  return "";
}

std::string keyWordOf(const CallSite &Site, const Function &F) {
  if (Site.Callee != &F)
    return nameOf(Site.Callee->decl()).empty()
               ? "call"
               : nameOf(Site.Callee->decl()).str();
  if (const auto *Declaration = dyn_cast<DeclStmt>(F.writtenParent(Site.Call)))
    for (const Decl *D : Declaration->decls())
      if (const auto *Var = dyn_cast<VarDecl>(D);
          Var && bare(Var->getInit()) == Site.Call && !nameOf(Var).empty())
        return Var->getName().str();
  SmallVector<const Expr *, 4> Changing;
  if (callsOtherObject(F, Site))
    Changing.push_back(Site.Object);
  for (unsigned I = 0; I < Site.WrittenArguments; ++I)
    if (!passesOn(F, Site, I))
      Changing.push_back(Site.Arguments[I]);
  for (const Expr *Argument : Changing)
    if (std::string Word = keyWordOf(Argument);
        Word.size() > 1 || memberAccess(bare(Argument)))
      return Word;
  return "";
}

std::string upperCamel(StringRef Name) {
  bool Shouting = Name.upper() == Name;
  std::string Result;
  for (StringRef Word : llvm::split(Name, '_'))
    if (!Word.empty())
      Result += llvm::toUpper(Word[0]) + (Shouting ? Word.drop_front().lower()
                                                   : Word.drop_front().str());
  return Result;
}

} // namespace clang::unrecurse
