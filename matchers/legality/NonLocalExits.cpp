// Finds `longjmp` and thread exits, which leave a function without running the
// code that frees its frames.
#include "matchers/function/Queries.h"
#include "matchers/legality/Checks.h"
#include "llvm/Support/Path.h"

namespace clang::unrecurse {

using NameTest = llvm::function_ref<bool(StringRef)>;

static bool exitsThread(StringRef Name) {
  return llvm::is_contained(
      {"pthread_cancel", "pthread_exit", "pthread_testcancel", "thrd_exit"},
      Name);
}

/// Whether a file of the user's has an identifier that satisfies \p Test, in
/// any branch. Only files that contain \p Hint are lexed.
static bool userFilesHave(const SourceManager &SM, StringRef Hint,
                          NameTest Test) {
  for (unsigned I = 0; I < SM.local_sloc_entry_size(); ++I) {
    const SrcMgr::SLocEntry &Entry = SM.getLocalSLocEntry(I);
    if (!Entry.isFile() ||
        SrcMgr::isSystem(Entry.getFile().getFileCharacteristic()))
      continue;
    std::optional<StringRef> Text =
        Entry.getFile().getContentCache().getBufferDataIfLoaded();
    if (Text && Text->contains(Hint) && hasIdentifier(*Text, Test))
      return true;
  }
  return false;
}

/// Whether \p F is a standard function that cannot call the user's code.
static bool isClosedLibraryFunction(const FunctionDecl *F) {
  const SourceManager &SM = F->getASTContext().getSourceManager();
  StringRef Header = llvm::sys::path::filename(
      SM.getFilename(SM.getExpansionLoc(F->getFirstDecl()->getLocation())));
  bool IsStandard =
      F->getBuiltinID() || isInStandardLibrary(F) ||
      F->isReplaceableGlobalAllocationFunction() ||
      (isInSystemHeader(F) &&
       llvm::is_contained({"assert.h", "ctype.h", "err.h", "errno.h", "fcntl.h",
                           "inttypes.h", "mathcalls.h", "stdio.h", "stdlib.h",
                           "string.h", "strings.h", "time.h", "unistd.h",
                           "wchar.h", "wctype.h"},
                          Header));
  return IsStandard &&
         llvm::none_of(F->parameters(), [](const ParmVarDecl *Each) {
           return Each->getType()->isFunctionPointerType();
         });
}

namespace {

/// Searches all the code that a function may run for a non-local exit.
class ExitSearch {
public:
  /// \p Leaves tests for the names of the functions that exit. With
  /// \p UnseenMayLeave, any code without a body here may exit too.
  ExitSearch(Unit &TheUnit, NameTest Leaves, bool UnseenMayLeave)
      : TheUnit(TheUnit), Leaves(Leaves), UnseenMayLeave(UnseenMayLeave) {}

  /// The call in \p F that leads to an exit; invalid if there is none.
  SourceLocation run(const Function &F) {
    for (const FunctionDecl *Instance : F.instances())
      Reached.try_emplace(Instance);
    for (size_t I = 0; I < Reached.size() && Found.isInvalid(); ++I) {
      auto [Next, Via] = Reached.begin()[I];
      Origin = Via;
      visit(Next);
    }
    Origin = SourceLocation();
    if (F.isOpen() && !F.trustsInstances() && F.effectsOfCalling().Opaque)
      note(F.decl()->getLocation(), "");
    return Found;
  }

  /// The function that exits; empty if that is code without a body here.
  StringRef Culprit;

private:
  SourceLocation originOr(SourceLocation Where) const {
    return Origin.isValid() ? Origin : Where;
  }

  void note(SourceLocation Where, StringRef Name) {
    if (Found.isInvalid() && (UnseenMayLeave || !Name.empty())) {
      Found = originOr(Where);
      Culprit = Name;
    }
  }

  void visit(const FunctionDecl *F) {
    for (const UnseenCode &Each : TheUnit.Configs.of(F).Unseen)
      if (Each.Acts)
        note(F->getLocation(), "");
    if (TheUnit.Configs.mayBeRedefined(F))
      note(F->getLocation(), "");
    auto Visit = [&](const Stmt *S) {
      if (isa<CallExpr, CXXConstructExpr>(S))
        visitCall(cast<Expr>(S));
      else if (const auto *New = dyn_cast<CXXNewExpr>(S))
        visitCallee(New->getOperatorNew(), S->getBeginLoc());
      else if (const auto *Delete = dyn_cast<CXXDeleteExpr>(S))
        visitCallee(Delete->getOperatorDelete(), S->getBeginLoc());
      else if (const auto *Base = dyn_cast<CXXInheritedCtorInitExpr>(S))
        visitCallee(Base->getConstructor(), S->getBeginLoc());
      return true;
    };
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
      for (const CXXCtorInitializer *Each : Constructor->inits())
        walkEvaluated(Each->getInit(), Visit);
    walkEvaluated(F->getBody(), Visit);
  }

  void visitCall(const Expr *E) {
    const FunctionDecl *Callee = calleeOf(E);
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
    bool IsCertain = !Method || hasCertainTarget(E, Method, TheUnit.Code);
    visitCallee(IsCertain ? Callee : nullptr, E->getExprLoc());
  }

  void visitCallee(const FunctionDecl *Callee, SourceLocation Where) {
    if (!Callee || Callee->isWeak())
      return note(Where, "");
    if (const FunctionDecl *Body = Callee->getDefinition())
      Reached.try_emplace(Body, originOr(Where));
    else if (Leaves(nameOf(Callee)) || mayBeErrorJump(Callee))
      note(Where, nameOf(Callee));
    else if (!isClosedLibraryFunction(Callee) && !Callee->isTrivial())
      note(Where, "");
  }

  /// In C, an error function in another file commonly leaves by `longjmp`.
  bool mayBeErrorJump(const FunctionDecl *Callee) const {
    return !TheUnit.Ctx.getLangOpts().CPlusPlus && Callee->isNoReturn() &&
           !isClosedLibraryFunction(Callee);
  }

  Unit &TheUnit;
  NameTest Leaves;
  bool UnseenMayLeave;
  llvm::MapVector<const FunctionDecl *, SourceLocation> Reached;
  /// The call in the first function that leads to the one being visited.
  SourceLocation Origin;
  SourceLocation Found;
};

} // namespace

std::optional<Refusal> findLongJump(const Function &F) {
  Unit &TheUnit = F.unit();
  const SourceManager &SM = F.context().getSourceManager();
  const LangOptions &Language = F.context().getLangOpts();
  // C unwinds nothing, neither for a thread's exit nor for an exception.
  auto Leaves = [&](StringRef Name) {
    return namesLongJump(Name) || (!Language.CPlusPlus && exitsThread(Name));
  };
  if (!TheUnit.UsesLongJump)
    TheUnit.UsesLongJump =
        userFilesHave(SM, "jmp", Leaves) ||
        (!Language.CPlusPlus &&
         (Language.Exceptions || userFilesHave(SM, "thr", Leaves)));
  if (Language.CPlusPlus && !*TheUnit.UsesLongJump)
    return std::nullopt;
  ExitSearch Search(TheUnit, Leaves, *TheUnit.UsesLongJump);
  SourceLocation Where = Search.run(F);
  if (Where.isInvalid())
    return std::nullopt;
  if (Search.Culprit.empty())
    return Refusal{
        Where,
        "this runs code that is not visible here, and may "
        "leave by longjmp",
        "report errors through the result, or define what is called in "
        "this file"};
  return Refusal{Where,
                 exitsThread(Search.Culprit) ? "the thread may exit here"
                                             : "it may leave by longjmp here",
                 "report errors through the result"};
}

void checkThreadExit(const Function &F, Verdict &Outcome) {
  auto IsInsideTry = [&](const CallSite &Site) {
    return isInsideTry(F, Site.Call);
  };
  if (llvm::none_of(F.sites(), IsInsideTry) ||
      !userFilesHave(F.context().getSourceManager(), "thr", exitsThread))
    return;
  SourceLocation Where = ExitSearch(F.unit(), exitsThread, true).run(F);
  if (Where.isValid())
    Outcome.refuse(Where,
                   "the thread may exit here, and a driver could not unwind "
                   "past a try for that",
                   "throw an exception, and exit where it is caught");
}

} // namespace clang::unrecurse
