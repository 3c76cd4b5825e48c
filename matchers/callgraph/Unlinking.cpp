#include "matchers/callgraph/Unlinking.h"
#include "matchers/callgraph/unlinking/Interpreter.h"

namespace clang::unrecurse {

/// The compiled destructors that \p Written stands for; itself if none is.
static SmallVector<const CXXDestructorDecl *, 2>
instancesOf(const CXXDestructorDecl *Written, const UserCode &Code) {
  SmallVector<const CXXDestructorDecl *, 2> Instances;
  for (const FunctionDecl *Each : Code.instancesOf(Written))
    Instances.push_back(cast<CXXDestructorDecl>(Each));
  if (Instances.empty())
    Instances.push_back(Written);
  return Instances;
}

/// Compares locations, so that an instantiation counts as its template.
static bool isAmong(const Decl *F, ArrayRef<const FunctionDecl *> Functions) {
  return llvm::any_of(Functions, [&](const FunctionDecl *Each) {
    return llvm::any_of(Each->redecls(), [&](const FunctionDecl *Declared) {
      return Declared->getLocation() == F->getLocation();
    });
  });
}

/// Whether \p Helpers may call each other in a cycle of their own, on a path
/// that the destructor does not take.
static bool mayRecurse(ArrayRef<const FunctionDecl *> Helpers) {
  SmallVector<const FunctionDecl *> Left(Helpers);
  auto NamesNone = [&](const FunctionDecl *F) {
    return !findNode(F->getBody(), [&](const Stmt *S) {
      if (const auto *Lookup = dyn_cast<OverloadExpr>(S))
        return llvm::any_of(Lookup->decls(),
                            [&](const Decl *D) { return isAmong(D, Left); });
      const auto *Invocation = dyn_cast<CallExpr>(S);
      const Decl *Callee = Invocation ? Invocation->getCalleeDecl() : nullptr;
      return Callee && isAmong(Callee, Left);
    });
  };
  for (auto *Leaf = Left.begin();
       (Leaf = llvm::find_if(Left, NamesNone)) != Left.end();)
    Left.erase(Leaf);
  return !Left.empty();
}

bool unlinksInLoop(ArrayRef<const FunctionDecl *> Cycle, const UserCode &Code) {
  const auto *Found = llvm::find_if(Cycle, llvm::IsaPred<CXXDestructorDecl>);
  if (Found == Cycle.end() || !(*Found)->isUserProvided() ||
      !(*Found)->hasBody())
    return false;
  SmallVector<const FunctionDecl *> Helpers(Cycle);
  llvm::erase(Helpers, *Found);
  return llvm::none_of(Helpers, llvm::IsaPred<CXXDestructorDecl>) &&
         !mayRecurse(Helpers) &&
         llvm::all_of(
             instancesOf(cast<CXXDestructorDecl>(*Found), Code),
             [&](const CXXDestructorDecl *Each) {
               unlinking::Interpreter Proof(Each);
               return Proof.prove() &&
                      llvm::all_of(Helpers, [&](const FunctionDecl *Helper) {
                        return isAmong(Helper, Proof.Followed.getArrayRef());
                      });
             });
}

/// Whether \p Root may put nodes into \p Field.
static bool mayRefill(const Stmt *Root, const ValueDecl *Field) {
  bool Found = false;
  walk(Root, [&](const Stmt *S) {
    const auto *E = dyn_cast<Expr>(S);
    const auto *Member = dyn_cast<MemberExpr>(S);
    Found |= Member && Member->getMemberDecl() == Field;
    return !disposedBy(S) &&
           !(isa<ImplicitCastExpr>(S) && E->getType().isConstQualified() &&
             isa<MemberExpr>(bare(E)));
  });
  return Found;
}

bool isDisposal(const Call &C, const FunctionDecl *Caller) {
  if (C.At)
    return disposedBy(C.At);
  const auto *Body = dyn_cast_or_null<CompoundStmt>(Caller->getBody());
  if (!Body || !isa<CXXDestructorDecl>(Caller))
    return false;
  const ValueDecl *Emptied = nullptr;
  bool MayHaveLeft = false;
  for (const Stmt *S : Body->body()) {
    const FieldDecl *Field = ownFieldOf(disposedBy(S));
    if (Field && !MayHaveLeft && Field->getLocation() == C.Where)
      Emptied = Field;
    else if (Emptied && mayRefill(S, Emptied))
      Emptied = nullptr;
    walkEvaluated(S, [&](const Stmt *Each) {
      MayHaveLeft |= isa<ReturnStmt, GotoStmt>(Each);
      return true;
    });
  }
  return Emptied;
}

} // namespace clang::unrecurse
