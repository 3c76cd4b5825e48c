#include "matchers/effects/destruction/Releases.h"
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"

namespace clang::unrecurse {

const Expr *emptiedBy(const Stmt *S, ASTContext &Ctx) {
  static const StatementMatcher Emptying = [] {
    auto Owner = written(expr(hasType(ownerType())).bind("emptied"));
    auto Container =
        written(expr(hasType(typeSatisfying(isStdValue))).bind("emptied"));
    auto Clear = dotMember(anyOf(Owner, Container), {"clear", "reset"});
    return anyOf(assignment(Owner, written(cxxNullPtrLiteralExpr())),
                 written(callExpr(callee(Clear), withArguments({}))));
  }();
  return Match(S, Emptying, Ctx).get<Expr>("emptied");
}

const Expr *disposedBy(const Stmt *S) {
  const auto *Invocation = dyn_cast_or_null<CallExpr>(S);
  if (!Invocation || Invocation->getNumArgs() != 1)
    return nullptr;
  const NamedDecl *Callee = Invocation->getDirectCallee();
  if (const auto *Lookup = dyn_cast<OverloadExpr>(Invocation->getCallee());
      Lookup && Lookup->getNumDecls())
    Callee = *Lookup->decls_begin();
  if (nameOf(Callee) != "dispose" && nameOf(Callee) != "destroy")
    return nullptr;
  return StringRef(Callee->getQualifiedNameAsString())
                 .starts_with("unrecurse::")
             ? bare(Invocation->getArg(0))
             : nullptr;
}

bool setsToNull(const Stmt *S, const FieldDecl *Field) {
  return Field && matches(S, assignment(ownField(Field), nullValue()),
                          Field->getASTContext());
}

const FieldDecl *releasedBy(const Stmt *S, ASTContext &Ctx) {
  static const StatementMatcher Field = ownField(decl().bind("field"));
  static const StatementMatcher Checked = plainIf(
      anyOf(Field, written(binaryOperator(hasOperatorName("!="), hasLHS(Field),
                                          hasRHS(nullValue())))),
      stmt().bind("then"));
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(S))
    return Delete->isArrayForm() || Delete->isGlobalDelete()
               ? nullptr
               : ownFieldOf(Delete->getArgument());
  if (Match If{S, Checked, Ctx}) {
    const auto *Tested = If.get<FieldDecl>("field");
    return releasedBy(If.get<Stmt>("then"), Ctx) == Tested ? Tested : nullptr;
  }
  const auto *Block = dyn_cast<CompoundStmt>(S);
  if (!Block || Block->body_empty())
    return ownFieldOf(emptiedBy(S, Ctx));
  const FieldDecl *First = releasedBy(Block->body_front(), Ctx);
  auto Resets = [&](const Stmt *Rest) { return setsToNull(Rest, First); };
  return llvm::all_of(llvm::drop_begin(Block->body()), Resets) ? First
                                                               : nullptr;
}

bool accesses(const Stmt *Root, const FieldDecl *Field) {
  return findNode(Root, [&](const Stmt *S) {
    std::optional<MemberAccess> Access = memberAccess(S);
    return Access && Access->Name.getName() == Field->getDeclName();
  });
}

ArrayRef<const Stmt *> statementsOf(const CXXDestructorDecl *F) {
  const auto *Body = dyn_cast_or_null<CompoundStmt>(F ? F->getBody() : nullptr);
  return Body ? ArrayRef<const Stmt *>(Body->body_begin(), Body->size())
              : ArrayRef<const Stmt *>();
}

} // namespace clang::unrecurse
