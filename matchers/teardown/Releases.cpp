#include "matchers/teardown/Releases.h"
#include "matchers/teardown/DestructorPurity.h"

namespace clang::unrecurse {

/// The field that \p Condition tests for being set, or null.
static const FieldDecl *testedField(const Expr *Condition, ASTContext &Ctx) {
  const auto *Comparison = dyn_cast<BinaryOperator>(bare(Condition));
  if (Comparison && Comparison->getOpcode() == BO_NE &&
      isNullValue(Comparison->getRHS(), Ctx))
    return ownField(Comparison->getLHS());
  return ownField(Condition);
}

bool setsToNull(const Stmt *S, const FieldDecl *Field) {
  auto [Target, Value] = assignmentSides(S);
  return Target && Field && ownField(Target) == Field &&
         isNullValue(Value, Field->getASTContext());
}

const FieldDecl *releasedBy(const Stmt *S) {
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(S))
    return Delete->isArrayForm() || Delete->isGlobalDelete()
               ? nullptr
               : ownField(Delete->getArgument());
  if (const auto *If = dyn_cast<IfStmt>(S)) {
    const FieldDecl *Field = releasedBy(If->getThen());
    return Field && !If->getElse() && !If->getInit() &&
                   testedField(If->getCond(), Field->getASTContext()) == Field
               ? Field
               : nullptr;
  }
  const auto *Block = dyn_cast<CompoundStmt>(S);
  if (!Block)
    return ownField(emptiedBy(S));
  const FieldDecl *Field =
      Block->body_empty() ? nullptr : releasedBy(Block->body_front());
  return Field && llvm::all_of(
                      llvm::drop_begin(Block->body()),
                      [&](const Stmt *Rest) { return setsToNull(Rest, Field); })
             ? Field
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
