#include "rewriters/prepare/Hoisting.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/preprocessor/Preprocessing.h"
#include "rewriters/text/Tokens.h"

namespace clang::unrecurse {

SmallVector<const NamedDecl *, 2> namesIn(const DeclStmt *In) {
  SmallVector<const NamedDecl *, 2> Found;
  for (const Decl *Each : In->decls()) {
    if (isa<NamedDecl>(Each) && !isa<LabelDecl>(Each))
      Found.push_back(cast<NamedDecl>(Each));
    if (const auto *Enum = dyn_cast<EnumDecl>(Each); Enum && !Enum->isScoped())
      llvm::append_range(Found, Enum->enumerators());
  }
  return Found;
}

NameIndex::NameIndex(const Function &F, const BodyText &Text,
                     RewriteContext &RC)
    : F(F), Text(Text), RC(RC) {
  addWords();
  addSignature();
  addNodes(F.body(), true);
  // Default arguments are written out at the calls.
  for (const CallSite &Site : F.sites())
    for (const Expr *Default :
         llvm::drop_begin(Site.Arguments, Site.WrittenArguments))
      addNodes(Default, false);
}

void NameIndex::addWords() {
  for (auto [Index, Word] : llvm::enumerate(Text.words())) {
    if (Word.Kind != tok::raw_identifier)
      continue;
    if (!Text.isQualified(Index))
      All.push_back({Word.Text.str(), Word.At});
    auto Behind =
        wordsBehind(Word.Text, Text.locationOf(Word.At.Begin), RC.TU.PP);
    for (StringRef Name : Behind.keys())
      if (Name != Word.Text)
        All.push_back({Name.str(), Word.At, true});
  }
}

/// Frames repeat the types of the parameters and the result.
void NameIndex::addSignature() {
  const FunctionDecl *D = F.decl();
  std::string Words = D->getReturnType().getAsString();
  for (const ParmVarDecl *Each : D->parameters()) {
    Words += " " + Each->getType().getAsString();
    All.push_back({nameOf(Each).str(), {}, false, Each});
  }
  llvm::StringSet<> Behind = wordsBehind(Words, D->getLocation(), RC.TU.PP);
  for (StringRef Name : Behind.keys())
    All.push_back({Name.str(), {}});
}

void NameIndex::noteMeaning(SourceLocation Where, const NamedDecl *D,
                            const DeclRefExpr *Ref) {
  const SourceManager &SM = RC.sources();
  Span At = Text.extentOf(SM.getFileLoc(Where));
  auto Known = llvm::find_if(All, [&](const Occurrence &Each) {
    return Each.At.Begin == At.Begin && Each.Name == nameOf(D);
  });
  if (Known == All.end())
    Known = All.insert(Known, {nameOf(D).str(), At, true});
  Known->Meant = D;
  Known->Ref = Ref;
}

static std::string operatorName(OverloadedOperatorKind Kind) {
  return std::string("operator") + getOperatorSpelling(Kind);
}

/// The name of the operator that \p S may look up; empty if it looks up none.
static std::string operatorLookedUp(const Stmt *S) {
  auto IsOverloadable = [](const Stmt *Operand) {
    return bare(cast<Expr>(Operand))->getType()->isOverloadableType();
  };
  OverloadedOperatorKind Kind = OO_None;
  if (const auto *Call = dyn_cast<CXXOperatorCallExpr>(S))
    Kind = Call->getOperator();
  else if (const auto *Binary = dyn_cast<BinaryOperator>(S))
    Kind = BinaryOperator::getOverloadedOperator(Binary->getOpcode());
  else if (const auto *Unary = dyn_cast<UnaryOperator>(S))
    Kind = UnaryOperator::getOverloadedOperator(Unary->getOpcode());
  return Kind != OO_None && llvm::any_of(S->children(), IsOverloadable)
             ? operatorName(Kind)
             : "";
}

void NameIndex::addNodes(const Stmt *Root, bool InBody) {
  forEachNode(Root, [&](const Stmt *S) {
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    const auto *Member = dyn_cast<MemberExpr>(S);
    if (Ref && !Ref->hasQualifier() && !nameOf(Ref->getDecl()).empty()) {
      if (InBody)
        noteMeaning(Ref->getLocation(), Ref->getDecl(), Ref);
      else
        All.push_back({nameOf(Ref->getDecl()).str(), {}, true, Ref->getDecl()});
    } else if (Member && Member->isImplicitAccess()) {
      noteMeaning(Member->getMemberLoc(), Member->getMemberDecl(), nullptr);
    } else if (const auto *In = dyn_cast<DeclStmt>(S)) {
      for (const NamedDecl *Each : namesIn(In)) {
        Declared.emplace_back(Each, In);
        if (!nameOf(Each).empty() && !isa<UsingDecl>(Each))
          noteMeaning(Each->getLocation(), Each, nullptr);
      }
    } else if (std::string Name = operatorLookedUp(S); !Name.empty()) {
      All.push_back({Name, Text.extentOf(cast<Expr>(S)->getExprLoc()), true});
    }
  });
}

Span NameIndex::scopeOf(const NamedDecl *D, const DeclStmt *In) const {
  const Stmt *Block = F.parent(In);
  while (isa<LabelStmt, SwitchCase, AttributedStmt>(Block))
    Block = F.parent(Block);
  // These come into scope only after their definitions.
  bool Late = isa<TypeAliasDecl, NamespaceAliasDecl, EnumConstantDecl>(D);
  return {Late ? Text.extentOf(D->getEndLoc()).End
               : Text.extentOf(D->getLocation()).Begin,
          Text.extentOf(Block->getSourceRange()).End};
}

/// Whether \p B only repeats \p A, so that both may be in one scope.
static bool isRepeated(const NamedDecl *A, const NamedDecl *B) {
  if (A->getKind() != B->getKind() || A->getDeclName() != B->getDeclName())
    return false;
  if (const auto *Directive = dyn_cast<UsingDirectiveDecl>(A))
    return Directive->getNominatedNamespace()->Equals(
        cast<UsingDirectiveDecl>(B)->getNominatedNamespace());
  if (const auto *Using = dyn_cast<UsingDecl>(A))
    return Using->getQualifier().getCanonical() ==
           cast<UsingDecl>(B)->getQualifier().getCanonical();
  return declaresSameEntity(A, B);
}

bool NameIndex::isInScopeOfRepeat(const NamedDecl *D,
                                  const Occurrence &Use) const {
  return llvm::any_of(Declared, [&](const auto &Other) {
    return isRepeated(D, Other.first) &&
           scopeOf(Other.first, Other.second).contains(Use.At.Begin);
  });
}

static DeclarationName declarationName(StringRef Name, const Function &F) {
  for (int Kind = OO_None + 1; Kind < NUM_OVERLOADED_OPERATORS; ++Kind)
    if (auto Operator = static_cast<OverloadedOperatorKind>(Kind);
        Name == operatorName(Operator))
      return F.context().DeclarationNames.getCXXOperatorName(Operator);
  return F.unit().Configs.Files.identifier(Name);
}

/// Whether the global scope has \p Found too, as with `std::size_t`.
static bool isAlsoGlobal(const NamedDecl *Found) {
  ASTContext &Ctx = Found->getASTContext();
  const NamedDecl *Target = Found->getUnderlyingDecl();
  const auto *Alias = dyn_cast<TypedefNameDecl>(Target);
  auto Globals = Ctx.getTranslationUnitDecl()->lookup(Found->getDeclName());
  return llvm::any_of(Globals, [&](const NamedDecl *Each) {
    const auto *Other = dyn_cast<TypedefNameDecl>(Each);
    return declaresSameEntity(Each->getUnderlyingDecl(), Target) ||
           (Alias && Other &&
            Ctx.hasSameType(Alias->getUnderlyingType(),
                            Other->getUnderlyingType()));
  });
}

/// The namespaces that the directives in \p Worklist nominate, directly or not.
static llvm::SetVector<const DeclContext *>
nominatedBy(SmallVector<const UsingDirectiveDecl *> Worklist) {
  llvm::SetVector<const DeclContext *> Spaces;
  while (!Worklist.empty()) {
    const DeclContext *Space =
        Worklist.pop_back_val()->getNominatedNamespace()->getPrimaryContext();
    if (Spaces.insert(Space))
      llvm::append_range(Worklist, Space->using_directives());
  }
  return Spaces;
}

static bool directiveCaptures(const UsingDirectiveDecl *Directive,
                              const Occurrence &Use, const Function &F) {
  // Locals and members hide what a directive brings in.
  if (Use.Meant && !isa<EnumConstantDecl>(Use.Meant) &&
      !Use.Meant->getDeclContext()->getRedeclContext()->isFileContext())
    return false;
  DeclarationName Name = declarationName(Use.Name, F);
  SmallVector<const UsingDirectiveDecl *> Outer;
  for (const DeclContext *Scope = F.decl(); Scope; Scope = Scope->getParent())
    if (Scope->isFileContext())
      llvm::append_range(Outer, Scope->using_directives());
  llvm::SetVector<const DeclContext *> Visible = nominatedBy(Outer);
  return Name &&
         llvm::any_of(nominatedBy({Directive}), [&](const DeclContext *Space) {
           // Argument-dependent lookup finds the library's operators anyway.
           if (Visible.contains(Space) || Space->Encloses(F.decl()) ||
               (!Name.isIdentifier() && Space->isStdNamespace()))
             return false;
           return !llvm::all_of(Space->lookup(Name), isAlsoGlobal);
         });
}

static bool captures(const NamedDecl *D, const Occurrence &Use,
                     const Function &F) {
  if (const auto *Directive = dyn_cast<UsingDirectiveDecl>(D))
    return directiveCaptures(Directive, Use, F);
  if (const auto *Using = dyn_cast<UsingEnumDecl>(D))
    return llvm::any_of(Using->shadows(), [&](const UsingShadowDecl *Each) {
      return nameOf(Each) == Use.Name;
    });
  return !Use.Name.empty() && D->getNameAsString() == Use.Name &&
         !declaresSameEntity(D, Use.Meant);
}

/// The emitter renames variables itself, but knows neither of types with the
/// same name nor of the text of local classes.
bool NameIndex::isRenamedByEmitter(const NamedDecl *D) const {
  const auto *Var = dyn_cast<VarDecl>(D);
  if (!Var || Var->hasExternalStorage())
    return false;
  return llvm::all_of(All, [&](const Occurrence &Each) {
    return Each.Name != nameOf(D) || Each.InMacro ||
           isa_and_nonnull<VarDecl, FunctionDecl, FieldDecl>(Each.Meant) ||
           !Text.unseenIn(Each.At).empty();
  });
}

SmallVector<const Occurrence *, 2>
NameIndex::conflictsOf(const NamedDecl *D, const DeclStmt *In) const {
  SmallVector<const Occurrence *, 2> Found;
  if (isRenamedByEmitter(D))
    return Found;
  Span OwnScope{Text.extentOf(In).Begin, scopeOf(D, In).End};
  for (const Occurrence &Each : All)
    if (!OwnScope.contains(Each.At.Begin) && captures(D, Each, F) &&
        !isInScopeOfRepeat(D, Each))
      Found.push_back(&Each);
  return Found;
}

/// The text of a local class is copied as it is, to a place above the locals.
static void checkLocalClass(const RecordDecl *Class, const Plan &P,
                            RewriteContext &RC) {
  Span Braces = P.Text.extentOf(Class->getBraceRange());
  ArrayRef<BodyText::Word> Words = P.Text.wordsIn(Braces);
  for (auto [Index, Each] : llvm::enumerate(Words)) {
    auto IsOperator = [&](size_t Back) {
      return Index >= Back &&
             llvm::is_contained({"decltype", "sizeof", "typeof", "__typeof__"},
                                Words[Index - Back].Text);
    };
    for (const Variable &V : P.Vars)
      if (V.From == Variable::Origin::Local && nameOf(V.Decl) == Each.Text &&
          P.Text.extentOf(V.Decl->getLocation()).Begin < Braces.Begin &&
          (V.Decl->isStaticLocal() || IsOperator(1) || IsOperator(2)))
        RC.Outcome.refuse(P.Text.locationOf(Each.At.Begin),
                          "a local class would move above this variable",
                          "declare the class outside the function");
  }
}

/// Whether `if constexpr` keeps \p In from an instantiation that it may not
/// fit.
static bool isSometimesDiscarded(const DeclStmt *In, const Plan &P) {
  if (P.F.instantiationsOfStmt(In).size() >= P.F.instances().size())
    return false;
  ArrayRef<BodyText::Word> Words = P.Text.wordsIn(P.Text.extentOf(In));
  return hasWord(Words, "typename") || hasWord(Words, "decltype") ||
         hasWord(Words, "static_assert") ||
         findNode(In, llvm::IsaPred<DependentScopeDeclRefExpr,
                                    CXXDependentScopeMemberExpr>);
}

void checkHoisting(const DeclStmt *Declaration, const Plan &P,
                   RewriteContext &RC) {
  NameIndex Names(P.F, P.Text, RC);
  for (const NamedDecl *Each : namesIn(Declaration)) {
    if (!Names.conflictsOf(Each, Declaration).empty())
      RC.Outcome.refuse(Declaration->getBeginLoc(), HoistingConflict,
                        "rename it, or move it to the top of the function");
    if (const auto *Class = dyn_cast<RecordDecl>(Each))
      checkLocalClass(Class, P, RC);
    const auto *Var = dyn_cast<VarDecl>(Each);
    if (const Stmt *Local = Var ? findEvaluatedLocal(Var, P.F) : nullptr)
      RC.Outcome.refuse(
          Local->getBeginLoc(),
          "a constant is computed from a variable that moves into a frame",
          "compute it from the variable's type");
  }
  if (isSometimesDiscarded(Declaration, P))
    RC.Outcome.refuse(Declaration->getBeginLoc(),
                      "this declaration would leave its 'if constexpr'",
                      "move that branch into a function of its own");
}

} // namespace clang::unrecurse
