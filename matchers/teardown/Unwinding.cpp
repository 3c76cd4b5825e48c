// Checks what becomes of the finished nodes if a list copy throws.
#include "matchers/ast/Matchers.h"
#include "matchers/callgraph/Unlinking.h"
#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

static bool isLinkLike(QualType T, const FieldDecl *Link) {
  T = T.getNonReferenceType();
  return T->isDependentType() ||
         isSameUnqualified(linkedType(T), linkedType(Link->getType()));
}

static bool isOwnerOperation(StringRef Name) {
  return llvm::is_contained({"atomic_thread_fence", "exchange", "get", "move",
                             "release", "reset", "swap", "unique", "use_count"},
                            Name);
}

/// Whether \p S itself handles nothing but links, and locals that hold them.
static bool handlesOnlyLinks(const Stmt *S, const FieldDecl *Link) {
  auto IsAllowed = [&](const NamedDecl *D) {
    if (const auto *Var = dyn_cast<VarDecl>(D))
      return Var->isConstexpr() ||
             (Var->hasLocalStorage() && isLinkLike(Var->getType(), Link));
    return isa<EnumConstantDecl>(D) ||
           (isInSystemHeader(D) &&
            (nameOf(D).empty() || isOwnerOperation(nameOf(D))));
  };
  if (std::optional<MemberAccess> Access = memberAccess(S)) {
    DeclarationName Name = Access->Name.getName();
    const auto *Member = dyn_cast<MemberExpr>(S);
    return Name == Link->getDeclName() ||
           (Member ? IsAllowed(Member->getMemberDecl())
                   : !Access->Arrow && isOwnerOperation(Name.getAsString()));
  }
  if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
    return IsAllowed(Ref->getDecl());
  if (const auto *Lookup = dyn_cast<OverloadExpr>(S))
    return !Lookup->getName().isIdentifier() ||
           (Lookup->getNumDecls() && llvm::all_of(Lookup->decls(), IsAllowed));
  if (const auto *Declaration = dyn_cast<DeclStmt>(S))
    return llvm::all_of(Declaration->decls(), [&](const Decl *D) {
      return isa<VarDecl>(D) && IsAllowed(cast<VarDecl>(D));
    });
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(S))
    return isLinkLike(Construct->getType(), Link);
  return !isa<CXXNewExpr, CXXThrowExpr, AsmStmt, DependentScopeDeclRefExpr>(S);
}

static bool onlyUnlinks(const Stmt *Root, const FieldDecl *Link) {
  return !findNode(Root,
                   [&](const Stmt *S) { return !handlesOnlyLinks(S, Link); });
}

/// Whether \p Loop ends in `node->link = head; head = node;`, after it has
/// saved that link, and \p Last then works from that head.
static bool reverses(const Stmt *Loop, const Stmt *Last,
                     const FieldDecl *Link) {
  const auto *Body = dyn_cast<CompoundStmt>(loopBody(Loop));
  if (!Body || Body->size() < 4)
    return false;
  ASTContext &Ctx = Link->getASTContext();
  Match Advance(Body->body_back(),
                assignment(variable(decl().bind("head")),
                           maybeMoved(variable(decl().bind("node")))),
                Ctx);
  const auto *Head = Advance.get<VarDecl>("head");
  auto NodeLink = satisfying([&](const Stmt *S) {
    return accesses(S, Link) && mentions(S, Advance.get<VarDecl>("node"));
  });
  return Advance && mentions(Last, Head) &&
         matches(Body->body_end()[-2],
                 assignment(NodeLink, maybeMoved(variable(Head))), Ctx);
}

/// Whether \p Statements release the link, or reverse the list and unlink it.
static bool destroysLastNodeFirst(ArrayRef<const Stmt *> Statements,
                                  const FieldDecl *Link) {
  SmallVector<const Stmt *, 2> Loops;
  llvm::copy_if(Statements, std::back_inserter(Loops), isLoop);
  if (!Loops.empty())
    return Loops.size() == 2 && reverses(Loops[0], Loops[1], Link);
  return llvm::all_of(Statements, [&](const Stmt *Each) {
    return releasedBy(Each, Link->getASTContext()) == Link ||
           setsToNull(Each, Link) || !accesses(Each, Link);
  });
}

static bool hasImpureMembers(const FieldDecl *Link, const TeardownContext &S) {
  const auto *Class = cast<CXXRecordDecl>(Link->getParent());
  return llvm::any_of(S.variantsOf(Class), [&](const CXXRecordDecl *Variant) {
    return S.purity().ofBases(Variant) ||
           llvm::any_of(Variant->fields(), [&](const FieldDecl *Field) {
             return Field != fieldIn(Variant, Link) &&
                    S.purity().ofField(Field);
           });
  });
}

static bool freesLink(const CXXDestructorDecl *Destructor,
                      const FieldDecl *Link, const UserCode &Code) {
  return !Link->getType()->isPointerType() ||
         (Destructor && accesses(Destructor->getBody(), Link) &&
          unlinksInLoop({Destructor}, Code)) ||
         llvm::any_of(statementsOf(Destructor), [&](const Stmt *Each) {
           return releasedBy(Each, Link->getASTContext()) == Link;
         });
}

void checkUnwinding(const ListCopy &Plan, const TeardownContext &S,
                    Verdict &Outcome) {
  const FieldDecl *Link = Plan.Link;
  const CXXDestructorDecl *Destructor =
      ownerFor(Plan.Constructor->getParent()).Destructor;
  ArrayRef<const Stmt *> Statements = statementsOf(Destructor);
  bool Impure = hasImpureMembers(Link, S);
  // Even a pure statement may change what the destructor of a member does.
  auto IsUnobservable = [&](const Stmt *Each) {
    return onlyUnlinks(Each, Link) ||
           (!Impure && !S.purity().ofStatement(Each));
  };
  auto Refuse = [&](StringRef What, StringRef Advice) {
    Outcome.refuse(Plan.Constructor->getLocation(),
                   "if a copy threw, a loop would " + What, Advice);
  };
  if (Destructor && !Destructor->isDefaulted() &&
      !(isa_and_nonnull<CompoundStmt>(Destructor->getBody()) &&
        llvm::all_of(Statements, IsUnobservable) &&
        !mayHaveOtherBody(Destructor, S.Usage.Configs)))
    Refuse("run the destructor on the finished nodes, which may have effects",
           "");
  if (!freesLink(Destructor, Link, S.TheUnit.Code))
    Refuse("leak the finished nodes", "make the link a std::unique_ptr");
  if (Impure && !destroysLastNodeFirst(Statements, Link))
    Refuse("end the finished nodes in another order",
           "pass --assume=plain-values if that order does not matter");
}

} // namespace clang::unrecurse
