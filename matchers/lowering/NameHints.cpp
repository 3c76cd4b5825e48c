#include "matchers/lowering/NameHints.h"
#include "matchers/function/Parameters.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

/// Comparing each call with all others would take long beyond this.
static constexpr size_t MaxSitesToCompare = 40;

static bool isGenericName(StringRef Name) {
  return llvm::is_contained({"", "get", "second", "value", "at", "data"}, Name);
}

std::string nameHintFor(const Expr *E) {
  while (E) {
    E = withoutMove(E);
    std::string Name;
    std::optional<MemberAccess> Access = memberAccess(E);
    if (const IdentifierInfo *Id =
            Access ? Access->Name.getName().getAsIdentifierInfo() : nullptr)
      Name = Id->getName();
    else if (const auto *Ref = dyn_cast<DeclRefExpr>(E))
      return nameOf(Ref->getDecl()).str();
    if (!isGenericName(Name))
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

std::string nameHintFor(const CallSite &Site, const Function &F) {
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
    if (std::string Word = nameHintFor(Argument);
        Word.size() > 1 || memberAccess(bare(Argument)))
      return Word;
  return "";
}

/// The nearest label at or above \p S in its switch, or null.
static const SwitchCase *labelAbove(const Stmt *S, const Function &F) {
  for (const Stmt *Above; (Above = F.parent(S)); S = Above) {
    if (const auto *Label = dyn_cast<SwitchCase>(S))
      return Label;
    if (!isa<CompoundStmt>(Above) ||
        !isa_and_nonnull<SwitchStmt>(F.parent(Above)))
      continue;
    const SwitchCase *Last = nullptr;
    for (const Stmt *Each : Above->children()) {
      if (Each == S)
        return Last;
      if (const auto *Label = dyn_cast<SwitchCase>(Each))
        Last = Label;
    }
  }
  return nullptr;
}

/// The name of the constant in the case label above \p S, or "".
static StringRef caseNameOf(const Stmt *S, const Function &F) {
  const auto *Case = dyn_cast_or_null<CaseStmt>(labelAbove(S, F));
  const auto *Name =
      Case ? dyn_cast<DeclRefExpr>(Case->getLHS()->IgnoreParenImpCasts())
           : nullptr;
  return Name ? nameOf(Name->getDecl()) : "";
}

/// The case and the word that describe \p Site.
static std::pair<StringRef, std::string> describe(const CallSite &Site,
                                                  const Function &F) {
  std::string Word = nameHintFor(Site, F);
  // The name of another callee is distinctive, but `left` may recur in every
  // case.
  return {Site.Callee == &F ? caseNameOf(Site.Call, F) : "",
          Word.empty() ? "Call" : Word};
}

std::string stepHintAfter(const CallSite &Site, const Function &F) {
  static constexpr StringRef Ordinals[] = {"First",   "Second", "Third",
                                           "Fourth",  "Fifth",  "Sixth",
                                           "Seventh", "Eighth", "Ninth"};
  auto Own = describe(Site, F);
  size_t Alike = 0, Position = 0;
  if (F.sites().size() <= MaxSitesToCompare)
    for (const CallSite &Other : F.sites()) {
      Alike += describe(Other, F) == Own;
      Position = &Other == &Site ? Alike : Position;
    }
  StringRef Ordinal =
      Alike > 1 && Alike <= std::size(Ordinals) ? Ordinals[Position - 1] : "";
  return upperCamel(Own.first) + "After" + Ordinal.str() +
         upperCamel(Own.second);
}

std::string upperCamel(StringRef Name) {
  bool AllCaps = Name.upper() == Name;
  std::string Result;
  for (StringRef Word : llvm::split(Name, '_'))
    if (!Word.empty())
      Result += llvm::toUpper(Word[0]) +
                (AllCaps ? Word.drop_front().lower() : Word.drop_front().str());
  return Result;
}

} // namespace clang::unrecurse
