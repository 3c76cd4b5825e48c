#include "matchers/Unlinking.h"
#include "matchers/DependentCalls.h"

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
                   return detaches(S, Field);
                 });
        }))
      return false;
  }
  return Links > 0;
}

} // namespace clang::unrecurse
