#include "matchers/Unlinking.h"
#include "matchers/DependentCalls.h"
#include "matchers/Types.h"

namespace clang::unrecurse {

static bool accessesLink(const Stmt *S, const FieldDecl *Link, bool OfThis) {
  std::optional<MemberAccess> Access = memberAccess(S);
  return Access && Access->Name.getName() == Link->getDeclName() &&
         OfThis == (!Access->Base || isa<CXXThisExpr>(bare(Access->Base)));
}

static bool mentionsOtherLink(const Stmt *Root, const FieldDecl *Link) {
  return findNode(Root,
                  [&](const Stmt *S) { return accessesLink(S, Link, false); });
}

static bool movesOut(const Stmt *S) {
  const auto *Invocation = dyn_cast<CallExpr>(S);
  if (!Invocation)
    return false;
  std::string Name = stdCallee(Invocation).str();
  if (std::optional<MemberAccess> Access =
          memberAccess(Invocation->getCallee()))
    Name = Access->Name.getAsString();
  return Name == "move" || Name == "exchange" || Name == "swap" ||
         Name == "release" || Name == "make_move_iterator" || Name == "splice";
}

static bool detaches(const Stmt *S, const FieldDecl *Link) {
  if (const auto *Loop = dyn_cast<CXXForRangeStmt>(S))
    return mentionsOtherLink(Loop->getRangeInit(), Link) &&
           findNode(Loop->getBody(), movesOut);
  if (const auto *Assignment = dyn_cast<BinaryOperator>(S))
    return Assignment->getOpcode() == BO_Assign &&
           Link->getType()->isPointerType() &&
           accessesLink(bare(Assignment->getLHS()), Link, false);
  return movesOut(S) && mentionsOtherLink(S, Link);
}

/// `x` in `Owner(x)`; otherwise \p E.
static const Expr *copiedValue(const Expr *E) {
  E = bare(E);
  if (const auto *Cast = dyn_cast<ExplicitCastExpr>(E))
    E = bare(Cast->getSubExpr());
  SmallVector<const Expr *, 4> Arguments = writtenArguments(E);
  return Arguments.size() == 1 ? bare(Arguments[0]) : E;
}

/// `next = next->next` on a `shared_ptr`: the node that ends is no longer the
/// last owner of its successor.
static bool stepsOver(const Stmt *S, const FieldDecl *Link) {
  auto [Target, Value] = assignmentSides(S);
  if (!Target || stdClassName(Link->getType()) != "shared_ptr" ||
      !accessesLink(bare(Target), Link, true))
    return false;
  Value = copiedValue(Value);
  return accessesLink(Value, Link, false) &&
         accessesLink(bare(memberAccess(Value)->Base), Link, true);
}

bool unlinksInLoop(const FunctionDecl *F) {
  const auto *Destructor = dyn_cast<CXXDestructorDecl>(F);
  if (!Destructor || !Destructor->isUserProvided() || !F->hasBody())
    return false;
  const CXXRecordDecl *Class = Destructor->getParent();
  unsigned Links = 0;
  for (const FieldDecl *Field : Class->fields()) {
    QualType T = Field->getType();
    bool Followed =
        T->isPointerType() && ownsClass(T->getPointeeType(), Class) &&
        findNode(F->getBody(),
                 [&](const Stmt *S) { return accessesLink(S, Field, true); });
    if (!Followed && !ownsClass(T, Class))
      continue;
    ++Links;
    if (!findNode(F->getBody(), [&](const Stmt *Loop) {
          return isLoop(Loop) && findNode(loopBody(Loop), [&](const Stmt *S) {
                   return detaches(S, Field) || stepsOver(S, Field);
                 });
        }))
      return false;
  }
  return Links > 0;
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

bool isDisposal(const Call &C, const FunctionDecl *Caller) {
  if (C.At)
    return disposedBy(C.At);
  const auto *Body = dyn_cast_or_null<CompoundStmt>(Caller->getBody());
  return Body && isa<CXXDestructorDecl>(Caller) &&
         llvm::any_of(Body->body(), [&](const Stmt *S) {
           const auto *Member = dyn_cast_or_null<MemberExpr>(disposedBy(S));
           return Member && isa<CXXThisExpr>(bare(Member->getBase())) &&
                  Member->getMemberDecl()->getLocation() == C.Where;
         });
}

} // namespace clang::unrecurse
